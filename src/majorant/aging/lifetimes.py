"""Lifetimes checked and sorted, and rounded ones placed in their cells as an exponential would."""

import math

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.recorded.loosening import nearest_uniform
from majorant.recorded.reading import read
from majorant.recorded.recording import Recording


def read_lifetimes(x: ArrayLike, rounding: float | None, mode: str) -> tuple[Recording, bool]:
    """The sorted lifetimes' recording, and whether it has rounding that needs to be undone.

    A grid that the user has not stated is left alone if it moves T by under a tenth of its spread.
    """
    lifetimes = checks.sample(x, "x", at_least=2, nonnegative=True)
    lifetimes.sort()
    if lifetimes[-1] == 0:
        raise ValueError("x needs a positive lifetime, but all are zero")
    recording = read(lifetimes, rounding, mode, low=0.0)
    if recording.rounding is None:
        recording.doubt_repeats()
        return recording, False
    lower, upper, counts = recording.counted_cells()
    coarse = (upper - lower) @ counts * math.sqrt(len(lifetimes)) > 0.12 * lifetimes.sum()
    return recording, bool(coarse or rounding)


@kernel
def _mean(widths: Floats, counts: Integers, start: float, mean: float) -> float:
    """The exponential's mean by EM, from the cells' widths and the mean of their starts."""
    for _ in range(50):
        before, within = mean, 0.0
        for width, count in zip(widths, counts):
            scaled = min(max(width / mean, 1e-9), 700)
            within += count * (1 - scaled / math.expm1(scaled))
        mean = start + mean * within / counts.sum()
        if abs(mean / before - 1) < 1e-6:
            break
    return mean


def _fitted(recording: Recording) -> tuple[Floats, Floats, Integers, float]:
    """The cells' starts and widths in units of the exponential's fitted mean, how many lifetimes
    each holds, and that mean."""
    lower, upper, counts = recording.counted_cells()
    start, widths = lower @ counts / counts.sum(), upper - lower
    mean = _mean(widths, counts, start, start + widths @ counts / counts.sum() / 2)
    return lower / mean, widths / mean, counts, mean


def exponential_masses(recording: Recording) -> Floats:
    starts, widths, counts, _ = _fitted(recording)
    return (np.exp(-starts) * np.where(widths > 0, -np.expm1(-widths), 1)).repeat(counts)


def in_order(x: Floats) -> Floats:
    """Evenly placed lifetimes mostly are so already."""
    return np.sort(x) if (x[1:] < x[:-1]).any() else x


def placed(recording: Recording, places: Floats) -> Floats:
    """Each lifetime at the quantile `places` of the fitted exponential within its cell; sorted."""
    starts, widths, counts, mean = _fitted(recording)
    x = np.expm1(-widths).repeat(counts)
    x *= places
    np.subtract(starts.repeat(counts), np.log1p(x, out=x), out=x)
    x *= mean
    return in_order(x)


def nearest_exponential(reaches: Floats, mean: float) -> Floats:
    """The sorted lifetimes within these reaches that are most like an exponential sample."""
    return -np.log1p(-nearest_uniform(-np.expm1(-reaches / mean)))
