"""Simulated students: copies of the released homework, filled in by code."""

import csv
import json
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest

HOMEWORK = Path(__file__).resolve().parents[2] / "notebooks" / "homework"
SETS = sorted((path.stem for path in HOMEWORK.glob("hw*.ipynb")), key=lambda name: int(name[2:]))

needs_nbgrader = pytest.mark.skipif(
    find_spec("nbgrader") is None, reason="needs nbgrader, from the `instructor` extra"
)


def load(path):
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"])
    return notebook


def source(name):
    return load(HOMEWORK / "source" / f"{name}.ipynb")


def released(name):
    return load(HOMEWORK / f"{name}.ipynb")


def role(cell):
    return cell["metadata"].get("nbgrader", {})


def find(notebook, key):
    return next(cell for cell in notebook["cells"] if cell["id"] == key)


def first_edition(name):
    """A solved copy of the set as it was first handed out."""
    return load(Path(__file__).parent / "format-1" / "returned" / f"{name}.json")


def second_edition(name):
    """A solved copy of the set as the second release handed it out."""
    handed_out = load(Path(__file__).parent / "format-1" / "second-edition" / f"{name}.json")
    answers = solved(name, "ab1234")
    for cell in handed_out["cells"]:
        if role(cell)["solution"]:
            cell["source"] = find(answers, cell["id"])["source"]
    return handed_out


def blank(name, student_id):
    notebook = released(name)
    find(notebook, f"{name}-id")["source"] = f'STUDENT_ID = "{student_id}"'
    return notebook


def solved(name, student_id, **answers):
    """The model answers in the student version. `a1b="..."` replaces the answer to part 1b."""
    notebook = blank(name, student_id)
    for cell in source(name)["cells"]:
        if cell["id"].endswith("-answer"):
            text = re.sub(r" *### (BEGIN|END) SOLUTION\n?", "", cell["source"])
            find(notebook, cell["id"])["source"] = text.partition("**Rubric**")[0].strip()
    for part, text in answers.items():
        find(notebook, f"{name}-{part[1:]}-answer")["source"] = text
    return notebook


def slip(notebook, key, right, wrong):
    cell = find(notebook, key)
    assert right in cell["source"]
    cell["source"] = cell["source"].replace(right, wrong)
    return notebook


def add(notebook, after, text, kind="code"):
    cell = {"cell_type": kind, "id": f"added-{len(notebook['cells'])}", "metadata": {}}
    place = notebook["cells"].index(find(notebook, after)) + 1
    notebook["cells"].insert(place, cell | {"source": text})
    return notebook


def paste(notebook, key, after, text):
    """A copy of a cell as Jupyter makes one: the same metadata, and a new id."""
    add(notebook, after, text)
    cell = notebook["cells"][notebook["cells"].index(find(notebook, after)) + 1]
    cell["metadata"] = find(notebook, key)["metadata"]
    return notebook


def append(notebook, key, text):
    find(notebook, key)["source"] += f"\n{text}"
    return notebook


def prepend(notebook, key, text):
    cell = find(notebook, key)
    cell["source"] = f"{text}\n{cell['source']}"
    return notebook


@cache
def sets():
    pytest.importorskip("nbgrader", reason="needs nbgrader, from the `instructor` extra")
    from wlc_teach.instructor.marking.source import load_sets

    return load_sets(HOMEWORK / "source")


def handed_in(notebook, among=None, **options):
    from wlc_teach.instructor.marking.submission import read_submission

    return read_submission("work.ipynb", json.dumps(notebook), among or sets(), **options)


def marked(notebook, timeout=120, among=None, **options):
    from wlc_teach.instructor.marking.marks import mark

    return mark(handed_in(notebook, among), timeout, **options)


def without(notebook, key):
    notebook["cells"].remove(find(notebook, key))
    return notebook


def save(notebook, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook, indent=1), encoding="utf-8")
    return path


def read_rows(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def write_rows(path, rows, delimiter=",", encoding="utf-8"):
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def execute(notebook, hidden=True, names=None):
    """Run a copy in this process, without its plots and tables. Return each cell's error.

    All cells share their names, as in Jupyter or nbgrader, and the checks on form run too.
    """
    tests = source(notebook["cells"][0]["id"].partition("-")[0]) if hidden else notebook
    names, errors = {} if names is None else names, {}
    for cell in notebook["cells"]:
        key = cell["id"]
        if cell["cell_type"] == "code" and not key.endswith(("-plot", "-table")):
            code = (find(tests, key) if role(cell).get("grade") else cell)["source"]
            try:
                exec(re.sub(r"(?m)^plt\..*", "", code), names)
            except Exception as error:
                errors[key] = error
    return errors


def parrot(student_id):
    """Homework 2, answered with nothing but what its visible checks ask for."""
    return solved(
        "hw2",
        student_id,
        a1a="def times_x_squared(n):\n"
        "    return (6 / 35, 23 / 45, 20 / 63) if n == 3 else (0, 1 / 3, 2 / 3)",
        a1b="def lambda_1(n):\n    return -1 / 3\ndef lambda_2(n):\n    return -2 / 135",
        a2a="def level_series(n, order):\n"
        "    return [obl_cv(0, 1, 1.0) / 2] + [0] * 8 if n else [0, -1 / 3, -4 / 135]",
        a2b="def alignment_series(order):\n    return [0] * (order + 1)\nQ = 0.151",
        a3a="memory_nm = 2.001 * mine.persistence_nm",
        a3b="A, B = 0.251, 0.501",
    )
