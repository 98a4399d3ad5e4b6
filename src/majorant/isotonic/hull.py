"""The least concave majorant of a sequence of points."""

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel


@kernel
def concave_majorant(x: Floats, y: Floats) -> Integers:
    """Indices of the majorant's vertices. x is nondecreasing, and y increases along ties."""
    vertices = np.empty(len(x), np.int64)
    vertices[0] = 0
    top = 0
    for i in range(1, len(x)):
        while top > 0:
            a, b = vertices[top - 1], vertices[top]
            if (y[b] - y[a]) * (x[i] - x[b]) > (y[i] - y[b]) * (x[b] - x[a]):
                break
            top -= 1
        top += 1
        vertices[top] = i
    return vertices[: top + 1]
