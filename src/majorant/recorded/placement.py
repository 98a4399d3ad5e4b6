"""The fixed rule that places tied values in their cell: k of them at ½, 1½, … k − ½ parts in k."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel


@kernel
def _fill_fractions(rows: Floats, fractions: Floats) -> None:
    count, n = rows.shape
    for row in range(count):
        start = 0
        for stop in range(1, n + 1):
            if stop == n or rows[row, stop] != rows[row, start]:
                for i in range(start, stop):
                    fractions[row, i] = (i - start + 0.5) / (stop - start)
                start = stop


def even_fractions(cells: Floats) -> Floats:
    """How far into its cell each value goes. Values of one cell are adjacent and equal in `cells`,
    which is one sample, or has a row for each.

    >>> even_fractions(np.array([1.0, 1, 2]))
    array([0.25, 0.75, 0.5 ])
    """
    rows = np.ascontiguousarray(np.atleast_2d(cells), dtype=float)
    fractions = np.empty(rows.shape)
    _fill_fractions(rows, fractions)
    return fractions.reshape(cells.shape)
