"""Run the lessons and save their outputs, ready to commit: `python run.py refresh [01 02 ...]`."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"

# How a lesson looks in slide mode. jupyterlab-deck reads this from each notebook's metadata.
SLIDE_STYLE = {
    "--jp-content-font-size1": "25px",
    "--jp-content-font-size3": "30px",
    "--jp-content-font-size4": "35px",
    "--jp-content-font-size5": "44px",
    "--jp-content-line-height": "1.4",
    "--jp-code-font-size": "20px",
    "--jp-widgets-font-size": "22px",
    "--jp-widgets-inline-height": "34px",
    "--jp-widgets-inline-width-tiny": "130px",
    # Cells off the slide have no height. Were they hidden too, the keyboard focus would be lost.
    "& .jp-Cell": {"padding": "0 24px", "box-shadow": "none !important", "visibility": "visible"},
    # The empty page that JupyterLab adds below a notebook would let a slide scroll out of view.
    "& .jp-WindowedPanel-outer::after": {"display": "none !important"},
    "& .jp-Collapser, & .jp-collapseHeadingButton": {"display": "none !important"},
    "& [data-jpf-cell-tags*='hide-input'] .jp-Cell-inputWrapper": {"display": "none"},
    "& .jp-RenderedHTMLCommon table": {"font-size": "22px"},
    "& mjx-container:not([display])": {"display": "inline-block"},  # no line break in a formula
    "& .jp-RenderedImage img, & .widget-image": {"width": "1080px !important"},
}
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    "@deathbeds/jupyterlab-fonts": {"styles": {":root": {"&.jp-Deck": SLIDE_STYLE}}},
}


def refresh(path):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            # A saved widget reopens as "model not found". The picture beside it stays.
            output.get("data", {}).pop(WIDGET, None)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for prefix in sys.argv[1:] or [""]:
        paths = sorted(NOTEBOOKS.glob(f"{prefix}*.ipynb"))
        if not paths:
            sys.exit(f"No lesson's name starts with {prefix}")
        for path in paths:
            start = time.perf_counter()
            refresh(path)
            print(f"{path.name}: {time.perf_counter() - start:.1f} s")
