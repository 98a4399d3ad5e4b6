"""The calibrated test's p-value, by Besag and Clifford's sequential rule."""

import math
from contextlib import closing

from majorant.common.arrays import Floats
from majorant.common.resampling import PValue
from majorant.common.validity import LEVEL
from majorant.shape.nulls.base import Fit, Null
from majorant.shape.resampling import Outcome, Resamples

# Small samples give the statistic ties, which rounding errors would otherwise split.
_TIE = 1e-9


def by_intervals(
    x: Floats, null: Null, source: Fit, resamples: Resamples, n_exceedances: int
) -> Outcome:
    """Resampling stops once `n_exceedances` resamples have reached the data's statistic, and the
    p-value is sure to be above .05. `source` is what the resamples are drawn from."""
    observed = null.calibrated_statistic(x, source)
    enough = max(n_exceedances, math.ceil((resamples.count + 1) / round(1 / LEVEL)))
    exceedances, unconverged = 0, int(not observed.converged)
    statistics = resamples.measured(
        lambda resample: null.calibrated_statistic(resample, source, versus=observed.value)
    )
    with closing(statistics):
        for done, (statistic, converged) in enumerate(statistics, 1):
            exceedances += not statistic < observed.value - _TIE  # A failed fit's NaN counts too.
            unconverged += not converged
            if exceedances == enough and done < resamples.count:
                share = exceedances / done
                mcse = share * math.sqrt((1 - share) / enough)
                return Outcome(observed.value, share, mcse, unconverged)
    pvalue = PValue.from_count(exceedances, resamples.count)
    return Outcome(observed.value, pvalue.value, pvalue.mcse, unconverged)
