"""JupyterLab, started by `wlc-teach lab` from a wheel in a clean environment."""

import re
import shutil
import sys
import zipfile

import lab
import numpy as np
import pytest
from browsing import page_of
from environments import ROOT, call, environment

from wlc_teach import __version__
from wlc_teach.measure import simulated_lambda_dna

LESSONS = sorted(path.name for path in ROOT.glob("notebooks/*.ipynb"))


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def programs(wheel):
    return environment(wheel.parent, wheel, "notebook")


@pytest.fixture(scope="module")
def server(browser, wheel, programs):
    with lab.serve([programs / "wlc-teach", "lab", "course"], wheel.parent) as address_and_token:
        yield address_and_token


@pytest.fixture
def page(browser):
    with page_of(browser) as page:
        yield page


@pytest.fixture
def lesson(server, page, request):
    """Open a lesson in a workspace of its own, and run it."""

    def lesson(number):
        (name,) = [name for name in LESSONS if name.startswith(number)]
        workspace = re.sub(r"\W|_", "", request.node.name)
        page.goto(f"{server[0]}/lab/workspaces/{workspace}/tree/{name}?token={server[1]}")
        lab.run_all(page)

    yield lesson
    lab.leave_slides(page)
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")


def test_the_wheel_has_the_lessons_and_no_homework_solutions(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {f"wlc_teach/notebooks/{name}" for name in LESSONS} <= set(names)
    assert "wlc_teach/notebooks/homework/hw1.ipynb" in names
    for name in ("chain.js", "tweezers.css"):
        assert f"wlc_teach/explore/_tweezers/{name}" in names
    assert not any("homework/source" in name or name.startswith("tests") for name in names)
    assert not any("notebooks/projects" in name for name in names)


def test_it_opens_on_lesson_00_with_pictures_before_anything_runs(server, page):
    page.goto(f"{server[0]}/?token={server[1]}")
    page.wait_for_selector(".jp-Notebook h1:has-text('00 · Start here')")
    cell = lab.go_to(page, "# Slider:")
    cell.locator(".jp-RenderedImage img").wait_for()
    assert "model not found" not in cell.inner_text()


def test_a_slider_changes_its_picture(lesson, page):
    lesson("03")
    cell = lab.go_to(page, "# Slider: magnify")
    picture = cell.locator("img.widget-image")
    before = picture.screenshot()
    source = picture.get_attribute("src")
    cell.locator(".noUi-handle").press("ArrowRight")
    cell.locator(f"img.widget-image:not([src='{source}'])").wait_for()
    page.wait_for_function("image => image.complete", arg=picture.element_handle())
    assert cell.locator(".widget-readout").inner_text() == "0.21"
    assert picture.screenshot() != before


def test_an_exercise_answered_wrongly_and_then_rightly(lesson, page):
    lesson("02")
    for answer, reply in [("2 / 5", "not normalised"), ("3 / 5", "Correct")]:
        cell = lab.go_to(page, '"02-component"')
        cell.locator(".cm-line").first.click()
        for key in ("Home", "Shift+End"):
            page.keyboard.press(key)
        page.keyboard.type(f"answer = {answer}")
        page.keyboard.press("Control+Enter")
        cell.locator(f".jp-OutputArea:has-text('{reply}')").wait_for()
    solution = lab.go_to(page, "answer = sp.Rational(3, 5)").locator("details").last
    assert not solution.locator("pre").is_visible()
    solution.locator("summary").click()
    assert solution.locator("pre").is_visible() and "$" not in solution.inner_text()


def test_the_command_works_in_a_notebook_though_its_environment_is_not_active(
    lesson, page, programs
):
    lesson("00")
    cell = lab.go_to(page, "check(")
    cell.locator(".cm-line").first.click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text("!command -v wlc-teach && wlc-teach --version")
    page.keyboard.press("Control+Enter")
    cell.locator(f".jp-OutputArea:has-text('wlc-teach {__version__}')").wait_for()
    assert str(programs) in cell.locator(".jp-OutputArea").inner_text()


def test_uploading_a_file_in_lesson_06(lesson, page, tmp_path):
    curve = simulated_lambda_dna(3)
    table = np.column_stack([curve.extension, curve.force])
    np.savetxt(tmp_path / "good.csv", table, delimiter=",", header="extension (nm),force (pN)")
    np.savetxt(tmp_path / "bare.csv", table, delimiter=",")
    lesson("06")
    cell = lab.go_to(page, "# Button:")
    for name, words in [("bare.csv", "No fit:"), ("good.csv", "Lp = 49.99")] * 2:
        with page.expect_file_chooser() as chooser:
            cell.locator("button.widget-upload").click()
        chooser.value.set_files(tmp_path / name)
        cell.locator(f"pre:has-text('{words}')").wait_for()
    cell.locator(".jp-RenderedImage img").wait_for()
    assert "good.csv: 1100 points" in cell.inner_text() and "No fit" not in cell.inner_text()


@pytest.mark.parametrize("number", [name[:2] for name in LESSONS])
def test_every_slide_fits_and_reads(number, lesson, page):
    lesson(number)
    sources = [cell["source"][:50] for cell in lab.cells(page)]
    found = [(sources[index], lab.slide_problems(page)) for index in lab.slides(page)]
    assert len(found) >= 12
    assert [slide for slide in found if slide[1]] == []


def assert_fills_full_hd(page):
    """Go through a deck that is running in a window of 1920 x 1080."""
    widths = []
    for _ in lab.slides(page):
        assert lab.slide_problems(page) == []
        pictures = page.locator(".jp-deck-mod-onscreen img:visible").all()
        widths += [picture.bounding_box()["width"] for picture in pictures]
        assert not page.locator(".wlc-hint:visible").count()
    assert widths and min(widths) > 0.8 * 1920


def test_a_deck_fills_a_larger_screen(lesson, page):
    page.set_viewport_size({"width": 1920, "height": 1080})
    lesson("00")
    assert_fills_full_hd(page)


def test_a_deck_and_its_keys_in_notebook_7(browser, programs, tmp_path):
    shutil.copy(ROOT / "notebooks" / LESSONS[0], tmp_path)
    with (
        lab.serve([programs / "jupyter-notebook"], tmp_path) as (address, token),
        page_of(browser, 1920, 1080) as page,
    ):
        page.goto(f"{address}/notebooks/{LESSONS[0]}?token={token}")
        lab.run_all(page)
        assert_fills_full_hd(page)


@pytest.mark.parametrize("number", ["00", "04"])
def test_sliders_are_live_on_a_slide_and_the_keys_still_move_on(number, lesson, page):
    lesson(number)
    cells, tried = lab.cells(page), set()
    picture = ".jp-deck-mod-onscreen img.widget-image"
    for index in lab.slides(page):
        handle = page.locator(".jp-deck-mod-onscreen .noUi-handle").first
        play = page.locator(".jp-deck-mod-onscreen :is(.widget-play, .wlc-stage) button").first
        if play.count():  # after play and pause, the next Space must still go on
            play.dblclick()
            if page.evaluate(f"{lab.NOTEBOOK}.content.activeCellIndex") < index:
                page.keyboard.press("Space")  # the click had stepped back from the remark
                lab.wait_for_cell(page, index)
            tried.add("button")
        elif handle.count() and cells[index]["cell_type"] == "markdown":
            for arrow, key in [("ArrowRight", "Space"), ("ArrowLeft", "PageDown")]:
                source = page.locator(picture).get_attribute("src")
                handle.click()  # this steps back from the remark to the slider's own cell
                page.keyboard.press(arrow)
                page.wait_for_selector(f"{picture}:not([src='{source}'])")
                if key == "PageDown":  # the slider keeps this key while it has the focus
                    page.locator(picture).click()
                page.keyboard.press(key)
                lab.wait_for_cell(page, index)
                tried.add(key)
    assert tried == {"button", "Space", "PageDown"}
    assert cells[index]["source"].startswith("## Summary")
