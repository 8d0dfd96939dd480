"""`wlc-teach pdf`: print decks with the browser on this machine. No kernel, and no network."""

import argparse
import shutil
from contextlib import suppress
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ...course import notebook_folder

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Playwright

MATHJAX = "sphinx-mathjax-offline"
SETTINGS = """window.MathJax = {
    tex: {inlineMath: [['$', '$']], packages: {'[-]': ['noundefined', 'noerrors']}},
    options: {enableMenu: false, enableAssistiveMml: false},
}; 0"""

# Chromium makes the PDF's tags from the page's roles, and its outline from the headings.
DESCRIBE = """async () => {
    await MathJax.startup.promise;
    const headings = ':is(h1, h2, h3, h4, h5, h6)';
    document.title = document.querySelector('h1')?.textContent || document.title;
    for (const {typesetRoot, math} of MathJax.startup.document.math) {
        const picture = typesetRoot.querySelector('svg');
        picture.removeAttribute('aria-hidden');
        // A formula's alt text is its TeX. In a heading, and so in the outline, it is its signs.
        const codes = [...picture.querySelectorAll('[data-c]')].map(sign => `0x${sign.dataset.c}`);
        const signs = String.fromCodePoint(...codes).normalize('NFKC');
        picture.setAttribute('aria-label', picture.closest(headings) ? signs : math.trim());
    }
    // These two tags came with PDF 2.0, and an older reader drops their words.
    for (const words of document.querySelectorAll('strong, em')) words.setAttribute('role', 'none');
    // With --steps, a heading is an entry only on the page where it first shows.
    for (const heading of document.querySelectorAll(`.earlier ${headings}`))
        heading.setAttribute('role', 'paragraph');
}"""

# Shrink what would be cut off, and report each slide that needs a look.
FINISH = """async () => {
    await Promise.allSettled([...document.images].map(image => image.decode()));
    for (const link of document.querySelectorAll('a:not([href^=http])'))
        link.removeAttribute('href');
    const notes = [...document.querySelectorAll('article')].flatMap(slide => {
        const scale = Math.min(680 / slide.scrollHeight, 1160 / slide.scrollWidth, 1);
        if (scale < 1) slide.style.transform = `scale(${scale})`;
        const lost = [...slide.querySelectorAll('img')].some(image => !image.naturalWidth);
        return [
            scale < 0.9 && `was shrunk to ${Math.round(100 * scale)} % to fit`,
            slide.querySelector('[data-mjx-error]') && 'has an error in a formula',
            slide.querySelector('.unrun') && 'lacks a figure: run the notebook, and save it',
            slide.querySelector('img[alt="A figure"]') && 'has a figure with no alt text',
            slide.querySelector('.withheld') && 'is printed without a key or solution that ' +
                'the live deck shows: set the Slide Type of that cell to Skip',
            lost && 'has a picture that is not on this machine',
        ].filter(Boolean).map(note => `slide ${slide.nextSibling.textContent} ${note}`);
    });
    return [...new Set(notes)];
}"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    text = "a lesson's number, or a notebook (default: every lesson)"
    add("lessons", metavar="LESSON", nargs="*", help=text)
    add("--out", metavar="DIR", type=Path, default=Path(), help="where to write (default: here)")
    add("--steps", action="store_true", help="give each remark a page of its own, to present from")
    add("--overwrite", action="store_true", help="replace a PDF that is already there")


def run(args: argparse.Namespace) -> None:
    if not (find_spec("playwright") and find_spec(MATHJAX)):
        raise ValueError(
            'this command needs the `pdf` extra: in the checkout, python -m pip install ".[pdf]"'
        )
    from playwright.sync_api import sync_playwright

    folder, ending = args.out.expanduser(), "-steps.pdf" if args.steps else ".pdf"
    lessons = [path for name in args.lessons or [""] for path in _find(name)]
    targets = {path: folder / f"{path.stem}{ending}" for path in lessons}
    if len(set(targets.values())) < len(targets):
        raise ValueError("two of these notebooks have the same name. Export them one at a time.")
    for target in targets.values():
        if target.exists() and not args.overwrite:
            raise ValueError(f"{target} exists. Add --overwrite to replace it.")
    decks = {target: _deck(path, args.steps) for path, target in targets.items()}
    with sync_playwright() as playwright:
        browser = _browser(playwright)
        folder.mkdir(parents=True, exist_ok=True)
        for target, html in decks.items():
            _print(browser, html, target)


def _find(name: str) -> list[Path]:
    if Path(name).expanduser().is_file():
        return [Path(name).expanduser()]
    start = name.zfill(2) if name.isdigit() else name
    lessons = sorted(notebook_folder().glob("*.ipynb"))
    if found := [path for path in lessons if path.name.startswith(start)]:
        return found
    numbers = ", ".join(path.name[:2] for path in lessons)
    raise ValueError(f"{name} is neither a notebook nor a lesson's number ({numbers})")


def _deck(path: Path, steps: bool) -> str:
    import nbformat

    from .deck import deck

    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{path} is not a notebook") from None
    return deck(notebook, path, steps)


def _browser(playwright: "Playwright") -> "Browser":
    from playwright.sync_api import Error

    programs = filter(None, map(shutil.which, ["chromium", "chromium-browser"]))
    ways = [*((path, None) for path in programs), (None, "chrome"), (None, "msedge"), (None, None)]
    for path, channel in ways:
        with suppress(Error):
            return playwright.chromium.launch(executable_path=path, channel=channel)
    raise ValueError("this command needs Chrome, Edge or Chromium, and could start none of them")


def _print(browser: "Browser", html: str, target: Path) -> None:
    mathjax = files(MATHJAX) / "static/mathjax/tex-svg-full.js"
    with browser.new_page(offline=True) as page:
        page.set_content(html)
        page.evaluate(SETTINGS)
        page.evaluate(f"() => {{{mathjax.read_text('utf-8')}\n}}")
        page.evaluate(DESCRIBE)
        notes = page.evaluate(FINISH)
        pdf = page.pdf(prefer_css_page_size=True, print_background=True, tagged=True, outline=True)
        target.write_bytes(pdf)
        print(f"{target}: {page.locator('section').count()} pages", *notes, sep="\n  ", flush=True)
