"""The ways to a p-value, for a sorted sample in standard units."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import PValue
from majorant.common.validity import warn
from majorant.shape import bootstrap, local, spacings, split
from majorant.shape.hypotheses import Hypothesis, Source
from majorant.shape.parametric import Parametric
from majorant.shape.preparation import Prepared

_TIE = 1e-9  # small samples give the local statistic ties, which rounding errors would split
_FEWEST_TO_STOP = 50  # exceedances, which give a p-value to about 14% of itself
_BEYOND_DOUBT, _NO_REJECTION = 1e-6, 0.1  # outside these, the limit's error misleads nobody


class Outcome(NamedTuple):
    """`mcse` is the p-value's Monte Carlo standard error, if that is known."""

    statistic: float
    pvalue: float
    mcse: float | None
    unconverged: int


def by_local_ratios(
    x: Floats, null: int | Parametric, source: Source, resamples: Iterable[Floats], count: int
) -> Outcome:
    """Resampling stops once the p-value is sure to be above .05, by Besag and Clifford's rule."""
    observed, converged = local.measure(x, null, source)
    enough = max(_FEWEST_TO_STOP, math.ceil((count + 1) / 20))
    exceeded, unconverged = 0, int(not converged)
    for done, resample in enumerate(resamples):
        if exceeded == enough:
            pvalue = exceeded / done
            return Outcome(observed, pvalue, pvalue * math.sqrt((1 - pvalue) / enough), unconverged)
        statistic, converged = local.measure(resample, null, source, observed)
        exceeded += not statistic < observed - _TIE  # NaN, from a failed fit, counts too
        unconverged += not converged
    return Outcome(observed, *PValue.from_count(exceeded, count), unconverged)


def by_resampling(
    x: Floats,
    hypothesis: Hypothesis,
    name: str,
    nu: int,
    reselect_nu: bool,
    resamples: Iterable[Floats],
    count: int,
) -> Outcome:
    statistics, converged = hypothesis.measure(x, hypothesis.alternative(x, nu))
    observed = statistics[hypothesis.names.index(name)]
    exceeded, failed = bootstrap.exceedances(hypothesis, name, observed, resamples, nu, reselect_nu)
    return Outcome(observed, *PValue.from_count(exceeded, count), failed + (not converged))


def by_limit(x: Floats, hypothesis: Hypothesis, nu: int) -> Outcome:
    (observed, *_), converged = hypothesis.measure(x, hypothesis.alternative(x, nu))
    pvalue = spacings.asymptotic_pvalue(observed, len(x), nu)
    if _BEYOND_DOUBT < pvalue <= _NO_REJECTION:
        warn(
            "the normal limit gives p-values that are too small on the edge of a class, and for a "
            "parametric shape; pass method='calibrated'"
        )
    return Outcome(observed, pvalue, 0.0, int(not converged))


def by_splitting(
    x: Floats, data: Prepared, support: split.Support, n_splits: int, rng: np.random.Generator
) -> Outcome:
    """The mean ratio, and the p-value that Markov's inequality gives it."""
    if isinstance(support, tuple | list) and len(support) == 2:
        low, high = (
            None if end is None or math.isinf(end) else (end - data.origin) / data.unit
            for end in support
        )
        if not (low is None or low <= x[0]) or not (high is None or x[-1] <= high):
            raise ValueError(f"x, with any rounding undone, reaches outside the support {support}")
        support = low, high
    elif support != "range":
        raise ValueError(f"support must be (low, high) or 'range', not {support!r}")
    splits = checks.whole(n_splits, "n_splits", 1, checks.MAX_RESAMPLES)
    (log_ratio,), converged = split.log_mean_ratios(x, [support], splits, rng)
    ratio = math.inf if log_ratio > 709 else math.exp(log_ratio)
    return Outcome(ratio, math.exp(-max(log_ratio, 0)), None, int(not converged))
