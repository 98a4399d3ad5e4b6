"""The variance of a response near a point, from scatter that owes nothing to the mean's slope.

The constants here are judgements, unless a source is given. The regression designs of the study
`levels` measure the coverage that they give.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.pointwise.default.skewness import Skewness, clear_skewness, standardized
from majorant.pointwise.default.windows import Dispersion, Windows, running, window_totals
from majorant.pointwise.paper.families import Family, variance_function
from majorant.pointwise.paper.pooled_variance import NO_SCATTER, PooledVariance

# A residual from its neighbours' line shares its points with four others. On an even design their
# correlations are −2/3 and 1/6, which leaves each this many degrees of freedom.
_FREEDOM_OF_A_RESIDUAL = 18 / 35
_FEWEST_IN_A_WINDOW = 5
# A response at the floor counts for this much of an observation, in the width of a window.
_COUNT_AT_THE_FLOOR = 0.1
# Weights are taken not to be precisions if that gains this much log-likelihood.
_EVIDENCE_AGAINST_PRECISIONS = 3.0
# The freedom is divided by 1 + factor × the squared skewness, which is capped. The likelihood of
# counts allows for much of their skewness, so their factor is the smaller.
_SKEWNESS_FACTOR, _SKEWNESS_FACTOR_OF_COUNTS, _LARGEST_SQUARED_SKEWNESS = 2.5, 0.8, 1.2
# A window's scatter is a rounding error if it is below this share of the whole.
_NEGLIGIBLE_SHARE = 1e-13
# Roughness can be told from a bend among this many times, each with enough events for the logarithm
# of its rate to be about normal. It is believed below this p-value.
_FEWEST_RATES, _FEWEST_EVENTS, _ROUGHNESS_LEVEL = 6, 5, 0.05
_UNKNOWN = PooledVariance(None)


class _Scatter(NamedTuple):
    """For each group: a sum of squares, how many variances it estimates, and its freedom."""

    squares: Floats
    terms: Floats
    freedom: Floats


@kernel
def _scatter(times: Floats, sizes: Integers, y: Floats, precisions: Floats) -> _Scatter:
    """Return each group's squares about a local mean, which estimate the variance there.

    The groups at `times` take `sizes` rows each of `y`. A group of several rows gives its own
    scatter, by Welford's recursion. A lone response gives its distance from the line through its
    neighbours (Gasser, Sroka and Jennen-Steinmetz, Biometrika 73, 1986). A lone response at an end
    takes its neighbour's, at half the freedom.
    """
    groups, start = len(times), 0
    squares, terms, freedom = np.zeros(groups), np.zeros(groups), np.zeros(groups)
    means, weights = np.zeros(groups), np.zeros(groups)
    for j in range(groups):
        for i in range(start, start + sizes[j]):
            weights[j] += precisions[i]
            step = y[i] - means[j]
            means[j] += step * (precisions[i] / weights[j])
            squares[j] += precisions[i] * step * (y[i] - means[j])
        terms[j] = freedom[j] = sizes[j] - 1
        start += sizes[j]

    for j in range(groups):
        if sizes[j] == 1 and groups > 2:
            k = min(max(j, 1), groups - 2)
            a = (times[k + 1] - times[k]) / (times[k + 1] - times[k - 1])
            miss = a * means[k - 1] + (1 - a) * means[k + 1] - means[k]
            variance = a * a / weights[k - 1] + (1 - a) ** 2 / weights[k + 1] + 1 / weights[k]
            squares[j] = miss * miss / variance
            terms[j] = 1
            freedom[j] = _FREEDOM_OF_A_RESIDUAL if j == k else _FREEDOM_OF_A_RESIDUAL / 2
    return _Scatter(squares, terms, freedom)


@dataclass(eq=False, kw_only=True)
class LocalVariance:
    """A `LocalDispersion`: the ratio of weight × Var y to the family's variance, at least `least`.

    All is in rising order. The groups at `times` have `sizes` rows each and the estimates `levels`.
    Where y shows no scatter at all, the `pooled` variance serves.
    """

    family: Family
    times: Floats
    sizes: Integers
    levels: Floats
    y: Floats
    weights: Floats | None
    least: float = 0.0
    pooled: PooledVariance = _UNKNOWN

    def __call__(self, *fields: Integers) -> Dispersion:
        """Return the squares in each of the `Windows`, over what the family expects of them."""
        _, all_squares, all_expected, all_freedom = self._running[:, -1]
        if not (all_squares > 0 and all_expected > 0):
            return as_local(self.pooled, *fields)
        windows = Windows(*fields)
        _, squares, expected, freedom = window_totals(self._running, self._half_width, windows)
        # Responses that happen to agree do not show that there is no noise.
        is_blank = (squares <= _NEGLIGIBLE_SHARE * all_squares) | (expected <= 0)
        if is_blank.any():
            squares[is_blank], expected[is_blank] = all_squares, all_expected
            freedom[is_blank] = all_freedom
        return Dispersion(np.maximum(squares / expected, self.least), freedom)

    def of_weighted_binary(self, *fields: Integers) -> Dispersion:
        """Return the dispersion in each of the `Windows`, for binary responses with weights w.

        One such response has the family's variance whatever its weight. So the dispersion is Σ w² /
        Σ w, and nothing is estimated.
        """
        windows = Windows(*fields)
        _, squares, weights = window_totals(self._running_weights, self._half_width, windows)
        return Dispersion(squares / weights, freedom=np.full(len(weights), np.inf))

    def skewness(self) -> Skewness:
        """Return the responses' skewness, beyond what their family's likelihood allows for."""
        fitted = self.levels.repeat(self.sizes)
        residuals = self.y - fitted
        if self.weights is not None:
            residuals *= np.sqrt(self.weights / self.weights.mean())
        value = clear_skewness(standardized(residuals, fitted))
        if self.family.counts_trials:
            value = 0.0
        elif self.family.counts_events and value:
            # A variance that is proportional to the mean implies a skewness of sd / mean.
            value = max(value - residuals.std() / fitted.mean(), 0.0)
        return Skewness(value, running_rows=np.append(0, self.sizes.cumsum()), units=len(self.y))

    def _by_group(self, rows: Floats) -> Floats:
        """Add up a value of each row within each group."""
        if len(rows) == len(self.sizes):
            return rows
        return np.add.reduceat(rows, self.sizes.cumsum() - self.sizes)

    @cached_property
    def _counts(self) -> Floats:
        """The observations in each group, as they count towards the width of a window.

        A run of zeros says little of the scatter, so it counts for little and a window reaches past
        it. In a Gaussian fit, whose origin is arbitrary, the same goes for the least response.
        """
        floor = 0.0 if self.family.counts_events else self.y.min()
        return self._by_group(np.where(self.y > floor, 1.0, _COUNT_AT_THE_FLOOR))

    @cached_property
    def _half_width(self) -> float:
        """The least number of observations that a window takes on each side of its point.

        In all it holds n^(2/3), as a level of the fit does, and fewer with ties.
        """
        count = float(self._counts.sum())
        groups = min(len(self.times), count)
        return max(groups ** (2 / 3) * (count / groups) ** (1 / 3), _FEWEST_IN_A_WINDOW) / 2

    @cached_property
    def _running(self) -> Floats:
        """Four rows of running totals: the observations, the squares, what the family expects of
        those, and their degrees of freedom."""
        ones = np.ones(len(self.y))
        precisions = ones if self.weights is None else self.weights
        squares, terms, freedom = _scatter(self.times, self.sizes, self.y, precisions)
        expected = terms * variance_function(self.family, self.levels)
        if squares.sum() <= NO_SCATTER * precisions.sum():
            squares[:] = 0
        elif self.weights is not None:
            # Survey weights are not precisions. They show by the scatter being even without them.
            unweighted = _scatter(self.times, self.sizes, self.y, ones).squares
            margin = _EVIDENCE_AGAINST_PRECISIONS / len(expected)
            if _unevenness(unweighted, expected) + margin < _unevenness(squares, expected):
                # With one variance σ², the dispersion of a weighted mean is σ² Σ w² / Σ w.
                mean_weight = self._by_group(precisions) / self.sizes
                mean_square = self._by_group(precisions**2) / self.sizes
                squares, expected = unweighted * mean_square, expected * mean_weight
                freedom *= mean_square.mean() / np.sqrt(np.mean(mean_square**2))
                precisions = ones

        # Skewed noise ties the variance's estimate to the mean's, which costs as lost freedom does.
        residuals = self.y - self.levels.repeat(self.sizes)
        residuals *= np.sqrt(precisions / precisions.max())
        skewness = _squared_skewness(residuals, self.sizes, 2 * self._half_width)
        factor = _SKEWNESS_FACTOR_OF_COUNTS if self.family.counts_events else _SKEWNESS_FACTOR
        freedom /= 1 + min(skewness, _LARGEST_SQUARED_SKEWNESS) * factor
        return running(self._counts, squares, expected, freedom)

    @cached_property
    def _running_weights(self) -> Floats:
        """Three rows of running totals: the observations, their squared weights, and weights."""
        weights = np.asarray(self.weights)
        return running(
            self.sizes.astype(float), self._by_group(weights**2), self._by_group(weights)
        )


def as_local(pooled: PooledVariance, starts: Integers, *_: Integers) -> Dispersion:
    """With its first argument bound, this is the `LocalDispersion` that is the same everywhere."""
    return Dispersion(pooled(np.zeros(len(starts))), np.full(len(starts), pooled.freedom))


def roughness_of_rates(events: Floats, exposures: Floats, times: Floats) -> float | None:
    """Return the overdispersion that each log rate's distance from its neighbours' line shows.

    It is None unless that is clear. It is needed because a steep monotone fit follows every count,
    and leaves no residual to show it.
    """
    kept = events >= _FEWEST_EVENTS
    if kept.sum() < _FEWEST_RATES:
        return None
    log_rates = np.log(events[kept] / exposures[kept])
    one_each = np.ones(len(log_rates), np.int64)
    squares = _scatter(times[kept], one_each, log_rates, events[kept]).squares[1:-1]
    freedom = _FREEDOM_OF_A_RESIDUAL * len(squares)
    is_rough = special.chdtrc(freedom, freedom * squares.mean()) < _ROUGHNESS_LEVEL
    return float(squares.mean()) if is_rough else None


@kernel
def _squared_skewness(residuals: Floats, sizes: Integers, width: float) -> float:
    """Average the skewness over runs of whole groups with `width` rows, and return its square.

    About 4 / n of that square is there by chance, and is taken away.
    """
    start, rows, squares, cubes = 0, 0, 0.0, 0.0
    total, counted = 0.0, 0
    for size in sizes:
        for i in range(start, start + size):
            squares += residuals[i] ** 2
            cubes += residuals[i] ** 3
        start += size
        rows += size
        if rows >= width:
            if squares > NO_SCATTER * rows:
                total += cubes * (rows / squares) ** 1.5
                counted += rows
            rows, squares, cubes = 0, 0.0, 0.0
    return max((total / counted) ** 2 - 4 / counted, 0.0) if counted else 0.0


def _unevenness(squares: Floats, expected: Floats) -> float:
    """Return the logarithm of the ratio of the variances' arithmetic mean to their geometric."""
    kept = (squares > 0) & (expected > 0)
    variances = squares[kept] / expected[kept]
    return float(np.log(variances.mean()) - np.log(variances).mean()) if kept.any() else 0.0
