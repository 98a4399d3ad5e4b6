"""Fits to rows of x and y, under the likelihood that suits the responses."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, lengths
from majorant.isotonic.ties import pool_ties
from majorant.pointwise.default.procedure import Limits, Tested
from majorant.pointwise.default.variance import LocalVariance, as_local, roughness_of_rates
from majorant.pointwise.fit import AUTO, MonotoneFit
from majorant.pointwise.paper.families import BINOMIAL, GAUSSIAN, Family, variance_function
from majorant.pointwise.paper.groups import Groups, Hypothesis, Model
from majorant.pointwise.paper.pooled_variance import PooledVariance

# These two are judgements. Fewer responses might take only two values by chance; and below this
# p-value of Pearson's statistic, a family's own variance is not believed.
_FEWEST_OF_TWO_VALUES = 10
_OVERDISPERSION_LEVEL = 0.05


@dataclass(eq=False, repr=False, kw_only=True)
class TwoValuedFit(MonotoneFit):
    """A least squares fit to responses that take two values. Their variance then follows from
    their mean, so the default's tests use `binomial`, which has the same estimate."""

    binomial: MonotoneFit

    @property
    def bounded(self) -> MonotoneFit:
        """The name that `binomial` has in programs written for version 0.1.0."""
        return self.binomial

    def _against_direction(self) -> tuple[str, ...]:
        return self.binomial._against_direction()

    def _test(self, hypothesis: Hypothesis, law: str) -> Tested:
        if law != AUTO:
            return super()._test(hypothesis, law)
        shares = self.binomial._groups.standard(hypothesis.values)
        if shares.min() < 0 or shares.max() > 1:
            return Tested.impossible(hypothesis)
        return self.binomial._test(hypothesis, law)

    def _limits(self, t: Floats, level: float, law: str) -> Limits:
        if law != AUTO:
            return super()._limits(t, level, law)
        return self.binomial._limits(t, level, law)

    def _band(self, level: float) -> tuple[Floats, Floats]:
        low, high = self.binomial._band(level)
        return self.binomial._groups.original(low), self.binomial._groups.original(high)


class NonnegativeFit(MonotoneFit):
    """A least squares fit to responses of which none is negative. The default's limits stop at 0,
    and are otherwise unchanged."""

    def _test(self, hypothesis: Hypothesis, law: str) -> Tested:
        if law == AUTO and hypothesis.values.min() < 0:
            return Tested.impossible(hypothesis)
        return super()._test(hypothesis, law)

    def _limits(self, t: Floats, level: float, law: str) -> Limits:
        limits = super()._limits(t, level, law)
        return limits._replace(ends=np.maximum(limits.ends, 0.0)) if law == AUTO else limits


class Responses:
    """Checked rows of x, y and perhaps weights."""

    def __init__(
        self, model: Model, x: Floats, y: Floats, weights: Floats | None, increasing: bool
    ) -> None:
        self.model, self.increasing = model, increasing
        self.x, self.y, self.weights = x, y, weights
        self.precisions = np.ones(len(x)) if weights is None else weights
        self.order = np.argsort(x)

    def by_least_squares(self, sigma: float | None, is_pooled: bool) -> MonotoneFit:
        """Fit in the Gaussian family, and choose where the default takes its variance from.

        That is `sigma` if it is given, or one estimate if it `is_pooled`. Otherwise it is the
        binomial variance for responses of two values, and the local scatter for any others.
        """
        # The standard units are about the median, and near the largest deviation from it.
        middles = [(len(self.y) - 1) // 2, len(self.y) // 2]
        median = float(np.partition(self.y, middles)[middles].sum() / 2)
        unit = _power_of_two(np.abs(self.y - median).max())
        groups, local = self._grouped(GAUSSIAN, origin=median, unit=unit)
        if sigma is not None:
            groups.dispersion = PooledVariance((sigma / unit) ** 2)
            return MonotoneFit(groups)

        residuals = groups.standard(self.y) - self._fitted(groups, local)
        levels = 1 + int(np.count_nonzero(np.diff(groups.blocks.sums / groups.blocks.weights)))
        groups.dispersion = pooled = PooledVariance.of_residuals(residuals, self.precisions, levels)
        if is_pooled:
            return MonotoneFit(groups, local_dispersion=partial(as_local, pooled))
        local.pooled = pooled
        if binomial := self._as_two_valued():
            return TwoValuedFit(
                groups, local_dispersion=local, notes=binomial.notes, binomial=binomial
            )
        kind = NonnegativeFit if self.y.min() >= 0 else MonotoneFit
        return kind(groups, local_dispersion=local, skewness=local.skewness())

    def of_counts(self, family: Family) -> MonotoneFit:
        """Fit with the family's own variance, unless the responses show that there is more."""
        groups, local = self._grouped(family)
        fit = MonotoneFit(groups, has_counts=_are_whole(self.y * self.precisions))
        if family.counts_trials:
            fit.has_counts &= _are_whole(self.precisions)
            is_binary = (self.precisions == 1).all() and ((self.y == 0) | (self.y == 1)).all()
            if is_binary:  # Such responses cannot be overdispersed.
                return fit

        dispersion = self._overdispersion(family, self._fitted(groups, local))
        if dispersion is None and not family.counts_trials:
            dispersion = roughness_of_rates(groups.rising_sums, groups.rising_weights, local.times)
        if dispersion is not None:
            fit.local_dispersion = replace(local, least=1.0, pooled=PooledVariance(dispersion))
            fit.skewness, fit.overdispersion = local.skewness(), dispersion
            fit.notes = (
                f"The counts vary {dispersion:.3g} times as much as their family allows, and the "
                "intervals are widened to match.",
            )
        return fit

    def _grouped(
        self, family: Family, origin: float = 0.0, unit: float = 1.0
    ) -> tuple[Groups, LocalVariance]:
        """Return the rows pooled by x, and the estimator of their variance near a point."""
        standard = (self.y - origin) / unit
        pooled = pool_ties(self.x, self.order, standard * self.precisions, self.precisions)
        groups = Groups(
            model=self.model,
            family=family,
            n=len(self.x),
            increasing=self.increasing,
            origin=origin,
            unit=unit,
            **pooled._asdict(),
        )
        # `sizes` is the number of rows in each group.
        if self.weights is None:
            sizes = pooled.weights.astype(np.int64)
        else:
            sizes = lengths(self.x[self.order].searchsorted(pooled.times, "right"))
        rows = groups.rising(self.order)
        return groups, LocalVariance(
            family=family,
            times=np.ascontiguousarray(groups.rising(pooled.times)),
            sizes=np.ascontiguousarray(groups.rising(sizes)),
            levels=groups.levels,
            y=standard[rows],
            weights=None if self.weights is None else self.weights[rows],
        )

    def _fitted(self, groups: Groups, local: LocalVariance) -> Floats:
        """Return the estimate at each row, in standard units and in the rows' own order."""
        fitted = np.empty(len(self.x))
        fitted[groups.rising(self.order)] = groups.levels.repeat(local.sizes)
        return fitted

    def _as_two_valued(self) -> MonotoneFit | None:
        """Return the binomial fit if the responses are 0 and one other value, or many of two."""
        low, high = float(self.y.min()), float(self.y.max())
        is_enough = len(self.y) >= _FEWEST_OF_TWO_VALUES or low == 0
        if low == high or not is_enough or not ((self.y == low) | (self.y == high)).all():
            return None
        groups, local = self._grouped(BINOMIAL, origin=low, unit=high - low)
        notes = (f"y is always {low:g} or {high:g}, so the intervals are binomial.",)
        if self.weights is None:
            return MonotoneFit(groups, has_counts=True, notes=notes)
        return MonotoneFit(groups, local_dispersion=local.of_weighted_binary, notes=notes)

    def _overdispersion(self, family: Family, fitted: Floats) -> float | None:
        """Return Pearson's statistic over its degrees of freedom, if that is clearly above 1."""
        variances = variance_function(family, fitted)
        noisy = variances > 0
        pearson = self.precisions[noisy] @ ((self.y - fitted)[noisy] ** 2 / variances[noisy])
        freedom = noisy.sum() - len(np.unique(fitted[noisy]))
        if freedom > 0 and special.chdtrc(freedom, pearson) < _OVERDISPERSION_LEVEL:
            return float(pearson / freedom)
        return None


def _are_whole(counts: Floats) -> bool:
    return bool(np.allclose(counts, np.rint(counts), rtol=1e-9, atol=1e-6))


def _power_of_two(size: float) -> float:
    """Return a unit near this size, in which changing units and back rounds nothing."""
    return math.ldexp(1.0, min(math.frexp(size)[1], 1023))
