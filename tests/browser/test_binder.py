"""Binder's build, on its packages, and the rescue of a student's work when its server stops."""

import os

import lab
import nbformat
import pytest
from browsing import chromium, page_of
from environments import ROOT, call, copy_of_project, environment, without_curves

from wlc_teach.explore import Tweezers

pytestmark = pytest.mark.oldest

LESSON, RECORD = "06_fitting_measurements.ipynb", "unknown-molecule-1.csv"
POINTS = "530.5,0.032,17\n1199.3,0.089,21\n1686.5,0.18,12\n2212.7,0.56,4.3\n2473.6,1.6,1\n"
CELLS = ("use_style()", "def chain_force", 'check("06-', "# Tweezers:", "# Fetch", "record, whose")
ANSWER = "my_unsaved_answer = 42"


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    """The folder of programs, the repository, and what postBuild printed."""
    folder = tmp_path_factory.mktemp("binder")
    project = copy_of_project(folder)
    programs = environment(folder, "-r", ROOT / "tests/install/binder-has.txt")
    call(programs / "python", "-m", "pip", "install", "-r", "binder/requirements.txt", cwd=project)
    variables = without_curves(folder) | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    return programs, project, call(project / "binder/postBuild", cwd=project, env=variables)


def test_binders_files_in_a_clean_environment(image, tmp_path):
    programs, project, printed = image
    python = programs / "python"
    assert "Could not fetch" in printed
    assert "nbgrader" not in call(python, "-m", "pip", "list", cwd=tmp_path)
    call(python, "-m", "pip", "check", cwd=tmp_path)
    call(python, "-c", "import wlc_teach.homework, wlc_teach.measure", cwd=tmp_path)
    run = ("-m", "nbconvert", "--to=notebook", "--execute", "--stdout", "00_start_here.ipynb")
    assert "The installation works" in call(python, *run, cwd=project / "notebooks")


def session(image, home):
    """Each one starts from the lesson as it was published."""
    programs, _, _ = image
    (home / "notebooks").mkdir(parents=True)
    nbformat.write(lab.excerpt(LESSON, *CELLS), home / "notebooks" / LESSON)
    return lab.serve([programs / "jupyter-lab"], home)


def downloaded(page, button, folder):
    with page.expect_download() as download:
        button.click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def wait_for_upload(page, path, target):
    for _ in range(600):
        if target.exists() and target.read_bytes() == path.read_bytes():
            return
        page.wait_for_timeout(200)
    pytest.fail(f"{path.name} did not arrive")


def test_an_unsaved_answer_and_the_points_reach_a_new_session(image, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    with chromium() as browser:
        with page_of(browser) as page:
            with session(image, first) as (address, token):
                (first / "notebooks" / RECORD).write_text(
                    Tweezers.unknown(1)._record.header + POINTS
                )
                page.goto(f"{address}/lab/tree/notebooks/{LESSON}?token={token}")
                lab.run_all(page)
                lab.go_to(page, "# Tweezers:").get_by_text(f"Saved in {RECORD}").wait_for()
                page.evaluate("jupyterapp.commands.execute('docmanager:toggle-autosave')")
                lab.go_to(page, 'check("06-').locator(".cm-line").first.click()
                page.keyboard.press("Home")
                page.keyboard.insert_text(f"{ANSWER}\n")
            assert ANSWER not in (first / "notebooks" / LESSON).read_text("utf-8")

            complaint = page.locator(".jp-Dialog")
            complaint.get_by_text("Server Connection Error").wait_for()
            page.add_locator_handler(complaint, lambda: page.keyboard.press("Escape"))
            toolbar = page.locator(".jp-NotebookPanel-toolbar")
            notebook = downloaded(page, toolbar.get_by_text("Download", exact=True), tmp_path)
            tweezers = lab.go_to(page, "# Tweezers:")
            tweezers.get_by_role("button", name="Record a point").click()
            tweezers.get_by_text("1 held, and not yet in the file").wait_for()
            points = downloaded(page, tweezers.get_by_role("button", name="Download CSV"), tmp_path)
        assert (notebook.name, points.name) == (LESSON, RECORD)

        with session(image, second) as (address, token), page_of(browser) as page:
            page.goto(f"{address}/lab/tree/notebooks?token={token}")
            listing = page.locator(".jp-DirListing")
            listing.get_by_text(LESSON[:10]).wait_for()
            with page.expect_file_chooser() as chooser:
                page.get_by_title("Upload Files").first.click()
            chooser.value.set_files([notebook, points])
            page.get_by_role("button", name="Overwrite").click()
            wait_for_upload(page, notebook, second / "notebooks" / LESSON)
            listing.get_by_text(LESSON[:10]).dblclick()
            lab.run_all(page)
            assert any(ANSWER in cell["source"] for cell in lab.cells(page))
            status = lab.go_to(page, "# Tweezers:").get_by_text(f"Saved in {RECORD}")
            assert status.inner_text().startswith("6 points.")
            assert lab.cells(page)[-1]["outputs"][0]["text"].startswith("Your points:")
            lab.save(page)
            page.reload()
            lab.assert_stills(page)
