"""The five models. Each checks its data and reduces them to cells with a sum and a weight."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.isotonic.pooling import pool_ties
from majorant.pointwise.density import DensityFit
from majorant.pointwise.dispersion import Overdispersion, Variance
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.likelihood import BINOMIAL, DENSITY, GAUSSIAN, POISSON


def _pooled(
    times: Floats, sums: Floats, weights: Floats | None = None
) -> tuple[Floats, Floats, Floats]:
    weights = np.ones(len(times)) if weights is None else weights
    distinct, totals, sizes = pool_ties(times, np.argsort(times), sums, weights)
    return distinct, totals, sizes


def _indicator(values: ArrayLike, name: str) -> Floats:
    flags = checks.sample(values, name)
    checks.require((flags == 0) | (flags == 1), flags, name, "be 0 or 1")
    return flags


def _counts(values: ArrayLike, name: str) -> Floats:
    counts = checks.sample(values, name, nonnegative=True)
    checks.require(counts == np.round(counts), counts, name, "be a whole number")
    return counts


def current_status(
    times: ArrayLike, status: ArrayLike, *, trials: ArrayLike | None = None
) -> MonotoneFit:
    """The cdf of an event's time, from whether it had happened when each subject was inspected.

    With `trials`, each row is a group of that size, and `status` counts its positives.

    >>> fit = current_status([1, 2, 3, 4], [1, 4, 3, 9], trials=[10, 10, 10, 10])
    >>> float(fit(2.5)), np.round(fit.confidence_interval(2.5), 2)
    (0.35, array([0.19, 0.55]))
    """
    t = checks.sample(times, "times")
    if trials is None:
        positives, sizes = _indicator(status, "status"), np.ones(len(t))
        checks.same_length(times=t, status=positives)
    else:
        positives, sizes = _counts(status, "status"), _counts(trials, "trials")
        checks.same_length(times=t, status=positives, trials=sizes)
        checks.require(sizes > 0, sizes, "trials", "be positive")
        checks.require(positives <= sizes, positives, "status", "not exceed trials")
    return MonotoneFit(
        "current_status", int(sizes.sum()), BINOMIAL, True, *_pooled(t, positives, sizes)
    )


def monotone_regression(
    x: ArrayLike, y: ArrayLike, *, increasing: bool = True, sigma: float | None = None
) -> MonotoneFit:
    """A monotone mean of y given x, with errors of one standard deviation `sigma`.

    By default `sigma` is estimated from the residuals.

    >>> monotone_regression([1, 2, 3, 4], [1, 3, 2, 5]).estimate
    array([1. , 2.5, 2.5, 5. ])
    """
    checks.option(increasing, "increasing", [True, False])
    t, response = checks.sample(x, "x"), checks.sample(y, "y")
    checks.same_length(x=t, y=response)
    origin = float(np.median(response))
    # A power of two, so that changing units and back rounds nothing.
    unit = float(2.0 ** np.frexp(np.abs(response - origin).max())[1])
    standard = (response - origin) / unit
    cells = _pooled(t, standard)
    fit = MonotoneFit("monotone_regression", len(t), GAUSSIAN, bool(increasing), *cells)
    if sigma is None:
        dispersion = Variance.of_residuals(standard, fit(t))
    else:
        dispersion = Variance((checks.number(sigma, "sigma", above=0) / unit) ** 2)
    return replace(fit, origin=origin, unit=unit, dispersion=dispersion)


def monotone_density(x: ArrayLike) -> MonotoneFit:
    """A decreasing density on (0, ∞): Grenander's estimate.

    >>> monotone_density([1, 2, 6])([0.5, 4, 7]).round(4)
    array([0.3333, 0.0833, 0.    ])
    """
    data = checks.sample(x, "x", nonnegative=True)
    checks.require(data > 0, data, "x", "have no zero, which makes the likelihood unbounded")
    times, counts, _ = _pooled(data, np.ones(len(data)))
    n, unit = len(data), 1 / times[-1]
    weights = n * np.diff(times, prepend=0) * unit
    return DensityFit(
        "monotone_density", n, DENSITY, False, times, counts, weights, unit=unit, looks_back=True
    )


def monotone_hazard(
    times: ArrayLike, observed: ArrayLike, *, increasing: bool = True
) -> MonotoneFit:
    """A monotone hazard rate from right-censored times; `observed` is 1 for an event.

    Each distinct time has its events, and the time at risk since the one before. Events at time
    0, which have none, are counted with the first positive time.

    >>> monotone_hazard([1, 2, 3], [1, 0, 1]).estimate
    array([0.2, 0.2, 1. ])
    """
    checks.option(increasing, "increasing", [True, False])
    t, events = checks.sample(times, "times", nonnegative=True), _indicator(observed, "observed")
    checks.same_length(times=t, observed=events)
    distinct, deaths, leaving = _pooled(t, events)
    if distinct[-1] == 0:
        raise ValueError("times are all zero, so nobody was ever at risk")
    unit = 1 / distinct[-1]
    exposure = np.cumsum(leaving[::-1])[::-1] * np.diff(distinct, prepend=0) * unit
    if distinct[0] == 0:
        deaths[1] += deaths[0]
        distinct, deaths, exposure = distinct[1:], deaths[1:], exposure[1:]
    cells = distinct, deaths, exposure
    return MonotoneFit(
        "monotone_hazard", len(t), POISSON, bool(increasing), *cells, unit=unit, looks_back=True
    )


def panel_count(subjects: ArrayLike, times: ArrayLike, counts: ArrayLike) -> MonotoneFit:
    """The mean of a counting process, from each subject's cumulative count at each visit.

    It maximises a Poisson pseudo-likelihood, and corrects tests for the overdispersion near the
    tested time. `subjects` are any labels.

    >>> panel_count(["a", "a", "b"], [1, 3, 2], [2, 5, 1]).estimate
    array([1.5, 1.5, 5. ])
    """
    t, totals = checks.sample(times, "times"), _counts(counts, "counts")
    labels = np.asarray(subjects)
    if labels.ndim != 1:
        raise ValueError(f"subjects must be one-dimensional, but its shape is {labels.shape}")
    checks.same_length(subjects=labels, times=t, counts=totals)
    if labels.dtype.kind not in "iu":
        labels = labels.astype(object).astype(str)
        absent = np.isin(labels, ["nan", "None", "<NA>"])
        if absent.any():
            raise ValueError(f"subjects[{absent.argmax()}] is missing")
    names, who = np.unique(labels, return_inverse=True)

    order = np.argsort(t)
    order = order[np.argsort(who[order], kind="stable")]
    same, rise = np.diff(who[order]) == 0, np.diff(totals[order])
    twice = np.diff(t[order]) == 0
    for wrong, problem in (twice, "is given twice"), (rise < 0, "falls: counts must be cumulative"):
        if (same & wrong).any():
            row = order[1:][same & wrong][0]
            raise ValueError(f"the count of subject {labels[row]} at time {t[row]:g} {problem}")
    fit = MonotoneFit("panel_count", len(names), POISSON, True, *_pooled(t, totals))
    return replace(fit, dispersion=Overdispersion(who, t, totals, fit))
