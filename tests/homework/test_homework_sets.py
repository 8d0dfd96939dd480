"""The sets themselves: their solutions, their tests and their student versions."""

import ast
import itertools
import re

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from simulated_class import (
    HOMEWORK,
    SETS,
    blank,
    execute,
    find,
    first_edition,
    handed_in,
    marked,
    needs_nbgrader,
    parrot,
    released,
    role,
    second_edition,
    slip,
    solved,
    source,
)

from wlc_teach import homework
from wlc_teach.cli import main

every_set = pytest.mark.parametrize("name", SETS)
sets_with_earlier_editions = pytest.mark.parametrize("name", SETS[:6])


@pytest.fixture(autouse=True)
def keep_plot_style():
    with plt.rc_context():
        yield


def parts(name):
    return [cell["id"] for cell in source(name)["cells"] if cell["id"].endswith("-test")]


@pytest.mark.slow
@every_set
def test_model_solutions_pass_for_many_students(name):
    for student_id in [f"{kind}{7919 * n}" for kind in ("", "ab") for n in range(1, 16)]:
        assert execute(solved(name, student_id)) == {}, student_id


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in SETS if name != "hw6"])
def test_model_solutions_pass_at_every_corner_of_the_ranges(name, monkeypatch):
    names, draws = {}, {}
    execute(blank(name, "ab1234"), hidden=False, names=names)
    labels = [f"{name}:{number}" for number in vars(names["mine"]) if number != "student_id"]
    monkeypatch.setattr(homework, "_uniform", lambda key, label: draws[label])
    for corner in itertools.product([1e-9, 1 - 1e-9], repeat=len(labels)):
        draws.update(zip(labels, corner, strict=True))
        assert execute(solved(name, "ab1234")) == {}, corner


@pytest.mark.parametrize("student_id", ["ab1234", "20260001", "c.d@x"])
def test_the_mystery_molecule_gives_up_its_secret(student_id):
    names = {}
    execute(solved("hw6", student_id), names=names)
    truth = homework._draw(student_id, "hw6:residues", 70, 130, 0)
    assert names["residues"] == pytest.approx(truth, abs=0.4)


@every_set
def test_each_unattempted_part_says_so(name):
    errors = execute(blank(name, "ab1234"), hidden=False)
    assert list(errors) == parts(name)
    assert all("has no value yet" in str(error) for error in errors.values())


@every_set
def test_without_an_id_the_first_error_asks_for_one(name):
    key, error = next(iter(execute(released(name), hidden=False).items()))
    assert key == f"{name}-numbers"
    assert "student ID is missing" in str(error)


@every_set
def test_another_students_numbers_do_not_pass(name):
    copy = solved(name, "ab1234")
    numbers = find(copy, f"{name}-numbers")
    theirs = numbers["source"].replace("mine", "theirs").replace("STUDENT_ID", "'cd5678'")
    numbers["source"] += f"\n{theirs}"
    for cell in copy["cells"]:
        if cell["id"].endswith("-answer"):
            cell["source"] = cell["source"].replace("mine.", "theirs.")
    if name == "hw6":
        slip(copy, "hw6-record", "(STUDENT_ID)", "('cd5678')")
    errors = execute(copy)
    assert errors
    assert all("is not right" in str(e) or "shape" in str(e) for e in errors.values())


@every_set
def test_every_answer_is_pinned_by_a_hidden_test(name):
    """Each function is replaced by a replay of its visible results, and each number is moved."""
    model, tried = {}, 0
    assert execute(solved(name, "ab1234"), names=model) == {}
    for key in parts(name):
        visible, whole = (find(version(name), key)["source"] for version in (released, source))
        for node in ast.parse(find(released(name), key[:-4] + "answer")["source"]).body:
            names, tried = dict(model), tried + 1
            if isinstance(node, ast.FunctionDef):
                results = []

                def record(*args, function=model[node.name], results=results):
                    results.append(function(*args))
                    return results[-1]

                exec(visible, names | {node.name: record})
                replay = itertools.cycle(results)
                names[node.name] = lambda *args, replay=replay: next(replay)
                exec(visible, names)
            else:
                names[node.targets[0].id] = 1.2 * np.asarray(model[node.targets[0].id])
            with pytest.raises(AssertionError):
                exec(whole, names)
    assert tried >= len(parts(name))


def test_the_parrot_passes_every_visible_check_and_no_hidden_one():
    assert execute(parrot("ab1234"), hidden=False) == {}
    assert list(execute(parrot("ab1234"))) == parts("hw2")


@pytest.mark.parametrize(
    ("part", "right", "wrong", "diagnosis"),
    [
        ("hw1-1a", "(ell, Lp) / 2)", "(ell, Lp))", "three-dimensional"),
        ("hw1-1b", "np.sqrt(h / Lp)", "h / Lp", "standard deviation"),
        ("hw1-1c", "    return 4 * Lp", "    Lp /= 2\n    return 4 * Lp", "three-dimensional"),
        ("hw2-1b", "down - up", "2 * (down - up)", "not of lambda in eta"),
        ("hw2-2a", "term * 2**k / 2", "term", "Convert from lambda"),
        ("hw2-3b", "A = 8 / 45", "A = 4 / 45", "factor of 2"),
        ("hw3-1b", "q / slope", "-q / slope", "wrong sign"),
        ("hw3-2c", "-(mu**2) / 2 ", "", "La_1 part"),
        ("hw4-2a", "np.array(decay_lengths(my_f))", "np.array(decay_lengths(0))", "a few nm"),
        ("hw4-3b", "16500", "16.5", "Is L0 in nm?"),
        ("hw5-1a", "np.max(np.abs(r))", "np.max(r)", "may be negative"),
        ("hw6-1c", " - F0_pN", "", "Subtract F0"),
        ("hw6-3a", "+ 4.4", "- 4.4", "wrong sign"),
        ("hw11-1c", "open_nm - d_nm", "open_nm - 0", "has an extension too"),
        ("hw11-1c", " * (1 / np.tanh(y) - 1 / y)", "", "not fully aligned"),
    ],
)
def test_a_likely_mistake_is_named(part, right, wrong, diagnosis):
    errors = execute(slip(solved(part.partition("-")[0], "ab1234"), f"{part}-answer", right, wrong))
    assert diagnosis in str(errors[f"{part}-test"])


@pytest.mark.slow
@needs_nbgrader
@pytest.mark.parametrize(
    ("part", "right", "wrong", "points"),
    [
        ("hw10-2b", "delta / 4", "delta / 2", 5),
        ("hw11-1b", " + np.log(np.sinh(y) / y)", "", 5),
        ("hw11-2b", "(at_14 - at_15)", "(b_nm / kT)", 5),
    ],
)
def test_a_slip_that_later_parts_build_on_costs_only_its_own(part, right, wrong, points):
    name = part.partition("-")[0]
    notebook = slip(solved(name, "ab1234"), f"{part}-answer", right, wrong)
    assert len(execute(notebook)) > 1
    available = sum(role(find(notebook, key))["points"] for key in parts(name))
    assert marked(notebook).autograded == available - points


@pytest.mark.slow
@pytest.mark.parametrize("figures", [2, 3, 4, 5])
@every_set
def test_a_typed_number_that_passes_the_visible_checks_passes_the_hidden_ones(name, figures):
    typed = np.vectorize(lambda x: float(f"{x:.{figures}g}"))
    for student_id in ("ab1234", "20260001", "c.d@x"):
        model = {}
        execute(solved(name, student_id), names=model)
        for key in parts(name):
            stub = ast.parse(find(released(name), key[:-4] + "answer")["source"])
            for number in (node.targets[0].id for node in stub.body if type(node) is ast.Assign):
                names = model | {number: typed(model[number]).tolist()}
                try:
                    exec(find(released(name), key)["source"], names)
                except AssertionError:
                    assert figures < 5, number
                else:
                    exec(find(source(name), key)["source"], names)


@pytest.mark.parametrize(
    ("part", "model", "other", "advice"),
    [
        ("hw1-1a", "return np.exp", "return __import__('math').exp", "not math.exp"),
        ("hw2-3b", "8 / 45\n", "0.18\n", "too few significant figures"),
        ("hw4-1c", "4.12", "4.05", "Take kT = 4.12"),
        ("hw4-2a", "states(f, 0, 100)", "states(f, 0, 20)", "N is too small"),
        ("hw5-2c", "0.5)).x", "0.5)).x + 0.008", "Search more finely"),
    ],
)
def test_the_visible_checks_settle_form_and_precision(part, model, other, advice):
    errors = execute(
        slip(solved(part.partition("-")[0], "ab1234"), f"{part}-answer", model, other), hidden=False
    )
    assert advice in str(errors[f"{part}-test"])


@every_set
def test_a_kernel_without_the_package_is_told_what_to_run(name, monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    first = next(cell for cell in released(name)["cells"] if cell["cell_type"] == "code")
    with pytest.raises(ModuleNotFoundError, match="%pip install"):
        exec(first["source"], {})


@sets_with_earlier_editions
@pytest.mark.parametrize("edition", [first_edition, second_edition])
def test_an_earlier_edition_still_runs_as_it_stands(name, edition):
    assert execute(edition(name), hidden=False) == {}


@sets_with_earlier_editions
def test_the_cells_and_points_are_those_of_the_first_edition(name):
    def layout(notebook):
        return [(cell["id"], role(cell).get("points")) for cell in notebook["cells"] if role(cell)]

    assert layout(released(name)) == layout(first_edition(name))


def test_the_old_title_of_hw3_is_not_taken_for_a_students_words():
    copy = blank("hw3", "ab1234")
    find(copy, "hw3-title")["source"] = find(second_edition("hw3"), "hw3-title")["source"]
    assert "About two hours" in find(copy, "hw3-title")["source"]
    for cell in copy["cells"]:
        cell["metadata"] = {}
    assert handed_in(copy).typed_over == []


@every_set
def test_the_stated_points_are_the_marked_points(name):
    cells = source(name)["cells"]
    points = {c["id"].split("-")[1]: role(c)["points"] for c in cells if role(c).get("points")}
    text = "\n".join(cell["source"] for cell in cells)
    headings = re.findall(r"(?m)^### (\d[a-z])\. .*\((\d+) points", text)
    assert {part: int(value) for part, value in headings} == points
    table = re.findall(r"(?m)^\| (\d) \|.*\| (\d+) \|$", text)
    for problem, value in table:
        assert int(value) == sum(points[part] for part in points if part[0] == problem)
    assert f"{sum(int(value) for _, value in table)} points.*" in text
    assert sum(points.values()) == 40

    written = [cell for cell in cells if role(cell)["grade"] and role(cell)["solution"]]
    assert written
    for cell in written:
        rubric = re.findall(r"(?m)^- (\d):", cell["source"].partition("**Rubric**")[2])
        assert sum(map(int, rubric)) == role(cell)["points"]


@every_set
def test_the_student_version_holds_no_secret(name):
    raw = (HOMEWORK / f"{name}.ipynb").read_text(encoding="utf-8")
    assert not re.search(r"BEGIN|END [A-Z]|Rubric|\"model\\\"", raw)
    for secret, public in zip(source(name)["cells"], released(name)["cells"], strict=True):
        assert not public.get("outputs") and not public.get("attachments")
        if secret["cell_type"] == "markdown" and role(secret)["solution"]:
            assert public["source"] == "YOUR ANSWER HERE"
        elif secret["cell_type"] == "code":
            regions = r"(?s)### BEGIN (SOLUTION|HIDDEN TESTS).*?### END \1"
            expected = re.sub(regions, "", secret["source"]).split()
            assert public["source"].replace("# YOUR CODE HERE", "").split() == expected


@pytest.mark.slow
@needs_nbgrader
def test_student_versions_are_in_step_with_their_source(tmp_path):
    assert main(["release", "--out", str(tmp_path)]) == 0
    fresh = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    committed = {path.name: path.read_bytes() for path in HOMEWORK.glob("*.ipynb")}
    assert fresh == committed, "run `wlc-teach release`"


def test_copy_hands_out_the_student_versions_only(tmp_path):
    assert main(["copy", str(tmp_path)]) == 0
    assert sorted(path.stem for path in (tmp_path / "homework").rglob("*")) == sorted(SETS)
    assert not any(b"BEGIN SOLUTION" in path.read_bytes() for path in tmp_path.rglob("*.ipynb"))


@every_set
def test_the_student_version_is_a_well_formed_page(name):
    nbformat.validate(nbformat.read(HOMEWORK / f"{name}.ipynb", as_version=4))
    texts = [cell["source"] for cell in released(name)["cells"] if cell["cell_type"] == "markdown"]
    levels = [len(marks) for marks in re.findall(r"(?m)^(#+) ", "\n".join(texts))]
    assert levels[0] == 1 and 1 not in levels[1:]
    assert max(np.diff(levels)) == 1
    assert all(text.count("$") % 2 == 0 for text in texts)
