"""A smooth function on [0, 1], tabulated as many short cubics so that it is quick to evaluate."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev

from ._inputs import Array, Floats

DEGREE = 80  # of the Chebyshev interpolant, which sets how often the slow function is called
PIECES = 2048  # a power of two, so that scaling by it is exact
BLOCK = 8192  # points at a time: few enough that the temporaries stay in the processor's cache


class Table:
    """Calls `function` at DEGREE + 1 points, then stands in for it. Exact at 0 and at 1."""

    def __init__(self, function: Callable[[float], float]) -> None:
        nodes = (1 + np.polynomial.chebyshev.chebpts2(DEGREE + 1)) / 2
        known = [function(node) for node in nodes]
        smooth = Chebyshev.fit(nodes, known, DEGREE, domain=[0, 1])

        within = np.array([0, 0.25, 0.75, 1])
        values = smooth((np.arange(PIECES) + within[:, None]) / PIECES)
        values[0, 0] = known[0]
        powers = within[1:, None] ** np.arange(1, 4)
        cubics = np.vstack([values[0], np.linalg.solve(powers, values[1:] - values[0])])
        # One more piece, a constant, serves the argument 1.
        self.cubics = np.column_stack([cubics, [known[-1], 0, 0, 0]])

    def __call__(self, t: Array) -> Array:
        t = t * PIECES
        start = np.floor(t)
        t -= start
        piece = start.astype(np.intp)  # NaN becomes some integer; "clip" makes that harmless
        result = self.cubics[3].take(piece, mode="clip")
        for coefficient in self.cubics[2::-1]:
            result *= t
            result += coefficient.take(piece, mode="clip")
        return result


def blockwise(function: Callable[[Array], Array], x: Array) -> Floats:
    """function(x) for an array of any shape, one block at a time. A 0-d array gives a float."""
    flat = x.ravel()
    result = np.empty_like(flat)
    with np.errstate(all="ignore"):  # infinities and NaN are answers here, not accidents
        for start in range(0, flat.size, BLOCK):
            result[start : start + BLOCK] = function(flat[start : start + BLOCK])
    return result.reshape(x.shape) if x.ndim else float(result[0])
