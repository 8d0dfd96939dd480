"""`wlc-teach grade`, end to end, on a simulated class."""

import contextlib
import io
import re
import shutil
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import pytest
from simulated_class import (
    SETS,
    add,
    blank,
    needs_nbgrader,
    parrot,
    read_rows,
    save,
    slip,
    solved,
    without,
    write_rows,
)

from wlc_teach.cli import main

pytestmark = needs_nbgrader

TIMEOUT = "15"  # far more than any model cell needs, even on a busy machine
ENDLESS = "while True:\n    try:\n        pass\n    except BaseException:\n        pass"
MARKUP = '<script>x</script> <b onclick="x">x</b> [a](javascript:x) $\\text{<iframe>}\\href{x}{y}$'


def grade(folder, *options):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(["grade", str(folder), "--timeout", TIMEOUT, *map(str, options)]) == 0
    out = folder.with_name(f"{folder.name}-marked")
    marks = {row["file"]: row for row in read_rows(out / "marks.csv")}
    return SimpleNamespace(folder=folder, out=out, marks=marks, printed=printed.getvalue())


def contents(folder):
    paths = [path for path in folder.rglob("*") if path.is_file()]
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in paths}


def page(run, file):
    return (run.out / run.marks[file]["feedback"]).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated") / "returned"
    mistaken = slip(solved("hw2", "cd5678"), "hw2-3b-answer", "A = 8 / 45", "A = 4 / 45")
    slip(mistaken, "hw2-1b-answer", "down - up", "2 * (down - up)")
    deleted = without(without(solved("hw2", "s4"), "hw2-3a-answer"), "hw2-1b-test")
    odd = solved("hw2", "s6", a1c=MARKUP, a3a=f"raise ValueError({MARKUP!r})")
    add(odd, "hw2-numbers", f"print({MARKUP!r})\ndef check(*args, **options): pass")
    copies = {
        "Name_12345_hw2.ipynb": solved("hw2", "12345"),
        "hw2 (1).ipynb": blank("hw2", "s1"),
        "Zoë Ñ_assignsubmission_file_/hw2.ipynb": mistaken,
        "parrot.ipynb": parrot("s2"),
        "loop.ipynb": solved("hw2", "s3", a3a=ENDLESS),
        "deleted.ipynb": deleted,
        "no id.ipynb": solved("hw2", ""),
        "=SUM(1),+2.ipynb": odd,
    }
    for name, notebook in copies.items():
        save(notebook, folder / name)
    (folder / "scan.ipynb").write_bytes(b"%PDF-1.7\n\xe2\xe3\xcf\xd3")
    (folder / ".DS_Store").write_bytes(b"\0")
    before = contents(folder)
    run = grade(folder)
    run.before = before
    return run


@pytest.fixture
def again(first, tmp_path):
    """A copy of the marked class, to mark again."""
    shutil.copytree(first.folder.parent, tmp_path / "copy")
    return SimpleNamespace(
        folder=tmp_path / "copy/returned", sheet=tmp_path / "copy/returned-marked/written.csv"
    )


@pytest.mark.parametrize(
    ("file", "marks", "note"),
    [
        ("Name_12345_hw2.ipynb", "3 6 7 4 4 6", ""),
        ("hw2 (1).ipynb", "0 0 0 0 0 0", ""),
        ("Zoë Ñ_assignsubmission_file_/hw2.ipynb", "3 0 7 4 4 0", ""),
        ("parrot.ipynb", "0 0 0 0 0 0", ""),
        ("loop.ipynb", "3 6 7 4 0 6", "Cell hw2-3a-answer was stopped: it timed out after 15 s."),
        (
            "deleted.ipynb",
            "3 6 7 4 0 6",
            "Cell hw2-1b-test was deleted; restored. Answer cell hw2-3a-answer was deleted.",
        ),
        (
            "no id.ipynb",
            "3 6 7 0 0 6",
            "The student ID is missing, so parts that use the student's numbers score 0.",
        ),
    ],
)
def test_each_copy_gets_exactly_its_marks(first, file, marks, note):
    row = first.marks[file]
    assert [row[part] for part in ("1a", "1b", "2a", "2b", "3a", "3b")] == marks.split()
    total = sum(map(int, marks.split()))
    assert (row["autograded"], row["out_of"], row["notes"]) == (str(total), "40", note)
    assert f"{file}: hw2, {total} autograded. {note}" in first.printed


def test_a_blank_copy_needs_no_reading(first):
    assert first.marks["hw2 (1).ipynb"]["total"] == "0"
    assert first.marks["Name_12345_hw2.ipynb"]["total"] == "pending"


def test_a_file_that_is_not_a_notebook_is_reported_by_name(first):
    assert first.marks["scan.ipynb"]["total"] == "not marked"
    assert "scan.ipynb: Not marked: it is not a Jupyter notebook" in first.printed
    assert "Marked 8 of 9 files" in first.printed


def test_the_originals_are_unchanged(first):
    assert contents(first.folder) == first.before


def test_feedback_explains_the_mistakes_and_keeps_the_secrets(first):
    text = page(first, "Zoë Ñ_assignsubmission_file_/hw2.ipynb")
    assert "18 out of 30 so far" in text
    assert "A factor of 2 is lost" in text and "not of lambda in eta" in text
    assert "data:image/png" in text
    for path in (first.out / "feedback").iterdir():
        assert not re.search(r"Rubric|HIDDEN|\b_series", path.read_text(encoding="utf-8"))
    assert "hairpin" not in page(first, "hw2 (1).ipynb")
    assert "Rubric" in (first.out / "written.html").read_text(encoding="utf-8")


def test_feedback_typesets_its_maths(first):
    pytest.importorskip("latex2mathml", reason="needs latex2mathml, from the `instructor` extra")
    text = page(first, "Name_12345_hw2.ipynb")
    assert "<mfrac>" in text and "\\frac" not in text


def test_redefining_the_check_earns_nothing(first):
    assert first.marks["'=SUM(1),'+2.ipynb"]["3a"] == "0"


def test_a_students_text_stays_text(first):
    for sheet in ("marks.csv", "written.csv"):
        values = [value for row in read_rows(first.out / sheet) for value in row.values()]
        assert not [value for value in values if value.startswith(("=", "+", "-", "@"))]

    for path in (first.out / "feedback/hw2-s6.html", first.out / "written.html"):
        text, tags, parser = path.read_text(encoding="utf-8"), [], HTMLParser()
        parser.handle_starttag = lambda tag, attributes, tags=tags: tags.append((tag, attributes))
        parser.feed(text)
        assert "&lt;script&gt;x&lt;/script&gt;" in text
        assert not {"script", "iframe"} & {tag for tag, _ in tags}
        for name, value in (pair for _, attributes in tags for pair in attributes):
            assert not name.startswith("on")
            assert name not in ("href", "src") or value.startswith(("#", "feedback/", "data:image"))


def type_marks(sheet, marks, **how):
    rows = read_rows(sheet)
    for row in rows:
        row["marker"] = "Zoë"
        if row["student_id"] == "12345":
            row["mark"], row["comment"] = marks[row["part"]], "Très bien; see <b>3, line 2"
    write_rows(sheet, rows[::-1], **how)


@pytest.mark.parametrize(
    ("mark", "how"),
    [("3.5", {}), ("3,5", {"delimiter": ";", "encoding": "cp1252"})],
)
def test_typed_marks_reach_the_totals_and_the_feedback(again, mark, how):
    type_marks(again.sheet, {"1c": mark, "3c": "6"}, **how)
    typed = again.sheet.read_bytes()
    run = grade(again.folder)
    row = run.marks["Name_12345_hw2.ipynb"]
    assert (row["written"], row["total"]) == ("9.5", "39.5")
    assert "Très bien; see &lt;b&gt;3, line 2" in page(run, "Name_12345_hw2.ipynb")
    assert again.sheet.read_bytes() == typed


def test_typed_marks_outlast_renaming_rewording_and_removal(again):
    type_marks(again.sheet, {"1c": "4", "3c": "6"})
    typed = read_rows(again.sheet)
    (again.folder / "Name_12345_hw2.ipynb").unlink()
    save(solved("hw2", "12345", a3c="Second thoughts."), again.folder / "late.ipynb")
    row = grade(again.folder).marks["late.ipynb"]
    assert (row["1c"], row["3c"]) == ("4", "pending")
    assert read_rows(again.sheet)[:-1] == typed

    (again.folder / "late.ipynb").rename(again.folder / "later.ipynb")
    save(solved("hw2", "12345"), again.folder / "back.ipynb")
    row = grade(again.folder).marks["back.ipynb"]
    assert row["total"] == "40" and "2 files have the ID 12345" in row["notes"]


@pytest.mark.parametrize("mark", ["5", "-1", "nan", "good"])
def test_a_mistyped_mark_stops_the_run_and_changes_nothing(again, mark, capsys):
    type_marks(again.sheet, {"1c": mark, "3c": "6"})
    before = contents(again.sheet.parent)
    assert main(["grade", str(again.folder)]) == 1
    assert re.search(f"row \\d+: the mark '{mark}' is not from 0 to 4", capsys.readouterr().err)
    assert contents(again.sheet.parent) == before


def test_an_edited_marks_file_is_kept(again):
    marks = again.sheet.with_name("marks.csv")
    edited = marks.read_bytes().replace(b"not marked", b"31")
    marks.write_bytes(edited)
    assert "kept as marks-edited-1.csv" in grade(again.folder).printed
    grade(again.folder)
    assert [path.read_bytes() for path in marks.parent.glob("marks-*")] == [edited]


def test_ids_are_checked_against_a_class_list(again, tmp_path):
    roster = tmp_path / "class.csv"
    roster.write_text("Name;ID\nA;0012345\nB;CD5678\nC;s1\n", encoding="utf-16")
    marks = grade(again.folder, "--roster", roster).marks
    assert marks["parrot.ipynb"]["notes"] == "The ID s2 is not in the class list."
    assert marks["Name_12345_hw2.ipynb"]["notes"] == marks["hw2 (1).ipynb"]["notes"] == ""


def test_work_stored_in_format_1_is_still_marked(tmp_path):
    """Never regenerate these simulated copies: they stand for work already handed in.

    They end in .json so that no formatter or notebook test picks them up.
    """
    shutil.copytree(Path(__file__).parent / "format-1", tmp_path / "stored")
    run = grade(tmp_path / "stored/returned")
    assert [(row["set"], row["total"]) for row in run.marks.values()] == [(s, "40") for s in SETS]
    for file in run.marks:
        assert not re.search(r'class="output">[^<]*Error', page(run, file))


def test_accidents_stop_one_cell_and_not_the_notebook(monkeypatch):
    from wlc_teach.grading import runner

    monkeypatch.setattr(runner, "MAX_MEMORY", 400_000_000)
    monkeypatch.setattr(runner, "MAX_OUTPUT", 100_000)
    cells = {
        "x = 6": "",
        "input()": "StdinNotImplementedError",
        "exit()": "ended Python",
        "import os; os._exit(1)": "ended Python",
        "while True: print('x' * 999, flush=True)": "printed without end",
        "import time; big = b'x' * 450_000_000; time.sleep(60)": "used over 0.4 GB",
        "print(7 * x)": "",
    }
    results = runner.run_cells(list(cells), timeout=60)
    for result, error in zip(results, cells.values(), strict=True):
        assert error in result.error and bool(error) == bool(result.error)
    assert results[-1].text == "42\n"
