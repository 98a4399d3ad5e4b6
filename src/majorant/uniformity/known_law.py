"""A sample on the scale on which its null law is uniform, with rounded values placed in cells."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import sorted_uniforms
from majorant.recorded.grid import SHARE_BELOW
from majorant.recorded.placement import even_fractions
from majorant.recorded.recording import Recording
from majorant.uniformity.pvalues import Sample

Cdf = Callable[[Floats], ArrayLike]

_EMPTY_CELLS = 2000  # at most so many are told apart, in the null samples
_REFUTED = 0.001  # the p-value at which a direction is ruled out, which the level may gain


def is_too_fine(n: int, chance: float) -> bool:
    """Whether cells of this null chance move no statistic by a tenth of its standard error."""
    return chance < min(0.06 / math.sqrt(n), 0.25 / n)


def _evaluate(cdf: Cdf, x: Floats) -> ArrayLike:
    try:
        return cdf(x)
    except TypeError:  # it takes one number at a time
        return np.vectorize(cdf)(x)


def checked_shares(x: Floats, cdf: Cdf | None) -> Floats:
    """The null cdf at x, which is x itself if there is none."""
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


def _cdf_around(edges: Floats, data: Floats, cdf: Cdf) -> Floats:
    """The cdf at sorted edges. A formula for it may not hold beyond its support, so outside the
    range of the data it is kept from turning back."""

    def at(points: Floats, limit: float) -> Floats:
        try:
            with np.errstate(all="ignore"):
                shares = np.asarray(_evaluate(cdf, points.copy()), float)
        except (ValueError, OverflowError):
            shares = np.full(len(points), limit)
        return np.nan_to_num(shares, nan=limit).clip(0, 1)

    first, last = edges.searchsorted(data[0]), edges.searchsorted(data[-1], "right")
    below = np.minimum.accumulate(at(np.append(edges[:first], data[0]), 0.0)[::-1])[:0:-1]
    inside = at(np.append(edges[first:last], data[-1]), 1.0)
    above = at(np.append(data[-1], edges[last:]), 1.0)[1:]
    return np.delete(np.maximum.accumulate(np.concatenate([below, inside, above])), last)


class CellChances:
    """The cells under one direction of rounding, with the null cdf at their `edges`.

    The null is cut off below the recording's `low`. Values whose cell has no chance are strays, or
    else show that the direction is wrong.
    """

    def __init__(self, recording: Recording, mode: str, cdf: Cdf) -> None:
        grid, positions = recording.grid, recording.positions
        assert grid is not None
        points, self.counts = recording.distinct
        reach = positions[-1] - positions[0] + 2
        ends = positions[0] - reach, positions[-1] + reach
        empty = np.rint(np.linspace(*ends, min(int(3 * reach), _EMPTY_CELLS)))
        starts = np.unique(np.concatenate([positions, positions + 1, empty]))
        edges = grid.value(starts - SHARE_BELOW[mode]).clip(recording.low, recording.high)
        shares = _cdf_around(edges, points, cdf)
        if math.isfinite(recording.low) and shares[0] < 1:
            below = np.interp(recording.low, edges, shares) if edges[0] == recording.low else 0.0
            shares = (shares - below) / (1 - below)
        self.edges = np.concatenate([[0.0], shares, [1.0]])
        self.cells = starts.searchsorted(positions) + 1
        self.chances = np.diff(self.edges)[self.cells]

    def _placed(self, cells: np.ndarray) -> Floats:
        lower = self.edges[cells]
        return lower + (self.edges[cells + 1] - lower) * even_fractions(cells)

    def sample(self, kept: np.ndarray) -> Sample:
        """From the distinct values that are `kept`."""
        shares = self._placed(self.cells[kept].repeat(self.counts[kept]))

        def draw(count: int, rng: np.random.Generator) -> Floats:
            uniforms = sorted_uniforms(count, len(shares), rng)
            return self._placed(self.edges[1:-1].searchsorted(uniforms))

        return Sample(shares, draw)


def off_the_bounds(shares: Floats, recording: Recording, cdf: Cdf) -> Floats:
    """Finely rounded values at a bound of the null's support move into their cells."""
    chances = CellChances(recording, "nearest", cdf).chances
    return np.where(shares == 0, chances[0] / 2, np.where(shares == 1, 1 - chances[-1] / 2, shares))


def within_support(recording: Recording, cdf: Cdf) -> Recording:
    """The recording with a bound at each end value beyond which the null has no chance."""
    ends = recording.values[[0, -1]]
    first, last = _cdf_around(ends, ends, cdf)
    low = ends[0] if first == 0 else recording.low
    return replace(recording, low=low, high=ends[1] if last == 1 else recording.high)


def samples_by_direction(recording: Recording, cdf: Cdf, strays: int) -> list[Sample]:
    """One for each direction under which all but so many values are possible. Those are set aside,
    unless they are impossible under every direction, and so speak against the null."""
    options = [CellChances(recording, mode, cdf) for mode in recording.modes]
    is_ever_possible = np.any([each.chances > 0 for each in options], axis=0)
    samples = []
    for each in options:
        kept = (each.chances > 0) | ~is_ever_possible
        if each.counts[~kept].sum() <= strays:
            samples.append(each.sample(kept))
    return samples or [options[0].sample(np.ones(len(is_ever_possible), bool))]


def not_refuted(samples: list[Sample], increasing: bool) -> list[Sample]:
    """Leave out a direction under which the values lean far against the alternative.

    The null is false under that direction too, but a one-sided test would not see it (Berger and
    Boos). The bound is the one-sided Dvoretzky–Kiefer–Wolfowitz inequality.
    """
    kept = []
    for sample in samples:
        n = len(sample.shares)
        excess = (np.arange(n) + 0.5) / n - sample.shares
        lean = excess.max() if increasing else -excess.min()
        if lean <= math.sqrt(math.log(1 / _REFUTED) / (2 * n)):
            kept.append(sample)
    return kept or samples
