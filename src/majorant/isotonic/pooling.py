"""Pooling of adjacent violators: the weighted least squares increasing fit to sums / weights."""

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel

# For each count i of leading cells, the last block of the fit to them: its first cell, sum, weight.
Sweep = tuple[Integers, Floats, Floats]


@kernel
def sweep(sums: Floats, weights: Floats) -> Sweep:
    """The fits to all leading runs of cells, in one pass. A block's start leads to the last."""
    n = len(sums)
    starts, totals, sizes = np.empty(n + 1, np.int64), np.empty(n + 1), np.empty(n + 1)
    starts[0], totals[0], sizes[0] = 0, 0.0, 0.0
    for i in range(n):
        start, total, size = i, sums[i], weights[i]
        while start > 0 and totals[start] * size >= total * sizes[start]:
            total += totals[start]
            size += sizes[start]
            start = starts[start]
        starts[i + 1], totals[i + 1], sizes[i + 1] = start, total, size
    return starts, totals, sizes


@kernel
def blocks(swept: Sweep, cells: int) -> tuple[Integers, Floats, Floats]:
    """The fit to the first `cells`: where each of its blocks ends, and their sums and weights."""
    starts, totals, sizes = swept
    count, end = 0, cells
    while end > 0:
        count, end = count + 1, starts[end]
    ends, sums, weights = np.empty(count, np.int64), np.empty(count), np.empty(count)
    end = cells
    for j in range(count - 1, -1, -1):
        ends[j], sums[j], weights[j] = end, totals[end], sizes[end]
        end = starts[end]
    return ends, sums, weights


def isotonic(sums: Floats, weights: Floats) -> Floats:
    """The fitted value of each cell."""
    ends, totals, sizes = blocks(sweep(sums, weights), len(sums))
    return np.repeat(totals / sizes, np.diff(ends, prepend=0))


@kernel
def pool_ties(times: Floats, order: Integers, sums: Floats, weights: Floats) -> Floats:
    """Three rows: the distinct times, in the order that sorts them, and their sums and weights."""
    pooled = np.zeros((3, len(times)))
    count = 0
    for i in order:
        if count == 0 or times[i] != pooled[0, count - 1]:
            pooled[0, count] = times[i]
            count += 1
        pooled[1, count - 1] += sums[i]
        pooled[2, count - 1] += weights[i]
    return pooled[:, :count]
