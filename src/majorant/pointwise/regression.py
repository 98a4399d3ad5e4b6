"""A monotone mean, under the likelihood that suits its responses."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.isotonic.pooling import pool_ties
from majorant.pointwise import geometry
from majorant.pointwise.cells import lengths
from majorant.pointwise.dispersion import Variance
from majorant.pointwise.fit import AUTO, MonotoneFit
from majorant.pointwise.likelihood import BINOMIAL, GAUSSIAN, POISSON, variance_function
from majorant.pointwise.variance import LocalVariance

_FEWEST_OF_TWO_VALUES = 10
_OVERDISPERSED = 0.05  # the p-value below which a family's own variance is not believed


@dataclass(eq=False, repr=False)
class BoundedFit(MonotoneFit):
    """A least squares fit whose default tests use `bounded`: the same estimate, under a likelihood
    whose variance vanishes at the ends of the responses' range."""

    bounded: MonotoneFit | None = None

    @property
    def _versions(self) -> tuple[MonotoneFit, ...]:
        return (self.bounded or self,)

    def _test(self, t: Floats, values: Floats, law: str) -> tuple[float, float, Integers]:
        if law != AUTO or self.bounded is None:
            return super()._test(t, values, law)
        shares = (values - self.bounded.origin) / self.bounded.unit
        if shares.min() < 0 or (self.bounded.family == BINOMIAL and shares.max() > 1):
            return np.inf, 0.0, geometry.sound(len(t))
        return self.bounded._test(t, values, law)

    def _limits(self, t: Floats, level: float, law: str) -> tuple[Floats, Integers]:
        if law != AUTO or self.bounded is None:
            return super()._limits(t, level, law)
        return self.bounded._limits(t, level, law)


class Responses:
    """Checked rows of x, y and perhaps weights, and the fits to them."""

    def __init__(self, x: Floats, y: Floats, weights: Floats | None, increasing: bool) -> None:
        self.x, self.y, self.weights, self.increasing = x, y, weights, increasing
        self.precisions = np.ones(len(x)) if weights is None else weights
        self.order = np.argsort(x)

    def _fit(self, family: int, origin: float, unit: float) -> tuple[MonotoneFit, LocalVariance]:
        standard = (self.y - origin) / unit
        times, sums, weights = pool_ties(
            self.x, self.order, standard * self.precisions, self.precisions
        )
        cells = times, sums, weights, origin, unit
        fit = MonotoneFit("monotone_regression", len(self.x), family, self.increasing, *cells)
        if self.weights is None:
            sizes = weights.astype(np.int64)
        else:
            sizes = lengths(self.x[self.order].searchsorted(times, "right"))
        rows = fit._rising(self.order)
        times, sizes = (np.ascontiguousarray(fit._rising(cells)) for cells in (times, sizes))
        row_weights = None if self.weights is None else self.weights[rows]
        return fit, LocalVariance(family, times, sizes, fit._levels, standard[rows], row_weights)

    def _fitted(self, local: LocalVariance) -> Floats:
        fitted = np.empty(len(self.x))
        fitted[self.order if self.increasing else self.order[::-1]] = local.levels.repeat(
            local.sizes
        )
        return fitted

    def gaussian(self, sigma: float | None, pooled: bool) -> MonotoneFit:
        middles = [(len(self.y) - 1) // 2, len(self.y) // 2]
        origin = float(np.partition(self.y, middles)[middles].sum() / 2)
        unit = _power_of_two(np.abs(self.y - origin).max())
        fit, local = self._fit(GAUSSIAN, origin, unit)
        if sigma is not None:
            fit.dispersion = Variance((sigma / unit) ** 2)
            return fit
        residuals = (self.y - origin) / unit - self._fitted(local)
        levels = 1 + int(np.count_nonzero(lengths(fit._blocks[1])[1:]))
        fit.dispersion = variance = Variance.of_residuals(residuals, self.precisions, levels)
        local.pooled = variance
        fit.local_dispersion = variance.near if pooled else local
        bounded = None if pooled else self._bounded()
        if bounded is None:
            return fit
        shared = replace(fit, notes=bounded.notes)
        return BoundedFit(**vars(shared), bounded=bounded)

    def _bounded(self) -> MonotoneFit | None:
        """Binary responses, or those that rest on 0 as counts do, in any unit."""
        low, high = float(self.y.min()), float(self.y.max())
        if low == high:
            return None
        enough = len(self.y) >= _FEWEST_OF_TWO_VALUES or low == 0
        if enough and ((self.y == low) | (self.y == high)).all():
            fit, local = self._fit(BINOMIAL, low, high - low)
            if self.weights is not None:
                fit.local_dispersion = local.of_weighted_binary
            fit.notes = (f"y is always {low:g} or {high:g}, so the intervals are binomial.",)
            return fit
        if low != 0:
            return None
        fit, local = self._fit(POISSON, 0.0, _power_of_two(high))
        fit.local_dispersion = local
        fit.notes = ("The least y is 0, so its variance is taken to vanish with its mean.",)
        return fit if local.has_scatter else None

    def of_family(self, family: int) -> MonotoneFit:
        """With the family's own variance, unless Pearson's statistic shows that there is more."""
        fit, local = self._fit(family, 0.0, 1.0)
        if family == BINOMIAL and ((self.y == 0) | (self.y == 1)).all():
            return fit
        fitted = self._fitted(local)
        variances = variance_function(family, fitted)
        noisy = variances > 0
        pearson = self.precisions[noisy] @ ((self.y - fitted)[noisy] ** 2 / variances[noisy])
        freedom = noisy.sum() - len(np.unique(fitted[noisy]))
        if freedom > 0 and special.chdtrc(freedom, pearson) < _OVERDISPERSED:
            fit.local_dispersion = replace(local, least=1.0, pooled=Variance(pearson / freedom))
            fit.notes = (
                f"y varies {pearson / freedom:.3g} times as much as its family allows, and the "
                "intervals are widened to match.",
            )
        return fit


def _power_of_two(size: float) -> float:
    """A unit in which changing units and back rounds nothing."""
    return math.ldexp(1.0, min(math.frexp(size)[1], 1023))
