"""The book of an edition, which holds a lecturer's own lessons and few of the course's."""

import re
import runpy
from base64 import b64encode
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from books import build, copy_course
from environments import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

PICTURE = (ROOT / "docs/tweezers.png").read_bytes()
OWN = """# 12 · Knots

### A level is skipped

After [lesson 03](03_laguerre_boundary_layer.ipynb), do [the set](homework/hw10.ipynb) with
[the data](knots.csv), but not [the project](projects/worked.ipynb). Write `f[0](x)`.

![A knot](knot.png) ![A pasted knot](attachment:pasted.png)
"""


def write(path, *cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells)), path)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("myst_nb", reason="needs the `book` extra")
    course = tmp_path_factory.mktemp("edition")
    copy_course(course)
    beside = course / "notebooks"
    pasted = {"pasted.png": {"image/png": b64encode(PICTURE).decode()}}
    code = "from knot_key import crossings\nprint(crossings, open('knots.csv').read())"
    write(
        beside / "12_knots.ipynb", new_markdown_cell(OWN, attachments=pasted), new_code_cell(code)
    )
    write(beside / "13_untitled.ipynb", new_code_cell("1 + 1"))
    for name in ("hw2", "hw10"):
        write(beside / f"homework/{name}.ipynb", new_markdown_cell(f"# Set {name}"))
    for name in ("projects/worked", "homework/source/hw2", "scratch"):
        write(beside / f"{name}.ipynb", new_markdown_cell("# FOR THE LECTURER"))
    (beside / "projects/notes.txt").write_text("FOR THE LECTURER")
    (beside / "knot_key.py").write_text("crossings = 31  # FOR THE LECTURER")
    (beside / "knots.csv").write_text("trefoil")
    (beside / "knot.png").write_bytes(PICTURE)
    build(course, course / "site")
    return course / "site"


def test_no_link_is_dead(site):
    pages = [page for page in site.rglob("*.html") if "_static" not in page.parts]
    assert len(pages) > 8
    for page in pages:
        for link in map(urlsplit, re.findall(r'(?:href|src)="([^"]+)"', page.read_text("utf-8"))):
            if link.path and not link.scheme:
                assert (page.parent / unquote(link.path)).is_file(), (page.name, link.path)


def test_an_own_lesson_runs_beside_its_files(site):
    page = (site / "notebooks/12_knots.html").read_text("utf-8")
    assert "31 trefoil" in page and "After lesson 03, do <a" in page and "f[0](x)" in page
    assert 'src="data:image/png' in page and "_images/knot.png" in page


def test_nothing_of_the_lecturers_is_published(site):
    files = [path for path in site.rglob("*") if path.is_file()]
    assert [path for path in files if b"FOR THE LECTURER" in path.read_bytes()] == []


def test_the_front_page_promises_only_what_is_there(site):
    front = (site / "index.html").read_text("utf-8")
    assert "Start with lesson 12" in front and "13_untitled" in front
    for absent in ("the bead", "unknown molecule", "six lessons", "Asymptotics", "If you teach"):
        assert absent not in front
    assert front.index("Set hw2") < front.index("Set hw10")


def test_each_of_the_courses_lessons_has_its_part():
    parts = runpy.run_path(str(ROOT / "docs/book/contents.py"))["lessons"](ROOT)
    assert {part: [each.path.name[:2] for each in parts[part]] for part in parts} == {
        "The core": ["00", "01", "02", "03", "04", "05"],
        "Molecules": ["06", "08", "09", "11"],
        "Asymptotics": ["07", "10"],
    }
