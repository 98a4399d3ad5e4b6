"""The paper's two p-values: by Section 4's bootstrap, and by the normal limit of Theorem 2.1."""

import math
from dataclasses import dataclass, replace

from majorant.common.arrays import Floats
from majorant.common.resampling import PValue
from majorant.common.validity import warn
from majorant.densities.grenander import grenander
from majorant.shape.nulls.base import Measured, Null
from majorant.shape.paper import spacings
from majorant.shape.resampling import Outcome, Resamples

# Outside these p-values the limit's error misleads nobody, and it needs no warning.
_CLEAR_REJECTION, _CLEAR_ACCEPTANCE = 1e-6, 0.1


@dataclass(frozen=True)
class Statistic:
    """One of a null's `statistics`. The likelihood ratio T sets the fit against a histogram with
    `nu` spacings in a bin; or, as Section 7's Λ, against Grenander's estimate."""

    null: Null
    name: str
    nu: int
    against_decreasing: bool = False

    def of(self, x: Floats, versus: float = math.nan) -> Measured:
        """Compute it for sorted x. With `versus`, it need only show whether it exceeds that."""
        if self.against_decreasing:
            _, _, alternative_loglik = grenander(x)
        else:
            alternative_loglik = spacings.histogram_loglik(x, self.nu)
        values, converged = self.null.paper_statistics(x, alternative_loglik, versus)
        return Measured(values[self.null.statistics.index(self.name)], converged)


def least_exceeding(statistic: float) -> float:
    """Return what a resample must reach to count. Rounding errors can split the ties of Linf."""
    return statistic - 1e-12 * abs(statistic)


def by_bootstrap(
    x: Floats, statistic: Statistic, resamples: Resamples, reselect_nu: bool = False
) -> Outcome:
    """The paper keeps the data's ν. With `reselect_nu` each resample cross-validates its own, and
    the statistics are compared on Theorem 2.1's standard scale."""
    observed, n = statistic.of(x), len(x)

    def excess(resample: Floats) -> Measured:
        """Return by how much a resample's statistic exceeds the data's."""
        own_statistic, threshold = statistic, least_exceeding(observed.value)
        if reselect_nu:
            nu = spacings.cross_validated_nu(resample, spacings.largest_nu(n))
            centre, spread = spacings.centre_and_spread(n, statistic.nu)
            own_centre, own_spread = spacings.centre_and_spread(n, nu)
            own_statistic = replace(statistic, nu=nu)
            threshold = own_centre + own_spread * (observed.value - centre) / spread
        value, converged = own_statistic.of(resample, versus=threshold)
        return Measured(value - threshold, converged)

    exceedances, unconverged = 0, int(not observed.converged)
    for value, converged in resamples.measured(excess):
        exceedances += value >= 0
        unconverged += not converged
    pvalue = PValue.from_count(exceedances, resamples.count)
    return Outcome(observed.value, pvalue.value, pvalue.mcse, unconverged)


def by_limit(x: Floats, statistic: Statistic) -> Outcome:
    observed = statistic.of(x)
    pvalue = spacings.asymptotic_pvalue(observed.value, len(x), statistic.nu)
    if _CLEAR_REJECTION < pvalue <= _CLEAR_ACCEPTANCE:
        warn(
            "the normal limit gives p-values that are too small on the edge of a class, and for a "
            "parametric shape; pass method='calibrated'"
        )
    return Outcome(observed.value, pvalue, mcse=0.0, unconverged=int(not observed.converged))
