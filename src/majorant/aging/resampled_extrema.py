"""The estimates p̂ and t̂ of many bootstrap resamples at once.

`statistics.extremum` is the definition. Each of its steps waits for the one before, so it cannot
use SIMD. The kernel here does the same arithmetic, in the same order, on several resamples side by
side. A test holds the two equal to the last bit.
"""

import numpy as np
from numpy.typing import NDArray

from majorant.aging.statistics import extrema
from majorant.common.arrays import Floats
from majorant.common.compiled import kernel

# These are judgements about speed, and change no result. So many resamples are taken side by side.
# A batch of fewer than the least, as very large samples give, is too narrow for SIMD to pay.
_SIDE_BY_SIDE = 32
_FEWEST_SIDE_BY_SIDE = 16


def resampled_estimates(x: Floats, picks: NDArray[np.int32], maximum: bool) -> Floats:
    """Return the columns p̂ and t̂, with a row for each row of sorted indices into sorted x."""
    if len(picks) >= _FEWEST_SIDE_BY_SIDE:
        return _side_by_side(x, picks, maximum)
    _, quantiles, times = extrema(x[picks], maximum)
    return np.column_stack([quantiles, times])


@kernel
def _side_by_side(x: Floats, picks: NDArray[np.int32], maximum: bool) -> Floats:
    """Do as `resampled_estimates`. The index k runs over lifetimes, and j over resamples."""
    count, n = picks.shape
    width = 1 / n
    sign = 1.0 if maximum else -1.0
    estimates = np.empty((count, 2))
    columns = np.empty((n, _SIDE_BY_SIDE))
    largest = np.empty(_SIDE_BY_SIDE)
    total = np.empty(_SIDE_BY_SIDE)
    integral = np.empty(_SIDE_BY_SIDE)
    best_value = np.empty(_SIDE_BY_SIDE)
    best_p = np.empty(_SIDE_BY_SIDE)
    best_k = np.empty(_SIDE_BY_SIDE, np.int64)
    for first in range(0, count, _SIDE_BY_SIDE):
        resamples = min(_SIDE_BY_SIDE, count - first)
        for j in range(resamples):
            for k in range(n):
                columns[k, j] = x[picks[first + j, k]]
            largest[j] = columns[n - 1, j]
            total[j] = integral[j] = best_value[j] = best_p[j] = 0.0
            best_k[j] = 0

        # Each column's lifetimes become its total time on test, not yet divided by the total.
        for k in range(n):
            row = columns[k]
            for j in range(resamples):
                scaled = row[j] / largest[j]
                row[j] = total[j] + (n - k) * scaled
                total[j] += scaled

        for k in range(n):
            row = columns[k]
            start = k * width
            stop = (k + 1) * width if k < n - 1 else 1.0
            for j in range(resamples):
                transform = row[j] / total[j]
                p = min(max(transform, start), stop) if maximum else stop
                value = sign * (2 * (integral[j] + transform * (p - start)) - p * p)
                # These are selections and not branches, so that the loop runs in SIMD.
                is_better = (value > best_value[j]) & (p > start)
                best_value[j] = value if is_better else best_value[j]
                best_p[j] = p if is_better else best_p[j]
                best_k[j] = k if is_better else best_k[j]
                integral[j] += transform * width

        for j in range(resamples):
            estimates[first + j, 0] = best_p[j]
            estimates[first + j, 1] = x[picks[first + j, best_k[j]]]
    return estimates
