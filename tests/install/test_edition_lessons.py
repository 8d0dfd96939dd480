"""`edition --lessons`: a lecturer publishes a part of the course, and more each week."""

import json
import os
import re
import runpy
import shutil
import sys

import nbformat
import pytest
from editions import cells, dead_links
from environments import ROOT, call, copy_of_project
from nbformat.v4 import new_markdown_cell, new_notebook

from wlc_teach import cli, course
from wlc_teach.instructor.marking.source import load_sets
from wlc_teach.instructor.publish.contents import PARTS
from wlc_teach.instructor.publish.links import unlink

pytest.importorskip("nbgrader", reason="needs the `instructor` extra")

SOURCE = "notebooks/homework/source"
FIRST = f"notebooks/{course.FIRST_LESSON}"


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A lecturer's own copy. Its sets are released, but their model answers are not run."""
    monkeypatch.chdir(copy_of_project(tmp_path))
    trial = "wlc_teach.instructor.marking.model_answers.try_model_answers"
    monkeypatch.setattr(trial, lambda *_: None)
    return tmp_path / "project"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def publish(checkout, out, capsys):
    def publish(*options, status=0):
        code = cli.main(["edition", str(out), *options])
        said = "".join(capsys.readouterr())
        assert code == status, said
        return said

    return publish


def held(out):
    return {path.stem.partition("_")[0] for path in out.rglob("*.ipynb")}


def own_lesson(checkout, name, *texts):
    lesson = new_notebook(cells=[new_markdown_cell(text) for text in texts])
    nbformat.write(lesson, checkout / f"notebooks/{name}.ipynb")


def own_set(checkout, name):
    text = (checkout / SOURCE / "hw1.ipynb").read_text("utf-8")
    (checkout / SOURCE / f"{name}.ipynb").write_text(text.replace("hw1-", f"{name}-"), "utf-8")


def test_each_lesson_takes_its_own_set_and_no_link_is_dead(publish, out):
    said = publish("--lessons", "0-2, 10")
    assert held(out) == {"00", "01", "02", "10", "hw1", "hw2", "hw10"}
    assert dead_links(out) == []
    foot = cells(next(out.glob("notebooks/02_*")))[-1].source
    assert "(01_wlc_energy.ipynb)" in foot and "03 · Large force" in foot and "(03_" not in foot
    assert re.search(r"Warning: 10_outside_the_layer needs .*03_laguerre", said)
    assert "Warning: 0" not in said and "Warning: notebooks" not in said
    assert "Left out notebooks/homework/hw3.ipynb" in said and "Left out notebooks/03_" in said


def test_the_core_stands_alone_and_the_projects_stay_behind(publish, checkout, out):
    (checkout / "notebooks/projects").mkdir(exist_ok=True)
    own_lesson(checkout, "projects/01_worked", "The answer")
    own_lesson(checkout, "03_more", "See [the project](projects/01_worked.ipynb).")
    said = publish("--lessons", "00-05")
    assert "Warning" not in said
    assert not (out / "notebooks/projects").exists() and dead_links(out) == []


@pytest.mark.parametrize("has_map", [True, False])
def test_lesson_00_always_goes_out_and_lists_the_edition(publish, checkout, out, has_map):
    if not has_map:
        (checkout / FIRST).write_bytes((ROOT / FIRST).read_bytes().replace(b"course-map", b"x"))
    publish("--lessons", "01,07")
    nbformat.validate(nbformat.read(out / FIRST, as_version=4))
    lesson = cells(out / FIRST)
    (place,) = [i for i, cell in enumerate(lesson) if "In this edition" in cell.source]
    assert "course-map" in lesson[place - 1].metadata.tags if has_map else place == 1
    for text in (lesson[place].source, (out / "README.md").read_text("utf-8")):
        links = re.findall(r"(?:\(|/)(\d\d|hw\d+)\w*\.ipynb", text)
        assert links[-4:] == ["00", "01", "hw1", "07"]
        assert "**The branch on asymptotics**" in text and "**The branch on mol" not in text


def test_a_lecturers_own_sets_go_out_by_their_number_or_their_name(publish, checkout, out):
    own_lesson(
        checkout, "20_my lesson", "# Mine", "**You need** [lesson 04](04_matrix_method.ipynb)."
    )
    for name in ("hw20", "hw1-resit", "exam"):
        own_set(checkout, name)
    (checkout / SOURCE / "hw21.ipynb").write_text("half written")
    said = publish("--lessons", "01,20")
    assert held(out) == {"00", "01", "20", "hw1", "hw20"} and dead_links(out) == []
    assert "exam.ipynb: add exam to --lessons" in said and "20_my lesson needs 04_" in said
    publish("--lessons", "01,20,exam")
    assert "exam" in held(out) and "homework/exam.ipynb" in (out / "README.md").read_text("utf-8")
    assert str(checkout / SOURCE / "hw21") in publish("--lessons", "hw21", status=1)


def test_a_set_whose_link_became_text_is_not_taken_for_edited(publish, checkout, out):
    from wlc_teach.instructor.marking.submission import read_submission

    publish("--lessons", "hw2")
    text = (out / "notebooks/homework/hw2.ipynb").read_text("utf-8")
    assert "02_legendre" not in text and "02_legendre" in str(
        cells(checkout / SOURCE / "hw2.ipynb")
    )
    assert read_submission("a.ipynb", text, load_sets(checkout / SOURCE)).typed_over == []


def test_a_second_run_keeps_the_list_and_reports_a_withdrawal(publish, checkout, out):
    publish("--lessons", "00-01", "--github", "ada/wlc")
    own_lesson(checkout, "20_draft", "Not ready")
    said = publish()
    assert held(out) == {"00", "01", "hw1"} and "As last time: --lessons 00,01" in said
    assert "withdrew" not in said
    assert "gh/ada/wlc/HEAD" in (out / "README.md").read_text("utf-8")
    assert "withdrew 01_wlc_energy, hw1" in publish("--lessons", "20")
    assert held(out) == {"00", "20"}
    (checkout / "notebooks/20_draft.ipynb").unlink()
    assert "there is no lesson 20" in publish(status=1)
    publish("--lessons", "all")
    assert len(list(out.glob("notebooks/*.ipynb"))) == len(list(ROOT.glob("notebooks/*.ipynb")))
    assert json.loads((out / ".wlc-edition.json").read_bytes()).keys() == {"format", "files"}


def test_next_weeks_lesson_reaches_a_student(publish, out, tmp_path, monkeypatch):
    publish("--lessons", "00-01")
    monkeypatch.setattr(course, "notebook_folder", lambda: out / "notebooks")
    course.copy_course(tmp_path / "mine")
    worked = tmp_path / "mine/01_wlc_energy.ipynb"
    worked.write_bytes(work := worked.read_bytes().replace(b"answer = ...", b"answer = 3"))
    publish("--lessons", "00-02")
    assert "(02_legendre" in cells(out / "notebooks/01_wlc_energy.ipynb")[-1].source
    done = course.copy_course(tmp_path / "mine")
    assert done.copied == 2 and held(tmp_path / "mine") == {"00", "01", "02", "hw1", "hw2"}
    assert worked.read_bytes() == work and done.newer == {}  # new links alone are no news


def test_week_by_week_only_a_correction_is_news(publish, checkout, out, tmp_path, monkeypatch):
    def update(lessons):
        publish("--lessons", lessons)
        return [path.name for path in course.copy_course(tmp_path / "mine").newer.values()]

    monkeypatch.setattr(course, "notebook_folder", lambda: out / "notebooks")
    own_lesson(checkout, "20_own", "[Next](21_my%20own.ipynb#top), [back](00_start_here.ipynb)")
    own_lesson(checkout, "21_my own", "A slip. See [more](03_laguerre_boundary_layer.ipynb).")
    assert update("20") == update("20,21") == update("20,21,00-02") == []
    own_lesson(checkout, "20_own", "[Next](21_my%20own.ipynb#top), [back](01_wlc_energy.ipynb)")
    own_lesson(checkout, "21_my own", "Mended. See [more](03_laguerre_boundary_layer.ipynb).")
    assert update("20,21,00-03") == ["20_own-new.ipynb", "21_my own-new.ipynb"]
    assert update("all") == update("all") == []


def test_the_edition_and_the_book_divide_the_course_alike():
    book = runpy.run_path(str(ROOT / "docs/book/contents.py"))["COURSE"]
    assert [tuple(name[:2] for name in part) for part in book.values()] == list(PARTS.values())


@pytest.mark.parametrize(
    ("wanted", "words"),
    [
        ("00-42", "there is no lesson 42"),
        ("05-02", "Write 02-05"),
        ("", "a list with commas"),
        ("00,,02", "a list with commas"),
        ("01 02", "“01 02” is not"),
        ("03-", "“03-” is not"),
        ("hw99", "the name of a set (hw1, "),
    ],
)
def test_a_bad_list_is_refused(wanted, words, out, capsys):
    assert cli.main(["edition", str(out), "--lessons", wanted]) == 1
    assert words in capsys.readouterr().err and not out.exists()


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("[a](gone.ipynb#top), [b](here.ipynb)", "a, [b](here.ipynb)"),
        ('[a\nb](./gone.ipynb "Title") [$x[0]$](../notebooks/gone.ipynb)', "a\nb $x[0]$"),
        ("[a](<gone too.ipynb>) ![b](gone%20too.png) [c](gone/)", "a b c"),
        ('<a class="x" href="gone.ipynb">a</a>', "a"),
        ("[a][Ref] and [ref]\n\n[ref]: gone.ipynb\n", "a and ref\n\n"),
        ('a <img width="300" src="gone.png"> <img src="here.png">', 'a  <img src="here.png">'),
        ("[![a](gone.png)](here.ipynb) [![b](gone.png)](gone.ipynb)", "[a](here.ipynb) b"),
        ("As in [1].\n\n[1]: J.Marko and E.Siggia (1995)", None),
        ("`f[0](gone.x)` and\n```\nf[0](gone.x)\n```", None),
        ("$[a + b](gone/2)$ [a](#gone) [b](https://example.org/gone.md)", None),
    ],
)
def test_a_dead_link_of_any_form_keeps_its_words(text, left):
    mended = unlink("notebooks/a.ipynb", text, lambda path: "here" not in path)
    assert mended == (left or text)


def test_a_link_to_a_file_that_does_not_go_out_is_reported(publish, checkout, out):
    own_lesson(checkout, "20_own", "![A bead](figures/bead.png) [Syllabus](../syllabus.md)")
    assert "Warning: notebooks/figures/bead.png is not in" in publish("--lessons", "20")
    (out / "syllabus.md").write_text("Added by hand")
    publish()
    assert cells(out / "notebooks/20_own.ipynb")[0].source == "A bead [Syllabus](../syllabus.md)"


def test_an_unfinished_merge_is_not_published(publish, checkout, out):
    own_lesson(checkout, "20_own", "<<<<<<< local\nMine\n=======\nTheirs\n>>>>>>> remote")
    assert "20_own.ipynb holds a merge conflict" in publish("--lessons", "20", status=1)
    assert not out.exists()


@pytest.mark.slow
def test_the_editions_book_has_its_lessons_and_no_solution(publish, checkout, out):
    pytest.importorskip("myst_nb", reason="needs the `book` extra")
    from bs4 import BeautifulSoup

    own_lesson(checkout, "20_own", "# Mine", "<details><summary>Solution</summary>Ours.</details>")
    publish("--lessons", "20,hw2")
    shutil.rmtree(checkout / "wlc_teach")
    call(sys.executable, "docs/book/build.py", cwd=out, env=os.environ | {"PYTHONPATH": str(out)})
    book = out / "_build/book"
    pages = {path.stem: path.read_text("utf-8") for path in book.glob("notebooks/**/*.html")}
    assert pages.keys() == {"00_start_here", "20_own", "hw2"}
    assert "In this edition" in pages["00_start_here"] and "YOUR CODE HERE" in pages["hw2"]
    for name in ("00_start_here", "20_own"):
        assert "Your lecturer has the worked solution" in pages[name]
    texts = [BeautifulSoup(page, "html.parser").get_text() for page in pages.values()]
    texts += [cell.source for path in book.rglob("*.ipynb") for cell in cells(path)]
    source = "\n".join(cell.source for cell in cells(checkout / SOURCE / "hw2.ipynb"))
    blocks = re.findall(r"(?s)### BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)### END", source)
    secrets = [block.strip() for block in blocks if len(block) > 60]
    assert len(secrets) > 5 and not [secret for secret in secrets if secret in "\n".join(texts)]
    assert "<summary>Solution" not in "".join([*pages.values(), *texts])
