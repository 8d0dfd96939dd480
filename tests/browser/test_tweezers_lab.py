"""The tweezers as a widget in JupyterLab: the keys, the slides, the kernel, and a failed load."""

import sys

import lab
import nbformat
import pytest
from browsing import page_of
from environments import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from tweezing import bead, drag, pictures_drawn, wait_for_rest

from wlc_teach.explore import Tweezers

LESSON = ROOT / "notebooks/00_start_here.ipynb"
UNKNOWN = "from wlc_teach.explore import Tweezers\nmine = Tweezers.unknown({})\nmine.show()"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def server(browser, folder):
    with lab.serve([sys.executable, "-m", "jupyterlab"], folder) as address_and_token:
        yield address_and_token


@pytest.fixture
def page(browser):
    with page_of(browser) as page:
        yield page


@pytest.fixture
def run(server, folder, page):
    """Save a notebook, open it in a workspace of its own, and run it."""

    def run(name, notebook):
        nbformat.write(notebook, folder / f"{name}.ipynb")
        page.goto(f"{server[0]}/lab/workspaces/{name}/tree/{name}.ipynb?token={server[1]}")
        lab.run_all(page)

    yield run
    lab.leave_slides(page)
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")


def unknown(number):
    cells = [new_code_cell(UNKNOWN.format(number)), new_markdown_cell("The end.")]
    kernel = {"name": "python3", "display_name": "Python 3"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def command(page, name):
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)


def test_lesson_00_in_the_notebook_and_on_its_slide(run, page):
    run("lesson", nbformat.read(LESSON, as_version=4))
    cell = lab.go_to(page, "# Tweezers:")
    drag(page, 400)
    assert bead(page).get_attribute("aria-valuetext") != "0.025 pN"
    assert not cell.locator("img").is_visible()
    for key, text in [("Home", "0 pN"), ("End", "4 pN"), ("ArrowDown", "3.5 pN")]:
        page.keyboard.press(key)
        page.wait_for_selector(f"canvas[aria-valuetext='{text}']")
    lab.wait_for_cell(page, 2)  # JupyterLab has not taken the keys
    lab.go_to(page, "## Summary")
    wait_for_rest(page)

    deck = lab.slides(page)
    assert [next(deck), next(deck)] == [0, 2]
    assert pictures_drawn(page) > 0 and lab.slide_problems(page) == []
    cell.get_by_role("button", name="Move a trap").click()
    page.keyboard.press("Home")
    page.keyboard.press("ArrowRight")
    page.wait_for_selector("canvas[aria-valuenow='1']")
    assert next(deck) > 2
    wait_for_rest(page)


def take_a_point(page, *expected):
    page.get_by_role("button", name="Record a point").press("Enter")
    wait_for_status(page, *expected)


def wait_for_status(page, *expected):
    status = page.locator(".wlc-row [role=status]")
    for words in expected:
        status = status.filter(has_text=words)
    status.wait_for()
    return status.inner_text()


def rows(path):
    return len(path.read_text().splitlines()) - 2


def test_points_reach_python_and_are_not_lost_with_the_kernel(run, page, folder):
    path = folder / "unknown-molecule-1.csv"
    run("record", unknown(1))
    lab.go_to(page, "Tweezers")
    take_a_point(page, "1 point.", f"Saved in {path.name}")
    saved = path.read_text()
    assert saved.splitlines()[2].split(",")[1] == "0.1"

    lab.restart(page)
    take_a_point(page, "2 points.", "1 held", "Run All Cells")
    assert "Saved" not in wait_for_status(page) and pictures_drawn(page) > 0
    assert page.get_by_role("button", name="Start afresh").is_disabled()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    both = download.value.path().read_text()
    assert both.startswith(saved) and len(both.splitlines()) == 4 and path.read_text() == saved

    lab.save(page)
    page.reload()
    for _ in range(2):
        lab.run_all(page)
        lab.go_to(page, "Tweezers")
        wait_for_status(page, "2 points.", "Saved in")
        assert path.read_text() == both

    command(page, "notebook:clear-all-cell-outputs")
    wait_for_rest(page)


def test_points_wait_for_a_refused_file_and_starting_afresh_keeps_them(run, page, folder):
    path = folder / "unknown-molecule-3.csv"
    sound = Tweezers.unknown(3)._record.header + "900,0.05,20\n1500,0.2,12\n"
    path.write_text(sound + "1700,0.3\n")
    run("refused", unknown(3))
    lab.go_to(page, "Tweezers")
    take_a_point(page, "1 held", "line 5")
    path.write_text(sound)
    wait_for_status(page, "3 points.", "Saved in")
    assert rows(path) == 3

    page.get_by_role("button", name="Start afresh").click()
    wait_for_status(page, "No points.", "unknown-molecule-3-old1.csv")
    old = folder / "unknown-molecule-3-old1.csv"
    assert rows(old) == 3 and not path.exists()

    old.rename(path)  # the line follows the file, with no cell run
    page.mouse.move(0, 0)
    bead(page).hover()
    wait_for_status(page, "3 points.", "Saved in")


def test_a_page_without_anywidget_has_a_still_and_the_reason(run, page):
    page.route("**/lab/extensions/anywidget/**", lambda route: route.abort())
    run("without", unknown(2))
    lab.go_to(page, "Tweezers")
    page.get_by_text("install anywidget where JupyterLab itself is installed").wait_for()
    assert page.get_by_alt_text("A simulated molecule").is_visible()
