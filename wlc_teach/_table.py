"""A smooth function on [0, 1], tabulated as many short parabolas that are quick to evaluate."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev

from ._inputs import Array, Floats

DEGREE = 80  # of the Chebyshev interpolant, which sets how often the slow function is called
PIECES = 16384  # a power of two, so that scaling by it is exact
BLOCK = 16000  # points at a time: few enough that the temporaries stay in the processor's cache


class Table:
    """Calls `function` at DEGREE + 1 points, then stands in for it. Exact at 0 and at 1."""

    def __init__(self, function: Callable[[float], float]) -> None:
        nodes = (1 + np.polynomial.chebyshev.chebpts2(DEGREE + 1)) / 2
        known = [function(node) for node in nodes]
        smooth = Chebyshev.fit(nodes, known, DEGREE, domain=[0, 1])

        # Each piece is the parabola through its ends and its middle, in powers of t itself.
        values = smooth(np.linspace(0, 1, 2 * PIECES + 1))
        values[0], values[-1] = known[0], known[-1]
        left, middle, right = values[:-1:2], values[1::2], values[2::2]
        start, end = np.arange(PIECES) / PIECES, np.arange(1, PIECES + 1) / PIECES
        slope, bend = (right - left) * PIECES, 2 * (left - 2 * middle + right) * PIECES**2
        # One more piece, a constant, serves the argument 1.
        self.constant = np.append(left - start * (slope - bend * end), known[-1])
        self.linear = np.append(slope - bend * (start + end), 0)
        self.square = np.append(bend, 0)

    def __call__(self, t: Array) -> Array:
        piece = (t * PIECES).astype(np.intp)  # NaN becomes some integer; "clip" makes that harmless
        result = self.square.take(piece, mode="clip")
        result *= t
        result += self.linear.take(piece, mode="clip")
        result *= t
        result += self.constant.take(piece, mode="clip")
        return result


def blockwise(function: Callable[[Array, Array], object], x: Array) -> Floats:
    """Let function(block, out) fill an array shaped like x. A 0-d array gives a float."""
    flat = x.ravel()
    result = np.empty_like(flat)
    with np.errstate(all="ignore"):  # infinities and NaN are answers here, not accidents
        for start in range(0, flat.size, BLOCK):
            function(flat[start : start + BLOCK], result[start : start + BLOCK])
    return result.reshape(x.shape) if x.ndim else float(result[0])
