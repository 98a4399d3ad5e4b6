"""A sample on the scale on which its null law is uniform, with any rounding undone."""

import math
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.recorded import choice
from majorant.recorded.reading import read
from majorant.recorded.recording import Recording

Cdf = Callable[[Floats], ArrayLike]


def is_too_fine(recording: Recording, shares: Floats, mass: float) -> bool:
    """Whether to leave alone a grid that the user has not stated.

    Its cells, of mean null chance `mass`, then move no statistic by a tenth of a standard error.
    """
    n = len(shares)
    inside = shares.min() > 0 and shares.max() < 1
    return bool(inside and not recording.stated[0] and mass < min(0.06 / math.sqrt(n), 0.25 / n))


def cautious(recording: Recording, decreasing: bool) -> Recording:
    """Where both end cells of a range are empty, every direction is as likely. Put first the one
    that leaves no empty stretch at the end where the alternative predicts one."""
    mode = "down" if decreasing else "up"
    return recording.with_mode(mode) if mode in recording.open_modes else recording


def _evaluate(cdf: Cdf, x: Floats) -> ArrayLike:
    try:
        return cdf(x)
    except TypeError:  # it takes one number at a time
        return np.vectorize(cdf)(x)


def _transformed(x: Floats, cdf: Cdf | None) -> Floats:
    shares, name = x, "x"
    if cdf is not None:
        if not callable(cdf):
            raise ValueError(f"cdf must be a function, such as scipy.stats.norm.cdf, not {cdf!r}")
        shares, name = checks.sample(_evaluate(cdf, x.copy()), "cdf(x)"), "cdf(x)"
        checks.same_length(**{"x": x, name: shares})
        if (np.diff(shares[np.argsort(x)]) < -1e-12).any():
            raise ValueError("cdf must not decrease, but does between two values of x")
    checks.require((shares >= 0) & (shares <= 1), shares, name, "lie in [0, 1]")
    return shares


def _around(x: Floats, shares: Floats, ends: Iterable[Floats], cdf: Cdf | None) -> Floats:
    """The null cdf at ends below and above x. A formula for it may not hold beyond its support."""
    lower, upper = ends
    if cdf is not None:
        lower = np.where(shares == 0, x, lower + 1e-9 * (x - lower))
        upper = np.where(shares == 1, x, upper + 1e-9 * (x - upper))
        with np.errstate(invalid="ignore", divide="ignore"):
            lower, upper = (np.asarray(_evaluate(cdf, end), float) for end in (lower, upper))
    lower = np.where(lower <= shares + 1e-3, np.clip(lower, 0, shares), 0)
    return np.array([lower, np.where(upper >= shares - 1e-3, np.clip(upper, shares, 1), 1)])


def _cells(recording: Recording, cdf: Cdf | None) -> Floats:
    x = recording.values
    return _around(x, _transformed(x, cdf), recording.cells(), cdf)


def reached_shares(x: Floats, reaches: Floats, cdf: Cdf | None) -> Floats:
    endless = np.isinf(reaches)
    shares = _around(x, _transformed(x, cdf), np.where(endless, x, reaches), cdf)
    return np.where(endless, reaches > 0, shares)


def fills_an_end(recording: Recording, cdf: Cdf | None) -> bool:
    lower, upper = _cells(recording, cdf)
    return bool(min(lower.min(), 1 - upper.max()) < 1e-8)


def drawn_shares(recording: Recording, cdf: Cdf | None, places: Floats) -> Floats:
    """Each value at the quantile `places` of the null law within its cell; sorted."""
    lower, upper = _cells(recording, cdf)
    return np.sort(upper - (upper - lower) * places)


def uniform_shares(
    x: Floats,
    cdf: Cdf | None,
    rounding: float | None,
    mode: str,
    decreasing: bool,
    rng: np.random.Generator,
) -> tuple[Floats, list[Recording], tuple[str, ...]]:
    """A sorted row for each reading that `choice.readings` gives; these; and the notes."""
    shares, order = _transformed(x, cdf), np.argsort(x)
    x, shares = x[order], np.sort(shares)
    low, high = (0, 1) if cdf is None else (-math.inf, math.inf)
    recording = read(x, rounding, mode, low=low, high=high)
    recording.doubt_repeats()

    def masses(reading: Recording) -> Floats:
        lower, upper = _around(reading.values, shares, reading.cells(), cdf)
        return upper - lower

    if recording.rounding is None or is_too_fine(recording, shares, masses(recording).mean()):
        return shares[None], [recording], recording.notes_if_kept
    recording = recording.with_masses_spread().shuffled(rng)
    if cdf is None:  # the direction then bears on the two end cells alone
        readings = choice.readings(cautious(recording, decreasing), masses)[:1]
    else:
        readings = choice.readings(recording, masses)
    places = rng.random(len(x))
    rows = np.array([drawn_shares(each, cdf, places) for each in readings])
    return rows, readings, readings[0].notes
