"""Turn a notebook into a page of the book."""

import os
import re
from html import escape
from pathlib import Path

import nbformat
from answers import form
from contents import title
from links import Holdings
from nbclient import NotebookClient
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from pictures import ALT

from wlc_teach.explore._frames import FRAMES_VARIABLE
from wlc_teach.explore._live import WIDGET

HERE = Path(__file__).resolve().parent
PRELUDE = f"import sys; sys.path.append({str(HERE)!r})\n%load_ext pictures"


def stage(path: Path, target: Path, frames: Path | None, holdings: Holdings) -> None:
    """Write the page for a notebook. A lesson is run on the way, and draws into `frames`."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [cell for cell in notebook.cells if "installed" not in _tags(cell)]
    if frames:
        notebook.cells.insert(0, new_code_cell(PRELUDE))
        variables = {FRAMES_VARIABLE: str(frames / path.stem), "OPENBLAS_NUM_THREADS": "1"}
        client = NotebookClient(notebook, kernel_name="python3", coalesce_streams=True)
        client.execute(env=os.environ | variables, cwd=target.parent)
        del notebook.cells[0]
    notebook.metadata.pop("widgets", None)  # or the page would fetch the widget library
    if not title(path):
        notebook.cells.insert(0, new_markdown_cell(f"# {path.stem}"))
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = holdings.without_dead_links(_with_attachments(cell), path)
        elif "exercise" in _tags(cell):
            _exercise(cell, path.name)
        _pictures(cell)
    _anchor_tweezers(notebook)
    link = f'<a class="wlc-download" href="{path.name}" download>Download this notebook</a>'
    notebook.cells.insert(1, new_markdown_cell(link))
    # Sphinx colours the code by this, and warns of a notebook that lacks it.
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, target)


def first_tweezers(page: Path) -> str:
    """The HTML of a staged lesson's first tweezers, for the front page."""
    cells = nbformat.read(page, as_version=4).cells
    views = [
        out.get("data", {}).get("text/html", "") for c in cells for out in c.get("outputs", [])
    ]
    return next((view for view in views if "wlc-tweezers-box" in view), "")


def _anchor_tweezers(notebook: NotebookNode) -> None:
    """Let a link to #tweezers land on the first of them."""
    for number, cell in enumerate(notebook.cells):
        if "wlc-tweezers-box" in str(cell.get("outputs")):
            notebook.cells.insert(number, new_markdown_cell('<div id="tweezers"></div>'))
            return


def _tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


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


def _exercise(cell: NotebookNode, notebook: str) -> None:
    """A box for each answer that the page can judge; for the others, the way to the notebook."""
    forms = [form(name) for name in re.findall(r'check\(\s*"([^"]+)"', cell.source)]
    html = "".join(filter(None, forms))
    if all(forms) and len(forms) == cell.source.count("check("):  # a lecturer's own has no name
        cell.metadata.tags = [*_tags(cell), "remove-input"]
    else:
        link = f'<a href="{notebook}" download>{notebook}</a>'
        html = f'<p class="wlc-open">To have this checked, open {link} in JupyterLab.</p>{html}'
    cell.outputs = [new_output("display_data", {"text/html": html})]
