"""Set up the course in .venv, and run it. Needs only Python 3.11 or later.

python run.py [DIR] [options for JupyterLab]   copy the lessons to DIR, and open the first
python run.py COMMAND ...                      wlc-teach's fit, fetch, pdf, grade, release, edition
python run.py test [--all] [pytest's options]  run the quick tests, or all of them
python run.py book                             build the web book in _build/book
python run.py refresh [01 02 ...]              run the lessons, and save their outputs
python run.py install EXTRA                    only install, with an extra such as dev
"""

# ruff: noqa: E402
import sys

if __name__ == "__main__" and not getattr(sys.flags, "safe_path", False):
    del sys.path[0]  # or someone's signal.py beside this file would be taken for Python's own

import ast
import hashlib
import io
import os
import re
import shutil
import signal
import subprocess
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PINS = ["binder/requirements.txt", "constraints.txt"]
RECIPE = [
    *PINS,
    "pyproject.toml",
    "wlc_teach/__init__.py",
    "wlc_teach/slide-keys.json",
    "wlc_teach/save_hook.py",
    "wlc_teach/save-hook.json",
]
DEEPEST = 170  # characters allowed for a path inside the environment. Windows stops at 260 in all.
VERSION = "{}.{}".format(*sys.version_info)

# The extra that each command needs, and its arguments to Python.
COMMANDS = {
    "test": ("test", ["-P", "-m", "pytest", "--quiet", "--numprocesses=auto", "--maxprocesses=4"]),
    "book": ("book", ["docs/book/build.py"]),
    "refresh": ("", ["tests/refresh.py"]),
}
# The commands of wlc-teach, and the extra that each needs.
TOOLS = dict(
    fit="", fetch="", pdf="pdf", grade="instructor", release="instructor", edition="instructor"
)

# -P keeps the files of the current folder from hiding Python's own modules.
WLC_TEACH = ["-P", "-m", "wlc_teach"]

# pip's settings may say where packages come from, but not where they go.
ELSEWHERE = {"target", "prefix", "root"}
OFFLINE = r"Retrying \(Retry|ConnectionError|ProxyError|SSLError|TimeoutError|Could not fetch URL"
UNAVAILABLE = r"No matching distribution|ResolutionImpossible|requires a different Python"


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def environment_folder(root: Path, windows: bool) -> Path:
    """`.venv`, unless the paths in it would be too long for Windows."""
    beside = root / ".venv"
    if windows and len(str(beside)) + DEEPEST >= 260 and not any(beside.glob("installed-*")):
        return Path.home() / ".wlc-teach" / digest(bytes(root))
    return beside


VENV = environment_folder(ROOT, os.name == "nt")
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def usable() -> bool:
    """Whether the environment starts, has pip, and is of this version of Python."""
    question = "import pip, sys; print('{}.{}'.format(*sys.version_info))"
    try:
        answer = subprocess.run([PYTHON, "-P", "-c", question], capture_output=True, text=True)
    except OSError:
        return False
    return answer.stdout.strip() == VERSION


def pip_variables() -> dict[str, str]:
    """The environment variables for pip. They replace its settings, if those lead out of VENV."""
    variables = os.environ | {"PYTHONIOENCODING": "utf-8", "PIP_USER": "0"}
    command = [str(PYTHON), "-P", "-m", "pip", "config", "list"]
    listed = subprocess.run(command, env=variables, capture_output=True, encoding="utf-8").stdout
    settings: dict[str, str] = {}
    for section in ("global", "install", ":env:"):  # each overrules the one before
        # Pip takes no notice of an empty value.
        settings |= re.findall(rf"^{section}\.([\w-]+)=(?!''$)(.*)$", listed, re.MULTILINE)
    if not ELSEWHERE & settings.keys():
        return variables
    variables = {name: text for name, text in variables.items() if not name.startswith("PIP_")}
    for name in settings.keys() - ELSEWHERE:
        variables["PIP_" + name.upper().replace("-", "_")] = ast.literal_eval(settings[name])
    return variables | {"PIP_CONFIG_FILE": os.devnull}


def pip(*arguments: str) -> str:
    """Install, and return pip's complaint if that fails."""
    command = [str(PYTHON), "-P", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Compiling these would take an hour, or fail at the end of it.
    command += ["--prefer-binary", "--only-binary=numpy,scipy,matplotlib,pillow", *arguments]
    done = subprocess.run(
        command,
        cwd=ROOT,
        env=pip_variables(),
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    return f"{done.stdout}{done.stderr}\n" if done.returncode else ""


def install_packages(extra: str) -> None:
    """Install the pinned versions, or the newest ones where this Python cannot have those."""
    target = f".[{extra}]" if extra else "."
    complaint = pip("-r", PINS[0], "-c", PINS[1], "-e", target)
    if re.search(UNAVAILABLE, complaint) and not re.search(OFFLINE, complaint):
        print(
            f"The versions that the course was tested with are not all available for Python "
            f"{VERSION}.\nTrying the newest ones instead. Some outputs may differ a little.",
            flush=True,
        )
        complaint = pip("--upgrade", "-e", target)
    if re.search(OFFLINE, complaint):
        sys.exit(f"{complaint}The installation failed: pip could not reach the internet.")
    if re.search(UNAVAILABLE, complaint):
        sys.exit(
            f"{complaint}The installation failed: pip finds no version for Python {VERSION} of the "
            "package named above. The course is tested with Python 3.11."
        )
    if complaint:
        sys.exit(f"{complaint}The installation failed: see pip's message above.")
    point_to_checkout()
    check_import()


def point_to_checkout() -> None:
    """Write the checkout's place in ASCII. Python 3.11 reads that file in the locale's encoding."""
    line = f"import os, sys; sys.path.append(os.fsdecode({bytes(ROOT)!r}))\n"
    for pointer in VENV.glob("[Ll]ib/**/site-packages/*wlc_teach*.pth"):
        if not pointer.read_bytes().isascii():
            pointer.write_text(line, encoding="ascii")


def check_import() -> None:
    command = [str(PYTHON), "-P", "-c", "import wlc_teach"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(
            f"{done.stderr}The installation failed: pip finished, but the course cannot be "
            "imported. `python -m pip config list` shows settings that may be the cause."
        )


def rebuild(extra: str) -> None:
    """Make the environment afresh. If that fails, leave things as they were."""
    old = VENV.with_name(f"{VENV.name}-old-{os.getpid()}")
    if VENV.exists():
        if not (VENV / "pyvenv.cfg").exists() and (VENV.is_file() or any(VENV.iterdir())):
            sys.exit(f"{VENV} is not a Python environment. Move it away, and try again.")
        print(f"It is broken or was made by another Python, so it is rebuilt for {VERSION}.")
        VENV.rename(old)
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        install_packages(extra)
    except BaseException:
        shutil.rmtree(VENV, ignore_errors=True)
        if old.exists():
            old.rename(VENV)
        raise
    shutil.rmtree(old, ignore_errors=True)


def install(extra: str) -> None:
    """Install, unless this Python has done that since the pins or the package last changed."""
    recipe = b"".join((ROOT / name).read_bytes() for name in RECIPE)
    done = VENV / f"installed-{extra}-{digest(recipe + bytes(ROOT) + VERSION.encode())}"
    works = usable()
    if works and done.exists():
        return
    print(f"Installing into {VENV}. The first time, this takes a few minutes.", flush=True)
    if works:
        install_packages(extra)
    else:
        rebuild(extra)
    for earlier in VENV.glob(f"installed-{extra}-*"):
        earlier.unlink()
    done.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    for variable in ("PYTHONPATH", "PYTHONHOME"):  # they lead to another Python's packages
        os.environ.pop(variable, None)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    name, rest = (arguments or [""])[0], arguments[1:]
    if name in ("-h", "--help", "help"):
        print(__doc__)
        return 0
    if name == "install":
        install(",".join(rest))
        return 0
    extra, steps, folder = TOOLS.get(name, ""), [[*WLC_TEACH, *arguments]], Path.cwd()
    if name in COMMANDS:
        if name != "book" and not (ROOT / "tests").is_dir():
            sys.exit(f"`{name}` needs the whole project, and this is the student edition.")
        extra, steps, folder = COMMANDS[name][0], [COMMANDS[name][1] + rest], ROOT
    elif name not in TOOLS:
        place = [] if name and not name.startswith("-") else [str(ROOT / "wlc-course")]
        steps = [[*WLC_TEACH, "fetch"], [*WLC_TEACH, "lab", *place, *arguments]]
    install(extra)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the program that we start
    # Only the last step counts: the course starts whatever became of the download.
    return [subprocess.call([str(PYTHON), *step], cwd=folder) for step in steps][-1]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
