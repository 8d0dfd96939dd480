"""The tweezers for each kind of viewer: a widget, the book's HTML, a still, and words."""

import json
import os
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any
from uuid import uuid4

import ipywidgets as widgets
import traitlets

from .._frames import FRAMES_VARIABLE
from .._live import WIDGET
from .record import Point, Record
from .still import WIDTH, still

HERE = Path(__file__).parent
# They are joined into one script, since a page that is opened from disk cannot import modules.
SAMPLING = ("chain", "experiment", "motion", "instrument")
DRAWING = ("sheet", "scene", "graph", "controls", "panel")
NOTEBOOK = ("log", "notebook")
STYLE = HERE / "tweezers.css"
WAKE = "A still picture. Run all cells to wake the molecule."
NO_SCRIPT = "This is a still picture, because the page could not run its JavaScript."
NO_WIDGET = (
    "This is a still picture, because the page has not loaded the live molecule. If it stays, "
    "install anywidget where JupyterLab itself is installed, and reload the page."
)
NO_PACKAGE = "A still picture, because this kernel lacks anywidget: run %pip install anywidget"


def script(names: Sequence[str] = SAMPLING + DRAWING) -> str:
    """The JavaScript that defines `Panel`, and all that it needs."""
    return "\n".join((HERE / f"{name}.js").read_text("utf-8") for name in names)


def bundle(options: dict[str, Any], record: Record | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The views by MIME type, and the still's metadata. A viewer shows the first that it can."""
    alt = _alt(options)
    kept = record and {"name": record.path.name, "header": record.header}
    options = options | {"alt": alt, "record": kept}
    views: dict[str, Any] = {"text/plain": alt}
    if os.environ.get(FRAMES_VARIABLE):
        views["text/html"] = (
            f'<div class="wlc-tweezers-box" data-options="{escape(json.dumps(options))}">'
            f"{_fallback(options, NO_SCRIPT)}</div>"
        )
    elif live := _widget(options, record):
        fallback = widgets.HTML(_fallback(options, NO_WIDGET), layout={"margin": "0"})
        box = widgets.VBox([fallback, live]).add_class("wlc-tweezers-box")
        views[WIDGET] = {"model_id": box.model_id, "version_major": 2, "version_minor": 0}
        views["image/png"] = still(options, WAKE)
    else:
        views["image/png"] = still(options, NO_PACKAGE)
    return views, {"alt": alt, "width": WIDTH}


def _alt(options: dict[str, Any]) -> str:
    if options["hidden"]:
        return (
            "A simulated molecule of unknown length and stiffness is pulled by a bead. Beside it "
            "is a graph of force against mean extension, for the points that you record."
        )
    pull = "pulled with a set force" if options["mode"] == "force" else "held in a laser trap"
    return (
        f"A simulated molecule, {options['L0']:g} nm long, runs from a fixed point to a bead that "
        f"is {pull}. Beside it is a graph of force against mean extension, which is almost flat "
        "at first and very steep near the full length."
    )


def _fallback(options: dict[str, Any], reason: str) -> str:
    address = f"data:image/png;base64,{b64encode(still(options, '')).decode()}"
    return (
        f'<div class="wlc-tweezers-still"><img src="{address}" alt="{escape(options["alt"])}" '
        f'style="width: {WIDTH}px; max-width: 100%"><p>{reason}</p></div>'
    )


def _widget(options: dict[str, Any], record: Record | None) -> widgets.DOMWidget | None:
    try:
        from anywidget import AnyWidget
    except ImportError:  # the package was updated without its dependencies
        return None

    class Live(AnyWidget):
        _esm = script(SAMPLING + DRAWING + NOTEBOOK)
        _css = STYLE.read_text("utf-8")
        options = traitlets.Dict().tag(sync=True)
        log = traitlets.Dict().tag(sync=True)

    if record is None:
        return Live(options=options)
    options = options | {"record": options["record"] | {"key": str(record.path)}}
    live = Live(options=options, log=_log(record))

    def answer(_widget: Live, question: dict[str, Any], _buffers: object) -> None:
        live.log = _log(record, question["held"], afresh=question["afresh"])

    live.on_msg(answer)
    return live


def _log(record: Record, held: Sequence[Point] = (), *, afresh: bool = False) -> dict[str, Any]:
    """Add the points that the page holds. Tell it all that the file has, or else what is wrong."""
    log: dict[str, Any] = {"id": uuid4().hex}  # the page hears only of a log that has changed
    try:
        if afresh and (old := record.set_aside()):
            log |= {"aside": old.name, "points": []}
        record.add(held)
        log["points"] = record.read()
    except ValueError as error:  # JupyterLab would only log it
        log["problem"] = str(error)
    except OSError as error:
        log["problem"] = (
            f"{record.path.name}: {error.strerror}. If a spreadsheet has it open, close it there."
        )
    return log
