"""A mean cumulative count, from repeated visits to labelled subjects."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import pool_ties
from majorant.pointwise.dispersion import Overdispersion
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.likelihood import POISSON
from majorant.pointwise.skewness import Skewness, clear_skewness


@kernel
def _first_faults(who: Integers, times: Floats, counts: Floats, order: Integers) -> tuple[int, int]:
    """The first row that repeats its subject's time, and the first whose count falls; or −1."""
    latest, twice, falls = np.full(who.max() + 1, -1), -1, -1
    for row in order:
        before, latest[who[row]] = latest[who[row]], row
        if before >= 0 and twice < 0 and times[row] == times[before]:
            twice = row
        if before >= 0 and falls < 0 and counts[row] < counts[before]:
            falls = row
    return twice, falls


def panel_fit(labels: NDArray[Any], times: Floats, counts: Floats) -> MonotoneFit:
    if labels.ndim != 1:
        raise ValueError(f"subjects must be one-dimensional, but its shape is {labels.shape}")
    checks.same_length(subjects=labels, times=times, counts=counts)
    if labels.dtype.kind not in "iu":
        labels = labels.astype(object).astype(str)
        absent = np.isin(labels, ["nan", "None", "<NA>"])
        if absent.any():
            raise ValueError(f"subjects[{absent.argmax()}] is missing")
    names, who = np.unique(labels, return_inverse=True)

    order = np.argsort(times)
    problems = "is given twice", "falls: counts must be cumulative"
    for row, problem in zip(_first_faults(who, times, counts, order), problems):
        if row >= 0:
            raise ValueError(f"the count of subject {labels[row]} at time {times[row]:g} {problem}")
    distinct, totals, visits = pool_ties(times, order, counts, np.ones(len(times)))
    fit = MonotoneFit("panel_count", len(names), POISSON, True, distinct, totals, visits)
    fit.dispersion = overdispersion = Overdispersion(who[order], counts[order], fit)
    fit.local_dispersion = overdispersion.near
    fit.skewness = _skewness_of_subjects(who[order], counts[order], fit)
    return fit


def _skewness_of_subjects(who: Integers, counts: Floats, fit: MonotoneFit) -> Skewness:
    """That of each subject's total count over its fitted one. The visits are in order of time.

    The Poisson likelihood already allows for a skewness as large as the coefficient of variation.
    A few subjects often hide their skewness, so the rest is at least that of a gamma frailty, which
    is the frailty's own coefficient of variation.
    """
    visits = fit.weights.astype(np.int64)
    fitted = fit.estimate.repeat(visits)
    residuals, expected = np.bincount(who, counts - fitted), np.bincount(who, fitted)
    running_visits = np.append(0, visits.cumsum())
    if not expected.any():
        return Skewness(0.0, running_visits, len(expected))
    variation = residuals.std() / expected.mean()
    # A subject's cumulative counts are correlated, so their Poisson variance is at most this.
    poisson_variance = (np.bincount(who) * expected).mean()
    frailty = math.sqrt(max(residuals.var() - poisson_variance, 0.0)) / expected.mean()
    skewness = max(clear_skewness(residuals.astype(float)) - variation, frailty)
    return Skewness(skewness, running_visits, len(expected))
