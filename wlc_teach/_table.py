"""A smooth function on [0, 1], tabulated as many short parabolas that are quick to evaluate."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev

from ._inputs import Array, Floats

DEGREE = 80  # of the Chebyshev interpolant, which sets how often the slow function is called
PIECES = 16384  # a power of two, so that a piece's number can be read from a float's bits
BLOCK = 32000  # points at a time: few enough that the temporaries stay in the processor's cache


class Table:
    """Calls `function` at DEGREE + 1 points, then stands in for it. Exact at 0."""

    def __init__(self, function: Callable[[float], float]) -> None:
        nodes = (1 + np.polynomial.chebyshev.chebpts2(DEGREE + 1)) / 2
        known = [function(node) for node in nodes]
        smooth = Chebyshev.fit(nodes, known, DEGREE, domain=[0, 1])

        # Piece k is the parabola through its middle, k / PIECES, and its two ends, in powers of t.
        values = smooth(np.arange(-1, 2 * PIECES + 2) / (2 * PIECES))
        values[1], values[-2] = known[0], known[-1]
        left, middle, right = values[:-1:2], values[1::2], values[2::2]
        t = np.arange(PIECES + 1) / PIECES
        slope, bend = (right - left) * PIECES, 2 * (left - 2 * middle + right) * PIECES**2
        self.constant = middle - t * (slope - bend * t)
        self.linear = slope - 2 * bend * t
        self.square = bend

    def __call__(self, t: Array) -> Array:
        # This is round(t * PIECES), only quicker: floats near 2**52 / PIECES are 1 / PIECES apart,
        # so the sum's last bits count pieces. NaN gives some integer, which "clip" makes harmless.
        piece = (t + 2**52 / PIECES).view(np.int64)
        piece &= 2 * PIECES - 1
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
