"""Turn a notebook into a page of the book."""

import json
import os
from html import escape
from pathlib import Path

import boxes
import fitting
import named
import nbformat
from contents import title
from links import Holdings
from nbclient import NotebookClient
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from pictures import ALT

from wlc_teach.explore._frames import FRAMES_VARIABLE, NAMED_VARIABLE
from wlc_teach.explore._live import WIDGET

HERE = Path(__file__).resolve().parent
PRELUDE = f"import sys; sys.path.append({str(HERE)!r})\n%load_ext pictures"
TWEEZERS = '<div class="wlc-tweezers-box"'
RECORDING = escape('"record": {')  # in the options of tweezers that keep a record


def stage(path: Path, target: Path, frames: Path | None, holdings: Holdings) -> None:
    """Write the page for a notebook. A lesson is run on the way, and draws into `frames`."""
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if "installed" not in _tags(cell)]
    if frames:
        _run(cells, target.parent, frames / path.stem)
    for index, cell in enumerate(cells):
        if cell.cell_type == "markdown":
            cell.source = holdings.without_dead_links(_with_attachments(cell), path)
        elif "exercise" in _tags(cell):
            boxes.show(cells, index, path.name)
        _pictures(cell)
        _tables(cell)
    if frames:
        _tweezers(cells)
    if not title(path):
        cells.insert(0, new_markdown_cell(f"# {path.stem}"))
    link = f'<a class="wlc-download" href="{escape(path.name)}" download>Download this notebook</a>'
    cells.insert(1, new_markdown_cell(link))
    notebook.cells = cells
    notebook.metadata.pop("widgets", None)  # or the page would fetch the widget library
    # Sphinx colours the code by this, and warns of a notebook that lacks it.
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, target)


def first_tweezers(page: Path) -> str:
    """The HTML of a staged lesson's first tweezers, for the front page."""
    views = _views(nbformat.read(page, as_version=4).cells)
    return next((data["text/html"] for data in views if TWEEZERS in data["text/html"]), "")


def _run(cells: list[NotebookNode], folder: Path, frames: Path) -> None:
    """Fill in the cells' outputs. Each exploration is first told which numbers the text names."""
    notebook = nbformat.v4.new_notebook()
    notebook.cells.append(new_code_cell(PRELUDE))
    for index, cell in enumerate(cells):
        if cell.cell_type == "code":
            if "explore(" in cell.source:
                numbers = json.dumps(named.near(cells, index))
                notebook.cells.append(new_code_cell(f"%env {NAMED_VARIABLE}={numbers}"))
            notebook.cells.append(cell)
    variables = {FRAMES_VARIABLE: str(frames), "OPENBLAS_NUM_THREADS": "1"}
    client = NotebookClient(notebook, kernel_name="python3", coalesce_streams=True)
    client.execute(env=os.environ | variables, cwd=folder)


def _tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def _views(cells: list[NotebookNode]) -> list[NotebookNode]:
    """The bundle of each output that has HTML."""
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return [output.data for output in outputs if "text/html" in output.get("data", {})]


def _with_attachments(cell: NotebookNode) -> str:
    """The cell's text, with each picture that was pasted into it written in place."""
    text = cell.source
    for name, bundle in cell.pop("attachments", {}).items():
        kind, content = next(iter(bundle.items()))
        text = text.replace(f"attachment:{name}", f"data:{kind};base64,{content.strip()}")
    return text


def _pictures(cell: NotebookNode) -> None:
    alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        data.pop(WIDGET, None)
        if ALT in data.get("text/html", ""):
            output.data = {"text/html": data["text/html"].replace(ALT, escape(alt))}


def _tables(cell: NotebookNode) -> None:
    """What is printed on several lines may be in columns, so the style keeps it from wrapping."""
    if any("\n" in output.get("text", "").strip() for output in cell.get("outputs", [])):
        cell.metadata.tags = [*_tags(cell), "lines"]


def _tweezers(cells: list[NotebookNode]) -> None:
    """Put a fit under tweezers that keep a record, and label the results from stand-ins."""
    recording = [data for data in _views(cells) if RECORDING in data["text/html"]]
    for data in recording:
        first = data is recording[0]
        anchor = '<div id="tweezers"></div>' if first else ""
        data["text/html"] = anchor + data["text/html"] + fitting.view(first)
    if recording:
        for cell in fitting.on_stand_ins(cells):
            if cell.outputs and "exercise" not in _tags(cell):
                cell.outputs.insert(0, new_output("display_data", {"text/html": fitting.STAND_IN}))
