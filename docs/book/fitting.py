"""A reader's own points are fitted in the page. The lesson's cells were run on stand-ins."""

import ast
import json
from collections.abc import Callable, Iterator
from html import escape

import numpy as np
from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode
from numpy.polynomial import Chebyshev
from scipy.special import ndtr, stdtrit

import wlc_teach as wlc

DEGREE = 60  # of each table; enough for nine digits
STAND_IN = (
    '<p class="wlc-stand-in">The book cannot run this cell again, so it always shows stand-in '
    'points of another molecule. <a href="#your-fit">Your own fit</a> is under the tweezers.</p>'
)


def tables() -> dict[str, list[float]]:
    """The smooth functions from which `static/fit.js` has the exact relation and Student's t."""

    def series(function: Callable[..., np.ndarray]) -> list[float]:
        return [float(c) for c in Chebyshev.interpolate(function, DEGREE, domain=[0, 1]).coef]

    return {
        "stretch": series(lambda w: wlc.stretch(w**-2 - 1) / (1 - w**2)),
        "force": series(lambda s: wlc.force(s) * (1 - s) ** 2 / s),
        "student": series(lambda x: stdtrit(2 / x, ndtr(1.96)) / 1.96),
    }


def view(anchored: bool = True) -> str:
    """The HTML that goes straight after tweezers that keep a record. `fit-view.js` fills it."""
    anchor = 'id="your-fit" ' if anchored else ""
    return (
        f'<div {anchor}class="wlc-fit" data-tables="{escape(json.dumps(tables()))}">'
        '<p role="status"></p><div></div><p class="wlc-caveat"></p></div>'
    )


def on_stand_ins(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """The code cells that use the tweezers' `record()`, or anything computed from it."""
    derived: set[str] = set()
    for cell in cells:
        if cell.cell_type != "code":
            continue
        used = False
        for statement in ast.parse(TransformerManager().transform_cell(cell.source)).body:
            read, bound = _names(statement)
            if read & derived or ".record()" in ast.unparse(statement):
                derived, used = derived | bound, True
            else:
                derived -= bound
        if used:
            yield cell


def _names(statement: ast.stmt) -> tuple[set[str], set[str]]:
    """The lesson's names that a statement reads, and those that it binds."""
    nodes = list(ast.walk(statement))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    read = {name.id for name in names if isinstance(name.ctx, ast.Load)}
    bound = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    read -= {node.arg for node in nodes if isinstance(node, ast.arg)}
    if isinstance(statement, ast.FunctionDef):
        return read - bound, {statement.name}
    if isinstance(statement, ast.For):
        return read - bound, bound
    return read, bound
