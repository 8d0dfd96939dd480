"""A lesson on its second day, in JupyterLab and Notebook 7: run, restarted, saved and reopened."""

import sys

import lab
import nbformat
import pytest
from browsing import chromium, page_of

from wlc_teach.save_hook import STATE

LESSON = ("00_start_here.ipynb", "# Tweezers:", "import gammaln", "def log_shapes", "# Slider:")
OWN = "import ipywidgets\nipywidgets.IntSlider(7, description='mine')"
DOCUMENTS = "@jupyterlab/docmanager-extension:plugin"
HUBS_HOOK = """
def stamp(model, **_):
    if model["type"] == "notebook":
        model["content"]["metadata"]["hub"] = "seen"

c.ContentsManager.pre_save_hook = stamp
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("saving")


@pytest.fixture(scope="module")
def server(folder):
    """It serves both JupyterLab and Notebook 7, and has a hook of its own, as a hub may."""
    (folder / "config").mkdir()
    (folder / "config/jupyter_server_config.py").write_text(HUBS_HOOK)
    command = [sys.executable, "-m", "notebook", "--LabApp.expose_app_in_browser=True"]
    with chromium() as browser, lab.serve(command, folder) as found:
        yield browser, *found


@pytest.fixture
def page(server):
    with page_of(server[0]) as page:
        yield page
        page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")


def set_documents(page, settings):
    page.evaluate(
        "given => jupyterapp.serviceManager.settings.save(...given)", [DOCUMENTS, settings]
    )


def reopen(page):
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    page.reload()
    lab.assert_stills(page)


@pytest.mark.parametrize("program", ["lab/tree", "notebooks"])
def test_a_lesson_keeps_its_pictures_and_its_size(server, folder, page, program):
    path = folder / f"{program[:3]}.ipynb"
    nbformat.write(lab.excerpt(*LESSON), path)
    page.goto(f"{server[1]}/{program}/{path.name}?token={server[2]}")
    sizes = []
    for _ in range(2):
        lab.run_all(page)
        lab.save(page)
        sizes.append(path.stat().st_size)
    assert sizes[1] == pytest.approx(sizes[0], rel=0.01)
    assert nbformat.read(path, 4).metadata.hub == "seen"

    cell = lab.go_to(page, "# Slider:")
    before = cell.locator("img.widget-image").get_attribute("src")
    cell.locator(".noUi-handle").first.press("End")  # saving has not put it to sleep
    cell.locator(f"img.widget-image:not([src='{before}'])").wait_for()
    assert "asleep" not in cell.inner_text()
    lab.restart(page)
    cell.get_by_text("These sliders are asleep").wait_for()
    lab.save(page)
    set_documents(page, '{"autosaveInterval": 1}')
    reopen(page)

    page.evaluate(f"{lab.NOTEBOOK}.model.setMetadata('read', true)")
    page.wait_for_function(f"!{lab.NOTEBOOK}.model.dirty")
    assert nbformat.read(path, 4).metadata.read  # so autosave has been
    set_documents(page, "{}")
    reopen(page)


def test_a_student_who_saves_widgets_keeps_their_own_and_no_others(server, folder, page):
    settings = folder / "config/lab/user-settings/@jupyter-widgets/jupyterlab-manager"
    settings.mkdir(parents=True)
    (settings / "plugin.jupyterlab-settings").write_text('{"saveState": true}')
    notebook = lab.excerpt(*LESSON)
    notebook.cells.append(nbformat.v4.new_code_cell(OWN))
    nbformat.write(notebook, folder / "own.ipynb")
    page.goto(f"{server[1]}/lab/tree/own.ipynb?token={server[2]}&reset")
    for _ in range(2):
        lab.run_all(page)
    lab.go_to(page, OWN).get_by_text("mine", exact=True).wait_for()
    lab.save(page)
    models = nbformat.read(folder / "own.ipynb", 4).metadata.widgets[STATE].state.values()
    kinds = {"IntSliderModel", "SliderStyleModel", "LayoutModel"}
    assert {model.model_name for model in models} == kinds and len(models) == 6
    reopen(page)
    assert lab.go_to(page, OWN).locator(".widget-readout").inner_text() == "7"
