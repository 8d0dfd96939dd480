"""Results that the released code itself made, of simulated classes. Never regenerate them.

Each holds marks that had been entered, and others that were only typed or saved. `marks-then.csv`
is what that release made of them in its next run.
"""

import json
import shutil
from contextlib import nullcontext
from pathlib import Path

import pytest
from simulated_class import find, needs_nbgrader, read_rows
from simulated_platforms import ABSENT, NAMESAKE, WEI, as_csv, gradebook, handed_in, zipped

from wlc_teach.cli import main

pytestmark = [needs_nbgrader, pytest.mark.slow]

STORED = Path(__file__).parent / "format-1"


@pytest.fixture(scope="module")
def session():
    from wlc_teach.instructor.marking.runner import Session

    with Session(120) as session:
        yield session


@pytest.fixture
def reopen(session, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(
        "wlc_teach.instructor.marking.marks.Session", lambda _, __: nullcontext(session)
    )
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):  # for the Downloads folder
        monkeypatch.setenv(name, str(tmp_path))

    def reopen(release, files):
        if not Path("week-marked").exists():
            shutil.copytree(STORED / release / "week-marked", "week-marked")
        Path("week.zip").write_bytes(zipped(files))
        Path("class.csv").write_bytes(as_csv(gradebook("Canvas")))
        assert main(["grade", "week.zip", "--roster", "class.csv", "--jobs", "1"]) == 0
        return marks(Path("week-marked/marks.csv")), capsys.readouterr().out

    return reopen


def marks(path):
    columns = ("1a", "1c", "3b", "3c", "total", "counts")
    return {row["student"]: [row[name] for name in columns] for row in read_rows(path)}


def stored(release):
    folder = STORED / release
    return json.loads((folder / "download.json").read_bytes()), marks(folder / "marks-then.csv")


@pytest.mark.parametrize(
    ("release", "page", "comment"),
    [
        ("second-release", "hw2-0012345", "Comment 0"),
        ("third-release", "hw2-20004", "Clear"),
    ],
)
def test_a_releases_sheets_and_saves_give_the_same_marks(reopen, release, page, comment):
    files, then = stored(release)
    for _ in range(2):
        now, said = reopen(release, files)
        assert now == then and "NOT" not in said
        assert comment in Path(f"week-marked/feedback/{page}.html").read_text("utf-8")


def test_old_marks_follow_their_sender_and_not_a_late_copy(reopen):
    files, then = stored("third-release")
    mistyped = files.pop(next(name for name in files if f"_{WEI.number}_" in name))
    files |= handed_in("Canvas", ABSENT, json.loads(json.dumps(mistyped)))
    find(mistyped, "hw2-id")["source"] = f'STUDENT_ID = "{WEI.id}"'
    files |= handed_in("Canvas", WEI, mistyped, "corrected.ipynb")
    for _ in range(2):
        now, _ = reopen("third-release", files)
        assert now.pop("李, 明 (20005)")[:4] == ["0", "pending", "0", "0"]
        assert now == then


def test_an_old_mark_is_offered_to_a_plain_file_with_a_new_name(reopen):
    files, _ = stored("second-release")
    files["sean (1).ipynb"] = files.pop("sean.ipynb")
    now, said = reopen("second-release", files)
    assert now["O'Neil, Seán (20004)"][1] == "pending" and "or has a new name" in said
    assert "The same work, as 1c of sean.ipynb" in Path("week-marked/written.html").read_text(
        "utf-8"
    )


def test_an_old_mark_does_not_pass_to_a_classmate_who_resubmits_a_copy(reopen):
    files, _ = stored("third-release")
    copy = json.loads(json.dumps(files["liwei_502_88502_hw2.ipynb"]))
    del files["liwei_503_88503_hw2.ipynb"]
    files |= handed_in("Canvas", NAMESAKE, copy, "again.ipynb")
    for _ in range(2):
        reopen("third-release", files)
        rows = read_rows(Path("week-marked/written.csv"))
        given = {(row["mark"], row["comment"]) for row in rows if "_503_" in row["file"]}
        assert given == {("", ""), ("0", "No answer.")}
        assert [row["mark"] for row in rows if "_502_" in row["file"]] == ["2", "2"]
