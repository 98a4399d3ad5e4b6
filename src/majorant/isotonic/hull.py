"""The least concave majorant of a sequence of points."""

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel


@kernel
def _thin(x: Floats, y: Floats, vertices: Integers) -> int:
    """Keep, at the front, the points above their neighbours' chord. About half go."""
    kept, b = 1, vertices[1]
    xb, yb = x[b], y[b]
    run, rise = xb - x[0], yb - y[0]
    for j in range(2, len(vertices)):
        c = np.uint64(vertices[j])
        next_run, next_rise = x[c] - xb, y[c] - yb
        vertices[np.uint64(kept)] = b
        kept += rise * next_run > next_rise * run
        b, xb, yb, run, rise = np.int64(c), x[c], y[c], next_run, next_rise
    vertices[kept] = b
    return kept + 1


@kernel
def concave_majorant(x: Floats, y: Floats) -> Integers:
    """Indices of the majorant's vertices. x is nondecreasing, and y increases along ties."""
    vertices = np.empty(len(x), np.int64)
    for i in range(len(x)):
        vertices[i] = i
    count, before = len(x), 2 * len(x)
    # The branch of the scan below is unpredictable, so the points are thinned while that pays.
    while 8 < count < 0.8 * before:
        count, before = _thin(x, y, vertices[:count]), count
    top = 0
    for j in range(1, count):
        i = vertices[j]
        while top > 0:
            a, b = vertices[top - 1], vertices[top]
            if (y[b] - y[a]) * (x[i] - x[b]) > (y[i] - y[b]) * (x[b] - x[a]):
                break
            top -= 1
        top += 1
        vertices[top] = i
    return vertices[: top + 1]
