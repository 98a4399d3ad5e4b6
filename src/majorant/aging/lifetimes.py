"""Lifetimes checked and sorted, and rounded ones placed in their cells as an exponential would."""

import math

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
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
    recording = read(lifetimes, rounding, mode, low=0.0, ordered=True)
    if recording.rounding is None:
        recording.doubt_repeats()
        return recording, False
    lower, upper = recording.cells()
    coarse = (upper - lower).sum() * math.sqrt(len(lifetimes)) > 0.12 * lifetimes.sum()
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


def _fitted(recording: Recording) -> tuple[Floats, Floats, float]:
    """The cells' starts and widths in units of the exponential's fitted mean, and that mean."""
    lower, upper = recording.cells()
    widths, mean = upper - lower, (lower + upper).mean() / 2
    mean = _mean(*np.unique(widths, return_counts=True), lower.mean(), mean)
    return lower / mean, widths / mean, mean


def exponential_masses(recording: Recording) -> Floats:
    starts, widths, _ = _fitted(recording)
    return np.exp(-starts) * np.where(widths > 0, -np.expm1(-widths), 1)


def placed(recording: Recording, places: Floats) -> Floats:
    """Each lifetime at the quantile `places` of the fitted exponential within its cell; sorted."""
    starts, widths, mean = _fitted(recording)
    return np.sort(starts - np.log1p(places * np.expm1(-widths))) * mean
