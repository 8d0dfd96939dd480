"""A second download: a decision stays with its sender's work, and reaches nobody else."""

import pytest
from quick_marking import earning, on_page, page_save, quick_grade, uploaded  # noqa: F401
from simulated_class import find, needs_nbgrader, read_rows, write_rows
from simulated_platforms import (
    ABSENT,
    PLATFORMS,
    SEAN,
    WEI,
    download,
    gradebook,
    handed_in,
)

pytestmark = needs_nbgrader

ESSAY = (
    "A reflection turns the force round but leaves the field alone, so only the odd terms in f go."
)
ROSTER = gradebook("Canvas")


def essays(student_id, first=ESSAY):
    notebook = earning(1, student_id, written=first)
    find(notebook, "hw2-3c-answer")["source"] = ESSAY
    return notebook


def sent(platform, person, notebook, attempt=1):
    """Each attempt has another name, and on Gradescope another number."""
    if platform == "Gradescope":
        return download(platform, {person._replace(number=person.number + attempt * 10): notebook})
    return handed_in(platform, person, notebook, f"try{attempt}.ipynb", day=attempt)


def deliver(run, title, mark, comment, time=1):
    name, text = page_save(run, title, mark, comment, time)
    (run.out / name).write_text(text)


def type_in(run, part, **cells):
    rows = read_rows(run.out / "written.csv")
    write_rows(run.out / "written.csv", [r | cells if r["part"] == part else r for r in rows])


def add_override(run, *cells):
    with (run.out / "overrides.csv").open("a", encoding="utf-8") as file:
        file.write(",".join(cells) + "\n")


def feedback(run, row):
    return (run.out / row["feedback"]).read_text("utf-8")


@pytest.mark.parametrize("platform", [*PLATFORMS, "Brightspace"])
def test_all_stands_when_a_student_resubmits_to_correct_her_id(grade, platform):
    files = sent(platform, WEI, essays("20020"))
    run = grade(files)
    deliver(run, "1a", 2, "Entered")
    add_override(run, "20020", "hw2", "1b", "5", "By her mistaken ID")
    run = grade(files)
    deliver(run, "3a", 3, "Only saved", time=2)
    deliver(run, "1c", 4, "Saved too", time=3)
    type_in(run, "3c", mark="6", comment="Only typed")
    add_override(run, f'"{run.marks[0]["file"]}"', "hw2", "2b", "1", "By her first file")

    for _ in range(2):
        run = grade(sent(platform, WEI, essays(WEI.id), attempt=2))
        (row,) = run.marks
        assert [row[part] for part in ("1a", "1b", "1c", "2b", "3a", "3c")] == [*"254136"]
        assert "NOT" not in run.said and "Only typed" in feedback(run, row)


def test_a_late_student_with_the_same_answers_is_pending(grade):
    run = grade(sent("Canvas", WEI, essays("20020")), ROSTER)
    type_in(run, "1c", mark="4", comment="For Wei")
    type_in(run, "3c", mark="6", comment="For Wei")
    corrected = sent("Canvas", WEI, essays(WEI.id), attempt=2)
    grade(corrected, ROSTER)
    for typed in (SEAN.id, "20020"):
        run = grade(corrected | sent("Canvas", SEAN, essays(typed)), ROSTER)
        assert uploaded(run) == "- 11 - - -"
        assert (run.marks[1]["1c"], run.marks[1]["3c"]) == ("pending", "pending")
        assert "For Wei" not in feedback(run, run.marks[1])


@pytest.mark.parametrize("platform", ["Canvas", None])
def test_a_partners_id_and_answer_get_a_mark_of_their_own(grade, platform):
    files = {"li.ipynb": essays(WEI.id), "oneil.ipynb": essays(WEI.id)}
    if platform:
        files = download(platform, {WEI: essays(WEI.id), SEAN: essays(WEI.id)})
    run = grade(files, ROSTER)
    add_override(run, list(files)[1], "hw2", "id", SEAN.id, "A partner's ID")
    run = grade(files, ROSTER)
    for time, (title, mark, comment) in enumerate(
        [("1c of Li", 4, "Clear"), ("1c of O", 0, "Copied"), ("1a of O", 1, "On paper")]
    ):
        deliver(run, title, mark, comment, time)
    run = grade(files, ROSTER)
    assert [(row["1c"], row["1a"]) for row in run.marks] == [("4", "0"), ("0", "1")]
    assert "Copied" not in feedback(run, run.marks[0])


def test_a_friends_work_sent_beside_ones_own_gets_a_mark_of_its_own(grade):
    files = sent("Moodle", WEI, essays(WEI.id)) | sent("Moodle", WEI, essays(ABSENT.id), 2)
    fix = [list(files)[1], "hw2", "id", ABSENT.id, "Sent for a friend"]
    deliver(grade(files, gradebook("Moodle"), overrides=[fix]), "1c of Wei", 4, "Clear")
    assert [row["1c"] for row in grade(files, gradebook("Moodle")).marks] == ["4", "pending"]


def test_a_renamed_plain_file_is_offered_its_marks_and_not_given_them(grade):
    run = grade({"a.ipynb": earning(1, WEI.id, written=ESSAY)})
    type_in(run, "1c", mark="4", comment="Clear")
    type_in(run, "3c", mark="5", comment="On paper")
    deliver(run, "1a", 2, "Not yet entered")
    run = grade({"b.ipynb": earning(1, WEI.id, written=ESSAY)})
    assert [run.marks[0][part] for part in ("1a", "1c", "3c")] == ["pending"] * 3
    for part, value in {"1a": [2, "Not yet entered"], "1c": [4, "Clear"]}.items():
        assert [offer[1] for offer in on_page(run, part).offers] == [value]
    assert run.said.count("or has a new name") == 3


@pytest.mark.parametrize(("mark", "total"), [(2, 3), (0, 1)])
def test_a_renamed_files_override_is_taken_or_left_before_any_upload(grade, mark, total):
    notebook = earning(1, WEI.id)
    grade({"a.ipynb": notebook}, ROSTER, overrides=[[WEI.id, "hw2", "1a", "2", "On paper"]])
    run = grade({"b.ipynb": notebook}, ROSTER)
    assert run.upload == [] and "Parts for you to mark: 1." in run.said
    deliver(run, "1a", mark, "On paper" if mark else "")
    assert uploaded(grade({"b.ipynb": notebook}, ROSTER)) == f"- {total} - - -"


def test_a_renamed_file_does_not_escape_a_deduction_from_a_part_that_passes(grade, monkeypatch):
    monkeypatch.setattr("wlc_teach.instructor.marking.marks.Marked.passed", lambda *_: True)
    notebook = earning(1, WEI.id)
    grade({"a.ipynb": notebook}, ROSTER, overrides=[[WEI.id, "hw2", "1a", "0", "Not derived"]])
    run = grade({"b.ipynb": notebook}, ROSTER)
    assert run.upload == [] and on_page(run, "1a").offers[0][1] == [0, "Not derived"]


def test_an_override_outlasts_an_id_that_was_another_students(grade):
    row = [SEAN.id, "hw2", "1a", "2", "On paper"]
    grade({"a.ipynb": earning(1, SEAN.id)}, ROSTER, overrides=[row])
    run = grade({"a.ipynb": earning(1, WEI.id), "b.ipynb": earning(1, SEAN.id)}, ROSTER)
    assert uploaded(run) == "- 3 - 1 -" and "NOT" not in run.said


def test_a_total_does_not_reach_someone_who_once_typed_that_id(grade):
    grade({"a.ipynb": earning(1, SEAN.id)})
    row = [SEAN.id, "hw2", "total", "30", "On paper"]
    run = grade({"a.ipynb": earning(1, WEI.id)}, overrides=[row])
    assert {row["student_id"]: row["total"] for row in run.marks} == {WEI.id: "1", SEAN.id: "30"}


def test_a_mark_lapses_when_the_text_that_an_answer_points_to_changes(grade):
    notebook = earning(1, WEI.id, written="See the end.")
    type_in(grade({"a.ipynb": notebook}), "1c", mark="0", comment="Nothing is there")
    notebook["cells"].insert(0, {"cell_type": "markdown", "source": f"1c: {ESSAY}"})
    run = grade({"a.ipynb": notebook})
    assert run.marks[0]["1c"] == "pending" and "has changed since" in run.said


def test_a_run_that_could_write_only_one_sheet_loses_nothing(grade, monkeypatch):
    def locked(sheet):
        raise PermissionError(13, "Permission denied", str(sheet.path))

    files = {"a.ipynb": essays(WEI.id)}
    run = grade(files)
    deliver(run, "1c", 3, "Clear", 1)
    deliver(run, "1a", 2, "On paper", 2)
    with monkeypatch.context() as patch:
        patch.setattr("wlc_teach.instructor.decisions.overrides.Overrides.write", locked)
        assert "overrides.csv" in grade(files, code=1)
    run = grade(files)
    assert (run.marks[0]["1c"], run.marks[0]["1a"]) == ("3", "2") and "NOT" not in run.said


def test_changed_work_loses_its_marks_aloud_whoever_typed_them(grade):
    notebook = essays(WEI.id)
    rows = [[WEI.id, "hw2", "3b", "3", "A factor"], [WEI.id, "hw2", "total", "9", "Late"]]
    run = grade(sent("Canvas", WEI, notebook), ROSTER, overrides=rows)
    assert uploaded(run) == "- 9 - - -"
    type_in(run, "1c", mark="4")
    find(notebook, "hw2-1c-answer")["source"] = "Second thoughts."
    find(notebook, "hw2-3b-answer")["source"] = "A = B = 1"
    run = grade(sent("Canvas", WEI, notebook, 2), ROSTER)
    assert [run.marks[0][name] for name in ("1c", "3b", "counts")] == ["pending", "0", "held"]
    assert run.said.count("has changed since") == 3
    assert on_page(run, "3b").offers == [["An earlier version got", [3, "A factor"]]]


def test_a_row_copied_with_its_key_reaches_nobody(grade):
    files = download("Canvas", {WEI: earning(1, WEI.id), SEAN: earning(2, SEAN.id)})
    sheet = (
        grade(files, ROSTER, overrides=[[WEI.id, "hw2", "1a", "2", "Fine"]]).out / "overrides.csv"
    )
    (row,) = read_rows(sheet)
    write_rows(sheet, [row, row | {"who": SEAN.id, "value": "3"}])
    run = grade(files, ROSTER)
    assert (
        uploaded(run) == "- 3 - 2 -" and "row 3 was NOT applied: its key is that of 1a" in run.said
    )


def test_a_save_waits_while_a_download_lacks_its_sender(grade):
    wei, sean = sent("Canvas", WEI, essays(WEI.id)), sent("Canvas", SEAN, essays(SEAN.id))
    run = grade(wei | sean)
    deliver(run, "1c of liwei", 4, "Clear")
    assert "1c of liwei, 4 (Clear)" in grade(sean).said
    assert [row["1c"] for row in grade(wei | sean).marks] == ["4", "pending"]


@pytest.mark.parametrize("name", ["week (1).zip", "again.zip"])
@pytest.mark.parametrize("platform", ["Canvas", None])
def test_a_download_under_a_new_name_is_pointed_to_the_earlier_results(grade, name, platform):
    first, later = {"a.ipynb": essays(WEI.id)}, {"b.ipynb": essays(WEI.id)}
    if platform:
        first, later = (sent(platform, WEI, essays(WEI.id), attempt) for attempt in (1, 2))
    out = grade(first).out
    assert f'To go on with it, add --out "{out}"' in grade(later, name=name, code=1)
    assert list(out.parent.glob("*-marked")) == [out]
    assert grade(later, None, "--out", str(out), name=name).marks[0]["file"] in later


def test_another_set_or_another_class_starts_afresh(grade, tmp_path):
    grade(sent("Canvas", WEI, essays(WEI.id)))
    grade(sent("Canvas", WEI, earning(1, WEI.id, "hw3")), name="week (1).zip")
    grade(sent("Canvas", SEAN, essays(SEAN.id)), name="section b.zip")
    assert len(list(tmp_path.glob("*-marked"))) == 3


def test_another_class_with_the_same_names_gets_a_hint_and_is_marked(grade, tmp_path):
    def class_of(*ids):
        return {f"hw2 ({i}).ipynb": essays(student_id) for i, student_id in enumerate(ids)}

    out = grade(class_of("a1", "a2", "both1")).out
    said = grade(class_of("b1", "b2", "both1"), name="week-2.zip").said
    assert f'If this is late work of that class, stop, and add --out "{out}"' in said
    assert len(read_rows(tmp_path / "week-2-marked/marks.csv")) == 3
    assert "late work" not in grade(class_of("a1", "a2", "both1")).said


@pytest.mark.parametrize("part", ["1c", "1a"])
@pytest.mark.parametrize("times", [(1, 2), (2, 1)])
def test_two_markers_who_differ_leave_it_pending_until_one_chooses(grade, part, times):
    files = {"a.ipynb": earning(1, WEI.id, written=ESSAY)}
    run = grade(files, ROSTER)
    saves = [page_save(run, part, mark, f"Gave {mark}", times[mark - 2]) for mark in (2, 3)]
    for name, text in saves:
        (run.out / name).write_text(text)
        run = grade(files, ROSTER)
    run = grade(files, ROSTER)
    assert run.marks[0][part] == "pending" and run.upload == []
    assert "was given 2 (Gave 2) and 3 (Gave 3)" in run.said
    assert "Gave" not in feedback(run, run.marks[0])
    assert [offer[1][0] for offer in on_page(run, part).offers] == [2, 3]
    deliver(run, part, 2, "Agreed", time=3)
    run = grade(files, ROSTER)
    assert run.marks[0][part] == "2" and "was given" not in run.said


def test_two_markers_who_agree_keep_both_comments(grade):
    files = {"a.ipynb": essays(WEI.id)}
    run = grade(files)
    deliver(run, "1c", 3, "Clear.", 1)
    deliver(run, "1c", 3, "Say why.", 2)
    run = grade(files)
    assert run.marks[0]["1c"] == "3" and "Clear. Say why." in feedback(run, run.marks[0])


@pytest.mark.parametrize("place", ["week-marked/Ann's marks.txt", "Downloads/ann.json", "a.json"])
def test_a_renamed_save_is_entered(grade, tmp_path, place):
    files = {"a.ipynb": essays(WEI.id)}
    (tmp_path / "Downloads").mkdir()
    (tmp_path / "Downloads/other.json").write_text('{"changes": "of another program"}')
    (tmp_path / place).write_text(page_save(grade(files), "1c", 3, "")[1])
    assert grade(files).marks[0]["1c"] == "3" and not (tmp_path / place).exists()
    assert (tmp_path / "Downloads/other.json").exists()


def test_a_renamed_save_that_is_damaged_is_named(grade):
    files = {"a.ipynb": essays(WEI.id)}
    run = grade(files)
    (run.out / "ann.json").write_text("Here are mine:\n" + page_save(run, "1c", 3, "")[1])
    assert "ann.json is damaged" in grade(files, code=1)


def test_a_raised_blank_is_no_longer_called_no_answer(grade):
    files = {"a.ipynb": earning(1, WEI.id)}
    type_in(grade(files), "3c", mark="5")
    run = grade(files)
    assert "3c: 5 / 6</b> </div>" in feedback(run, run.marks[0])
