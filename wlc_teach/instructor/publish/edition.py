"""`wlc-teach edition`: write the course as a folder that can be made public."""

import argparse
import io
import re
import shutil
from contextlib import redirect_stdout
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from ...course import FIRST_LESSON, beside_lessons, notebook_folder
from . import account, contents
from .choice import EVERYTHING, LESSONS, choose
from .folder import Earlier, earlier_edition, write
from .lesson import files_used, for_students, unlink_cells
from .links import unlink

SOURCE = "notebooks/homework/source"
WORKFLOW = ".github/workflows/book.yml"

# Only what is named goes in, so a stray file in the checkout cannot leak.
MANUALS = ["docs/installing.md", "docs/fitting.md", "docs/tweezers.md"]
INCLUDED = [
    *("LICENSE", "pyproject.toml", "run.py", "constraints.txt", ".gitignore", ".gitattributes"),
    *("binder/postBuild", "binder/*.txt", *MANUALS),
    *("docs/book/*.py", "docs/book/front.md", "docs/book/**/*.js", "docs/book/**/*.css"),
    *("wlc_teach/**/*.py", "wlc_teach/**/*.js", "wlc_teach/**/*.css", "wlc_teach/*.json"),
]
LECTURERS = re.compile(r"wlc_teach/instructor/|.*/\.")
SECRET = re.compile(r"(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)")
CONFLICT = b"<<<<<<< "
GITHUB = r"(?a:[\w-]+/[\w.-]+)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="a new folder, or an earlier edition to update")
    text = "as in 00-05,11, each with its homework; or `all` (default: as last time, or all)"
    add("--lessons", metavar="LIST", help=text)
    add("--github", metavar="OWNER/NAME", help="where you will push it, for the Binder link")
    add("--lesson-solutions", action="store_true", help="keep the lessons' fold-out solutions")
    add("--source", metavar="DIR", type=Path, help=f"the homework's source (default: {SOURCE})")
    # An abbreviation that meant --lesson-solutions must not become ambiguous.
    shortened = ["--lesson"[:length] for length in range(3, 9)]
    add(*shortened, dest="lesson_solutions", action="store_true", help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> None:
    root, folder = _checkout(), args.folder.expanduser().resolve()
    if any(folder.is_relative_to(root / name) for name in ("wlc_teach", "notebooks", "docs")):
        raise ValueError(f"{folder} is among the course's own files. Choose a folder outside them.")
    earlier, github = earlier_edition(folder), _github(args.github, folder)
    sets = _sources((args.source or root / SOURCE).expanduser())
    wanted = args.lessons
    if wanted is None:
        wanted = earlier.lessons or EVERYTHING
        if earlier.lessons:
            print(f"As last time: --lessons {wanted}")
    choice = choose(wanted, sorted(root.glob(LESSONS)), sets)

    files = _package(root) | _lessons(root, choice.lessons, args.lesson_solutions)
    files |= _homework(choice.sets)
    files[f"notebooks/{FIRST_LESSON}"] = contents.first_lesson(files)
    files["README.md"] = contents.readme(files, github)
    warnings = [*account.unmet_needs(files), *_remove_dead_links(files, root, folder, earlier)]
    for name, content in files.items():
        if found := SECRET.search(content.decode(errors="replace")):
            raise ValueError(f"{name} contains “{found[0]}”. Nothing was written.")
        if name.endswith(".ipynb") and CONFLICT in content:
            raise ValueError(f"{name} holds a merge conflict, at <<<<<<<. Nothing was written.")
    write(folder, files, earlier, choice.items)

    kept = "with" if args.lesson_solutions else "without"
    print(f"{folder}: wrote {len(files)} files, {kept} the lessons' worked solutions.")
    print(*account.inventory(root, sets, files), sep="\n")
    for warning in [*warnings, *account.withdrawals(files, earlier.files)]:
        print(f"Warning: {warning}")
    print("Push that folder as a repository of its own: see docs/teaching.md.")


def _checkout() -> Path:
    for root in (Path.cwd(), notebook_folder().parent):
        if (root / "run.py").is_file() and (root / "notebooks" / FIRST_LESSON).is_file():
            return root.resolve()
    raise ValueError("run this in your checkout of the course, beside run.py")


def _github(given: str | None, folder: Path) -> str | None:
    """The repository that is named, or else the one in the earlier edition's Binder link."""
    if given and not re.fullmatch(GITHUB, given):
        raise ValueError(f"--github takes OWNER/NAME, as in ada/wlc-course; got {given}")
    readme = folder / "README.md"
    text = readme.read_text("utf-8", "replace") if readme.is_file() else ""
    found = re.search(f"mybinder.org/v2/gh/({GITHUB})/", text)
    return given or (found[1] if found else None)


def _sources(source: Path) -> list[Path]:
    if paths := sorted(source.glob("*.ipynb")):
        return paths
    raise ValueError(f"there is no homework source in {source}. Name its folder with --source.")


def _package(root: Path) -> dict[str, bytes]:
    paths = {path.relative_to(root).as_posix(): path for p in INCLUDED for path in root.glob(p)}
    files = {name: paths[name].read_bytes() for name in sorted(paths) if not LECTURERS.match(name)}
    # pip installs an update only if its version is higher.
    stamp = rb"\1.post" + f"{datetime.now(UTC):%Y%m%d%H%M%S}".encode()
    name = "wlc_teach/__init__.py"
    files[name] = re.sub(rb'(__version__ = "\d+(?:\.\d+)*)[^"]*', stamp, files[name])
    return files | {WORKFLOW: Path(__file__).with_name("student-book.yml").read_bytes()}


def _lessons(root: Path, paths: list[Path], solutions: bool) -> dict[str, bytes]:
    """The lessons, the lecturer's keys, data and pictures that they use, and what those import."""
    found = {f"notebooks/{path.name}": path.read_bytes() for path in paths}
    found = {name: for_students(name, content, solutions) for name, content in found.items()}
    beside = {path.name: path for path in beside_lessons(root / "notebooks") if path.suffix}
    waiting = list(found.items())
    while waiting:
        for name in files_used(*waiting.pop()) & beside.keys():
            if f"notebooks/{name}" not in found and not name.endswith(".ipynb"):
                content = found[f"notebooks/{name}"] = beside[name].read_bytes()
                if name.endswith(".py"):
                    waiting.append((name, content))
    return found


def _homework(sources: list[Path]) -> dict[str, bytes]:
    """The sets, released afresh: those in the checkout may be stale, or worked in."""
    from .release import release

    if not sources:
        return {}
    print("Running the homework's model answers.", flush=True)
    with TemporaryDirectory() as chosen, redirect_stdout(io.StringIO()):
        for path in sources:  # on their own, since next week's set may be half written
            shutil.copy(path, chosen)
        try:
            released = release(Path(chosen), Path(chosen, "released"))
        except ValueError as error:
            raise ValueError(str(error).replace(chosen, str(sources[0].parent))) from None
        return {f"notebooks/homework/{path.name}": path.read_bytes() for path in released}


def _remove_dead_links(
    files: dict[str, bytes], root: Path, folder: Path, earlier: Earlier
) -> list[str]:
    """Mend the pages in `files`. Warn of each target but a notebook or manual that was left out."""
    lost: set[str] = set()

    def is_dead(target: str) -> bool:
        if any(PurePosixPath(name).is_relative_to(target) for name in files):
            return False
        if (folder / target).exists() and target not in earlier.files:  # added there by hand
            return False
        if not (target.endswith((".ipynb", ".md")) and (root / target).exists()):
            lost.add(target)
        return True

    for name, content in files.items():
        if name.endswith(".ipynb"):
            files[name] = unlink_cells(name, content, is_dead)
        elif name in (*MANUALS, "README.md"):
            files[name] = unlink(name, content.decode(), is_dead).encode()
    return [f"{target} is not in the edition, so links to it are text." for target in sorted(lost)]
