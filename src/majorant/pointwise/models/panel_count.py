"""Panel counts: a mean cumulative count, from repeated visits to labelled subjects."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.ties import pool_ties
from majorant.pointwise.default.skewness import Skewness, clear_skewness
from majorant.pointwise.fit import MonotoneFit, Observations
from majorant.pointwise.models.building import finished, whole_counts
from majorant.pointwise.models.overdispersion import Overdispersion
from majorant.pointwise.paper.families import POISSON
from majorant.pointwise.paper.groups import Groups, Model

MODEL = Model(name="panel_count", starts_at_zero=True)


def panel_count(
    subjects: ArrayLike, times: ArrayLike, counts: ArrayLike, *, check_direction: bool = True
) -> MonotoneFit:
    """The mean of a counting process, by a Poisson pseudo-likelihood. Tests are corrected for the
    overdispersion near the tested time.

    subjects: a label of any kind for each visit.
    times: of the visits.
    counts: the subject's cumulative count at each visit.
    check_direction: whether to warn if the mean count falls with time.

    It assumes independent subjects, whose visits and dropping out do not depend on their counts.

    >>> panel_count(["a", "a", "b"], [1, 3, 2], [2, 5, 1]).estimate
    array([1.5, 1.5, 5. ])
    """
    t, totals = checks.sample(times, "times"), whole_counts(counts, "counts")
    labels = _labels(np.asarray(subjects), t, totals)
    names, numbers = np.unique(labels, return_inverse=True)
    order = np.argsort(t)
    repeated, falling = _first_faults(numbers, t, totals, order)
    for row, fault in (repeated, "is given twice"), (falling, "falls: counts must be cumulative"):
        if row >= 0:
            raise ValueError(f"the count of subject {labels[row]} at time {t[row]:g} {fault}")

    pooled = pool_ties(t, order, totals, np.ones(len(t)))
    groups = Groups(model=MODEL, family=POISSON, n=len(names), **pooled._asdict())
    groups.dispersion = overdispersion = Overdispersion(numbers[order], totals[order], groups)
    skewness = _skewness_of_subjects(numbers[order], totals[order], groups)
    fit = MonotoneFit(groups, local_dispersion=overdispersion.near, skewness=skewness)
    return finished(fit, Observations(t, totals), check_direction)


def _labels(subjects: NDArray[Any], times: Floats, counts: Floats) -> NDArray[Any]:
    """Return the subjects as integers or as texts, which can be sorted."""
    if subjects.ndim != 1:
        raise ValueError(f"subjects must be one-dimensional, but its shape is {subjects.shape}")
    checks.same_length(subjects=subjects, times=times, counts=counts)
    if subjects.dtype.kind in "iu":
        return subjects
    labels = subjects.astype(object).astype(str)
    is_missing = np.isin(labels, ["nan", "None", "<NA>"])
    if is_missing.any():
        raise ValueError(f"subjects[{is_missing.argmax()}] is missing")
    return labels


@kernel
def _first_faults(
    subjects: Integers, times: Floats, counts: Floats, order: Integers
) -> tuple[int, int]:
    """Return the first row that repeats its subject's time, and the first whose count falls.

    Either is −1 if there is none. The subjects are numbered from 0, and `order` sorts the times.
    """
    latest_row = np.full(len(subjects), -1)
    repeated = falling = -1
    for row in order:
        before = latest_row[subjects[row]]
        latest_row[subjects[row]] = row
        if before >= 0 and repeated < 0 and times[row] == times[before]:
            repeated = row
        if before >= 0 and falling < 0 and counts[row] < counts[before]:
            falling = row
    return repeated, falling


def _skewness_of_subjects(subjects: Integers, counts: Floats, groups: Groups) -> Skewness:
    """Return the skewness of a subject's total residual. The visits are in order of time.

    The Poisson likelihood already allows for a skewness as large as the coefficient of variation.
    A few subjects often hide their skewness, so the rest is at least that of a gamma frailty, which
    is the frailty's own coefficient of variation.
    """
    visits = groups.weights.astype(np.int64)
    fitted = groups.levels.repeat(visits)
    residuals, expected = np.bincount(subjects, counts - fitted), np.bincount(subjects, fitted)
    value = 0.0
    if expected.any():
        variation = residuals.std() / expected.mean()
        # A subject's cumulative counts are correlated, so their Poisson variance is at most this.
        poisson_variance = (np.bincount(subjects) * expected).mean()
        frailty = math.sqrt(max(residuals.var() - poisson_variance, 0.0)) / expected.mean()
        value = max(clear_skewness(residuals.astype(float)) - variation, frailty)
    return Skewness(value, running_rows=np.append(0, visits.cumsum()), units=len(expected))
