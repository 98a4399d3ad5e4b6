"""The variance of a response near a point, from scatter that owes nothing to the mean's slope."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.pointwise.dispersion import Variance
from majorant.pointwise.likelihood import BINOMIAL, GAUSSIAN, variance_function
from majorant.pointwise.skewness import Skewness, clear_skewness, standardized
from majorant.pointwise.windows import running, window_totals

_OVERLAP = 18 / 35  # the degrees of freedom in a residual that shares its points with four others
_FEWEST = 5  # observations in a window
_EVIDENCE = 3.0  # in log-likelihood, before weights are taken not to be precisions
_ROUNDING = 1e-28
_FEWEST_RATES = 6  # times, among which roughness can be told from a bend
_FEWEST_EVENTS = 5  # at a time, for the logarithm of its rate to be about normal
_ROUGH = 0.05  # the p-value below which rates are rougher than Poisson counts would leave them
_UNKNOWN = Variance(None)


@kernel
def _scatter(times: Floats, sizes: Integers, y: Floats, precisions: Floats) -> Floats:
    """Three rows by cell: a sum of squares, how many variances it holds, and its freedom.

    Replicates give their own scatter. A lone response gives its distance from the line through its
    neighbours (Gasser, Sroka and Jennen-Steinmetz), or at an end, its neighbour's.
    """
    cells, start = len(times), 0
    found, means, totals = np.zeros((3, cells)), np.zeros(cells), np.zeros(cells)
    for j in range(cells):
        for i in range(start, start + sizes[j]):
            totals[j] += precisions[i]
            step = y[i] - means[j]
            means[j] += step * (precisions[i] / totals[j])
            found[0, j] += precisions[i] * step * (y[i] - means[j])
        found[1, j] = found[2, j] = sizes[j] - 1
        start += sizes[j]
    for j in range(cells if cells > 2 else 0):
        if sizes[j] == 1:
            k = min(max(j, 1), cells - 2)
            a = (times[k + 1] - times[k]) / (times[k + 1] - times[k - 1])
            miss = a * means[k - 1] + (1 - a) * means[k + 1] - means[k]
            variance = a * a / totals[k - 1] + (1 - a) ** 2 / totals[k + 1] + 1 / totals[k]
            found[0, j], found[1, j], found[2, j] = (
                miss * miss / variance,
                1,
                _OVERLAP / (1 + (j != k)),
            )
    return found


@dataclass(eq=False)
class LocalVariance:
    """The ratio of weight × Var y to the family's variance, and never below `least`.

    The cells at `times` rise, and have `sizes` rows each and the estimates `levels`. Where y shows
    no scatter at all, the `pooled` variance serves.
    """

    family: int
    times: Floats
    sizes: Integers
    levels: Floats
    y: Floats
    weights: Floats | None
    least: float = 0.0
    pooled: Variance = _UNKNOWN

    @cached_property
    def _starts(self) -> Integers:
        return self.sizes.cumsum() - self.sizes

    def _by_cell(self, rows: Floats) -> Floats:
        return rows if len(rows) == len(self.sizes) else np.add.reduceat(rows, self._starts)

    @cached_property
    def _counts(self) -> Floats:
        """A run of zeros says little of the scatter, so a window reaches past it. In a Gaussian
        fit, whose origin is arbitrary, the same goes for a run of the least response."""
        floor = self.y.min() if self.family == GAUSSIAN else 0.0
        return self._by_cell(np.where(self.y > floor, 1.0, 0.1))

    @cached_property
    def _half(self) -> float:
        count = float(self._counts.sum())
        cells = min(len(self.times), count)
        return max(cells ** (2 / 3) * (count / cells) ** (1 / 3), _FEWEST) / 2

    @cached_property
    def _totals(self) -> Floats:
        ones = np.ones(len(self.y))
        precisions = ones if self.weights is None else self.weights
        squares, terms, freedom = _scatter(self.times, self.sizes, self.y, precisions)
        due = terms * variance_function(self.family, self.levels)
        if squares.sum() <= _ROUNDING * precisions.sum():
            squares[:] = 0
        elif self.weights is not None:
            # Survey weights are not precisions. They show by the scatter being even without them.
            plain = _scatter(self.times, self.sizes, self.y, ones)[0]
            if _unevenness(plain, due) + _EVIDENCE / len(due) < _unevenness(squares, due):
                mean, square = (self._by_cell(precisions**k) / self.sizes for k in (1, 2))
                squares, due, precisions = plain * square, due * mean, ones
                freedom *= square.mean() / np.sqrt(np.mean(square**2))
        residuals = (self.y - self.levels.repeat(self.sizes)) * np.sqrt(
            precisions / precisions.max()
        )
        # Skewed noise ties the variance's estimate to the mean's, which costs as lost freedom does.
        skewness = _squared_skewness(residuals, self.sizes, 2 * self._half)
        freedom /= 1 + min(skewness, 1.2) * (2.5 if self.family == GAUSSIAN else 0.8)
        return running(self._counts, squares, due, freedom)

    def skewness(self) -> Skewness:
        """That of the responses, beyond what their family's likelihood already allows for."""
        fitted = self.levels.repeat(self.sizes)
        residuals = self.y - fitted
        if self.weights is not None:
            residuals *= np.sqrt(self.weights / self.weights.mean())
        value = clear_skewness(standardized(residuals, fitted))
        if self.family == BINOMIAL:
            value = 0.0
        elif self.family != GAUSSIAN and value:
            # A variance that is proportional to the mean implies a skewness of sd / mean.
            value = max(value - residuals.std() / fitted.mean(), 0.0)
        return Skewness(value, np.append(0, self.sizes.cumsum()), len(self.y))

    @cached_property
    def has_scatter(self) -> bool:
        return bool(self._totals[1, -1] > 0 and self._totals[2, -1] > 0)

    def __call__(self, *cells: Integers) -> tuple[Floats, Floats]:
        if not self.has_scatter:
            return self.pooled.near(*cells)
        _, seen, due, freedom = window_totals(self._totals, self._half, *cells)
        # Responses that happen to agree do not show that there is no noise.
        blank = (seen <= 1e-13 * self._totals[1, -1]) | (due <= 0)
        if blank.any():
            seen[blank], due[blank], freedom[blank] = self._totals[1:, -1]
        return np.maximum(seen / due, self.least), freedom

    def of_weighted_binary(self, *cells: Integers) -> tuple[Floats, Floats]:
        """One binary response has the family's variance whatever its weight."""
        _, squares, weights = window_totals(self._weight_totals, self._half, *cells)
        return squares / weights, np.full(len(weights), np.inf)

    @cached_property
    def _weight_totals(self) -> Floats:
        weights = np.asarray(self.weights)
        return running(self.sizes.astype(float), self._by_cell(weights**2), self._by_cell(weights))


def roughness_of_rates(events: Floats, exposures: Floats, times: Floats) -> float | None:
    """The overdispersion that each log rate's distance from its neighbours' line shows, if clear.

    A steep monotone fit follows every count, and leaves no residual to show it.
    """
    kept = events >= _FEWEST_EVENTS
    if kept.sum() < _FEWEST_RATES:
        return None
    log_rates = np.log(events[kept] / exposures[kept])
    one_each = np.ones(len(log_rates), np.int64)
    squares = _scatter(times[kept], one_each, log_rates, events[kept])[0, 1:-1]
    freedom = _OVERLAP * len(squares)
    is_rough = special.chdtrc(freedom, freedom * squares.mean()) < _ROUGH
    return float(squares.mean()) if is_rough else None


@kernel
def _squared_skewness(residuals: Floats, sizes: Integers, width: float) -> float:
    """Of the residuals in runs of whole cells with this many rows, less what chance would give."""
    start, rows, squares, cubes, total, counted = 0, 0, 0.0, 0.0, 0.0, 0
    for size in sizes:
        for i in range(start, start + size):
            squares += residuals[i] ** 2
            cubes += residuals[i] ** 3
        start, rows = start + size, rows + size
        if rows >= width:
            if squares > _ROUNDING * rows:
                total, counted = total + cubes * (rows / squares) ** 1.5, counted + rows
            rows, squares, cubes = 0, 0.0, 0.0
    return max((total / counted) ** 2 - 4 / counted, 0.0) if counted else 0.0


def _unevenness(squares: Floats, due: Floats) -> float:
    """The log of the ratio of the arithmetic to the geometric mean of the variances."""
    kept = (squares > 0) & (due > 0)
    variances = squares[kept] / due[kept]
    return float(np.log(variances.mean()) - np.log(variances).mean()) if kept.any() else 0.0
