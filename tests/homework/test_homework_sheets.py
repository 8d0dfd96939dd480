"""written.csv and overrides.csv, as a lecturer edits them."""

import re
import unicodedata

import pytest
from quick_marking import earning, everyone, page_save, quick_grade, uploaded  # noqa: F401
from simulated_class import add, find, needs_nbgrader, read_rows, write_rows
from simulated_platforms import ABSENT, NAMESAKE, SEAN, WEI, ZOE, download, gradebook

pytestmark = needs_nbgrader


def test_overrides_set_any_mark_and_a_second_run_changes_nothing(grade):
    files = download("Canvas", everyone(WEI=earning(2, WEI.id, written="Because.")))
    decomposed = unicodedata.normalize("NFD", next(iter(files)))
    rows = [
        [decomposed, "hw2", "1A", "2,5", "Right but for a <sign>"],
        [WEI.user, "HW2", "1c", "4", "Explained in person"],
        [SEAN.id, "hw2", "total", "0", "Too late"],
        [ABSENT.id, "hw2", "total", "33", "On paper"],
        [NAMESAKE.id, "hw1", "1a", "1", "Last week's"],
        ["99999", "hw2", "1a", "1", "Mistyped"],
    ]
    first = grade(files, gradebook("Canvas"), overrides=rows)
    before = (first.out / "overrides.csv").read_bytes()
    run = grade(files, gradebook("Canvas"))
    assert uploaded(run) == uploaded(first) == "3.5 6 3 0 33"
    assert (run.out / "overrides.csv").read_bytes() == before
    assert re.findall(r"row (\d) was NOT applied", run.said) == ["7"]
    assert "Right but for a &lt;sign&gt;" in (run.out / "feedback/hw2-0012345.html").read_text(
        "utf-8"
    )
    assert "0 out of 40" in (run.out / "feedback/hw2-20004.html").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["20002", "hw2", "1a", "4", "x"], "the mark '4' is not from 0 to 3"),
        (["20002", "hw2", "total", "-1", "x"], "is not from 0 to 40"),
        (["20002", "hw2", "1a", "", "x"], "is not from 0 to 3"),
        (["20002", "hw2", "1a", "1", ""], "give a reason"),
        (["20002", "", "1a", "1", "x"], "is not one of hw1"),
        (["20002", "hw2", "9z", "1", "x"], "is not one of 1a"),
        (["20002", "hw2", "id", "<me>", "x"], "is not a student ID"),
        (["20002", "hw2", "1a", "2", "5", "x"], "more cells than there are headings"),
        (["20002", "hw2", "skip", "", "x"], "Give the file's name"),
        (["20004", "hw2", "1b", "2", "x"], "an earlier row gives another value"),
    ],
)
def test_a_bad_override_stops_the_run_and_names_its_row(grade, row, message, tmp_path):
    files = download("Canvas", everyone(NAMESAKE=earning(3, WEI.id)))
    rows = [["20004", "hw2", "1b", "1", "Fine"], row]
    error = grade(files, gradebook("Canvas"), overrides=rows, code=1)
    assert "row 3" in error and message in error
    assert [path.name for path in (tmp_path / "week-marked").iterdir()] == ["overrides.csv"]


@pytest.mark.slow
@pytest.mark.parametrize("typed", ["20020", ""])
@pytest.mark.parametrize("how", ["override", "edit"])
def test_correcting_an_id_keeps_the_written_marks(grade, typed, how):
    answer = "Because."
    files = {"a.ipynb": earning(2, typed, written=answer)}
    sheet = grade(files).out / "written.csv"
    rows = read_rows(sheet)
    rows[0] |= {"mark": "3", "comment": "Nearly"}
    write_rows(sheet, rows)
    if how != "override":
        files = {"a.ipynb": earning(2, WEI.id, written=answer)}
    fix = [["a.ipynb", "hw2", "id", WEI.id, "A slip"]] * (how == "override")
    for _ in range(2):
        run = grade(files, gradebook("Canvas"), overrides=fix)
        assert uploaded(run) == "- 5 - - -"
        assert "Nearly" in (run.out / "feedback/hw2-20002.html").read_text("utf-8")


def test_a_sheet_in_an_unknown_code_page_is_kept_before_it_grows(grade):
    files = {"a.ipynb": earning(1, ZOE.id, written="Because.")}
    sheet = grade(files).out / "written.csv"
    write_rows(sheet, [row | {"comment": "很好"} for row in read_rows(sheet)], encoding="gbk")
    typed = sheet.read_bytes()
    assert "is not UTF-8" in grade(files | {"b.ipynb": earning(1, WEI.id)}).said
    assert sheet.with_name("written-original-1.csv").read_bytes() == typed


def test_a_copied_answer_does_not_inherit_a_mark(grade):
    files = {"a.ipynb": earning(1, ZOE.id, written="Because.")}
    sheet = grade(files).out / "written.csv"
    write_rows(sheet, [row | {"mark": "3"} for row in read_rows(sheet)])
    run = grade(files | {"b.ipynb": earning(1, WEI.id, written="Because.")})
    assert [row["1c"] for row in run.marks] == ["3", "pending"]


@pytest.mark.parametrize(("answer", "mark"), [("", "0"), ("See my PDF.", "pending")])
def test_a_late_student_does_not_inherit_marks_given_for_work_on_paper(grade, answer, mark):
    sheet = grade(download("Canvas", {ZOE: earning(1, ZOE.id, written=answer)})).out / "written.csv"
    write_rows(sheet, [row | {"mark": "3", "comment": "On paper"} for row in read_rows(sheet)])
    (late,) = grade(download("Canvas", {WEI: earning(1, WEI.id, written=answer)})).marks
    assert (late["1c"], late["3c"]) == (mark, "0")


def test_a_save_waits_for_its_own_week(grade, tmp_path):
    """Canvas gives every download the same name, so two weeks may share a results folder."""
    week = {"a.ipynb": earning(1, ZOE.id, written="Because.")}
    name, text = page_save(grade(week), "1c", 3, "Nearly")
    (tmp_path / name).write_text(text)
    assert f"{name}: NOT applied" in grade({"a.ipynb": earning(1, ZOE.id, "hw3")}).said
    assert grade(week).marks[0]["1c"] == "3" and not (tmp_path / name).exists()


def test_another_courses_save_is_left_alone_and_a_damaged_one_is_named(grade, tmp_path):
    week = {"a.ipynb": earning(1, ZOE.id, written="Because.")}
    name, text = page_save(grade(week), "1c", 3, "Nearly")
    (tmp_path / name).write_text(text[:-9])
    assert f"{name} is damaged" in grade(week, code=1)
    (tmp_path / name).write_text(text)
    grade(week, None, "--out", "other")
    assert read_rows(tmp_path / "other/marks.csv")[0]["1c"] == "pending"
    assert grade(week).marks[0]["1c"] == "3"


def test_a_mark_from_the_page_outlasts_a_corrected_id(grade, tmp_path):
    week = {"a.ipynb": earning(1, "20020")}
    first = grade(week)
    name, text = page_save(first, "1a", 2, "On paper")
    (tmp_path / name).write_text(text)
    grade(week)
    with (first.out / "overrides.csv").open("a") as file:
        file.write(f"a.ipynb,hw2,id,{WEI.id},A slip\n")
    run = grade(week)
    assert (run.marks[0]["student_id"], run.marks[0]["1a"]) == (WEI.id, "2")
    assert "NOT" not in run.said


def test_a_doubt_about_the_id_is_shown_beside_each_mark(grade):
    notebook = add(earning(1, WEI.id), "hw2-3c-answer", f'STUDENT_ID = "{SEAN.id}"')
    page = (grade({"a.ipynb": notebook}).out / "written.html").read_text("utf-8")
    forms = re.findall(r"(?s)<form.*?</form>", page)
    assert forms and all(f"also gives the ID {SEAN.id}" in form for form in forms)


@pytest.mark.parametrize("key", ["kdfbc89cc51a3", "k073c2a54f788-63ca660cee10"])
def test_a_stored_key_goes_on_naming_the_same_work(grade, key):
    """Never change these keys: they stand for the rows that the page has written for lecturers."""
    notebook = add(earning(1, WEI.id), "hw2-numbers", "def overlap():\n    return 4 / 45")
    find(notebook, "hw2-3b-answer")["source"] = "A = B = overlap()"
    week = {"a.ipynb": notebook}
    row = {"who": WEI.id, "set": "hw2", "part": "3b", "value": 3, "reason": "Half"}
    write_rows(grade(week).out / "overrides.csv", [row | {"key": key}])
    assert grade(week).marks[0]["3b"] == "3"
    add(notebook, "hw2-3b", "def overlap():\n    return 0")
    run = grade(week)
    assert run.marks[0]["3b"] == "0" and "has changed since" in run.said


@pytest.mark.slow
@pytest.mark.parametrize("out_of", ["4", "40", "", "lots"])
def test_a_written_mark_is_checked_against_the_set(grade, out_of):
    files, roster = {"a.ipynb": earning(1, ZOE.id, written="Because.")}, gradebook("Canvas")
    sheet = grade(files, roster).out / "written.csv"
    first, second = read_rows(sheet)
    write_rows(sheet, [first | {"mark": "14", "out_of": out_of}, second])
    assert "row 2: the mark '14' is not from 0 to 4" in grade(files, roster, code=1)
    write_rows(sheet, [first | {"mark": "4", "out_of": out_of}, second])
    run = grade(files, roster)
    assert uploaded(run) == "5 - - - -"
    assert ("4 counts out of 4" in run.said) == (out_of != "4")


@pytest.mark.slow
@pytest.mark.parametrize("platform", [None, "Canvas"])
@pytest.mark.parametrize("by", ["file", "ID"])
def test_a_total_for_a_pdf_is_kept_with_or_without_a_roster(grade, platform, by):
    files = {"a.ipynb": earning(1, ZOE.id), "scan.pdf": b"%PDF-1.7"}
    if platform:
        files = download(platform, {ZOE: earning(1, ZOE.id), WEI: b"%PDF-1.7"})
    row = [list(files)[1] if by == "file" else WEI.id, "hw2", "total", "33", "Marked on paper"]
    for roster in (None, gradebook("Canvas")):
        run = grade(files, roster, overrides=[row])
        (kept,) = [row for row in run.marks if row["total"] == "33"]
        assert row[0] in (kept["file"], kept["student_id"]) and "Marked on paper" in kept["notes"]
    if platform or by == "ID":
        assert uploaded(run) == "1 33 - - -"
    else:
        assert uploaded(run) == "1 - - - -" and "in marks.csv only" in run.said
