"""Lifetimes checked and sorted, with rounded ones placed as an exponential law would have them."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from majorant.aging.statistics import to_sorted_exponentials
from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.recorded.detection import detect_recording
from majorant.recorded.recording import Recording

# Rounding to this share of the mean, over √n, moves T by a tenth of its standard deviation. Finer
# rounding is ignored. The table `aging` of the study `levels` measures the sizes that result.
_NEGLIGIBLE_WIDTH = 0.12
# The EM algorithm stops after so many rounds, or at this relative change. Both are judgements. The
# data and the null samples are fitted alike, so the fit need not be exact.
_MOST_ROUNDS = 50
_SETTLED = 1e-4


def checked_lifetimes(x: ArrayLike, rounding: float | None, mode: str) -> Recording:
    """Check and sort a user's lifetimes, and find how they were recorded."""
    lifetimes = checks.sample(x, "x", at_least=2, nonnegative=True)
    lifetimes.sort()
    if lifetimes[-1] == 0:
        raise ValueError("x needs a positive lifetime, but all are zero")
    return detect_recording(lifetimes, rounding, mode, low=0.0)


def is_coarse(recording: Recording) -> bool:
    """Return whether the lifetimes are rounded enough to matter, or the user has said they are."""
    if recording.grid is None:
        return False
    if recording.is_width_stated:
        return True
    lower, upper = recording.rounding_intervals
    points, counts = recording.distinct
    total_width = (upper - lower) @ counts
    total_life = points @ counts
    return bool(total_width * math.sqrt(counts.sum()) > _NEGLIGIBLE_WIDTH * total_life)


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Sorted `values` to test.

    If they were rounded, `recording` has one direction, the values are counted from its `low`, and
    `mean` is that of the exponential law which fits the counts in their rounding intervals.
    """

    values: Floats
    recording: Recording | None = None
    mean: float = 1.0

    @classmethod
    def placed(cls, recording: Recording) -> "Lifetimes":
        """Place rounded lifetimes in their rounding intervals."""
        lower, upper = recording.rounding_intervals
        counts = recording.distinct.counts
        rows, mean = _place(lower - recording.low, upper - lower, counts, len(recording.values))
        return cls(values=rows[0], recording=recording, mean=mean)

    def null_samples(self, exponentials: Floats) -> Floats:
        """Return rows of sorted exponential lifetimes, which are rounded and placed if these were.

        They are made from rows of independent Exp(1) values, which are overwritten.
        """
        rows = to_sorted_exponentials(exponentials)
        if self.recording is None or self.recording.grid is None:
            return rows
        grid, low, mode = self.recording.grid, self.recording.low, self.recording.mode
        rows *= self.mean
        rows += low
        positions = grid.recorded_position(rows, mode)

        # The occupied rounding intervals of all rows are listed one after another.
        is_new = np.ones(positions.shape, bool)
        is_new[:, 1:] = positions[:, 1:] != positions[:, :-1]
        counts = np.diff(np.flatnonzero(is_new), append=positions.size)
        lower, upper = grid.rounding_intervals(positions[is_new], mode)
        del positions  # With millions of lifetimes, this memory is worth freeing.
        lower = np.maximum(lower, low)
        placed, _ = _place(lower - low, upper - lower, counts, len(self.values))
        return placed


@kernel
def _place(starts: Floats, widths: Floats, counts: Integers, n: int) -> tuple[Floats, float]:
    """Return rows of n placed lifetimes, and the mean that was fitted to the last row.

    The arguments list the occupied rounding intervals of one sample after another. The k lifetimes
    of an interval go to the quantiles ½, 1½, … k − ½ parts in k of the sample's own fitted
    exponential law within it.
    """
    placed = np.empty((counts.sum() // n, n))
    mean = 0.0
    first = 0
    for row in placed:
        # This sample's intervals are those from `first` up to `stop`, which hold n lifetimes.
        stop = first
        held = 0
        while held < n:
            held += counts[stop]
            stop += 1
        mean = _fitted_mean(starts[first:stop], widths[first:stop], counts[first:stop])
        i = 0
        for j in range(first, stop):
            # Of the lifetimes that reach an interval, this share ends in it.
            share_ending = -math.expm1(-widths[j] / mean)
            for k in range(counts[j]):
                row[i] = starts[j] - mean * math.log1p(-share_ending * (k + 0.5) / counts[j])
                i += 1
        first = stop
    return placed, mean


@kernel
def _fitted_mean(starts: Floats, widths: Floats, counts: Integers) -> float:
    """Return the mean of the exponential law that fits counts in intervals, by the EM algorithm.

    Under the mean μ, a lifetime in an interval of width w is expected to lie μ (1 − r / (eʳ − 1))
    beyond its start, where r = w / μ.
    """
    n = counts.sum()
    mean_start = 0.0
    mean_width = 0.0
    for j in range(len(counts)):
        mean_start += counts[j] * starts[j] / n
        mean_width += counts[j] * widths[j] / n
    mean = mean_start + mean_width / 2
    for _ in range(_MOST_ROUNDS):
        previous = mean
        beyond_starts = 0.0
        for j in range(len(counts)):
            r = min(max(widths[j] / mean, 1e-9), 700)  # The limits prevent 0/0 and overflow.
            beyond_starts += counts[j] * (1 - r / math.expm1(r))
        mean = mean_start + mean * beyond_starts / n
        if abs(mean / previous - 1) < _SETTLED:
            break
    return mean
