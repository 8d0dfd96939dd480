"""Hand the lessons to a student, and open them in JupyterLab."""

import shutil
from pathlib import Path

FIRST_LESSON = "00_start_here.ipynb"


def notebook_folder() -> Path:
    """Where the lessons are: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.parent / "notebooks"


def copy_course(destination: Path) -> tuple[int, int]:
    """Copy the lessons and the student homework. Return how many were copied and how many kept."""
    source = notebook_folder()
    notebooks = [*source.glob("*.ipynb"), *source.glob("homework/*.ipynb")]
    copied = 0
    for notebook in notebooks:
        target = destination / notebook.relative_to(source)
        if target.parent.exists() and not target.parent.is_dir():
            raise NotADirectoryError(f"{target.parent} is a file; the course needs a folder there")
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with notebook.open("rb") as original, target.open("xb") as copy:  # x: never overwrite
                shutil.copyfileobj(original, copy)
        except FileExistsError:
            continue
        except OSError:
            target.unlink(missing_ok=True)  # or half a lesson would be kept as the student's own
            raise
        copied += 1
    return copied, len(notebooks) - copied


def open_lab(folder: Path, arguments: list[str]) -> None:
    """Serve `folder` with JupyterLab, on the first lesson, until it is shut down."""
    from jupyterlab.labapp import LabApp

    options = [f"--ServerApp.root_dir={folder.resolve()}", *arguments]
    if not any(argument.startswith("--LabApp.default_url") for argument in arguments):
        options.append(f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}")
    LabApp.launch_instance(options)
