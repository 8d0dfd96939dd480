"""`wlc-teach pdf`, judged by the text and the pixels of what it writes."""

import io
import re
import socket
from base64 import b64decode, b64encode
from copy import deepcopy

import nbformat
import numpy as np
import pytest
from browsing import chromium
from environments import ROOT
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from wlc_teach import cli
from wlc_teach.explore import Tweezers
from wlc_teach.explore._tweezers.still import still

pdfium = pytest.importorskip("pypdfium2", reason="needs the `browser` extra")
pytest.importorskip("sphinx-mathjax-offline", reason="needs the `pdf` extra")


@pytest.fixture(scope="module", autouse=True)
def _skip_without_a_browser():
    with chromium():
        pass


def kind(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


def texts(path):
    return [page.get_textpage().get_text_bounded() for page in pdfium.PdfDocument(path)]


def inked(page):
    """Where the page is not white, less the corner with its number."""
    ink = np.asarray(page.render(scale=2 / 3).to_pil().convert("L")) < 200
    ink[-20:, -30:] = False
    return ink


def export(tmp_path, slides, *options):
    for name, cell in slides:
        if name:
            cell.metadata["slideshow"] = {"slide_type": name}
    nbformat.write(new_notebook(cells=[cell for _, cell in slides]), tmp_path / "own.ipynb")
    return cli.main(["pdf", str(tmp_path / "own.ipynb"), "--out", str(tmp_path), *options])


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda p: p.name[:2])
def test_a_lesson_has_every_slide_formula_and_figure(path, tmp_path, capsys):
    assert cli.main(["pdf", path.name[:2], "--out", str(tmp_path)]) == 0
    assert "slide " not in capsys.readouterr().out.partition("\n")[2]
    shown = [cell for cell in nbformat.read(path, as_version=4).cells if kind(cell) != "skip"]
    pages = pdfium.PdfDocument(tmp_path / f"{path.stem}.pdf")
    assert len(pages) == sum(kind(cell) == "slide" for cell in shown)
    figures = sum("image/png" in o.get("data", {}) for c in shown for o in c.get("outputs", []))
    image = [pdfium.raw.FPDF_PAGEOBJ_IMAGE]
    assert sum(len(list(page.get_objects(image))) for page in pages) == figures > 0
    text = "".join(texts(tmp_path / f"{path.stem}.pdf"))
    code = [c for c in shown if c.cell_type == "code"]
    visible = "".join(c.source for c in code if "hide-input" not in c.metadata.get("tags", []))
    assert text.count("$") == visible.count("$") and "# Slider" not in text
    assert "run all" not in text.lower()
    for page in pages:
        ink = inked(page)
        assert ink.any() and ink.sum() == ink[5:-5, 5:-5].sum()


def test_steps_hold_each_remark_back_for_a_page(tmp_path):
    slides = [("slide", "Question"), ("fragment", "Remark"), ("notes", "Aside"), ("subslide", "On")]
    assert export(tmp_path, [(name, new_markdown_cell(t)) for name, t in slides], "--steps") == 0
    found = [text.split() for text in texts(tmp_path / "own-steps.pdf")]
    assert found == [["Question", "1"], ["Question", "Remark", "1"], ["On", "2"]]


def test_what_is_too_large_is_shrunk_and_faults_are_named(tmp_path, capsys):
    tall = new_markdown_cell("\n\n".join(f"Line {n}" for n in range(40)))
    wide = new_markdown_cell("$$" + "x + " * 60 + "y$$")
    unrun = new_code_cell("plot()", metadata={"tags": ["hide-input"]})
    slides = [tall, wide, new_markdown_cell(r"$\nonsense$"), unrun]
    assert export(tmp_path, [("slide", cell) for cell in slides]) == 0
    said = capsys.readouterr().out
    for words in ("1 was shrunk", "2 was shrunk", "3 has an error in a formula", "4 lacks a fig"):
        assert f"slide {words}" in said
    first = texts(tmp_path / "own.pdf")[0]
    assert "Line 0" in first and "Line 39" in first
    for page in pdfium.PdfDocument(tmp_path / "own.pdf"):
        assert inked(page).sum() == inked(page)[5:-5, 5:-5].sum()


def test_it_loads_nothing_and_runs_nothing(tmp_path, capsys):
    with socket.create_server(("127.0.0.1", 0)) as server:
        text = f"![](http://127.0.0.1:{server.getsockname()[1]}/a.png)\n\n"
        text += "<script>document.write('script' + 'ran')</script>"
        code = new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')")
        assert export(tmp_path, [("slide", new_markdown_cell(text)), ("fragment", code)]) == 0
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert "not on this machine" in capsys.readouterr().out and not (tmp_path / "ran").exists()
    assert "scriptran" not in texts(tmp_path / "own.pdf")[0]


def test_bad_input_is_one_clear_error(tmp_path, capsys):
    (tmp_path / "00_start_here.pdf").write_text("my notes")
    (tmp_path / "text.ipynb").write_text("[1, 2]")
    nbformat.write(new_notebook(cells=[new_markdown_cell("a")]), tmp_path / "plain.ipynb")
    cases = {"0": "--overwrite", "42": "lesson's number"}
    cases |= {tmp_path / "text.ipynb": "not a notebook", tmp_path / "plain.ipynb": "no slides"}
    for name, words in cases.items():
        assert cli.main(["pdf", str(name), "--out", str(tmp_path)]) == 1
        assert words in capsys.readouterr().err
    assert (tmp_path / "00_start_here.pdf").read_text() == "my notes"


def saved_outputs(code):
    notebook = new_notebook(cells=[new_code_cell(code, metadata={"tags": ["hide-input"]})])
    return NotebookClient(notebook).execute().cells[0]


def pictures(path):
    images = pdfium.PdfDocument(path)[0].get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE])
    return [np.asarray(image.get_bitmap().to_pil().convert("L"), int) for image in images]


def test_a_still_has_its_settings_as_text_and_no_caption(tmp_path):
    code = """
from wlc_teach.explore import Slider, Tweezers, explore
pull = Slider("pull (pN)", [1, 2, 3], 1, still=3)
explore(lambda axes, f: axes.axis("off"), alt="Blank.", panels=1, f=pull)
Tweezers().show()"""
    cell = saved_outputs(code)
    # The first release saved a slider at half the sharpness, and gave no width.
    old = deepcopy(cell.outputs[0])
    picture = Image.open(io.BytesIO(b64decode(old.data["image/png"]))).convert("RGBA").reduce(2)
    picture.save(file := io.BytesIO(), "png")
    old.data["image/png"] = b64encode(file.getvalue()).decode()
    del old.metadata["image/png"]["width"]
    cell.outputs.append(old)
    assert export(tmp_path, [("slide", cell)]) == 0
    assert texts(tmp_path / "own.pdf")[0].count("pull (pN) = 3") == 2
    slider, tweezers, first = pictures(tmp_path / "own.pdf")
    assert slider.min() > 250 and first.min() > 250  # the caption was their only ink
    assert len(slider) == 2 * len(first) == 2 * (picture.height - 30)
    bare = Image.open(io.BytesIO(still(Tweezers()._options, ""))).convert("RGBA")
    bare = np.asarray(bare.convert("L"), int)
    assert abs(tweezers - bare[: len(tweezers)])[-20:].max() < 30  # no word is left
    assert bare[len(tweezers) :].min() > 250  # and nothing else is cut


@pytest.mark.parametrize("slide_type", [None, "-", "fragment"])
def test_a_key_or_solution_is_on_a_slide_only_if_asked_for(slide_type, tmp_path, capsys):
    guide = (ROOT / "docs/exercises.md").read_text("utf-8")
    *_, key, exercise = re.findall(r"(?s)```python\n(.*?)```", guide)
    (solution,) = re.findall(r"(?s)```html\n(.*?)```", guide)
    tried = new_code_cell(exercise.replace("...", "100"), outputs=[new_output("stream", text="✓")])
    cells = [new_code_cell(key), tried, new_markdown_cell(solution)]
    assert (
        export(tmp_path, [("slide", new_markdown_cell("Q")), *((slide_type, c) for c in cells)])
        == 0
    )
    (text,) = texts(tmp_path / "own.pdf")
    shown = [words in text for words in ("Question(", "answer = 100", "100 nm")]
    assert shown == [slide_type == "fragment"] * 3
    assert ("Slide Type of that cell" in capsys.readouterr().out) == (slide_type != "fragment")


def test_it_is_tagged_and_has_an_outline_and_alt_text(tmp_path, capsys):
    Image.new("RGB", (90, 9), "blue").save(file := io.BytesIO(), "png")
    output = new_output("display_data", {"image/png": b64encode(file.getvalue()).decode()})
    described = {"mystnb": {"image": {"alt": "A blue bar"}}}
    slides = [
        ("slide", new_markdown_cell("# Title")),
        ("slide", new_markdown_cell(r"## From $s$ to $\Lambda_4$" + "\n\n$x^2$")),
        ("fragment", new_code_cell(outputs=[output], metadata=described)),
        ("slide", new_code_cell(outputs=[output])),
    ]
    assert export(tmp_path, slides, "--steps") == 0
    assert capsys.readouterr().out.splitlines()[1:] == ["  slide 3 has a figure with no alt text"]
    pdf = pdfium.PdfDocument(tmp_path / "own-steps.pdf")
    assert pdf.is_tagged() and pdf.get_metadata_value("Title") == "Title"
    outline = [
        (mark.level, mark.get_title(), mark.get_dest().get_index()) for mark in pdf.get_toc()
    ]
    assert outline == [(0, "Title", 0), (1, "From s to Λ4", 1)]
    alts = re.findall(rb"/Alt \((.*)\)", (tmp_path / "own-steps.pdf").read_bytes())
    assert {b"A blue bar", b"x^2"} <= set(alts)
