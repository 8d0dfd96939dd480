"""The Python side of the tweezers: what is shown, and the file of recorded points."""

import sys

import numpy as np
import pytest

from wlc_teach import measure
from wlc_teach.explore import Tweezers
from wlc_teach.explore._live import WIDGET
from wlc_teach.explore._tweezers import views

POINTS = [[1000.0 + 100 * k, 0.1 * k, 5.0] for k in range(1, 6)]


@pytest.fixture
def unknown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Tweezers.unknown(1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"L0": 16_500}, "from 2 to 80"),
        ({"L0": 1.0}, "both in nm"),
        ({"Lp": -50, "L0": -1000}, "positive"),
        ({"mode": "magnet"}, '"force" or "trap"'),
        ({"force": -1}, "negative"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        Tweezers(**arguments)


def test_a_number_always_names_the_same_molecule(unknown):
    """Students' files hold only the number."""
    assert (unknown._options["Lp"], unknown._options["L0"]) == (37, 2840)


def test_with_nothing_recorded_there_is_a_stand_in_that_can_be_fitted(unknown, capsys):
    curve = unknown.record()
    assert "stand-in" in capsys.readouterr().out and not unknown._record.path.exists()
    result = measure.fit(curve.extension, curve.force, sigma=curve.sigma, residuals=curve.sigma_in)
    Lp = curve.truth["persistence_length_nm"]
    assert result.persistence_length_nm == pytest.approx(Lp, rel=0.06)


def recorded(tweezers):
    curve = tweezers.record()
    return np.transpose([curve.extension, curve.force, curve.sigma]).tolist()


@pytest.mark.parametrize(("mode", "quantity"), [("force", "extension"), ("trap", "force")])
def test_points_come_back_in_a_later_sitting_with_their_kind_of_error_bar(tmp_path, mode, quantity):
    first, later = (Tweezers(mode=mode, file=tmp_path / "mine.csv") for _ in range(2))
    for point in POINTS:
        views._log(first._record, [point])
    assert recorded(later) == POINTS and later.record().sigma_in == quantity
    assert f"{quantity} error" in (tmp_path / "mine.csv").read_text()


def test_a_point_that_is_sent_twice_is_kept_once(unknown):
    views._log(unknown._record, POINTS[:3])
    assert views._log(unknown._record, POINTS[1:])["points"] == POINTS


# As spreadsheets save it: the text, and how the row of NEW must then look.
NEW = [2473.58, 1.6, 1.00672]
OLD = [[530.538, 0.032, 17.1544], [1199.29, 0.089, 20.945]]
TITLE = "# Simulated tweezers: unknown molecule 1"
HEADINGS = "extension (nm),force (pN),extension error (nm)"
TABLE = f"{TITLE},,\n{HEADINGS}\n530.538,0.032,17.1544\n1199.29,0.089,20.945\n"
SPREADSHEETS = {
    "commas": (TABLE, "2473.58,1.6,1.00672\n"),
    "no last newline": (TABLE.strip(), "\n2473.58,1.6,1.00672\n"),
    "semicolons": (TABLE.replace(",", ";").replace(".", ","), "2473,58;1,6;1,00672\n"),
    "Swiss": (TABLE.replace(",", ";").replace("1199", "1'199"), "2473.58;1.6;1.00672\n"),
    "tabs": (TABLE.replace(",", "\t"), "2473.58\t1.6\t1.00672\n"),
    "quoted": (
        f'"{TITLE}",,\n{HEADINGS}\n"530,538","0,032","17,1544"\n"1.199,29","0,089","20,945"\n',
        '"2473,58","1,6","1,00672"\n',
    ),
    "worked on": (
        f",{TITLE},,,\n\nno.,force (pN),µm,extension (nm),extension error (nm),remark\n"
        '1,0.032,0.53,530.538,17.1544,"slow, and\nnoisy"\n,,,,,\n2,0.089,1.2,1199.29,20.945\n'
        ",,,,,do more\nmean,,0.86,864.9,,\n# 3,0.1,0.9,900,20\n",
        ",1.6,,2473.58,1.00672,\n",
    ),
}


@pytest.mark.parametrize("form", SPREADSHEETS)
@pytest.mark.parametrize(
    ("start", "encoding", "newline"),
    [
        ("", "utf-8", "\n"),
        ("", "cp1252", "\r"),
        ("\ufeff", "utf-8", "\r\n"),
        ("\ufeff", "utf-16-le", "\r\n"),
        ("\ufeff", "utf-16-be", "\n"),
    ],
)
def test_a_spreadsheets_file_is_added_to_in_its_own_form(unknown, form, start, encoding, newline):
    text, row = (each.replace("\n", newline) for each in SPREADSHEETS[form])
    unknown._record.path.write_bytes((start + text).encode(encoding))
    assert views._log(unknown._record, [NEW])["points"] == [*OLD, NEW]
    assert unknown._record.path.read_bytes() == (start + text + row).encode(encoding)


def test_a_spreadsheets_file_with_no_points_left(unknown):
    unknown._record.path.write_text(f"{TITLE};;\n{HEADINGS.replace(',', ';')}\n;;\n")
    assert views._log(unknown._record, [NEW])["points"] == [NEW]
    assert unknown._record.path.read_text().endswith("\n2473,58;1,6;1,00672\n")


@pytest.mark.parametrize("order", ["TabH", "abTH", "HTba", "TaHb", "TRHab"])
def test_sorting_may_move_the_title_and_the_headings(unknown, order):
    """A spreadsheet takes the title for the headings, and sorts the real ones with the points."""
    lines = dict(zip("THab", TABLE.splitlines(keepends=True), strict=True), R="Day,2\n")
    unknown._record.path.write_text("".join(lines[letter] for letter in order))
    assert sorted(views._log(unknown._record, [NEW])["points"]) == [*OLD, NEW]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("my notes\n", "title"),
        (TABLE.replace("molecule 1", "molecule 12"), "title"),
        (TABLE.replace("(nm),", "(µm),"), "headings"),
        (TABLE + "1,2\n", "line 5"),
        (TABLE + "1,2,0\n", "line 5"),
        (TABLE + "1,2x,3\n", "line 5"),
        (TABLE + "1463.4\t0.13\t14.6\n", "line 5"),  # pasted from a file of another form
        (TABLE + "1463,4;0,13;14,6\n", "line 5"),
        (SPREADSHEETS["semicolons"][0] + "1463.4,0.13,14.6\n", "line 5"),
        (TABLE + "864.9,0.06,19.05,mean\n", "line 5 could be a point or a 'mean'"),
    ],
)
def test_a_file_that_holds_something_else_is_left_alone(unknown, text, words):
    path = unknown._record.path
    path.write_text(text, "utf-8")
    log = views._log(unknown._record, [NEW])
    assert words in log["problem"] and "points" not in log and path.read_text("utf-8") == text
    with pytest.raises(ValueError, match="rename the file"):
        unknown.record()


def test_a_file_that_cannot_be_opened_is_named(unknown):
    unknown._record.path.mkdir()
    assert views._log(unknown._record, [NEW])["problem"].startswith("unknown-molecule-1.csv: ")


def test_starting_afresh_keeps_every_earlier_file_even_one_that_is_refused(unknown, tmp_path):
    for number, text in enumerate([TABLE, "my notes"], 1):
        unknown._record.path.write_text(text)
        log = views._log(unknown._record, [NEW], afresh=True)
        assert (log["aside"], log["points"]) == (f"unknown-molecule-1-old{number}.csv", [NEW])
    assert [path.read_text() for path in sorted(tmp_path.glob("*-old*"))] == [TABLE, "my notes"]


def test_a_kernel_without_anywidget_gives_the_still(unknown, monkeypatch):
    monkeypatch.setitem(sys.modules, "anywidget", None)
    monkeypatch.setattr(views, "still", lambda _options, caption: caption)
    bundle, about = views.bundle(unknown._options, unknown._record)
    assert WIDGET not in bundle and "%pip install anywidget" in bundle["image/png"]
    assert "simulated" in about["alt"]
