"""Lifetimes checked and sorted, and rounded ones placed in their cells as an exponential would."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from majorant.aging.statistics import sorted_exponentials
from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.recorded.reading import read
from majorant.recorded.recording import Recording

# Cells this share of the mean wide, over √n, move T by a tenth of its standard deviation.
_FINE = 0.12
_MOST_ROUNDS, _SETTLED = 50, 1e-4  # of the EM algorithm; and its relative change at the end


def read_lifetimes(x: ArrayLike, rounding: float | None, mode: str) -> Recording:
    lifetimes = checks.sample(x, "x", at_least=2, nonnegative=True)
    lifetimes.sort()
    if lifetimes[-1] == 0:
        raise ValueError("x needs a positive lifetime, but all are zero")
    return read(lifetimes, rounding, mode, low=0.0)


def is_coarse(recording: Recording) -> bool:
    """Whether the lifetimes are rounded enough to matter, or the user has said that they are."""
    if recording.grid is None or recording.is_width_stated:
        return recording.grid is not None
    (lower, upper), (points, counts) = recording.cells(), recording.distinct
    return bool((upper - lower) @ counts * math.sqrt(counts.sum()) > _FINE * (points @ counts))


@kernel
def _fitted_mean(starts: Floats, widths: Floats, counts: Integers) -> float:
    """The exponential law's mean by the EM algorithm, from the counts in cells."""
    n, mean_start, mean_width = counts.sum(), 0.0, 0.0
    for j in range(len(counts)):
        mean_start += counts[j] * starts[j] / n
        mean_width += counts[j] * widths[j] / n
    mean = mean_start + mean_width / 2
    for _ in range(_MOST_ROUNDS):
        before, within = mean, 0.0
        for j in range(len(counts)):
            scaled = min(max(widths[j] / mean, 1e-9), 700)
            within += counts[j] * (1 - scaled / math.expm1(scaled))
        mean = mean_start + mean * within / n
        if abs(mean / before - 1) < _SETTLED:
            break
    return mean


@kernel
def _place(starts: Floats, widths: Floats, counts: Integers, n: int) -> tuple[Floats, float]:
    """Rows of n lifetimes, from the occupied cells of one sample after another; and the last
    sample's fitted mean.

    The k lifetimes of a cell go to the quantiles ½, 1½, … k − ½ parts in k of the sample's own
    fitted exponential law within it.
    """
    placed, mean, first = np.empty((counts.sum() // n, n)), 0.0, 0
    for row in placed:
        last, held = first, 0
        while held < n:
            held += counts[last]
            last += 1
        mean = _fitted_mean(starts[first:last], widths[first:last], counts[first:last])
        i = 0
        for j in range(first, last):
            drop = math.expm1(-widths[j] / mean)
            for k in range(counts[j]):
                row[i] = starts[j] - mean * math.log1p(drop * (k + 0.5) / counts[j])
                i += 1
        first = last
    return placed, mean


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Sorted `values` to test. If they were rounded, `recording` has one direction, they are
    counted from its `low`, and `mean` is that of the exponential law which fits their cells."""

    values: Floats
    recording: Recording | None = None
    mean: float = 1.0

    @classmethod
    def placed(cls, recording: Recording) -> "Lifetimes":
        (lower, upper), (_, counts) = recording.cells(), recording.distinct
        rows, mean = _place(lower - recording.low, upper - lower, counts, len(recording.values))
        return cls(rows[0], recording, mean)

    def null_samples(self, count: int, rng: np.random.Generator) -> Floats:
        """Rows of exponential lifetimes, which are rounded and placed if these were."""
        rows = sorted_exponentials(count, len(self.values), rng)
        if self.recording is None or self.recording.grid is None:
            return rows
        grid, low, mode = self.recording.grid, self.recording.low, self.recording.mode
        rows *= self.mean
        rows += low
        positions = grid.recorded_position(rows, mode)
        del rows
        is_new = np.ones(positions.shape, bool)
        is_new[:, 1:] = positions[:, 1:] != positions[:, :-1]
        counts = np.diff(np.flatnonzero(is_new), append=positions.size)
        lower, upper = grid.cells(positions[is_new], mode)
        del positions
        lower = np.maximum(lower, low)
        return _place(lower - low, upper - lower, counts, len(self.values))[0]
