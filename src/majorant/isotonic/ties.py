"""Sorting rows by their times, and pooling those that share a time."""

from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel


class Pooled(NamedTuple):
    """The distinct times in order, and the total sum and weight of the rows at each."""

    times: Floats
    sums: Floats
    weights: Floats


@kernel
def pool_ties(times: Floats, order: Integers, sums: Floats, weights: Floats) -> Pooled:
    """`order` sorts the times."""
    distinct, totals, sizes = np.empty(len(times)), np.empty(len(times)), np.empty(len(times))
    last = -1
    for i in order:
        if last < 0 or times[i] != distinct[last]:
            last += 1
            distinct[last], totals[last], sizes[last] = times[i], 0.0, 0.0
        totals[last] += sums[i]
        sizes[last] += weights[i]
    return Pooled(distinct[: last + 1], totals[: last + 1], sizes[: last + 1])


def pool_indicators(times: Floats, indicators: Floats) -> Pooled:
    """Do as `pool_ties` for rows of weight 1 whose sums are 0 or 1, in about half the time.

    NumPy sorts values much faster than it finds their order. So the times of the zeros and of the
    ones are sorted apart, and then merged.
    """
    of_zeros, of_ones = _partition(times, indicators)
    of_zeros.sort()
    of_ones.sort()
    return _merge(of_zeros, of_ones)


@kernel
def _partition(times: Floats, indicators: Floats) -> tuple[Floats, Floats]:
    """Return the times of the zeros and of the ones, each followed by an infinity.

    Each time is written to both, and only one moves on, since a branch would be unpredictable.
    """
    of_zeros, of_ones = np.empty(len(times) + 1), np.empty(len(times) + 1)
    ones = 0
    for i in range(len(times)):
        of_zeros[i - ones] = of_ones[ones] = times[i]
        ones += indicators[i] > 0
    zeros = len(times) - ones
    of_zeros[zeros] = of_ones[ones] = np.inf
    return of_zeros[: zeros + 1], of_ones[: ones + 1]


@kernel
def _merge(of_zeros: Floats, of_ones: Floats) -> Pooled:
    n = len(of_zeros) + len(of_ones) - 2
    distinct, totals, sizes = np.empty(n), np.empty(n), np.empty(n)
    last, ones = -1, 0
    for i in range(n):
        is_one = of_ones[ones] < of_zeros[i - ones]
        time = min(of_ones[ones], of_zeros[i - ones])
        ones += is_one
        if last < 0 or time != distinct[last]:
            last += 1
            distinct[last], totals[last], sizes[last] = time, 0.0, 0.0
        totals[last] += is_one
        sizes[last] += 1
    return Pooled(distinct[: last + 1], totals[: last + 1], sizes[: last + 1])
