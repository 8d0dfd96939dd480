"""`wlc-teach grade`, end to end, on a simulated class whose notebooks really run."""

import contextlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import time
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from simulated_class import (
    add,
    append,
    blank,
    find,
    needs_nbgrader,
    read_rows,
    save,
    slip,
    solved,
    source,
    write_rows,
)

from wlc_teach.cli import main

pytestmark = [needs_nbgrader, pytest.mark.slow]

SLIP = "def times_x_squared(n):\n    return 0, 0, 0"
MARKUP = '<script>x</script> <b onclick="x">x</b> [a](javascript:x) $\\text{<iframe>}\\href{x}{y}$'


def grade(folder, *options):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(["grade", str(folder), *map(str, options)]) == 0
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
    append(mistaken, "hw2-1a-answer", SLIP)
    odd = solved("hw2", "s6", a1c=MARKUP, a3a=f"raise ValueError({MARKUP!r})")
    astray = solved("hw2", "s7", a1c="", a3b="")
    add(astray, "hw2-title", f"For 1c: both poles are favoured. {MARKUP}", "markdown")
    add(astray, "hw2-3c-answer", "A, B = 8 / 45, 4 / 9")
    copies = {
        "Name_12345_hw2.ipynb": solved("hw2", "12345"),
        "hw2 (1).ipynb": blank("hw2", "s1"),
        "Zoë Ñ/hw2.ipynb": mistaken,
        "astray.ipynb": astray,
        "=SUM(1),+2.ipynb": add(odd, "hw2-numbers", f"print({MARKUP!r})"),
    }
    for name, notebook in copies.items():
        save(notebook, folder / name)
    (folder / "scan.ipynb").write_bytes(b"%PDF-1.7\n\xe2\xe3\xcf\xd3")
    (folder / ".DS_Store").write_bytes(b"\0")
    before = contents(folder)
    run = grade(folder, "--jobs", 3)
    run.before = before
    return run


@pytest.fixture
def again(first, tmp_path):
    """A copy of the marked class, to mark again."""
    shutil.copytree(first.folder.parent, tmp_path / "copy")
    return SimpleNamespace(
        folder=tmp_path / "copy/returned", sheet=tmp_path / "copy/returned-marked/written.csv"
    )


def test_parallel_and_serial_runs_write_the_same(first, tmp_path):
    shutil.copytree(first.folder, tmp_path / "returned")
    serial = grade(tmp_path / "returned", "--jobs", 1)
    assert serial.marks == first.marks
    assert [page(serial, file) for file in ("astray.ipynb", "Zoë Ñ/hw2.ipynb")] == [
        page(first, file) for file in ("astray.ipynb", "Zoë Ñ/hw2.ipynb")
    ]
    assert [row["autograded"] for row in first.marks.values()] == [
        "26",
        "30",
        "21",
        "pending",
        "0",
        "",
    ]


def test_the_summary_has_the_means_and_the_diagnoses(first):
    assert re.search(r"part +1a +1b +1c .*\n  mean +1.8 +4.8 +- ", first.printed)
    assert "Commonest diagnoses:" in first.printed
    assert re.search(r"1 x 3b .*A factor of 2 is lost", first.printed)


def test_a_blank_copy_needs_no_reading(first):
    assert first.marks["hw2 (1).ipynb"]["total"] == "0"
    assert first.marks["Name_12345_hw2.ipynb"]["total"] == "pending"


def test_a_file_that_is_not_a_notebook_is_reported_by_name(first):
    assert first.marks["scan.ipynb"]["total"] == "not marked"
    assert "scan.ipynb: Not marked: it is a PDF, not a notebook" in first.printed
    assert "Marked 5 of 6 files" in first.printed


def test_the_originals_are_unchanged(first):
    assert contents(first.folder) == first.before


def test_feedback_explains_the_mistakes_and_keeps_the_secrets(first):
    text = page(first, "Zoë Ñ/hw2.ipynb")
    assert "21 out of 30 so far" in text
    assert "A factor of 2 is lost" in text and "Follow-through: " in text
    assert "data:image/png" in text
    for path in (first.out / "feedback").iterdir():
        assert not re.search(r"Rubric|HIDDEN|\b_series", path.read_text(encoding="utf-8"))
    assert "hairpin" not in page(first, "hw2 (1).ipynb")
    assert "Rubric" in (first.out / "written.html").read_text(encoding="utf-8")


def test_feedback_typesets_its_maths(first):
    pytest.importorskip("latex2mathml", reason="needs latex2mathml, from the `instructor` extra")
    text = page(first, "Name_12345_hw2.ipynb")
    assert "<mfrac>" in text and "\\frac" not in re.sub(r"<[^>]*>", "", text)


def test_stray_work_is_shown_to_the_marker_who_then_settles_it(first, again):
    marking = (first.out / "written.html").read_text("utf-8")
    found = re.findall(r"(?s)Elsewhere in the notebook.*?</section>", marking)
    assert "both poles are favoured" in found[0] and "A, B = 8 / 45" in found[1]
    for words in ("both poles are favoured", "A, B = 8 / 45"):
        assert words in page(first, "astray.ipynb")
    assert first.marks["astray.ipynb"]["3b"] == "pending"
    with again.sheet.with_name("overrides.csv").open("a") as file:
        file.write("s7,hw2,3b,6,Found it at the end\n")
    row = grade(again.folder).marks["astray.ipynb"]
    assert (row["autograded"], row["1c"]) == ("30", "pending")
    assert "3b is pending" not in row["notes"] and "3b set to 6: Found it" in row["notes"]


def test_an_automatic_zero_does_not_hide_text_that_is_added_elsewhere(again):
    later = add(blank("hw2", "s1"), "hw2-title", "For 1c: both poles are favoured.", "markdown")
    save(later, again.folder / "hw2 (1).ipynb")
    assert grade(again.folder).marks["hw2 (1).ipynb"]["1c"] == "pending"


def test_a_students_text_stays_text(first):
    for sheet in ("marks.csv", "written.csv"):
        values = [value for row in read_rows(first.out / sheet) for value in row.values()]
        assert not [value for value in values if value.startswith(("=", "+", "-", "@"))]

    for name, scripts in [("feedback/hw2-s6.html", 0), ("written.html", 1)]:
        text, tags, parser = (first.out / name).read_text(encoding="utf-8"), [], HTMLParser()
        parser.handle_starttag = lambda tag, attributes, tags=tags: tags.append((tag, attributes))
        parser.feed(text)
        assert "&lt;script&gt;x&lt;/script&gt;" in text
        assert [tag for tag, _ in tags if tag in ("script", "iframe")] == ["script"] * scripts
        for name, value in (pair for _, attributes in tags for pair in attributes):
            assert not name.startswith("on")
            assert name not in ("href", "src") or value.startswith(("#", "feedback/", "data:image"))


def test_a_hand_marked_code_part_shows_its_plot_and_its_table(tmp_path):
    own = source("hw2")
    work = solved("hw2", "s1", a1c="print('   n\\n 100')\nplt.plot([0, 1])", a3c="")
    find(own, "hw2-1c-answer")["source"] = "### BEGIN SOLUTION\nplt.plot([1, 0])\n### END SOLUTION"
    for notebook in (own, work):
        find(notebook, "hw2-1c-answer").update(cell_type="code", outputs=[], execution_count=None)
    save(own, tmp_path / "source/hw2.ipynb")
    save(work, tmp_path / "in/a.ipynb")
    run = grade(tmp_path / "in", "--source", tmp_path / "source")
    assert run.marks["a.ipynb"]["1c"] == "pending"
    answer = re.search(r"(?s)<section>.*?</section>", (run.out / "written.html").read_text("utf-8"))
    assert '">   n\n 100' in answer[0] and 'src="data:image/png' in answer[0]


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


def test_typed_marks_outlast_rewording_and_removal(again):
    type_marks(again.sheet, {"1c": "4", "3c": "6"})
    typed, file = read_rows(again.sheet), again.folder / "Name_12345_hw2.ipynb"
    save(solved("hw2", "12345", a3c="Second thoughts."), file)
    row = grade(again.folder).marks[file.name]
    assert (row["1c"], row["3c"]) == ("4", "pending")
    assert read_rows(again.sheet)[:-1] == typed

    file.rename(again.folder / "later.ipynb")
    grade(again.folder)
    save(solved("hw2", "12345"), file)
    row = grade(again.folder).marks[file.name]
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
    assert marks["astray.ipynb"]["notes"].endswith("The ID s7 is not in the class list.")
    assert marks["Name_12345_hw2.ipynb"]["notes"] == marks["hw2 (1).ipynb"]["notes"] == ""


def test_work_stored_in_format_1_is_still_marked(tmp_path):
    """Never regenerate these simulated copies: they stand for work already handed in.

    They end in .json so that no formatter or notebook test picks them up.
    """
    shutil.copytree(Path(__file__).parent / "format-1", tmp_path / "stored")
    run = grade(tmp_path / "stored/returned")
    totals = {row["set"]: row["total"] for row in run.marks.values()}
    assert totals == {f"hw{number}": "40" for number in range(1, 7)}
    for file in run.marks:
        assert not re.search(r'class="output">[^<]*Error', page(run, file))


def test_the_first_releases_runs_and_marks_are_taken_up(again):
    """Its runs had another shape, its marks.csv fewer columns, and there was no overrides.csv."""
    from wlc_teach.instructor.marking.marks import digest

    out = again.sheet.parent
    type_marks(again.sheet, {"1c": "4", "3c": "6"})
    (out / "overrides.csv").unlink()
    old = [{"text": "", "images": [], "error": "Wrong.", "stopped": False}]
    for path in (out / "runs").glob("*.json"):
        path.write_text(json.dumps(old))
    (out / "marks.csv").write_bytes(b"student_id,set\r\n")
    (out / "runs/marks.txt").write_text(digest("student_id,set\r\n"))
    assert grade(again.folder).marks["Name_12345_hw2.ipynb"]["total"] == "40"
    assert not list(out.glob("marks-edited*"))


def gated(student_id, folder):
    """A right copy whose 3a records each run's process, and waits while the gate is shut."""
    code = f"""import os, pathlib, time
pathlib.Path({str(folder)!r}, f"{student_id}-{{os.getpid()}}.pid").touch()
while os.path.exists({str(folder / f"{student_id}.gate")!r}):
    time.sleep(0.05)"""
    return append(solved("hw2", student_id), "hw2-3a-answer", code)


def test_a_run_that_timed_out_is_not_reused(tmp_path, capsys):
    save(gated("s1", tmp_path), tmp_path / "in/a.ipynb")
    (tmp_path / "s1.gate").touch()
    row = grade(tmp_path / "in", "--timeout", 8, "--jobs", 1).marks["a.ipynb"]
    assert "timed out after 8 s" in row["notes"] and row["autograded"] != "30"
    (tmp_path / "s1.gate").unlink()
    assert grade(tmp_path / "in", "--timeout", 8).marks["a.ipynb"]["autograded"] == "30"
    main(["grade", str(tmp_path / "in"), "--timeout", "0.001"])
    assert "timed out after 0.001 s" in "".join(capsys.readouterr())


def test_a_notebook_that_times_out_in_company_runs_again_alone(tmp_path, monkeypatch):
    from wlc_teach.instructor.marking import batch

    running, crowded = set(), []

    def mark(submission, *_):
        running.add(submission)
        time.sleep(0.3)
        work = SimpleNamespace(timed_out=len(running) > 1, run={}, name=submission)
        crowded.append(work.timed_out)
        running.remove(submission)
        return work

    monkeypatch.setattr(batch, "mark", mark)
    monkeypatch.setattr(batch, "fingerprint", str)
    works = batch.mark_all(list("abc"), 1, tmp_path, jobs=2)
    assert any(crowded)
    assert [(work.name, work.timed_out) for work in works] == [(name, False) for name in "abc"]


@pytest.mark.parametrize("how", ["SIGINT"] if os.name == "nt" else ["SIGINT", "SIGTERM"])
def test_ctrl_c_leaves_no_kernel_and_keeps_what_is_done(how, tmp_path):
    for student in ("s1", "s2", "s3", "s4"):
        save(gated(student, tmp_path), tmp_path / f"in/{student}.ipynb")
    gates = [tmp_path / "s2.gate", tmp_path / "s3.gate"]
    for gate in gates:
        gate.touch()
    # Windows cannot send Ctrl+C to one process, so the program raises it itself when told to.
    program = f"""import psutil, signal, sys, threading, time
from wlc_teach.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
def wait():
    sys.stdin.readline()
    psutil.Process.kill = impatient
    signal.raise_signal(signal.{how})
def impatient(process, kill=psutil.Process.kill):
    for _ in range(5):  # again and again, during the clean-up
        time.sleep(0.2)
        if hasattr(signal, "pthread_kill"):
            signal.pthread_kill(threading.main_thread().ident, signal.{how})
    kill(process)
threading.Thread(target=wait, daemon=True).start()
sys.exit(main(["grade", "in", "--jobs", "2", "--timeout", "300"]))"""
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    process = subprocess.Popen([sys.executable, "-c", program], cwd=tmp_path, text=True, **pipes)
    try:
        while not all(list(tmp_path.glob(f"{student}-*.pid")) for student in ("s2", "s3")):
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.1)
        kernels = psutil.Process(process.pid).children(recursive=True)
        error = process.communicate("\n", timeout=60)[1]
        assert len(kernels) >= 2 and not psutil.wait_procs(kernels, timeout=5)[1]
    finally:
        process.kill()
        for gate in gates:
            gate.unlink()
    assert process.returncode == 130 and "Stopped." in error and "Traceback" not in error
    assert not list(tmp_path.glob("s4-*.pid"))

    assert [row["autograded"] for row in grade(tmp_path / "in").marks.values()] == ["30"] * 4
    assert [len(list(tmp_path.glob(f"s{n}-*.pid"))) for n in range(1, 5)] == [1, 2, 2, 1]
