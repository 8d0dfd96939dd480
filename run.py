"""Set up the course in .venv, and run it. Needs only Python 3.11 or later.

python run.py [DIR] [options for JupyterLab]   copy the lessons to DIR, and open the first
python run.py test [options for pytest]        run the tests
python run.py book                             build the web book in _build/book
python run.py refresh [01 02 ...]              run the lessons, and save their outputs
python run.py install EXTRA                    only install, with an extra such as dev
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = ["binder/requirements.txt", "constraints.txt"]

# The extra that each command needs, and its arguments to Python.
COMMANDS = {
    "test": ("test", ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4"]),
    "book": ("book", ["docs/book/build.py"]),
    "refresh": ("", ["tests/refresh.py"]),
}


def install(extra: str) -> None:
    """Install the pinned packages, unless that was done since the pins last changed."""
    recipe = b"".join((ROOT / name).read_bytes() for name in [*PINS, "pyproject.toml"])
    done = VENV / f"installed-{extra}-{hashlib.sha256(recipe + bytes(ROOT)).hexdigest()[:12]}"
    if done.exists() and PYTHON.exists():
        return
    print(f"Installing into {VENV}. The first time, this takes a few minutes.", flush=True)
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    target = f".[{extra}]" if extra else "."
    if subprocess.call([*pip, "-r", PINS[0], "-c", PINS[1], "-e", target], cwd=ROOT):
        sys.exit("The installation failed: see pip's message above. It needs the internet.")
    done.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    name, rest = (arguments or [""])[0], arguments[1:]
    if name in ("-h", "--help", "help"):
        print(__doc__)
        return 0
    if name == "install":
        install(",".join(rest))
        return 0
    if name in COMMANDS:
        extra, command = COMMANDS[name]
        command, folder = command + rest, ROOT
    else:
        place = [] if name and not name.startswith("-") else [str(ROOT / "wlc-course")]
        extra, command, folder = "", ["-m", "wlc_teach", "lab", *place, *arguments], Path.cwd()
    install(extra)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the program that we start
    return subprocess.call([str(PYTHON), *command], cwd=folder)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
