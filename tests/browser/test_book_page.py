"""One lesson's page: in light, in the dark and on paper, and with a reader's points."""

import io
import json

import numpy as np
import pytest
from books import small_book
from browsing import page_of
from PIL import Image
from scipy.ndimage import maximum_filter
from scipy.signal import fftconvolve

from wlc_teach import measure
from wlc_teach.explore import Tweezers

FIGURES = ".wlc-panels, .wlc-fit > div"
FORCES = np.geomspace(0.03, 1.6, 12)
BARS = 20 / (1 + 10 * FORCES)
EXTENSIONS = measure.model_extension(FORCES, 37, 2400) + BARS * np.sin(np.arange(12) ** 2)
PAPER = {"width": "800px", "height": "5000px"}  # one sheet, in which no figure is shrunk


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    return small_book(tmp_path_factory.mktemp("course")).as_uri()


def visit(page, lesson, theme="light"):
    """Open the lesson as a reader who has chosen a theme, and has recorded twelve points."""
    page.goto(lesson)
    header = json.loads(page.get_attribute(".wlc-tweezers-box", "data-options"))["record"]["header"]
    points = json.dumps(np.column_stack([EXTENSIONS, FORCES, BARS]).tolist())
    stored = {header: points, "mode": theme, "theme": theme}
    page.evaluate("stored => Object.assign(localStorage, stored) && null", stored)
    page.reload()
    assert page.get_attribute("html", "data-theme") == theme


def picture(element):
    element.scroll_into_view_if_needed()
    element.evaluate("e => Promise.all([...e.querySelectorAll('img')].map(i => i.decode()))")
    return Image.open(io.BytesIO(element.screenshot())).convert("L")


def ink(image):
    return (np.asarray(image) < 170).astype(float)


def share_found(figure, sheet):
    """How much of a figure's ink is on the sheet, to within two pixels, where they match best."""
    overlap = fftconvolve(maximum_filter(ink(sheet), 5), ink(figure)[::-1, ::-1], "valid")
    return overlap.max() / ink(figure).sum()


def test_figures_are_the_same_in_the_dark(browser, lesson):
    pictures = {}
    for theme in ("light", "dark"):
        with page_of(browser) as page:
            visit(page, lesson, theme)
            pictures[theme] = [picture(figure) for figure in page.locator(FIGURES).all()]
    assert len(pictures["light"]) == 3
    for light, dark in zip(*pictures.values(), strict=True):
        difference = np.abs(np.asarray(light, int) - np.asarray(dark, int))[2:-2, 2:-2]
        assert ink(light).sum() > 500 and np.mean(difference > 20) < 0.001


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_figures_code_and_tweezers_reach_the_paper(theme, browser, lesson):
    pdfium = pytest.importorskip("pypdfium2", reason="needs the `browser` extra")
    with page_of(browser, 800, 400) as page:
        visit(page, lesson, theme)
        paper = pdfium.PdfDocument(page.pdf(**PAPER))[0]  # before anything is scrolled into view
        assert page.get_attribute("html", "data-theme") == theme
        sheet = paper.render(scale=96 / 72).to_pil().convert("L")
        page.emulate_media(media="print")
        page.evaluate("document.documentElement.dataset.theme = 'light'")
        for figure in page.locator(f"{FIGURES}, .wlc-tweezers-still img").all():
            assert share_found(picture(figure), sheet) > 0.95
        cut = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).length"
        assert page.eval_on_selector_all("article pre", cut) == 0
    printed = paper.get_textpage().get_text_bounded()
    assert "ITS_LAST_WORD" in printed and "Show the code" not in printed
    assert np.mean(np.asarray(sheet) < 100) < 0.05 and np.asarray(sheet)[:150].min() < 100


def test_the_readers_points_are_fitted_and_the_stand_ins_are_labelled(browser, lesson):
    fit = measure.fit(EXTENSIONS, FORCES, sigma=BARS, residuals="extension")
    with page_of(browser) as page:
        page.goto(lesson)
        assert "Record 5 points" in page.inner_text(".wlc-fit")
        visit(page, lesson)
        said = page.inner_text(".wlc-fit [role=status]").replace("\xa0", " ")
        for name in ("Lp", "L0"):
            printed = str(fit).split(f"{name} = ")[1].split("\n")[0]
            assert f"{name} = {printed}" in said
        assert page.locator(".wlc-fit circle").count() == 24
        (labelled,) = page.locator(".cell:has(.wlc-stand-in)").all()
        assert "12 points" in labelled.inner_text()

        page.get_by_role("button", name="Record a point").click()
        page.get_by_text("Your 13 points").or_(page.get_by_text("do not follow one")).wait_for()


def test_starting_afresh_hands_over_the_old_points(browser, lesson, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with page_of(browser) as page:
        visit(page, lesson)
        for answer, left in (("dismiss", "Your 12 points"), ("accept", "Record 5 points")):
            page.once("dialog", lambda dialog, answer=answer: getattr(dialog, answer)())
            with page.expect_download() as download:
                page.get_by_role("button", name="Start afresh").click()
            download.value.save_as(download.value.suggested_filename)
            assert Tweezers.unknown(1).record().extension == pytest.approx(EXTENSIONS)
            page.reload()
            assert left in page.inner_text(".wlc-fit")


def test_a_printed_table_scrolls_on_a_phone(browser, lesson):
    with page_of(browser, 390) as page:
        page.goto(lesson)
        table = page.locator(".cell_output pre", has_text="second")
        lines = "e => e.clientHeight / parseFloat(getComputedStyle(e).lineHeight)"
        assert table.evaluate("e => (e.scrollLeft = 100, e.scrollLeft)") == 100
        assert table.evaluate(lines) < 4.5  # two, and the padding
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_boxes_name_their_part_and_say_if_they_need_the_notebook(browser, lesson):
    with page_of(browser) as page:
        page.goto(lesson)
        by_pencil, by_code = page.locator(".tag_exercise").all_inner_texts()
    assert "Part" not in by_pencil and "notebook" not in by_pencil
    assert "Part (a)" in by_code and "Part (c)" in by_code and "needs the notebook" in by_code
