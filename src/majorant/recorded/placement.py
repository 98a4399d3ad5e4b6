"""The fixed rule that places tied values in their rounding interval.

If k values share one, they go to ½, 1½, … k − ½ parts in k of its width.
"""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel


def even_fractions(labels: Floats) -> Floats:
    """Return how far into its rounding interval each value goes, as a share of the width.

    `labels` is one sample, or has a row for each. Values that share a rounding interval must be
    adjacent in it, and have equal labels.

    >>> even_fractions(np.array([1.0, 1, 2]))
    array([0.25, 0.75, 0.5 ])
    """
    rows = np.ascontiguousarray(np.atleast_2d(labels), dtype=float)
    fractions = np.empty(rows.shape)
    _fill_fractions(rows, fractions)
    return fractions.reshape(labels.shape)


@kernel
def _fill_fractions(rows: Floats, fractions: Floats) -> None:
    """Write (i + ½) / k for the i-th of each run of k equal labels, counting from 0."""
    count, n = rows.shape
    for row in range(count):
        start = 0
        for stop in range(1, n + 1):
            if stop == n or rows[row, stop] != rows[row, start]:
                for i in range(start, stop):
                    fractions[row, i] = (i - start + 0.5) / (stop - start)
                start = stop
