"""`shape_test`."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import monte_carlo_pvalue
from majorant.common.results import HypothesisTest
from majorant.densities.classes import DECREASING, LOG_CONCAVE
from majorant.densities.fit import check_support, order_of
from majorant.shape import bootstrap, spacings, split
from majorant.shape.hypotheses import LogConcave, MonotoneAgainstDecreasing, hypothesis_of
from majorant.shape.parametric import Parametric, family_and_known
from majorant.shape.preparation import Prepared, prepare

_POWER_OF_UNIT = {"L2": 1, "trace": 2}
_FEWEST, _FEWEST_TO_SPLIT = 3, 8


@dataclass(frozen=True, repr=False)
class ShapeTest(HypothesisTest):
    """`rounding` is the width over which values were spread, if they were; `ties` counts values
    that repeat an earlier one; `unconverged` counts failed fits; `sample` is what was tested."""

    method: str
    nu: int | None
    rounding: float | None
    ties: int
    unconverged: int
    sample: Floats = field(repr=False, compare=False)


def shape_test(
    x: ArrayLike,
    shape: Any,
    *,
    statistic: str = "LRT",
    nu: int | None = None,
    method: str = "bootstrap",
    n_resamples: int = 999,
    rng: Any = None,
    reselect_nu: bool = False,
    rounding: float | None = None,
    rounding_mode: str = "nearest",
    against: str = "any",
    known: Mapping[str, float] | None = None,
    support: split.Support = (None, None),
    n_splits: int = 100,
) -> ShapeTest:
    """Test that a sample's density has a given shape. Large statistics speak against it.

    shape: as for `fit_density`; or a continuous `scipy.stats` family, with any parameters fixed in
        `known`; or a frozen distribution.
    statistic: "LRT"; for a decreasing density also "L2", "L2_empirical" and "Linf"; for a
        log-concave one also "trace" and "split".
    nu: spacings in a bin of the LRT's histogram; by default cross-validated over 1 … n/5.
    method: "bootstrap", or for the LRT "asymptotic". The split test needs no calibration.
    reselect_nu: cross-validate ν again in each resample. The paper keeps the data's ν, and then
        rejects too often on the edge of a small class, such as an exponential density among the
        completely monotone. Use this for those and for parametric shapes.
    rounding: the width to which the data were rounded, in the direction `rounding_mode`
        ("nearest", "down" or "up"). Values are spread over their cells at random, and resamples
        are rounded and spread alike. By default the width is read from the data if they have ties
        or, on (0, ∞), a zero. Use 0 to forbid this.
    against: "decreasing" tests a k-monotone shape against decreasing densities only.
    support, n_splits: for "split", the kernel estimate's bounds (or "range"), and the splits.

    >>> x = np.random.default_rng(1).gamma(3, size=200)
    >>> shape_test(x, "decreasing", rng=2).pvalue
    0.001
    """
    checks.option(method, "method", ["bootstrap", "asymptotic"])
    checks.option(against, "against", ["any", "decreasing"])
    count, generator = checks.resamples(n_resamples), np.random.default_rng(rng)
    if reselect_nu and (nu is not None or method != "bootstrap"):
        raise ValueError("reselect_nu needs the bootstrap, and nu left to cross-validation")

    family, order, floor = None, LOG_CONCAVE, -math.inf
    if hasattr(shape, "rvs"):
        family, known = family_and_known(shape, known)
        floor = known.get("loc", floor) if family.a == 0 else floor
    elif known:
        raise ValueError("known applies only to a scipy.stats family")
    else:
        order = order_of(shape)
        floor = floor if order == LOG_CONCAVE else 0.0
    values = checks.sample(x, "x", at_least=_FEWEST_TO_SPLIT if statistic == "split" else _FEWEST)
    checks.require(values >= floor, values, "x", f"be at least {floor:g} for this shape")
    data = prepare(values, floor, rounding, rounding_mode, generator)
    check_support(data.x, order)
    n = len(values)

    hypothesis = hypothesis_of(order)
    if against == "decreasing":
        if order in (DECREASING, LOG_CONCAVE):
            raise ValueError("against='decreasing' needs a k-monotone shape with k of at least 2")
        hypothesis = MonotoneAgainstDecreasing(order)
    elif family is not None:
        hypothesis = Parametric(family, known or {}, data.origin, data.unit)
    names = [*hypothesis.names, *(["split"] if isinstance(hypothesis, LogConcave) else [])]
    checks.option(statistic, "for this shape, statistic", names)
    if statistic == "LRT" and against == "any":
        if nu is None:
            nu = spacings.cross_validated_nu(data.x, spacings.largest_nu(n))
        nu = checks.whole(nu, "nu", 1, n - 1)
    elif nu is not None or reselect_nu or method == "asymptotic":
        raise ValueError("nu and method='asymptotic' apply only to the LRT against any density")

    if statistic == "split":
        method = "universal"
        value, pvalue, unconverged = _split_test(data, support, n_splits, generator)
    else:
        bin_size = nu or n - 1
        observed, converged = hypothesis.measure(data.x, hypothesis.alternative(data.x, bin_size))
        if family is not None and not converged:
            raise ValueError(f"x has values where the fitted {family.name} has no finite density")
        value, unconverged = observed[names.index(statistic)], int(not converged)
        if method == "asymptotic":
            pvalue = spacings.asymptotic_pvalue(value, n, bin_size)
        else:
            drawn = bootstrap.resamples(hypothesis.fit(data.x), count, n, generator)
            samples = (data.as_recorded(sample, generator) for sample in drawn)
            exceeded, failed = bootstrap.exceedances(
                hypothesis, statistic, value, samples, bin_size, reselect_nu
            )
            pvalue, unconverged = monte_carlo_pvalue(exceeded, count), unconverged + failed
        value *= data.unit ** _POWER_OF_UNIT.get(statistic, 0)

    if unconverged:
        warnings.warn(f"{unconverged} fits did not converge", RuntimeWarning, stacklevel=2)
    tested = data.x * data.unit + data.origin
    return ShapeTest(
        value, pvalue, statistic, n, method, nu, data.rounding, data.ties, unconverged, tested
    )


def _split_test(
    data: Prepared, support: split.Support, n_splits: int, rng: np.random.Generator
) -> tuple[float, float, int]:
    """The mean ratio, the p-value that Markov's inequality gives it, and the failures."""
    if isinstance(support, tuple | list) and len(support) == 2:
        low, high = (
            None if end is None or math.isinf(end) else (end - data.origin) / data.unit
            for end in support
        )
        if not (low is None or low <= data.x[0]) or not (high is None or data.x[-1] <= high):
            raise ValueError(f"x, with any rounding undone, reaches outside the support {support}")
        support = low, high
    elif support != "range":
        raise ValueError(f"support must be (low, high) or 'range', not {support!r}")
    splits = checks.whole(n_splits, "n_splits", 1, checks.MAX_RESAMPLES)
    (log_ratio,), converged = split.log_mean_ratios(data.x, [support], splits, rng)
    ratio = math.inf if log_ratio > 709 else math.exp(log_ratio)
    return ratio, math.exp(-max(log_ratio, 0)), int(not converged)
