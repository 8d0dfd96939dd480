"""The web book, built afresh and opened from disk."""

import json
import re
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from books import build
from browsing import page_of
from environments import ROOT

NOTEBOOKS = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/homework/*.ipynb")])
PAGES = ["index.html", "README.html"] + [
    path.relative_to(ROOT).with_suffix(".html").as_posix()
    for path in NOTEBOOKS + sorted(ROOT.glob("docs/*.md"))
]
LESSONS = [name for name in PAGES if name.startswith("notebooks/") and "homework" not in name]
PROSE = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, mjx-container').forEach(part => part.remove());
    return article.textContent;
}"""
# An equation that is too wide is shrunk. Below this share of its size, it should scroll.
SHRUNK = """all => all.filter(svg => svg.checkVisibility() &&
    svg.getBoundingClientRect().width < 0.79 * svg.width.baseVal.value
).map(svg => svg.parentElement.textContent)"""
STRANDED = """all => all.filter(math => {
    const text = math.nextSibling, range = document.createRange();
    if (!math.checkVisibility() || !/^[,.;:?)]/.test(text?.nodeValue)) return false;
    range.setStart(text, 0), range.setEnd(text, 1);
    const formula = math.querySelector('svg').getBoundingClientRect();
    return range.getBoundingClientRect().left < formula.right - 2;
}).map(math => math.textContent)"""
NO_CUE = """all => all.filter(box => box.scrollWidth > box.clientWidth + 1 &&
    !getComputedStyle(box.closest('div.math'), '::after').content.includes('scroll')
).map(box => box.textContent)"""
IN_VIEW = """thing => {
    const top = thing.getBoundingClientRect().top;
    return 40 <= top && top < innerHeight * 0.6;
}"""
SCROLLS = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("myst_nb", reason="needs the `book` extra")
    folder = tmp_path_factory.mktemp("book")
    assert "which is not there" not in build(ROOT, folder)  # the whole course has no dead link
    return folder


def visit(page, path):
    page.goto(path.as_uri())
    page.evaluate("window.MathJax?.startup?.promise")
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def assert_lands_on(page, selector):
    """Once the formulas have taken their room, the thing begins in the window, below its bar."""
    page.wait_for_load_state()
    page.evaluate("window.MathJax?.startup?.promise")
    page.wait_for_function(IN_VIEW, arg=page.wait_for_selector(selector), timeout=20_000)


def test_size_downloads_and_no_homework_solutions(site):
    files = [path for path in site.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 80e6
    for path in NOTEBOOKS:
        assert (site / path.relative_to(ROOT)).read_bytes() == path.read_bytes()
    for path in files:
        assert "projects" not in path.relative_to(site).parts
        if "homework" in path.parts:
            assert b"BEGIN SOLUTION" not in path.read_bytes(), path
            assert b"BEGIN HIDDEN" not in path.read_bytes(), path


@pytest.mark.parametrize("name", PAGES)
def test_every_page_on_a_phone(name, browser, site):
    with page_of(browser, 390, 700) as page:
        failures = []
        page.on("pageerror", lambda error: failures.append(error.message))
        page.on("requestfailed", lambda request: failures.append(request.url))
        visit(page, site / name)
        assert page.locator("mjx-merror, [data-mjx-error], article [fill='red']").count() == 0
        assert page.locator(".math:not(:has(mjx-container))").count() == 0
        assert not set("$\\") & set(page.evaluate(PROSE))
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.eval_on_selector_all("div.math", SCROLLS) == []
        assert page.eval_on_selector_all("div.math mjx-container > svg", SHRUNK) == []
        assert page.eval_on_selector_all("div.math mjx-container[display]", NO_CUE) == []
        assert page.eval_on_selector_all("span.math", STRANDED) == []
        assert page.locator(".cell_output img:not(.wlc-panels img):visible").count() == 0
        for figure in page.locator(".wlc-panels").all():
            boxes = [panel.bounding_box() for panel in figure.locator("div").all()]
            assert all(a["y"] + a["height"] <= b["y"] + 1 for a, b in pairwise(boxes))
        pictures = "article img:not(.wlc-panels > div + div > img)"  # a figure's first panel
        alts = page.eval_on_selector_all(pictures, "all => all.map(image => image.alt)")
        assert all(len(alt) > 40 and not alt.endswith(".png") for alt in alts), alts
        assert page.locator(".prev-next-area a").count() >= 1
        assert page.locator("a.wlc-download").count() == name.startswith("notebooks")

        links = page.eval_on_selector_all("a[href], img", "all => all.map(e => e.href || e.src)")
        for link in map(urlsplit, set(links)):
            if link.scheme == "file":
                target = Path(url2pathname(link.path))
                assert target.is_file(), link.path
                if link.fragment:
                    assert f'id="{unquote(link.fragment)}"' in target.read_text("utf-8"), link
        assert failures == []


@pytest.mark.parametrize("name", LESSONS)
def test_every_slider_changes_its_picture_from_the_keyboard(name, browser, site):
    with page_of(browser) as page:
        frames = []
        page.on("request", lambda request: "/frames/" in request.url and frames.append(request))
        page.goto((site / name).as_uri())
        boxes = page.locator(".wlc-explore").all()
        assert boxes and len({frame.url for frame in frames}) < 30  # the rest load on demand
        assert page.locator("details[open] > summary:text-is('Solution')").count() == 0
        assert page.locator("details > summary:text-is('Solution')").count() >= 1
        for box in boxes:
            picture = box.locator(".wlc-panels")
            for slider in box.locator("input").all():
                seen = set()
                for key in ("Home", "End"):
                    slider.press(key)
                    box.locator(".wlc-panels:not([aria-busy]) img").first.evaluate(
                        "i => i.decode()"
                    )
                    seen.add((picture.screenshot(), slider.get_attribute("aria-valuetext")))
                assert all(len(set(ends)) == 2 for ends in zip(*seen, strict=True))


@pytest.mark.parametrize("name", LESSONS)
def test_no_dead_exercise_and_no_code_off_the_side(name, browser, site):
    with page_of(browser) as page:
        visit(page, site / name)
        assert "Not attempted" not in page.locator("article").inner_text()
        exercises = page.locator(".tag_exercise").all()
        assert len(exercises) == page.locator("summary:text-is('Solution')").count()
        for exercise in exercises:
            assert exercise.locator(".wlc-check, .wlc-open a[download]").count() >= 1
        assert page.eval_on_selector_all("article pre:not(.stream pre)", SCROLLS) == []
        for exercise in page.locator(".tag_exercise:has(.wlc-check + .wlc-check)").all():
            labels = [
                label.split()[:2] for label in exercise.locator(".wlc-check").all_inner_texts()
            ]
            assert all(label[0] == "Part" for label in labels), labels


def test_an_exercise_answers_back(browser, site):
    with page_of(browser) as page:
        page.goto((site / LESSONS[1]).as_uri())
        form = page.locator(".wlc-check:has(input[type=text])").first
        form.locator("input").fill("123456")
        form.locator("input").press("Enter")
        assert form.locator(".wlc-verdict").inner_text().startswith("✗")


def test_the_front_page_pulls_its_molecule_on_the_first_screen(browser, site):
    with page_of(browser) as page:
        page.goto((site / "index.html").as_uri())
        box = page.locator(".wlc-front .wlc-tweezers").bounding_box()
        assert box["y"] + box["height"] < 720
        bead = page.get_by_role("slider", name="Pull the bead")
        bead.and_(page.locator(":not([aria-valuetext='0.025 pN'])")).wait_for()
        bead.press("Home")  # the reader takes over
        page.wait_for_timeout(1000)
        assert bead.get_attribute("aria-valuetext") == "0 pN"


def test_the_unknown_molecule_is_measured_in_lesson_06(browser, site):
    with page_of(browser) as page:
        page.goto((site / "index.html").as_uri())
        page.get_by_role("link", name="an unknown molecule").click()
        assert_lands_on(page, ".wlc-tweezers-box:has(.wlc-record)")
        assert 0 < page.locator(".wlc-stand-in").count() < 10
        page.get_by_role("button", name="Record a point").click()
        page.get_by_text("Kept in this browser").wait_for()


def test_a_wide_equation_scrolls_on_a_phone_but_none_does_on_a_laptop(browser, site):
    cues = {}
    for width in (320, 1280):
        with page_of(browser, width) as page:
            visit(page, site / LESSONS[3])
            cues[width] = page.locator(".wlc-scrolls").count()
    assert cues[320] > 0 and cues[1280] == 0


@pytest.mark.parametrize(
    ("query", "lesson", "word"),
    [
        ("solvability", "02", "solvab"),
        ("Pade", "07", "padé"),
        ("cyclization", "09", "ring|cycli"),
        ("boundary layers", "03", "boundary|layer"),
    ],
)
def test_search_from_disk_gives_an_excerpt_and_lands_on_the_word(
    query, lesson, word, browser, site
):
    word = re.compile(word, re.IGNORECASE)
    with page_of(browser) as page:
        page.goto((site / "search.html").as_uri())
        page.locator(".wlc-search input").fill(query)
        page.keyboard.press("Enter")
        result = page.locator(f"#search-results li a[href^='notebooks/{lesson}']:visible").last
        assert word.match(result.locator("mark").first.inner_text())
        assert len(result.inner_text()) > len(query)
        result.click()
        assert_lands_on(page, ":target mark")
        assert word.match(page.locator(":target mark").first.inner_text())


def test_a_link_to_a_section_far_down_a_lesson_lands_on_it(browser, site):
    sections = re.findall('<section id="([^"]+)"', (site / LESSONS[3]).read_text("utf-8"))
    with page_of(browser, 390) as page:
        page.goto(f"{(site / LESSONS[3]).as_uri()}#{sections[-4]}")
        assert_lands_on(page, ":target")


def test_lesson_01s_sliders_keep_the_length_that_its_text_names(browser, site):
    with page_of(browser) as page:
        page.goto((site / LESSONS[1]).as_uri())
        steps = page.get_by_label("length τ").first.get_attribute("data-steps")
    assert "1" in [readout for _, readout in json.loads(steps)]
