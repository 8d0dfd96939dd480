"""Run the lessons and save their outputs, ready to commit: `python run.py refresh [01 02 ...]`."""

import io
import os
import sys
import time
from base64 import b64decode, b64encode
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from wlc_teach.explore._png import png

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"


def scaled(pixels):
    """A length that is so many pixels at 1280x720, and grows and shrinks with the window."""
    return f"calc({pixels} * var(--wlc-pixel))"


# How a lesson looks in slide mode. jupyterlab-deck reads this from each notebook's metadata.
SLIDE_STYLE = {
    "--wlc-pixel": "min(100vw / 1280, 100vh / 720)",
    "--jp-notebook-max-width": "94vw",  # Notebook 7 stops at 1200 px
    "--jp-content-font-size1": scaled(25),
    "--jp-content-font-size3": scaled(30),
    "--jp-content-font-size4": scaled(35),
    "--jp-content-font-size5": scaled(44),
    "--jp-content-line-height": "1.4",
    "--jp-code-font-size": scaled(20),
    "--wlc-tweezers-type": scaled(20),
    "--jp-widgets-font-size": scaled(22),
    "--jp-widgets-inline-height": scaled(34),
    "--jp-widgets-inline-width-tiny": scaled(130),
    "--jp-widgets-inline-width-short": scaled(148),
    "--jp-widgets-slider-handle-size": scaled(16),
    "--jp-widgets-slider-track-thickness": scaled(4),
    # Cells off the slide have no height. Were they hidden too, the keyboard focus would be lost.
    "& .jp-Cell": {
        "padding": f"0 calc(45vw - {scaled(552)})",  # the deck's sheet is 90vw wide
        "box-shadow": "none !important",
        "visibility": "visible",
    },
    # The empty page that JupyterLab adds below a notebook would let a slide scroll out of view.
    "& .jp-WindowedPanel-outer::after": {"display": "none !important"},
    "& .jp-Collapser, & .jp-collapseHeadingButton, & .wlc-hint": {"display": "none !important"},
    "& [data-jpf-cell-tags*='hide-input'] .jp-Cell-inputWrapper": {"display": "none"},
    "& .jp-RenderedHTMLCommon table": {"font-size": scaled(22)},
    # No line break inside a formula, nor between it and a comma: 2060 is the word joiner.
    "& mjx-container:not([display])": {"display": "inline", "white-space": "nowrap"},
    "& mjx-container:not([display])::after": {"content": r'"\2060"'},
    "& mjx-container:not([display]) *, & mjx-break::after": {"white-space": "nowrap !important"},
    "& .widget-hslider": {"width": f"{scaled(640)} !important"},
    "& .jp-RenderedImage img, & .widget-image": {"width": f"{scaled(1080)} !important"},
    "& .wlc-tweezers": {"max-width": scaled(1080)},
}
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    "@deathbeds/jupyterlab-fonts": {"styles": {":root": {"&.jp-Deck": SLIDE_STYLE}}},
}


def decoded(text):
    return Image.open(io.BytesIO(b64decode(text)))


def refresh(path):
    os.environ["WLC_TEACH_CURVES"] = "simulated"  # the measured curves are not ours to commit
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
            data = output.get("data", {})
            data.pop(WIDGET, None)
            if "image/png" in data and (picture := decoded(data["image/png"])).mode != "P":
                data["image/png"] = b64encode(png(picture)).decode()
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for prefix in sys.argv[1:] or [""]:
        patterns = [f"{prefix}*.ipynb", f"projects/{prefix}*.ipynb"]
        paths = sorted(path for pattern in patterns for path in NOTEBOOKS.glob(pattern))
        if not paths:
            sys.exit(f"No lesson's name starts with {prefix}")
        for path in paths:
            start = time.perf_counter()
            refresh(path)
            print(f"{path.name}: {time.perf_counter() - start:.1f} s")
