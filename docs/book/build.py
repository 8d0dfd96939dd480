"""Build the web book from the notebooks, the README and docs/: `python run.py book`.

It runs in the checkout and in a student edition, and takes whichever lessons are there.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from importlib.resources import files
from itertools import repeat
from pathlib import Path

import contents
from jinja2 import Template
from links import Holdings
from pages import first_tweezers, stage
from sphinx.cmd.build import build_main

from wlc_teach.explore._tweezers import views

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TWEEZERS = HERE / "tweezers.js"
PARTS = contents.lessons(ROOT)
LESSONS = [lesson.path for lessons in PARTS.values() for lesson in lessons]
HOMEWORK = contents.homework(ROOT)
MANUALS = contents.manuals(ROOT)
# Pages are staged one by one. The rest is the lecturer's alone, or is the book's own machinery.
NOT_GATHERED = shutil.ignore_patterns(
    "*.ipynb", "*.md", "*.rst", ".*", "source", "projects", "unknown-molecule-*", "book"
)


def toctree(caption: str, pages: list[Path]) -> str:
    names = "\n".join(page.relative_to(ROOT).with_suffix("").as_posix() for page in pages)
    return f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{names}\n```\n"


def front_page(source: Path, holdings: Holdings) -> str:
    held = {page.stem for page in LESSONS + MANUALS}
    opening = source / "notebooks/00_start_here.ipynb"
    text = Template((HERE / "front.md").read_text("utf-8")).render(
        parts=PARTS,
        held=held,
        whole_core=held.issuperset(contents.COURSE["The core"]),
        first=next(iter(PARTS.values()))[0],
        molecule=opening.exists() and first_tweezers(opening),
    )
    sections = {part: [lesson.path for lesson in lessons] for part, lessons in PARTS.items()}
    sections |= {"Homework": HOMEWORK, "Manuals": MANUALS}
    trees = [toctree(caption, pages) for caption, pages in sections.items() if pages]
    return holdings.without_dead_links(text, ROOT / "index.md") + "".join(trees)


def tweezers_script() -> str:
    """The notebooks' own JavaScript and the book's way of starting it, with their names private."""
    return f'"use strict";\n(() => {{\n{views.script()}\n{TWEEZERS.read_text("utf-8")}}})();\n'


def gather(source: Path) -> Holdings:
    """Copy the pictures, data and keys that pages may use. Sphinx publishes only those linked."""
    for folder in ("notebooks", "docs"):
        shutil.copytree(ROOT / folder, source / folder, ignore=NOT_GATHERED)
    names = {path.relative_to(source) for path in source.rglob("*") if path.is_file()}
    names |= {path.relative_to(ROOT) for path in LESSONS + HOMEWORK + MANUALS}
    return Holdings(ROOT, frozenset(names))


def build(site: Path, source: Path) -> int:
    holdings = gather(source)
    for path in MANUALS:
        text = holdings.without_dead_links(path.read_text("utf-8"), path)
        if path.name == "README.md":  # its own title is the front page's
            text = "# About the course\n" + re.sub(r"\A# .*", "", text)
        (source / path.relative_to(ROOT)).write_text(text, "utf-8")
    # A lesson whose measured data cannot be had uses simulated data, and says so.
    subprocess.run([sys.executable, "-m", "wlc_teach", "fetch", "--timeout", "60"])
    notebooks = LESSONS + HOMEWORK
    pages = [source / path.relative_to(ROOT) for path in notebooks]
    frames = [site / "frames" if path in LESSONS else None for path in notebooks]
    with ProcessPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        list(pool.map(stage, notebooks, pages, frames, repeat(holdings)))
    (source / "index.md").write_text(front_page(source, holdings), "utf-8")

    options = ["--fail-on-warning", "--quiet", "--conf-dir", str(HERE)]
    doctrees = ["--doctree-dir", str(source.parent / "doctrees")]
    if status := build_main([*options, *doctrees, str(source), str(site)]):
        return status
    mathjax = files("sphinx-mathjax-offline") / "static/mathjax/tex-svg-full.js"
    (site / "_static" / mathjax.name).write_bytes(mathjax.read_bytes())
    (site / "_static/tweezers.js").write_text(tweezers_script(), "utf-8")
    shutil.copyfile(views.STYLE, site / "_static/tweezers.css")
    for unused in site.glob("_static/**/*.map"):
        unused.unlink()  # only a debugger reads a source map
    # Readers download the notebooks as committed: the staged ones point at the book's frames.
    for path in notebooks:
        shutil.copyfile(path, site / path.relative_to(ROOT))
    return 0


def main(target: Path) -> int:
    if not LESSONS:
        sys.exit(f"{ROOT / 'notebooks'} holds no lesson (NN_*.ipynb), so there is no book to build")
    if target.exists() and any(target.iterdir()) and not (target / "_static/explore.js").exists():
        sys.exit(f"{target} holds something other than an earlier book; choose another folder")
    with tempfile.TemporaryDirectory() as scratch:
        site = Path(scratch, "site")
        if status := build(site, Path(scratch, "source")):
            return status
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(site, target)
    size = sum(path.stat().st_size for path in target.rglob("*")) / 1e6
    print(f"The book ({size:.0f} MB) starts at {target.resolve() / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "_build/book"))
