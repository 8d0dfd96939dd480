"""A small book, built as an edition builds its own: from a copy that holds only some lessons."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from environments import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

EDITION = ["docs/installing.md", "docs/fitting.md", "docs/tweezers.md"]
SET_UP = """import matplotlib.pyplot as plt
from wlc_teach.exercises import check
from wlc_teach.explore import Slider, Tweezers, explore
from wlc_teach.style import use_style
use_style()"""
SLIDER = """def draw(left, right, slope):
    for axes in (left, right):
        axes.plot([0, 1], [0, slope])
        axes.set(xlabel="across", ylabel="up", ylim=(0, 3))
explore(draw, alt="Two lines.", slope=Slider("slope", [1, 2, 3]))"""
TABLE = f"""# A line of code that is {"far, " * 15}far too long for paper, up to ITS_LAST_WORD
for row in ("first", "second"):
    print(row, *(str(column).rjust(9) for column in range(9)))"""
PARTS = """one = ...  # (a)
other = ...  # (c)
check("09-kink-size", one)
check("09-kink-energy", other)"""


def copy_course(folder, *patterns):
    """An edition's manuals and the book's builder, with the notebooks that match the patterns."""
    shutil.copytree(ROOT / "docs/book", folder / "docs/book", dirs_exist_ok=True)
    (folder / "README.md").write_text("# An edition\n\nSee [the sets](notebooks/homework).\n")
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


def small_book(folder):
    """The page of one short lesson: tweezers, a figure, a slider, a table and two exercises."""
    pytest.importorskip("myst_nb", reason="needs the `book` extra")
    copy_course(folder)
    cells = [
        new_markdown_cell("# 12 · A little of everything"),
        new_code_cell(SET_UP),
        new_code_cell("unknown = Tweezers.unknown(1)\nunknown.show()"),
        new_code_cell("print(len(unknown.record().force), 'points')"),
        new_code_cell("plt.plot([0, 1], [0, 1])\nplt.show()"),
        new_code_cell(SLIDER, metadata={"tags": ["hide-input"]}),
        new_code_cell(TABLE),
        new_markdown_cell("### Exercise\n\nFind the spring constant."),
        new_code_cell('check("02-spring", ...)', metadata={"tags": ["exercise"]}),
        new_markdown_cell("### Exercise\n\nUse `wlc.stretch`."),
        new_code_cell(PARTS, metadata={"tags": ["exercise"]}),
    ]
    (folder / "notebooks").mkdir()
    nbformat.write(new_notebook(cells=cells), folder / "notebooks/12_small.ipynb")
    build(folder, folder / "site")
    return folder / "site/notebooks/12_small.html"
