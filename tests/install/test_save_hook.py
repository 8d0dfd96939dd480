"""What the server takes out of a notebook as it saves it. tests/browser tries it in JupyterLab."""

import copy
import json
import subprocess
import sys

import pytest
from environments import ROOT
from jupyter_server.services.contents.filemanager import FileContentsManager
from nbformat.v4 import new_code_cell, new_notebook, new_output

from wlc_teach.save_hook import STATE, VIEW, before_saving, keep_stills

PICTURE = {"image/png": "AAAA"}
# Each kind of output that a release has made: its data beside the widget, and its metadata.
OURS = [
    (PICTURE | {"text/plain": "A line. (Drawn at a = 1.)"}, {"alt": "A line."}),
    (PICTURE | {"text/plain": "A\nline. (Drawn at a = 1.)"}, {"alt": "A\nline.", "width": 900}),
    (PICTURE | {"text/plain": "A simulated molecule."}, {"alt": "A simulated molecule."}),
    ({"text/plain": "An upload button appears here when this cell runs in JupyterLab."}, None),
]
OTHERS = [
    ({"text/plain": "IntSlider(value=0)"}, None),
    (PICTURE | {"text/plain": "Canvas(toolbar=Toolbar())"}, None),
    (PICTURE | {"text/plain": "My plot."}, {"alt": "My plot."}),
    ({}, None),
]


def cell(name, data, about):
    metadata = {"image/png": about} if about else {}
    output = new_output("display_data", data | {VIEW: {"model_id": name}}, metadata=metadata)
    return new_code_cell(outputs=[output])


def notebook(cells, **models):
    state = {name: {"state": each} for name, each in models.items()}
    return new_notebook(cells=cells, metadata={"widgets": {STATE: {"state": state}}})


@pytest.mark.parametrize(("data", "about"), OURS)
@pytest.mark.parametrize("models", [{}, {"a": {"children": ["IPY_MODEL_b"]}, "b": {}}])
def test_our_widget_goes_whether_or_not_its_state_has_been_lost(data, about, models):
    saved = notebook([cell("a", data, about)], **models)
    keep_stills(saved)
    assert saved.cells[0].outputs[0].data == data and saved.metadata == {}


@pytest.mark.parametrize(("data", "about"), OTHERS)
def test_any_other_notebook_is_unchanged(data, about):
    saved = notebook([cell("a", data, about)], a={}, never_shown={})
    before = copy.deepcopy(saved)
    keep_stills(saved)
    assert saved == before


def test_earlier_runs_go_and_all_that_a_students_widget_needs_stays():
    needed = {
        "mine": {"outputs": [{"data": {VIEW: {"model_id": "inside"}}}]},
        "inside": {"_dom_classes": ["wlc-tweezers-box"]},
        "link": {"source": ["IPY_MODEL_mine", "value"], "target": ["IPY_MODEL_far", "value"]},
        "far": {},
    }
    earlier = {
        "box": {"children": ["IPY_MODEL_hint", "IPY_MODEL_image"]},
        "hint": {"_dom_classes": ["wlc-hint"]},
        "image": {},
    }
    saved = notebook([cell("a", *OURS[0]), cell("mine", *OTHERS[0])], a={}, **needed, **earlier)
    keep_stills(saved)
    assert saved.metadata.widgets[STATE].state.keys() == needed.keys()


@pytest.mark.parametrize("widgets", [None, [], {"state": {}}, {STATE: {"state": {"a": 3}}}])
def test_a_notebook_that_it_cannot_follow_is_saved_all_the_same(tmp_path, widgets):
    manager = FileContentsManager(root_dir=str(tmp_path))
    manager.register_pre_save_hook(before_saving)
    content = new_notebook(cells=[cell("a", *OURS[0])], metadata={"widgets": widgets})
    manager.save({"type": "notebook", "content": content}, "odd.ipynb")
    saved = json.loads((tmp_path / "odd.ipynb").read_bytes())
    assert saved["metadata"]["widgets"] == widgets
    assert VIEW not in saved["cells"][0]["outputs"][0]["data"]


def test_the_outputs_of_todays_lessons_and_of_each_release_are_known():
    """The hook goes by an output's words, so this fails if they are changed."""
    found = 0
    for path in [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("tests/released/*/*.ipynb")]:
        lesson = json.loads(path.read_bytes())
        kinds = ("# Slider:", "# Tweezers:", "# Button:")
        live = [each for each in lesson["cells"] if "".join(each["source"]).startswith(kinds)]
        bundles = [each["outputs"][-1]["data"] for each in live]
        for data in bundles:
            data[VIEW] = {"model_id": "a"}
        keep_stills(lesson)
        assert not any(VIEW in data for data in bundles), path.name
        found += len(bundles)
    assert found > 20


def test_a_server_loads_it_without_the_package(tmp_path):
    script = "import sys, wlc_teach_save_hook; print({'wlc_teach', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path).strip() == b"set()"
