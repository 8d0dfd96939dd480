"""A small book, built as an edition builds its own: from a copy that holds only some lessons."""

import shutil
import subprocess
import sys

from environments import ROOT

EDITION = ["README.md", "docs/installing.md", "docs/fitting.md", "docs/tweezers.md"]


def copy_course(folder, *patterns):
    """An edition's manuals and the book's builder, with the notebooks that match the patterns."""
    shutil.copytree(ROOT / "docs/book", folder / "docs/book", dirs_exist_ok=True)
    notebooks = [path for pattern in patterns for path in ROOT.glob(f"notebooks/{pattern}")]
    for path in [*notebooks, *(ROOT / name for name in [*EDITION, "docs/tweezers.png"])]:
        target = folder / path.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)


def build(course, site):
    """Build the book of the course in that folder. Returns what the builder printed."""
    command = [sys.executable, course / "docs/book/build.py", site]
    done = subprocess.run(command, capture_output=True, text=True, cwd=course)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
