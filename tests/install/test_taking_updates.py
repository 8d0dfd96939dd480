"""The guide's steps for a lecturer who has edited a lesson that an update also changes."""

import os
import shutil
import subprocess
import sysconfig

import nbformat
import pytest
from environments import ROOT
from nbformat.v4 import new_markdown_cell

pytest.importorskip("nbdime", reason="needs the `dev` extra")
pytestmark = pytest.mark.slow

LESSON = "00_start_here.ipynb"


def run(folder, line):
    """As someone with no settings of git's or nbdime's."""
    kept = {name: text for name, text in os.environ.items() if not name.startswith("GIT_")}
    kept["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), kept["PATH"]])
    kept |= {"GIT_CONFIG_GLOBAL": os.devnull, "JUPYTER_CONFIG_DIR": str(folder)}
    for role in ("AUTHOR", "COMMITTER"):
        kept |= {f"GIT_{role}_NAME": "Ada", f"GIT_{role}_EMAIL": "ada@example.org"}
    return subprocess.run(line.split(), cwd=folder, env=kept, capture_output=True).returncode


def revise(folder, words, first_count):
    """Add a cell, add to the title, and leave the counts and outputs as another run would."""
    lesson = nbformat.read(folder / LESSON, as_version=4)
    lesson.cells[0].source = lesson.cells[0].source.replace("Start here", f"Start {words}")
    lesson.cells.insert(first_count, new_markdown_cell(f"A cell {words}"))
    for count, cell in enumerate([c for c in lesson.cells if c.cell_type == "code"], first_count):
        cell.execution_count = count
        for output in cell.outputs:
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = "QUFB" * first_count
    nbformat.write(lesson, folder / LESSON)
    assert run(folder, "git commit -am Edit") == 0


def test_nbdime_keeps_both_edits_and_leaves_a_notebook_that_opens(tmp_path):
    ours, theirs = tmp_path / "ours", tmp_path / "lecturer"
    ours.mkdir()
    shutil.copy(ROOT / "notebooks" / LESSON, ours)
    shutil.copy(ROOT / ".gitattributes", ours)
    for line in (
        "git init -b main",
        "git add .",
        "git commit -m Course",
        "git clone . ../lecturer",
    ):
        assert run(ours, line) == 0
    revise(ours, "of ours", 5)
    revise(theirs, "of the lecturer's", 20)

    assert run(theirs, "git pull --no-rebase") == 1
    with pytest.raises(ValueError, match="JSON"):  # git alone breaks the file
        nbformat.read(theirs / LESSON, as_version=4)
    assert run(theirs, "git merge --abort") == 0

    assert run(theirs, "nbdime config-git --enable") == run(theirs, "git commit -am Merging") == 0
    assert run(theirs, "git pull --no-rebase") == 1
    merged = nbformat.read(theirs / LESSON, as_version=4)
    nbformat.validate(merged)
    sources = [cell.source for cell in merged.cells]
    assert {"A cell of ours", "A cell of the lecturer's"} <= set(sources)
    (conflict,) = [source for source in sources if "<<<<<<<" in source]
    assert "Start of ours" in conflict and "Start of the lecturer's" in conflict
