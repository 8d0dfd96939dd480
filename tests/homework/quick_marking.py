"""The command on notebooks that do not run. Each says what it earns, so a misplaced mark shows."""

import html
import json
import re
from types import SimpleNamespace

import pytest
import simulated_platforms
from simulated_class import add, blank, find, read_rows, sets
from simulated_platforms import CLASS, COLUMN, as_csv, zipped

from wlc_teach.cli import main
from wlc_teach.instructor import grade as command


def earning(points, student_id, name="hw2", written=""):
    notebook = add(blank(name, student_id), f"{name}-id", f"# earns {points}")
    if written:
        find(notebook, "hw2-1c-answer")["source"] = written
    return notebook


def everyone(**changes):
    work = {person: earning(n, person.id) for n, person in enumerate(CLASS[:4], 1)}
    return work | {
        getattr(simulated_platforms, name): notebook for name, notebook in changes.items()
    }


@pytest.fixture(name="grade")
def quick_grade(tmp_path, monkeypatch, capsys):
    from wlc_teach.instructor.marking import batch, marks, runner, verdict

    def mark(submission, *_):
        homework, cells = submission.homework, submission.cells
        work = marks.Marked(
            submission, homework, [runner.Result()] * len(cells), dict.fromkeys(homework.points, 0)
        )
        work.verdicts = dict.fromkeys(homework.parts, verdict.Verdict(verdict.Outcome.BLANK))
        points = re.search(r"# earns (\d)", "".join(cell.text for cell in cells))[1]
        work.marks[max(homework.parts, key=homework.points.get)] = int(points)
        return work

    monkeypatch.setattr(batch, "mark", mark)
    monkeypatch.setattr(command, "load_sets", lambda folder: sets())
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):  # for the Downloads folder
        monkeypatch.setenv(name, str(tmp_path))
    out = tmp_path / "week-marked"

    def grade(files, roster=None, *options, overrides=(), code=0, name="week.zip"):
        (tmp_path / name).write_bytes(files if isinstance(files, bytes) else zipped(files))
        if roster is not None:
            (tmp_path / "class.csv").write_bytes(as_csv(roster) if type(roster) is list else roster)
            options += ("--roster", "class.csv")
        if overrides:
            out.mkdir(exist_ok=True)
            rows = [["who", "set", "part", "value", "reason"], *overrides]
            (out / "overrides.csv").write_bytes(as_csv(rows))
        assert main(["grade", name, *options]) == code
        printed = capsys.readouterr()
        if code:
            return printed.err
        upload = read_rows(out / "upload.csv") if (out / "upload.csv").exists() else None
        marks = read_rows(out / "marks.csv")
        return SimpleNamespace(out=out, said=printed.out, upload=upload, marks=marks)

    return grade


def uploaded(run, platform="Canvas"):
    """The marks of CLASS, in its order, with - for a student who has no row."""
    marks = dict.fromkeys(CLASS, "-")
    for row in run.upload:
        cells = {re.sub(r"^(Participant |[#0]+)|\.0$", "", text) for text in row.values()}
        (person,) = [p for p in CLASS if cells & {p.id.lstrip("0"), str(p.number)}]
        assert marks[person] == "-"
        marks[person] = row[COLUMN.get(platform, platform)]
    return " ".join(marks.values())


def on_page(run, title):
    """What the marking page holds on the first answer whose title fits."""
    page = (run.out / "written.html").read_text("utf-8")
    form = re.search(rf'<form[^>]* data-title="{title}[^>]*>', page)[0]
    data = {name: html.unescape(text) for name, text in re.findall(r'data-(\w+)="(.*?)"', form)}
    data |= {name: json.loads(data[name]) for name in ("given", "offers", "entered")}
    return SimpleNamespace(**data, folder=re.search(r'data-folder="(\w+)"', page)[1])


def page_save(run, title, mark, comment, time=1):
    """What the marking page downloads after one change, and the name that it gives the file."""
    form = on_page(run, title)
    change = {"key": form.key, "title": form.title, "time": time, "value": [mark, comment]}
    change |= {"replaces": form.given or [[None, ""]], "after": form.entered}
    text = json.dumps({"folder": form.folder, "changes": [change]})
    return f"wlc-marks-{form.folder}-{time}.json", text
