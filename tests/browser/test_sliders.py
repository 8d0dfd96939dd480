"""Explorations in JupyterLab: playing, and drawing ahead."""

import sys
import time

import lab
import nbformat
import pytest
from browsing import chromium, page_of

CELL = """from wlc_teach.explore import Slider, explore
slider = Slider("a", range(1, 9), play=True)
explore(lambda axes, a: axes.plot([0, a]), alt='A "line" <b>&amp;', panels=1, a=slider)
"""
AHEAD = """from pathlib import Path
from wlc_teach.explore import Slider, explore
power = 1
def draw(axes, a):
    axes.plot([0, a**power])
    Path(f"drawn-{a}-{power}").touch()
explore(draw, alt="", panels=1, ahead=True, a=Slider("a", range(1, 9)))
"""
KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sliders")
    command = [sys.executable, "-m", "wlc_teach", "lab", "course"]
    with chromium() as browser, lab.serve(command, folder) as (server, token):
        yield browser, folder / "course", f"{server}/lab/tree/{{}}?token={token}&reset"


def test_the_picture_has_alt_text_and_play_runs_through_the_values_again_and_again(course):
    browser, folder, address = course
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)], metadata=KERNEL)
    nbformat.write(notebook, folder / "play.ipynb")
    with page_of(browser) as page:
        page.goto(address.format("play.ipynb"))
        lab.run_all(page)
        assert page.get_by_role("img", name='A "line" <b>&amp;', exact=True).count() == 1
        first = page.locator("img.widget-image").get_attribute("src")
        page.locator(".widget-play button").first.click()
        for value in ("8", "2"):
            page.wait_for_selector(f".widget-readout:text-is('{value}')")
            page.wait_for_selector(f"img.widget-image:not([src='{first}'])")
        page.locator(".widget-play button").first.click()  # pause
        page.wait_for_timeout(1000)
        page.locator(".noUi-handle").press("End")
        for _ in range(3):
            page.locator(".noUi-handle").press("ArrowLeft")
        page.wait_for_timeout(1000)
        assert page.locator(".widget-readout").inner_text() == "5"
        page.locator(".widget-play button").first.click()  # it goes on from the hand's place
        moved = page.wait_for_selector(".widget-readout:not(:text-is('5'))")
        assert moved.inner_text() in ("6", "7", "8")


def test_the_next_step_is_drawn_ahead_and_again_once_a_cell_has_run(course):
    browser, folder, address = course
    cells = [nbformat.v4.new_code_cell(source) for source in (AHEAD, "power = 2")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=KERNEL), folder / "ahead.ipynb")

    def step_and_wait_for(name):
        page.locator(".noUi-handle").press("ArrowRight")
        deadline = time.monotonic() + 60
        while not (folder / name).exists():
            assert time.monotonic() < deadline, name
            page.wait_for_timeout(100)

    with page_of(browser) as page:
        page.goto(address.format("ahead.ipynb"))
        lab.wait_for_kernel(page)
        for source, expected in [("def draw", "drawn-3-1"), ("power = 2", "drawn-3-2")]:
            lab.go_to(page, source)
            page.evaluate("jupyterapp.commands.execute('notebook:run-cell').then(() => 0)")
            step_and_wait_for(expected)
