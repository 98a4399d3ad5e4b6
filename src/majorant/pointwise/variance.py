"""The variance of a response near a point, from scatter that owes nothing to the mean's slope."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.pointwise.dispersion import NO_VARIANCE
from majorant.pointwise.likelihood import GAUSSIAN, variance_function
from majorant.pointwise.windows import running, window_totals

_OVERLAP = 18 / 35  # the degrees of freedom in a residual that shares its points with four others
_FEWEST = 5  # observations in a window
_ROUNDING = 1e-28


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
            found[0, j], found[1, j], found[2, j] = miss * miss / variance, 1, _OVERLAP * (j == k)
    return found


@dataclass(eq=False)
class LocalVariance:
    """The ratio of weight × Var y to the family's variance, and never below `least`.

    The cells at `times` rise, and have `sizes` rows each and the estimates `levels`.
    """

    family: int
    times: Floats
    sizes: Integers
    levels: Floats
    y: Floats
    weights: Floats | None
    least: float = 0.0

    @cached_property
    def _totals(self) -> Floats:
        ones = np.ones(len(self.y))
        precisions = ones if self.weights is None else self.weights
        squares, terms, freedom = _scatter(self.times, self.sizes, self.y, precisions)
        due = terms * variance_function(self.family, self.levels)
        counts = self.sizes.astype(float)
        if self.weights is not None or self.family != GAUSSIAN:
            starts = np.cumsum(self.sizes) - self.sizes
        if self.family != GAUSSIAN:  # a run of zeros says little of the scatter, so reach past it
            counts = np.add.reduceat(np.where(self.y > 0, 1.0, 0.1), starts)
        if self.weights is not None:
            # Survey weights are not precisions. They show by the scatter being even without them.
            plain = _scatter(self.times, self.sizes, self.y, ones)[0]
            if _unevenness(plain, due) < _unevenness(squares, due):
                mean, mean_square = (
                    np.add.reduceat([precisions, precisions**2], starts, 1) / self.sizes
                )
                squares, due = plain * mean_square, due * mean
                freedom = (
                    freedom * (mean_square.sum() ** 2 / (mean_square**2).sum() / len(mean)) ** 0.5
                )
        return running(counts, squares, due, freedom)

    def __call__(self, *cells: Integers) -> tuple[Floats, Floats]:
        count, all_seen, all_due, all_freedom = self._totals[:, -1]
        floor = _ROUNDING * (len(self.y) if self.weights is None else self.weights.sum())
        if not (all_seen > floor and all_due > 0):
            if self.least:
                return np.full(len(cells[0]), self.least), np.full(len(cells[0]), np.inf)
            raise ValueError(NO_VARIANCE)
        distinct = min(len(self.times), count)
        half = max(distinct ** (2 / 3) / 2 * (count / distinct) ** 0.5, _FEWEST / 2)
        _, seen, due, freedom = window_totals(self._totals, half, *cells)
        # Responses that happen to agree do not show that there is no noise.
        blank = (seen <= max(floor, 1e-13 * all_seen)) | (due <= 0)
        seen[blank], due[blank], freedom[blank] = all_seen, all_due, all_freedom
        return np.maximum(seen / due, self.least), freedom


def _unevenness(squares: Floats, due: Floats) -> float:
    """The log of the ratio of the arithmetic to the geometric mean of the variances."""
    kept = (squares > 0) & (due > 0)
    variances = squares[kept] / due[kept]
    return float(np.log(variances.mean()) - np.log(variances).mean()) if kept.any() else 0.0
