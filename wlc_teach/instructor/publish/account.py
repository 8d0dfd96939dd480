"""What the lecturer is told of an edition: what went out, what did not, and what is amiss."""

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from . import contents
from .choice import LESSONS, Choice, lesson_of
from .folder import Earlier, readme_in
from .links import targets


def unmet_needs(files: dict[str, bytes]) -> Iterator[str]:
    for name in sorted(name for name in files if name.endswith(".ipynb")):
        if lacking := [need for need in contents.needs(name, files[name]) if need not in files]:
            yield f"{_called([name])} needs {_called(lacking)}, which this edition lacks."


def dead_in_readme(folder: Path) -> Iterator[str]:
    """A README that the lecturer has rewritten is not mended."""
    for target in targets("README.md", readme_in(folder)):
        if not (folder / target).exists():
            yield f"your README.md links to {target}, which is not in the edition."


def inventory(
    root: Path, files: dict[str, bytes], choice: Choice, sets: list[Path]
) -> Iterator[str]:
    """What went out and what did not, of all that is in notebooks/."""
    for path in sorted(root.glob("notebooks/[!.]*")):
        name = f"notebooks/{path.name}"
        if name in files:
            yield f"Holds {name}: {'a lesson' if path in choice.lessons else 'a lesson uses it'}."
        elif path.match(LESSONS):
            yield f"Left out {name}: not in --lessons."
        elif path.is_file():
            yield f"Left out {name}: not a lesson (NN_*.ipynb), nor used by one that goes out."
        elif path.name not in ("homework", "__pycache__"):
            yield f"Left out {name}/: no folder but homework/ goes out."
    for path in sets:
        name = f"notebooks/homework/{path.name}"
        if path in choice.sets:
            yield f"Holds {name}: homework."
        elif number := lesson_of(path.stem):
            yield f"Left out {name}: --lessons lists neither {number} nor {path.stem}."
        else:
            yield f"Left out {name}: it belongs to no lesson, and --lessons lacks {path.stem}."


def changes(files: dict[str, bytes], earlier: Earlier) -> Iterator[str]:
    now, before = ({n for n in names if n.endswith(".ipynb")} for names in (files, earlier.files))
    if before and now - before:
        yield f"Added to the edition: {_called(now - before)}."
    if before - now:
        yield (
            f"Warning: withdrew {_called(before - now)}, which the last edition held. "
            "--lessons is the whole list, so name all that should stay."
        )


def _called(names: Iterable[str]) -> str:
    return ", ".join(PurePosixPath(name).stem for name in sorted(names))
