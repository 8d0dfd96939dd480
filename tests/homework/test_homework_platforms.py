"""From a platform's download to its upload: every mark on its own student, or on nobody."""

import io
import json
import re
import stat
from types import SimpleNamespace
from zipfile import ZipFile, ZipInfo

import nbformat
import openpyxl
import pytest
from quick_marking import earning, everyone, quick_grade, uploaded  # noqa: F401
from simulated_class import needs_nbgrader, read_rows, save
from simulated_platforms import (
    ABSENT,
    CLASS,
    COLUMN,
    NAMESAKE,
    PLATFORMS,
    SEAN,
    WEI,
    ZOE,
    as_csv,
    download,
    gradebook,
    handed_in,
    zipped,
)

from wlc_teach.cli import main
from wlc_teach.instructor.intake import archives

pytestmark = needs_nbgrader


def returned(run):
    with ZipFile(run.out / "feedback.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


each_platform = pytest.mark.parametrize("platform", PLATFORMS)


@each_platform
def test_a_clean_week_has_its_marks_and_no_notes(grade, platform):
    run = grade(download(platform, everyone()), gradebook(platform))
    assert uploaded(run, platform) == "1 2 3 4 -"
    assert [row["notes"] for row in run.marks] == [""] * 4
    assert f"Marked 4 of 4 files from {platform}; 0 with notes." in run.said
    assert re.search(r"Nothing handed in \(1\): .*李", run.said)
    assert re.search(r"mean +0.0 +0.0 +0.0 +2.5 ", run.said)


@pytest.mark.slow
@each_platform
def test_without_a_roster_a_platforms_numbers_cause_no_note(grade, platform):
    run = grade(download(platform, everyone()))
    assert run.upload is None and [row["notes"] for row in run.marks] == [""] * 4


@pytest.mark.slow
@each_platform
def test_late_work_is_marked_and_reported(grade, platform):
    files, roster = download(platform, everyone(), [WEI]), gradebook(platform, late=[WEI])
    run = grade(files, roster, *["--due", "2027-01-10"] * (platform == "Blackboard"))
    assert uploaded(run, platform) == "1 2 3 4 -"
    assert [row["student_id"] for row in run.marks if row["late"]] == [WEI.id]
    assert "Late (1): " in run.said


def test_a_time_in_another_zone_is_compared_as_an_instant(grade):
    files = download("Gradescope", everyone(), [WEI])
    run = grade(files, None, "--due", "2027-01-10 10:45+01:00")
    assert [row["student_id"] for row in run.marks if row["late"]] == [WEI.id]
    assert "Late (4)" in grade(files, None, "--due", "2027-01-10 10:15+01:00").said


@pytest.mark.slow
@each_platform
@pytest.mark.parametrize("other", [WEI, ABSENT], ids=["namesake", "absent"])
def test_someone_elses_id_holds_the_mark_until_it_is_corrected(grade, platform, other):
    files = download(platform, everyone(NAMESAKE=earning(3, other.id)))
    run = grade(files, gradebook(platform))
    assert uploaded(run, platform) == "1 2 - 4 -"
    (held,) = [row for row in run.marks if row["counts"] == "held"]
    assert f"its ID {other.id} belongs to" in held["notes"]
    assert held["feedback"] != f"feedback/hw2-{other.id}.html"
    fix = [held["file"], "hw2", "id", NAMESAKE.id, "Typed the wrong ID"]
    assert uploaded(grade(files, gradebook(platform), overrides=[fix]), platform) == "1 2 3 4 -"


@pytest.mark.slow
@each_platform
def test_a_mistyped_id_is_noted_and_the_sender_gets_the_mark(grade, platform):
    run = grade(download(platform, everyone(SEAN=earning(4, "20040"))), gradebook(platform))
    assert uploaded(run, platform) == "1 2 3 4 -"
    assert "whose ID is not 20040" in run.said
    (page,) = (run.out / "feedback").glob("hw2-20040--*")
    assert "has no ID 20040" in page.read_text(encoding="utf-8")


@pytest.mark.slow
@each_platform
def test_a_missing_id_or_a_pending_part_gets_no_row(grade, platform):
    work = everyone(ZOE=earning(1, ""), WEI=earning(2, WEI.id, written="Because."))
    assert uploaded(grade(download(platform, work), gradebook(platform)), platform) == "- - 3 4 -"


@pytest.mark.slow
@each_platform
def test_a_sender_who_left_the_class_takes_nobodys_place(grade, platform):
    gone = ABSENT._replace(first="Al", last="Gone", user="gone", id="30001", number=999)
    run = grade(download(platform, everyone() | {gone: earning(5, ABSENT.id)}), gradebook(platform))
    assert uploaded(run, platform) == "1 2 3 4 -"


@pytest.mark.slow
@each_platform
def test_the_roster_may_come_from_elsewhere(grade, platform):
    plain = [["Name", "ID"], *([f"{p.first} {p.last}", p.id] for p in CLASS)]
    files = download(platform, everyone(SEAN=earning(4, ABSENT.id)))
    assert uploaded(grade(files, plain), "hw2") == "1 2 3 - -"
    assert uploaded(grade(files, gradebook("Canvas"))) == "1 2 3 - -"


@pytest.mark.parametrize("platform", ["Canvas", "Brightspace"])
def test_a_roster_that_cannot_check_the_senders_says_so(grade, platform):
    files = download(platform, everyone())
    assert "Nothing checks" in grade(files, [[person.id] for person in CLASS]).said
    assert "Nothing checks" not in grade(files, gradebook(platform)).said


def test_a_strangers_address_is_not_taken_for_a_login(grade):
    stranger = ABSENT._replace(first="Ming", last="Other", id="30001")
    files = download("Gradescope", everyone() | {stranger: earning(5, stranger.id)})
    assert uploaded(grade(files, gradebook("Canvas"))) == "1 2 3 4 -"


def test_a_worksheet_without_ids_goes_by_participant_and_says_so_once(grade):
    worksheet = [row[:2] + row[4:] for row in gradebook("Moodle")]
    run = grade(download("Moodle", everyone()), worksheet)
    assert uploaded(run, "Moodle") == "1 2 3 4 -"
    assert "0 with notes" in run.said and run.said.count("were not checked") == 1
    run = grade(download("Moodle", everyone(SEAN=earning(4, WEI.id))), worksheet)
    assert uploaded(run, "Moodle") == "1 - 3 - -"


def test_a_moodle_group_or_another_assignments_worksheet_gets_no_mark(grade):
    group = ABSENT._replace(first="Group", last="B")
    run = grade(download("Moodle", everyone() | {group: earning(5, "b1")}), gradebook("Moodle"))
    assert uploaded(run, "Moodle") == "1 2 3 4 -"
    other = gradebook("Moodle", [p._replace(number=p.number + 100) for p in CLASS])
    assert uploaded(grade(download("Moodle", everyone()), other), "Moodle") == "- - - - -"


@pytest.mark.slow
@pytest.mark.parametrize("joint", ["_file_/", "_file_", "_file/inner/"])
def test_moodles_other_layouts(grade, joint):
    work = {p._replace(first="." if p is WEI else p.first): n for p, n in everyone().items()}
    files = {k.replace("_file/", joint): v for k, v in download("Moodle", work).items()}
    assert uploaded(grade(files, gradebook("Moodle")), "Moodle") == "1 2 3 4 -"


def test_blackboard_user_names_with_underscores_need_no_receipt(grade):
    files = download("Blackboard", everyone())
    files = {name: content for name, content in files.items() if not name.endswith(".txt")}
    assert uploaded(grade(files, gradebook("Blackboard")), "Blackboard") == "1 2 3 4 -"


def test_the_last_attempt_counts_unless_it_is_skipped(grade):
    again = handed_in("Blackboard", WEI, earning(7, WEI.id), day=12)
    files = again | download("Blackboard", everyone())
    run = grade(files, gradebook("Blackboard"))
    assert uploaded(run, "Blackboard") == "1 7 3 4 -" and "More than one attempt (1)" in run.said
    pages = [row["feedback"] for row in run.marks if row["student_id"] == WEI.id]
    assert [re.search(r"2027-01-(\d\d)", page)[1] for page in pages] == ["10", "12"]
    skip = [next(iter(again)), "hw2", "skip", "", "After the solutions were out"]
    run = grade(files, gradebook("Blackboard"), overrides=[skip])
    assert uploaded(run, "Blackboard") == "1 2 3 4 -"


def test_gradescope_groups_and_attempts(grade):
    files = download("Gradescope", everyone())
    name = "assignment_7_export/submission_metadata.yml"
    partner = f"  :submitters:\n  - :name: Ming\n    :sid: '{ABSENT.id}'\n"
    files[name] = files[name].replace("  :submitters:\n", partner, 1)
    run = grade(files, gradebook("Canvas"))
    assert uploaded(run) == "1 2 3 4 -"
    assert "several students" in run.said
    roster = gradebook("Gradescope")
    roster[2][-1] = 3
    assert "More than one attempt (1): Wei Li (20002)" in grade(files, roster).said
    assert "is damaged" in grade(files | {name: "a: ["}, code=1)


@pytest.mark.slow
@pytest.mark.parametrize(("second", "marks"), [(2, "1 2 3 4 -"), (7, "1 - 3 4 -")])
def test_two_notebooks_in_one_attempt_must_be_the_same(grade, second, marks):
    extra = handed_in("Canvas", WEI, earning(second, WEI.id), "hw2-1.ipynb")
    assert uploaded(grade(download("Canvas", everyone()) | extra, gradebook("Canvas"))) == marks


def test_last_weeks_set_earns_nothing_this_week(grade):
    files = download("Moodle", everyone(WEI=earning(2, WEI.id, "hw1")))
    run = grade(files, gradebook("Moodle"))
    assert uploaded(run, "Moodle") == "1 - 3 4 -" and "No notebook that counts (1)" in run.said


@pytest.mark.slow
@pytest.mark.parametrize("platform", ["Canvas", "Moodle", "Gradescope"])
def test_marks_are_scaled_to_the_columns_maximum(grade, platform):
    run = grade(download(platform, everyone()), gradebook(platform, out_of="100,00"))
    assert uploaded(run, platform) == "2.5 5 7.5 10 -"
    assert "out of 100, scaled from 40" in run.said
    run = grade(download(platform, everyone()), gradebook(platform, out_of=""))
    assert run.upload is None and "not clearly out of a number" in run.said


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "marks"),
    [
        ("10 Score", "0.25 0.5 0.75 1 -"),
        ("1,000", "25 50 75 100 -"),
        ("1,000.00 Score", "25 50 75 100 -"),
        ("1.000,00 Score", "25 50 75 100 -"),
        ("1\xa0000 Score", "25 50 75 100 -"),
        ("0,400 Score", "0.01 0.02 0.03 0.04 -"),
        ("1.000 Score", ""),
        ("40 Letter", ""),
        ("40 Percentage", ""),
    ],
)
def test_blackboards_maximum_is_in_the_heading(grade, kind, marks):
    roster = gradebook("Blackboard")
    roster[0][-1] = roster[0][-1].replace("40 Score", kind)
    run = grade(download("Blackboard", everyone()), roster)
    assert (uploaded(run, roster[0][-1]) if run.upload else "") == marks


@pytest.mark.slow
@pytest.mark.parametrize(
    ("platform", "before", "after"),
    [
        ("Canvas", ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"], []),
        (
            "Moodle",
            ["Identifier", "Full name", "ID number", "Email address"],
            ["Last modified (grade)"],
        ),
        ("Blackboard", ["Last Name", "First Name", "Username", "Student ID"], []),
        ("Brightspace", ["OrgDefinedId", "Username"], ["End-of-Line Indicator"]),
        ("Gradescope", ["First Name", "Last Name", "SID", "Email"], []),
    ],
)
def test_the_upload_has_only_the_columns_that_it_needs(grade, platform, before, after):
    headings, *rows = gradebook(platform)
    headings = [*headings, "Override Score", "Notes", "Feedback to Learner"]
    rows = [[*row, "88", "Good, - but late", "- see me"] for row in rows]
    run = grade(download(platform, everyone()), [headings, *rows])
    assert list(run.upload[0]) == [*before, COLUMN[platform], *after] and len(run.upload) == 4
    for name in before + after:
        assert run.upload[0][name] == str(rows[-5][headings.index(name)])


def test_the_upload_has_only_the_rows_with_a_new_mark(grade):
    roster = gradebook("Canvas")
    for row, old in zip(roster[3:], ["EX", "9.00", "3.00", "", "12.00"], strict=True):
        row[6] = old
    roster[6][0] = "=1+1"
    run = grade(download("Canvas", everyone()), roster)
    assert uploaded(run) == "- 2 - 4 -" and run.upload[1]["Student"] == "'=1+1"
    for words in ["(20002) had 9.00.", "excused: Müller", "same mark: 1", "for 2 of 5 students"]:
        assert words in run.said


def test_a_huge_comment_does_not_spoil_moodles_worksheet(grade):
    roster = gradebook("Moodle")
    roster[1][-1] = 'Good,\n<img src="data:image/png;base64,' + "A" * 140_000 + '">'
    roster[1][-2] = "Tuesday, 12 January 2027, 9:30 AM"
    run = grade(download("Moodle", everyone()), roster)
    assert uploaded(run, "Moodle") == "1 2 3 4 -"
    assert run.upload[0]["Last modified (grade)"] == roster[1][-2]


@pytest.mark.slow
@pytest.mark.parametrize("joint", ["AM/", "AM - "])
def test_a_week_on_brightspace(grade, joint):
    files = download("Brightspace", everyone(), late=[SEAN])
    files = {name.replace("AM/", joint): content for name, content in files.items()}
    run = grade(files, gradebook("Brightspace"), "--due", "2027-01-10")
    assert uploaded(run, "Brightspace") == "0.25 0.5 0.75 1 -"
    assert "Marked 4 of 4 files from Brightspace; 1 with notes" in run.said
    assert "Late (1): Seán O'Neil (20004)" in run.said


def test_brightspaces_attempts_go_by_the_clock(grade):
    times = {"1205 AM": 1, "120 AM": 7, "1230 AM": 2}
    start = "502-9002 - wli Wei Li - Jan 9, 2027"
    files = {f"{start} {time}/hw2.ipynb": earning(n, WEI.id) for time, n in times.items()}
    assert uploaded(grade(files, gradebook("Brightspace")), "Brightspace") == "- 1.75 - - -"


def test_on_brightspace_another_students_id_is_held(grade):
    work = everyone(NAMESAKE=earning(3, WEI.id), SEAN=earning(4, ABSENT.id))
    run = grade(download("Brightspace", work, late=[NAMESAKE]), gradebook("Brightspace"))
    assert uploaded(run, "Brightspace") == "0.25 - - - -"


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["Points Grade", "Points Grade <PassFail MaxPoints:10>", "Text"])
def test_brightspace_never_gets_an_unscaled_mark(grade, kind):
    roster = gradebook("Brightspace")
    roster[0][4:6] = "Email", f"HW 2 {kind}"
    run = grade(download("Brightspace", everyone()), roster)
    assert run.upload is None and "No upload.csv" in run.said


def numbered_class(headings):
    """IDs from 1 to 8, and a last column that holds the same numbers in another order."""
    files = {f"{name}.ipynb": earning(n, str(n)) for n, name in enumerate("abcde", 1)}
    rows = [[n, name, 9 - n] for n, name in enumerate("abcdefgh", 1)]
    return files, [headings, *rows] if headings else rows


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "last"),
    [
        ("Student ID", "hw1"),
        ("id", "HW 1"),
        ("Student no.", "Group ID"),
        ("Matrikelnummer", "Seat"),
        ("student_id", "Partner ID"),
        ("StudentID", "Marker's e-mail"),
        ("University ID number", "Row ID"),
        ("Student ID (8 digits)", "Last login"),
        ("NetID", "ID of partner"),
        ("Student #", "ID (partner)"),
    ],
)
def test_a_plain_rosters_ids_are_known_by_their_heading(grade, first, last):
    run = grade(*numbered_class([first, "Name", last]))
    assert run.upload == [{first: n, "Name": "abcde"[int(n) - 1], "hw2": n} for n in "12345"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "headings",
    [["Code", "Name", "hw1"], ["Code", "Name", "Partner ID"], ["Code", "Nom", "Note"], None],
)
def test_without_that_heading_the_lecturer_is_asked(grade, headings):
    assert 'the heading "Student ID"' in grade(*numbered_class(headings), code=1)


def test_the_lecturer_is_asked_when_the_ids_are_not_under_their_heading(grade):
    run = grade(*numbered_class(["Code", "Login", "hw1"]))
    assert run.upload == [] and 'the heading "Student ID"' in run.said


def test_a_gradebooks_marks_are_not_read_as_ids(grade):
    people = [p._replace(id=str(n)) for n, p in enumerate(CLASS, 1)]
    roster = gradebook("Canvas", people)
    for n, row in enumerate(roster[3:]):
        row[5] = 5 - n
    files = {f"{p.user}.ipynb": earning(p.id, p.id) for p in people[:4]}
    assert uploaded(grade(files, roster)) == "1 2 3 4 -"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("hw2.PDF", b"%PDF-1.7\n\xe2\0", "a PDF"),
        ("hw2.ipynb", b"%PDF-1.7", "a PDF"),
        ("hw2.ipynb", b"\n<!DOCTYPE html>", "a web page"),
        ("hw2.html", b"<p>", "a web page"),
        ("hw2.py", b"x = 1", "a Python script"),
    ],
)
def test_another_kind_of_file_is_called_what_it_is(grade, name, content, kind):
    renamed = handed_in("Canvas", ZOE, earning(1, ZOE.id), name)
    run = grade(renamed | handed_in("Canvas", WEI, content, name), gradebook("Canvas"))
    assert f"it is {kind}, not a notebook" in run.said and "ask for the .ipynb" in run.said
    assert uploaded(run) == "1 - - - -"


def test_a_column_is_never_guessed(grade):
    roster, files = gradebook("Canvas"), download("Canvas", everyone())
    grade(files, roster)
    roster[0][6] = "Aligning fields (9002)"
    run = grade(files, roster)
    assert run.upload is None and "--column" in run.said and "Aligning fields" in run.said
    assert "exactly one of" in grade(files, roster, "--column", "Homework", code=1)
    assert uploaded(grade(files, roster, "--column", "aligning"), roster[0][6]) == "1 2 3 4 -"


def test_moodle_gets_back_only_final_feedback_in_each_senders_folder(grade):
    work = everyone(WEI=earning(2, WEI.id, written="Because."), SEAN=earning(4, ZOE.id))
    files = returned(grade(download("Moodle", work), gradebook("Moodle")))
    owners = {name.split("_")[1]: re.search(rb"hw2 for (\d+)", p)[1] for name, p in files.items()}
    assert owners == {"501": b"0012345", "503": b"20003"}
    assert "Wei Li_503_assignsubmission_file_/hw2-feedback.html" in files


def test_canvas_gets_back_the_kind_of_file_that_was_handed_in(grade):
    files = download("Canvas", {ZOE: earning(1, ZOE.id)})
    files |= handed_in("Canvas", WEI, zipped({"hw2.ipynb": earning(2, WEI.id)}), "work.zip")
    back = returned(grade(files, gradebook("Canvas")))
    assert back.keys() == files.keys()
    notebook, archive = (back[name] for name in files)
    nbformat.validate(json.loads(notebook))
    assert b"1 out of 40" in notebook and not re.search(b"HIDDEN|Rubric", notebook)
    assert b"2 out of 40" in ZipFile(io.BytesIO(archive)).read("hw2-feedback.html")


def test_work_sent_for_a_friend_is_theirs_and_its_feedback_stays_here(grade):
    files = download("Moodle", everyone(SEAN=earning(5, ABSENT.id)))
    fix = [list(files)[-1], "hw2", "id", ABSENT.id, "Sent for a friend"]
    run = grade(files, gradebook("Moodle"), overrides=[fix])
    assert uploaded(run, "Moodle") == "1 2 3 - 5" and len(returned(run)) == 3


def workbook(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([int(c) if str(c).isdigit() else c for c in row])
    book.save(data)
    return data.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(
    "saved",
    [
        lambda rows: as_csv(rows, "mac_roman", lineterminator="\r"),
        lambda rows: as_csv(rows, "cp1252", delimiter=";"),
        lambda rows: as_csv(rows, "utf-16", delimiter="\t"),
        lambda rows: as_csv(rows, "utf-16-le"),
        lambda rows: as_csv([["sep=,"], ["Biophysics", "2027"], [], *rows, [""] * 9]),
        lambda rows: as_csv([[f"{c}.0" if str(c).isdigit() else c for c in row] for row in rows]),
        lambda rows: as_csv([row[::-1] for row in rows]),
        workbook,
    ],
    ids=["Mac Roman", "Windows", "UTF-16", "unmarked", "titles", "floats", "reversed", "xlsx"],
)
def test_a_gradebook_is_read_however_it_was_saved(grade, saved):
    run = grade(download("Canvas", everyone()), saved(gradebook("Canvas")))
    assert uploaded(run) == "1 2 3 4 -"
    assert [row["Student"] for row in run.upload[::3]] == ["Müller, Zoë", "O'Neil, Seán"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "12345\n20002\n20003\n20004\n20005",
        "12345 20002, 20003 20004 20005",
        "Zoe Muller 12345\nWei Li 20002\nWei Li 20003\nSean 20004\nMing 20005\n",
        "Nom,Matricule,Salle\nZ,12345,1\nW,20002,2\nW,20003,3\nS,20004,4\nM,20005,20002",
        "Zoe,12345\nWei,20002\nWei,20003\nSean,20004\nMing,20005",
        "Class list\n\nEmail\n" + "\n".join(f"{p.id}@example.edu" for p in CLASS),
    ],
)
def test_any_list_of_ids_will_do_for_plain_files(grade, text):
    run = grade({f"{p.user}.ipynb": n for p, n in everyone().items()}, text.encode())
    assert "0 with notes" in run.said and "Nothing handed in (1)" in run.said
    rows = (run.out / "upload.csv").read_text(encoding="utf-8-sig").splitlines()[-4:]
    for row, person, mark in zip(rows, CLASS[:4], "1234", strict=True):
        assert person.id.lstrip("0") in row and re.split("[,;\t]", row)[-1] == mark


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "note", "marks"),
    [
        ("hw2 (1).ipynb", "", "1 - - - -"),
        ("Name_12345_hw2.ipynb", "", "1 - - - -"),
        ("hw2_12345_attempt_2026-10-01.ipynb", "", "1 - - - -"),
        ("Name_54321_hw2.ipynb", "The file name has 54321 but the notebook's ID", "1 - - - -"),
        ("Name_20002_hw2.ipynb", "The file name has 20002 but the notebook's ID", "- - - - -"),
    ],
)
def test_a_plain_files_name_is_checked_against_its_id(grade, name, note, marks):
    run = grade({name: earning(1, ZOE.id)}, gradebook("Canvas"))
    assert run.marks[0]["notes"].partition(" is ")[0] == note and uploaded(run) == marks


@pytest.mark.slow
@each_platform
@pytest.mark.parametrize(
    "folder", ["bio_2027_1_week", "gradebook_BIO_Homework_2027-01-12-08-00-00"]
)
def test_the_name_of_a_folder_round_the_download_is_no_sender(grade, platform, folder):
    files = {f"{folder}/{name}": data for name, data in download(platform, everyone()).items()}
    run = grade(files, gradebook(platform))
    assert uploaded(run, platform) == "1 2 3 4 -" and "0 with notes" in run.said


def test_a_lecturers_own_file_names_are_not_taken_for_canvas(grade):
    run = grade({f"hw2_2027_{p.id}_{p.user}.ipynb": work for p, work in everyone().items()})
    assert "Marked 4 of 4 files; 0 with notes" in run.said


def test_a_receipt_alone_is_reported_as_work_that_cannot_be_marked(grade):
    receipt = dict([handed_in("Blackboard", ABSENT, "").popitem()])
    run = grade(download("Blackboard", everyone()) | receipt, gradebook("Blackboard"))
    assert "No notebook that counts (1): 明 李" in run.said and "Nothing handed in" not in run.said


def test_two_files_under_one_id_have_pages_named_for_them(grade):
    names = ["first try.ipynb", "李/final.ipynb", "first-try.ipynb", f"{'x' * 300}.ipynb"]
    run = grade({name: earning(n, WEI.id) for n, name in enumerate(names)}, gradebook("Canvas"))
    pages = {row["file"]: row["feedback"] for row in run.marks}
    assert pages[names[0]] == "feedback/hw2-20002--first-try.html"
    assert pages[names[1]] == "feedback/hw2-20002--李-final.html"
    for name, page in pages.items():
        assert f"File: {name}" in (run.out / page).read_text(encoding="utf-8")
    assert uploaded(run) == "- - - - -" and "4 files have the ID 20002" in run.said


def test_an_edited_upload_and_a_strangers_zip_are_kept(grade):
    files = download("Canvas", everyone())
    out = grade(files, gradebook("Canvas")).out
    (out / "upload.csv").write_text("mine")
    (out / "feedback.zip").write_bytes(zipped({"mine": "mine"}))
    run = grade(files)
    assert run.upload is None and (out / "upload-edited-1.csv").read_text("utf-8") == "mine"
    assert returned(run) == {"mine": b"mine"}


def test_archives_are_opened_and_their_litter_is_not(grade, tmp_path):
    work = earning(2, WEI.id)
    litter = {".ipynb_checkpoints/hw2-checkpoint.ipynb": earning(7, WEI.id), "__MACOSX/._a": ""}
    inner = zipped({"hw/deeper.zip": zipped({"..\\..\\hw2.ipynb": work} | litter)} | litter)
    files = download("Moodle", {ZOE: earning(1, ZOE.id)}) | handed_in("Moodle", WEI, inner, "a.zip")
    files |= handed_in("Moodle", SEAN, b"PK broken", "b.zip")
    run = grade({f"../wrapper/{name}": data for name, data in files.items()}, gradebook("Moodle"))
    assert uploaded(run, "Moodle") == "1 2 - - -" and "Marked 2 of 3" in run.said
    assert "it is a damaged archive" in run.said and "No notebook that counts (1): Seán" in run.said
    assert {path.name for path in tmp_path.iterdir()} == {"class.csv", "week-marked", "week.zip"}
    assert not (tmp_path.parent / "wrapper").exists()


def test_what_an_archive_may_hold(tmp_path, monkeypatch):
    def problems(files):
        (tmp_path / "a.zip").write_bytes(files if isinstance(files, bytes) else zipped(files))
        return {file.name: file.problem for file in archives.returned_files(tmp_path / "a.zip")}

    monkeypatch.setattr(archives.submission, "MAX_BYTES", 1_000_000)
    monkeypatch.setattr(archives, "MAX_INNER_UNPACKED", 1_000_000)
    link = ZipInfo("link")
    link.external_attr = stat.S_IFLNK << 16
    files = {
        link: "hw2.ipynb",
        "big": b" " * 1_000_001,
        "full.zip": zipped({"a": b" " * 600_000, "b": b" " * 600_000}),
        "many.zip": zipped({str(n): "" for n in range(501)}),
        "1.zip": zipped({"2.zip": zipped({"3.zip": zipped({"a": ""})})}),
    }
    assert problems(files) == {
        "link": "it is a link or a special file",
        "big": "it is larger than 1 MB",
        "full.zip": "it holds more than 1 MB",
        "many.zip": "it holds more than 500 files",
        "1.zip/2.zip/3.zip": "it lies inside too many other archives",
    }
    assert list(problems(zipped({"ZoXX": ""}).replace(b"XX", "ë".encode()))) == ["Zoë"]
    twice = zipped({"same1": "", "same2": ""}).replace(b"same2", b"same1")
    assert list(problems(twice)) == ["same1", "same1 (copy 2)"]
    with pytest.raises(ValueError, match="not a folder or a whole zip"):
        problems(twice[:-30])
    monkeypatch.setattr(archives, "MAX_FILES", 2)
    for files in ({"a": "", "b": "", "c": ""}, {"a.zip": zipped({"a": "", "b": ""}), "c": ""}):
        with pytest.raises(ValueError, match="more than 2 files"):
            problems(files)


def test_an_unpacked_download_may_hold_its_own_gradebook(grade, tmp_path):
    for name, notebook in download("Moodle", everyone()).items():
        save(notebook, tmp_path / "week" / name)
    (tmp_path / "week/class.csv").write_bytes(as_csv(gradebook("Moodle")))
    assert main(["grade", "week", "--roster", "week/class.csv"]) == 0
    assert len(read_rows(tmp_path / "week-marked/marks.csv")) == 4
    assert [row["Grade"] for row in read_rows(tmp_path / "week-marked/upload.csv")] == [*"1234"]


@pytest.mark.parametrize("name", ["hw1", "hw10", "hw11"])
@pytest.mark.parametrize("title", ["Homework {}", "hw{}", "HW {:02}", "Problem set #{}: part 1"])
@pytest.mark.parametrize(
    ("platform", "layout"),
    [
        ("Canvas", "{} (12345)"),
        ("Canvas", "{} (1)"),
        ("Blackboard", "{} [Total Pts: 10 Score] |11"),
        ("Brightspace", "{} Points Grade <Numeric MaxPoints:10 Weight:1 Category:Homework 1>"),
    ],
)
def test_set_1_is_never_taken_for_10_or_11_in_a_gradebook(platform, layout, title, name, tmp_path):
    from wlc_teach.instructor.intake.roster import Roster
    from wlc_teach.instructor.reports.upload import find_column

    def column(titles, asked=""):
        headings, *rows = gradebook(platform)
        keep = [i for i, text in enumerate(headings) if not re.search("HW|Homework", text)]
        table = [[row[i] for i in keep] + ["10"] * len(titles) for row in [headings, *rows]]
        table[0][len(keep) :] = map(layout.format, titles)
        (tmp_path / "class.csv").write_bytes(as_csv(table))
        roster = Roster(tmp_path / "class.csv", set())
        found = find_column(roster, SimpleNamespace(name=name), asked)
        return found and titles[found - len(keep)]

    own = title.format(int(name[2:]))
    others = [title.format(n) for n in (11, 10, 1) if f"hw{n}" != name]
    assert column([*others, own]) == column([*others, own], own) == own
    assert column(others) is column([f"{others[0]} (in place of {own})"]) is None
    with pytest.raises(ValueError, match="exactly one of"):
        column(others[:1], own)


@pytest.mark.parametrize("platform", [None, *PLATFORMS, "Brightspace"])
def test_a_sets_number_in_a_files_name_is_neither_its_set_nor_an_id(grade, platform):
    people = [p._replace(id=id) for p, id in zip(CLASS, ["10", "2", "3", "11", "1"], strict=True)]
    names = ["hw1_10.ipynb", "hw1 (1).ipynb", "Homework 10.ipynb", "HW 11 (1).ipynb", "hw10.ipynb"]
    files = {name: earning(2, p.id, "hw1") for p, name in zip(people, names, strict=True)}
    if platform:
        sent = zip(people, files.items(), strict=True)
        files = {k: v for p, (n, work) in sent for k, v in handed_in(platform, p, work, n).items()}
    roster = [["Student ID", "Username", "hw10", "hw1", "hw11"], *([p.id, p.user] for p in people)]
    run = grade(files, roster)
    assert [(row["set"], row["notes"]) for row in run.marks] == [("hw1", "")] * 5
    assert run.upload == [{"Student ID": p.id, "Username": p.user, "hw1": "2"} for p in people]
