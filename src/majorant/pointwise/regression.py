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
from majorant.pointwise.variance import LocalVariance, roughness_of_rates

_FEWEST_OF_TWO_VALUES = 10
_OVERDISPERSED = 0.05  # the p-value below which a family's own variance is not believed


@dataclass(eq=False, repr=False, kw_only=True)
class TwoValuedFit(MonotoneFit):
    """A least squares fit to responses that take two values. Their variance then follows from
    their mean, so the default's tests use `binomial`, which has the same estimate."""

    binomial: MonotoneFit

    @property
    def bounded(self) -> MonotoneFit:
        """The name that `binomial` has in programs written for version 0.1.0."""
        return self.binomial

    @property
    def _versions(self) -> tuple[MonotoneFit, ...]:
        return (self.binomial,)

    def _test(self, t: Floats, values: Floats, law: str) -> tuple[float, float, Integers]:
        if law != AUTO:
            return super()._test(t, values, law)
        shares = (values - self.binomial.origin) / self.binomial.unit
        if shares.min() < 0 or shares.max() > 1:
            return np.inf, 0.0, geometry.no_risk(len(t))
        return self.binomial._test(t, values, law)

    def _limits(self, t: Floats, level: float, law: str) -> tuple[Floats, Integers]:
        if law != AUTO:
            return super()._limits(t, level, law)
        return self.binomial._limits(t, level, law)

    def _band(self, level: float) -> tuple[Floats, Floats]:
        low, high = self.binomial._band(level)
        origin, unit = self.binomial.origin, self.binomial.unit
        return origin + unit * low, origin + unit * high


@dataclass(eq=False, repr=False)
class NonnegativeFit(MonotoneFit):
    """A least squares fit to responses of which none is negative. The default's limits stop at 0,
    and are otherwise unchanged."""

    def _test(self, t: Floats, values: Floats, law: str) -> tuple[float, float, Integers]:
        if law == AUTO and values.min() < 0:
            return np.inf, 0.0, geometry.no_risk(len(t))
        return super()._test(t, values, law)

    def _limits(self, t: Floats, level: float, law: str) -> tuple[Floats, Integers]:
        ends, risks = super()._limits(t, level, law)
        return np.maximum(ends, 0.0) if law == AUTO else ends, risks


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
        if pooled:
            fit.local_dispersion = variance.near
            return fit
        local.pooled = variance
        fit.local_dispersion = local
        if binomial := self._two_valued():
            return TwoValuedFit(**vars(replace(fit, notes=binomial.notes)), binomial=binomial)
        fit.skewness = local.skewness()
        return NonnegativeFit(**vars(replace(fit))) if self.y.min() >= 0 else fit

    def _two_valued(self) -> MonotoneFit | None:
        """The binomial fit, if the responses are 0 and 1, or many and of two values."""
        low, high = float(self.y.min()), float(self.y.max())
        is_enough = len(self.y) >= _FEWEST_OF_TWO_VALUES or low == 0
        if low == high or not is_enough or not ((self.y == low) | (self.y == high)).all():
            return None
        fit, local = self._fit(BINOMIAL, low, high - low)
        if self.weights is None:
            fit.has_counts = True
        else:
            fit.local_dispersion = local.of_weighted_binary
        fit.notes = (f"y is always {low:g} or {high:g}, so the intervals are binomial.",)
        return fit

    def of_family(self, family: int) -> MonotoneFit:
        """With the family's own variance, unless the responses show that there is more."""
        fit, local = self._fit(family, 0.0, 1.0)
        fit.has_counts = _are_whole(self.y * self.precisions)
        if family == BINOMIAL:
            fit.has_counts &= _are_whole(self.precisions)
            if (self.precisions == 1).all() and ((self.y == 0) | (self.y == 1)).all():
                return fit
        dispersion = self._overdispersion(family, local)
        if dispersion is None and family == POISSON:
            dispersion = roughness_of_rates(*fit._cells, local.times)
        if dispersion is not None:
            fit.local_dispersion = replace(local, least=1.0, pooled=Variance(dispersion))
            fit.skewness, fit.overdispersion = local.skewness(), dispersion
            fit.notes = (
                f"The counts vary {dispersion:.3g} times as much as their family allows, and the "
                "intervals are widened to match.",
            )
        return fit

    def _overdispersion(self, family: int, local: LocalVariance) -> float | None:
        """Pearson's statistic over its degrees of freedom, if it is clearly above 1."""
        fitted = self._fitted(local)
        variances = variance_function(family, fitted)
        noisy = variances > 0
        pearson = self.precisions[noisy] @ ((self.y - fitted)[noisy] ** 2 / variances[noisy])
        freedom = noisy.sum() - len(np.unique(fitted[noisy]))
        if freedom > 0 and special.chdtrc(freedom, pearson) < _OVERDISPERSED:
            return float(pearson / freedom)
        return None


def _are_whole(counts: Floats) -> bool:
    return bool(np.allclose(counts, np.rint(counts), rtol=1e-9, atol=1e-6))


def _power_of_two(size: float) -> float:
    """A unit in which changing units and back rounds nothing."""
    return math.ldexp(1.0, min(math.frexp(size)[1], 1023))
