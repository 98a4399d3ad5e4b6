"""Isotonic regression: the weighted least squares increasing fit to the means sums / weights.

A *group* is one entry of `sums` and `weights`. A *block* is a run of groups with one fitted value.
"""

from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel


class PrefixFits(NamedTuple):
    """Entry i describes the last block of the fit to the first i groups alone.

    That block begins at group starts[i]. So the block before it is entry starts[i], and so on back
    to entry 0, which is empty.
    """

    starts: Integers
    sums: Floats
    weights: Floats


class Blocks(NamedTuple):
    """Block j ends before group ends[j], and its fitted value is sums[j] / weights[j]."""

    ends: Integers
    sums: Floats
    weights: Floats


@kernel
def pava(sums: Floats, weights: Floats) -> PrefixFits:
    """Fit every prefix of the groups in one pass of the pool-adjacent-violators algorithm."""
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
    return PrefixFits(starts, totals, sizes)


@kernel
def blocks(fits: PrefixFits, groups: int) -> Blocks:
    """Return the blocks of the fit to this many leading groups."""
    count, end = 0, groups
    while end > 0:
        count += 1
        end = fits.starts[end]
    ends, sums, weights = np.empty(count, np.int64), np.empty(count), np.empty(count)
    end = groups
    for j in range(count - 1, -1, -1):
        ends[j], sums[j], weights[j] = end, fits.sums[end], fits.weights[end]
        end = fits.starts[end]
    return Blocks(ends, sums, weights)


def isotonic(sums: Floats, weights: Floats) -> Floats:
    """Return the fitted value of each group."""
    fit = blocks(pava(sums, weights), len(sums))
    return np.repeat(fit.sums / fit.weights, np.diff(fit.ends, prepend=0))
