"""The shares of a sample under a known cdf, with rounded values placed in their intervals."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import sorted_uniforms
from majorant.recorded.grid import SHARE_BELOW
from majorant.recorded.placement import even_fractions
from majorant.recorded.recording import Recording
from majorant.recorded.tally import most_strays
from majorant.uniformity.pvalues import NullSampler, Sample, Samples

Cdf = Callable[[Floats], ArrayLike]

# Rounding moves a share by at most half the chance of its interval. So chances below this number
# over √n move the mean by about a tenth of its standard error, which is 0.29/√n.
_NEGLIGIBLE_SHIFT = 0.06
# A cdf may fall by this much through floating-point error.
_CDF_NOISE = 1e-12

# The rest are judgements. The table `trends` of the study `levels` measures their effect.
# Rounding is ignored only if an interval expects fewer values than this, so that ties are rare.
_NEGLIGIBLE_COUNT = 0.25
# Null samples tell apart at most this many intervals that hold no data.
_MOST_EMPTY_INTERVALS = 2000
# A direction is ruled out at this p-value, by which the test's size may exceed its level.
_RULED_OUT = 0.001


def checked_shares(x: Floats, cdf: Cdf | None) -> Floats:
    """Return the null cdf at x, in the order of x. With no cdf, that is x itself."""
    if cdf is None:
        checks.require((x >= 0) & (x <= 1), x, "x", "lie in [0, 1]")
        return x
    if not callable(cdf):
        raise ValueError(f"cdf must be a function, such as scipy.stats.norm.cdf, not {cdf!r}")
    shares = checks.sample(_evaluate(cdf, x.copy()), "cdf(x)")
    checks.same_length(**{"x": x, "cdf(x)": shares})
    if (np.diff(shares[np.argsort(x)]) < -_CDF_NOISE).any():
        raise ValueError("cdf must not decrease, but does between two values of x")
    checks.require((shares >= 0) & (shares <= 1), shares, "cdf(x)", "lie in [0, 1]")
    return shares


def is_too_fine(n: int, chance: float) -> bool:
    """Return whether rounding intervals of this null chance can be ignored among n values."""
    return chance < min(_NEGLIGIBLE_SHIFT / math.sqrt(n), _NEGLIGIBLE_COUNT / n)


def is_coarse(recording: Recording, cdf: Cdf) -> bool:
    """Return whether the values are rounded enough to matter, or the user has said they are."""
    if recording.grid is None:
        return False
    if recording.is_width_stated:
        return True
    null = RoundedNull(recording, "nearest", cdf)
    return not is_too_fine(len(recording.values), np.average(null.chances, weights=null.counts))


def off_the_bounds(shares: Floats, recording: Recording, cdf: Cdf) -> Floats:
    """Move shares of exactly 0 or 1 to the middle of their fine rounding intervals."""
    chances = RoundedNull(recording, "nearest", cdf).chances
    moved = shares.copy()
    moved[shares == 0] = chances[0] / 2
    moved[shares == 1] = 1 - chances[-1] / 2
    return moved


def within_support(recording: Recording, cdf: Cdf) -> Recording:
    """Return the recording with a bound at each end value beyond which the null has no chance."""
    ends = recording.values[[0, -1]]
    at_lowest, at_highest = _cdf_at_edges(ends, ends, cdf)
    return replace(
        recording,
        low=ends[0] if at_lowest == 0 else recording.low,
        high=ends[1] if at_highest == 1 else recording.high,
    )


def rounded_samples(recording: Recording, cdf: Cdf) -> Samples:
    """Return the samples to test: one for each direction of rounding that the data leave open."""
    samples = _samples_by_direction(recording, cdf)

    def not_ruled_out(increasing: bool) -> list[Sample]:
        kept = [each for each in samples if not _leans_the_other_way(each.shares, increasing)]
        return kept or samples

    return not_ruled_out


class RoundedNull:
    """The null law of the recorded values, under one direction of rounding.

    The law is cut off below the recording's `low`.

    edges: its cdf at the ends of successive intervals, from 0 to 1. Every rounding interval that
        holds data is one of those. Empty ones may be merged.
    intervals: for each distinct value, the index in `edges` of the start of its interval.
    chances, counts: for each distinct value, the chance of its interval, and how often it occurs.
    """

    def __init__(self, recording: Recording, mode: str, cdf: Cdf) -> None:
        grid, positions = recording.grid, recording.positions
        assert grid is not None
        points, self.counts = recording.distinct
        # Null samples also fall where the data do not, so the intervals cover thrice their range.
        span = positions[-1] - positions[0] + 2
        number = min(int(3 * span), _MOST_EMPTY_INTERVALS)
        others = np.rint(np.linspace(positions[0] - span, positions[-1] + span, number))
        starts = np.unique(np.concatenate([positions, positions + 1, others]))
        ends = grid.value(starts - SHARE_BELOW[mode]).clip(recording.low, recording.high)

        shares = _cdf_at_edges(ends, points, cdf)
        if ends[0] == recording.low and shares[0] < 1:
            below_low = np.interp(recording.low, ends, shares)
            shares = (shares - below_low) / (1 - below_low)
        self.edges = np.concatenate([[0.0], shares, [1.0]])
        self.intervals = starts.searchsorted(positions) + 1
        self.chances = np.diff(self.edges)[self.intervals]

    def sample(self, is_kept: NDArray[np.bool_]) -> Sample:
        """Return the shares of the distinct values that are kept, with null samples to match."""
        shares = self._placed(self.intervals[is_kept].repeat(self.counts[is_kept]))

        def draw(count: int, rng: np.random.Generator) -> Floats:
            return sorted_uniforms(count, len(shares), rng)

        return Sample(shares, NullSampler(draw, to_shares=self._rounded_and_placed))

    def _rounded_and_placed(self, uniforms: Floats) -> Floats:
        """Treat rows of sorted uniform values as the data were treated."""
        return self._placed(self.edges[1:-1].searchsorted(uniforms))

    def _placed(self, intervals: np.ndarray) -> Floats:
        """Return shares that are placed evenly in these intervals, whose indices are sorted."""
        lower = self.edges[intervals]
        return lower + (self.edges[intervals + 1] - lower) * even_fractions(intervals)


def _samples_by_direction(recording: Recording, cdf: Cdf) -> list[Sample]:
    """Return a sample for each direction under which all but a few values have some chance.

    Those few are set aside as strays. A value that has no chance under any direction is kept, since
    it speaks against the null.
    """
    nulls = [RoundedNull(recording, mode, cdf) for mode in recording.modes]
    is_ever_possible = np.any([null.chances > 0 for null in nulls], axis=0)
    samples = []
    for null in nulls:
        is_kept = (null.chances > 0) | ~is_ever_possible
        if null.counts[~is_kept].sum() <= most_strays(len(recording.values)):
            samples.append(null.sample(is_kept))
    if samples:
        return samples
    return [nulls[0].sample(is_kept=np.ones(len(is_ever_possible), bool))]


def _leans_the_other_way(shares: Floats, increasing: bool) -> bool:
    """Return whether the shares lean so far against the alternative that they are not uniform.

    The null is then false under this direction of rounding too, but a one-sided test would not see
    it. So the direction is left out (Berger and Boos). The bound is the one-sided
    Dvoretzky–Kiefer–Wolfowitz inequality.
    """
    n = len(shares)
    excess_of_cdf = (np.arange(n) + 0.5) / n - shares
    lean = excess_of_cdf.max() if increasing else -excess_of_cdf.min()
    return not lean <= math.sqrt(math.log(1 / _RULED_OUT) / (2 * n))


def _evaluate(cdf: Cdf, x: Floats) -> ArrayLike:
    try:
        return cdf(x)
    except TypeError:  # The function takes one number at a time.
        return np.vectorize(cdf)(x)


def _cdf_at_edges(edges: Floats, data: Floats, cdf: Cdf) -> Floats:
    """Return the cdf at sorted edges, some of which may lie beyond the range of the sorted data.

    A user's formula may fail beyond its support, or turn back there, as x² does below 0. So the
    edges below, within and above the data are evaluated apart. The result is then made monotone,
    outwards from the lowest and the highest value, at which the formula is known to hold.
    """
    lowest, highest = data[0], data[-1]
    first = edges.searchsorted(lowest)
    last = edges.searchsorted(highest, "right")
    up_to_lowest = _cdf_or(0.0, cdf, np.append(edges[:first], lowest))
    up_to_highest = _cdf_or(1.0, cdf, np.append(edges[first:last], highest))
    from_highest = _cdf_or(1.0, cdf, np.append(highest, edges[last:]))

    below = np.minimum.accumulate(up_to_lowest[::-1])[::-1]
    shares = np.maximum.accumulate(np.concatenate([below[:-1], up_to_highest, from_highest[1:]]))
    return np.delete(shares, last)  # That is the cdf at the highest value, which is no edge.


def _cdf_or(default: float, cdf: Cdf, points: Floats) -> Floats:
    """Return the cdf at the points, within [0, 1], and `default` where its formula fails."""
    try:
        with np.errstate(all="ignore"):
            shares = np.asarray(_evaluate(cdf, points), float)
    except (ValueError, OverflowError):
        shares = np.full(len(points), default)
    return np.nan_to_num(shares, nan=default).clip(0, 1)
