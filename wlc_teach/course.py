"""Hand the lessons to a student, and open them in JupyterLab."""

import hashlib
import json
import os
import re
import sysconfig
from collections.abc import Container
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, version
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import unquote

FIRST_LESSON = "00_start_here.ipynb"
RECORD = ".wlc-teach.json"  # in the student's folder: the versions that it has been given
CONTENTS_TAG = "edition"  # of the cell in which an edition lists its lessons
LINK = re.compile(r"\[(?P<words>[^][]*)\]\((?:[^():]*/)?(?P<file>[^()/:]+\.ipynb)(?:#[^()]*)?\)")


@dataclass
class Handout:
    """What `copy_course` did. `newer` maps a notebook that was kept to its newer version."""

    copied: int = 0
    kept: int = 0
    newer: dict[Path, Path] = field(default_factory=dict)


def notebook_folder() -> Path:
    """Where the lessons are: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.parent / "notebooks"


def beside_lessons(folder: Path) -> list[Path]:
    """The lessons, and a lecturer's keys and data. Their own pulls would pass for a student's."""
    files = filter(Path.is_file, folder.glob("[!.]*"))
    return [path for path in files if not path.match("unknown-molecule-*.csv")]


def copy_course(destination: Path) -> Handout:
    """Copy the lessons and the student homework. A newer version goes beside the old one, once."""
    source, done = notebook_folder(), Handout()
    notebooks = sorted([*beside_lessons(source), *source.glob("homework/*.ipynb")])
    if destination.resolve() == source:  # an author is opening the originals
        return Handout(kept=len(notebooks))
    given = _read_record(destination)
    added = {path.name for path in notebooks if path.relative_to(source).as_posix() not in given}
    for notebook in notebooks:
        name, content = notebook.relative_to(source).as_posix(), notebook.read_bytes()
        target, version = destination / name, _version(content)
        if target.parent.exists() and not target.parent.is_dir():
            raise NotADirectoryError(f"{target.parent} is a file; the course needs a folder there")
        target.parent.mkdir(parents=True, exist_ok=True)
        if _create(target, content):
            done.copied += 1
        else:
            done.kept += 1
            if name in given:
                known = version in given[name] or _version(content, added) in given[name]
            else:
                known = _is_copy_of(target, content)
            if not known:
                done.newer[target] = _put_beside(target, content)
        if version not in given.setdefault(name, []):
            given[name].append(version)
            record = json.dumps({"format": 1, "given": given}, indent=1)
            (destination / RECORD).write_text(record, encoding="utf-8")
    return done


def _read_record(folder: Path) -> dict[str, list[str]]:
    try:
        given = json.loads((folder / RECORD).read_bytes())["given"]
        return {name: list(versions) for name, versions in given.items()}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}  # 0.1.0 kept none


def _cells(content: bytes) -> list[dict[str, Any]]:
    """A notebook's cells, each with its source as one string. Any other file is one cell."""
    try:
        return [cell | {"source": "".join(cell["source"])} for cell in json.loads(content)["cells"]]
    except (ValueError, LookupError, TypeError):
        return [{"source": content.hex(), "metadata": {}}]


def _version(content: bytes, absent: Container[str] = ()) -> str:
    """A digest of the text and code, as they are in an edition that lacks the `absent` notebooks.

    New outputs or metadata are not worth a second copy, and nor is a longer list of lessons.
    """

    def unlinked(link: re.Match[str]) -> str:
        return link["words"] if unquote(link["file"]) in absent else link[0]

    sources = [
        LINK.sub(unlinked, cell["source"])
        for cell in _cells(content)
        if CONTENTS_TAG not in cell.get("metadata", {}).get("tags", [])
    ]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()[:16]


def _is_copy_of(path: Path, content: bytes) -> bool:
    """With no record to go by: whether it has every cell that a student is not meant to fill in."""
    present = {cell["source"] for cell in _cells(path.read_bytes() if path.is_file() else b"")}
    return all(
        cell["source"] in present
        or "exercise" in cell["metadata"].get("tags", [])
        or cell["metadata"].get("nbgrader", {}).get("solution")
        for cell in _cells(content)
    )


def _put_beside(target: Path, content: bytes) -> Path:
    names = (target.with_stem(f"{target.stem}-new{n if n > 1 else ''}") for n in count(1))
    return next(path for path in names if _create(path, content))


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, and say whether there was room for it."""
    if os.path.lexists(path):
        return False
    file = path.open("xb")  # x: never overwrite
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # or half a lesson would be kept as the student's own
        raise
    return True


def open_lab(folder: Path, arguments: list[str]) -> None:
    """Serve `folder` with JupyterLab, on the first lesson, until it is shut down."""
    try:
        from jupyterlab.labapp import LabApp
    except ModuleNotFoundError as error:
        raise ValueError(f"JupyterLab is not installed ({error}): pip install jupyterlab") from None
    if _major("ipywidgets") == 7 and _major("jupyterlab_widgets") > 1:  # 7.7.1 lets pip pair these
        raise ValueError(
            "this JupyterLab cannot show the sliders of ipywidgets 7. "
            "Upgrade it first: python -m pip install --upgrade ipywidgets"
        )

    # So that `!wlc-teach` and `!pip` in a notebook are this environment's, active or not.
    programs = [sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)]
    os.environ["PATH"] = os.pathsep.join(programs)
    options = [f"--ServerApp.root_dir={folder.resolve()}", *arguments]
    if not any(argument.startswith("--LabApp.default_url") for argument in arguments):
        options.append(f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}")
    LabApp.launch_instance(options)


def _major(package: str) -> int:
    try:
        return int(version(package).partition(".")[0])
    except PackageNotFoundError:
        return 0
