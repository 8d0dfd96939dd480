"""What the lecturer is told of an edition: what went out, what did not, and what is amiss."""

from collections.abc import Container, Iterable, Iterator
from pathlib import Path, PurePosixPath

from . import contents
from .choice import LESSONS


def inventory(root: Path, sets: list[Path], files: Container[str]) -> Iterator[str]:
    """What became of each file beside the lessons, and of each set."""
    for path in sorted(root.glob("notebooks/[!.]*.*")):
        name, is_lesson = f"notebooks/{path.name}", path.match(LESSONS)
        if name in files:
            yield f"Holds {name}: {'a lesson' if is_lesson else 'a lesson uses it'}."
        elif is_lesson:
            yield f"Left out {name}: not in --lessons."
        else:
            yield f"Left out {name}: not a lesson (NN_*.ipynb), nor used by one that goes out."
    for path in sets:
        name = f"notebooks/homework/{path.name}"
        if name in files:
            yield f"Holds {name}: homework."
        else:
            yield f"Left out {name}: add {path.stem} to --lessons to publish it."


def unmet_needs(files: dict[str, bytes]) -> Iterator[str]:
    for name in sorted(name for name in files if name.endswith(".ipynb")):
        if lacking := [need for need in contents.needs(name, files[name]) if need not in files]:
            yield f"{_called([name])} needs {_called(lacking)}, which this edition lacks."


def withdrawals(files: Container[str], earlier: Iterable[str]) -> Iterator[str]:
    if gone := [name for name in earlier if name.endswith(".ipynb") and name not in files]:
        yield (
            f"withdrew {_called(gone)}, which the last edition held. "
            "--lessons is the whole list, so name all that should stay."
        )


def _called(names: Iterable[str]) -> str:
    return ", ".join(PurePosixPath(name).stem for name in sorted(names))
