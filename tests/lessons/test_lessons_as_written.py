"""What can be checked in the committed notebooks without running them."""

import itertools
import re

import nbformat
import pytest
from lesson import NOTEBOOKS, PATHS, cells, tags
from refresh import METADATA, WIDGET

pytestmark = pytest.mark.parametrize("number", PATHS)

CORE = ["00", "01", "02", "03", "04", "05"]
ROUTES = [CORE, ["05", "06", "08", "09", "11"], ["05", "07", "10"]]


def test_committed_with_outputs_that_read_unrun(number):
    notebook = nbformat.read(PATHS[number], as_version=4)
    nbformat.validate(notebook)
    assert notebook.metadata == METADATA, "run `python run.py refresh`"
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        assert not any(output.get("name") == "stderr" for output in cell.outputs)
        data = [output.get("data", {}) for output in cell.outputs]
        assert not any(WIDGET in each for each in data)
        if cell.source.startswith(("# Figure", "# Slider", "# Tweezers")):
            assert ["image/png" in each for each in data] == [True]
        if cell.source.startswith("# Figure"):
            assert len(cell.metadata["mystnb"]["image"]["alt"]) > 40


def test_exercises_are_left_blank_and_have_a_folded_hint_and_solution(number):
    lesson = cells(number)
    places = [index for index, cell in enumerate(lesson) if "exercise" in tags(cell)]
    assert len(places) >= (1 if number == "00" else 4)
    for count, index in enumerate(places, 1):
        question, exercise, solution = lesson[index - 1 : index + 2]
        assert f"### Exercise {int(number)}.{count} (" in question.source
        assert exercise.outputs[0].text.startswith("○ Not attempted")
        assert re.findall("<summary>(.*)</summary>", solution.source) == ["Hint", "Solution"]
        assert {cell.metadata.slideshow.slide_type for cell in (exercise, solution)} == {"skip"}


def test_has_explorations_and_questions_for_the_room(number):
    lesson = cells(number)
    slides = [cell for cell in lesson if cell.metadata.get("slideshow") == {"slide_type": "slide"}]
    assert 2 <= sum(cell.source.count("### Predict first") for cell in slides) <= 5
    assert sum(cell.source.startswith("# Slider") for cell in slides) >= (
        1 if number == "00" else 2
    )


def test_links_lead_somewhere_and_to_both_neighbours(number):
    text = "\n".join(cell.source for cell in cells(number) if cell.cell_type == "markdown")
    links = set(re.findall(r"\]\(([\w/.]+\.\w+)\)", text))
    assert [link for link in links if not (NOTEBOOKS / link).is_file()] == []
    steps = [step for route in ROUTES for step in itertools.pairwise(route) if number in step]
    assert steps
    assert {PATHS[key].name for step in steps for key in step if key != number} <= links


def test_needs_only_what_comes_before_it_in_the_core_or_its_branch(number):
    (needs,) = re.findall(r"\*\*You need\*\*.*", "\n".join(cell.source for cell in cells(number)))
    route = next(route for route in ROUTES if number in route)
    earlier = {key for key in CORE + route if key < number}
    assert set(re.findall(r"\]\((\d\d)_", needs)) <= earlier
