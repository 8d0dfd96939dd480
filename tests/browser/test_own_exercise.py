"""An exercise that is added as docs/exercises.md says stays off the live slides."""

import sys

import lab
import nbformat
from browsing import chromium, page_of
from environments import ROOT

from wlc_teach.course import FIRST_LESSON


def test_the_copy_of_an_exercise_keeps_its_tags_and_is_on_no_slide(tmp_path):
    lesson = nbformat.read(ROOT / "notebooks" / FIRST_LESSON, as_version=4)
    box = next(i for i, c in enumerate(lesson.cells) if "exercise" in c.metadata.get("tags", []))
    lesson.cells = [lesson.cells[0], *lesson.cells[box - 1 : box + 2]]
    nbformat.write(lesson, tmp_path / "own.ipynb")
    command = [sys.executable, "-m", "jupyterlab"]
    with lab.serve(command, tmp_path) as (url, token), chromium() as one, page_of(one) as page:
        page.goto(f"{url}/lab/tree/own.ipynb?token={token}")
        lab.wait_for_kernel(page)
        lab.go_to(page, lesson.cells[1].source)
        for step in ("extend-marked-cells-bottom", "copy-cell", "paste-cell-below"):
            page.evaluate(f"async () => {{ await jupyterapp.commands.execute('notebook:{step}') }}")
        page.wait_for_function(f"{lab.NOTEBOOK}.model.cells.length === 7")
        tags = [cell["metadata"].get("tags") for cell in lab.cells(page)[4:]]
        assert tags == [None, ["exercise"], ["solution"]]
        for _ in lab.slides(page):
            heights = page.locator(".jp-Cell").evaluate_all("all => all.map(c => c.clientHeight)")
            assert heights[0] > 0 and not any(heights[1:])
