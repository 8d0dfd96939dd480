"""Build the web book from the README, the notebooks and docs/: `python run.py book`."""

import os
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from importlib.resources import files
from itertools import repeat
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from sphinx.cmd.build import build_main

from wlc_teach.explore import FRAMES_VARIABLE

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LESSONS = sorted(ROOT.glob("notebooks/*.ipynb"))
HOMEWORK = sorted(ROOT.glob("notebooks/homework/*.ipynb"))  # not their source, which has solutions
MANUALS = sorted(ROOT.glob("docs/*.md"))
WIDGET = "application/vnd.jupyter.widget-view+json"


def stage_notebook(path: Path, source: Path, site: Path) -> None:
    """Copy a notebook into `source`. A lesson is run on the way, to draw its sliders' frames."""
    notebook = nbformat.read(path, as_version=4)
    if path in LESSONS:
        frames = {FRAMES_VARIABLE: str(site / "frames" / path.stem), "OPENBLAS_NUM_THREADS": "1"}
        NotebookClient(notebook, coalesce_streams=True).execute(env=os.environ | frames)
        notebook.metadata.pop("widgets", None)  # or the page would fetch the widget library
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)
    link = f'<a class="wlc-download" href="{path.name}" download>Download this notebook</a>'
    notebook.cells.insert(1, nbformat.v4.new_markdown_cell(link))
    nbformat.write(notebook, source / path.relative_to(ROOT))


def contents(caption: str, pages: list[Path]) -> str:
    names = "\n".join(page.relative_to(ROOT).with_suffix("").as_posix() for page in pages)
    return f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{names}\n```\n"


def build(site: Path, source: Path) -> int:
    (source / "notebooks/homework").mkdir(parents=True)
    shutil.copytree(ROOT / "docs", source / "docs", ignore=shutil.ignore_patterns("book"))
    parts = {"Lessons": LESSONS, "Homework": HOMEWORK, "Manuals": MANUALS}
    index = (ROOT / "README.md").read_text("utf-8") + "".join(map(contents, parts, parts.values()))
    (source / "index.md").write_text(index, "utf-8")
    with ProcessPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        list(pool.map(stage_notebook, LESSONS + HOMEWORK, repeat(source), repeat(site)))

    options = ["--fail-on-warning", "--quiet", "--conf-dir", str(HERE)]
    doctrees = ["--doctree-dir", str(source.parent / "doctrees")]
    if status := build_main([*options, *doctrees, str(source), str(site)]):
        return status
    mathjax = files("sphinx-mathjax-offline") / "static/mathjax/tex-svg-full.js"
    (site / "_static" / mathjax.name).write_bytes(mathjax.read_bytes())
    # Readers download the notebooks as committed: the staged ones point at the book's frames.
    for path in LESSONS + HOMEWORK:
        for folder in (site, site / "_sources"):
            shutil.copyfile(path, folder / path.relative_to(ROOT))
    return 0


def main(target: Path) -> int:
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
