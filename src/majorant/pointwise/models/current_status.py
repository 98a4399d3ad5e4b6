"""Current status data: a cdf, from whether each subject had had its event when inspected."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.isotonic.ties import pool_indicators, pool_ties
from majorant.pointwise.fit import MonotoneFit, Observations
from majorant.pointwise.models.building import finished, indicators, rows_with_weight, whole_counts
from majorant.pointwise.models.responses import Responses
from majorant.pointwise.paper.families import BINOMIAL
from majorant.pointwise.paper.groups import Groups, Model
from majorant.pointwise.rounded.status import with_rounding
from majorant.recorded.recording import NOT_STATED

MODEL = Model(
    name="current_status",
    starts_at_zero=True,
    advice_if_backwards="Check that status counts the subjects whose event has happened",
)


def current_status(
    times: ArrayLike,
    status: ArrayLike,
    *,
    trials: ArrayLike | None = None,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    check_direction: bool = True,
) -> MonotoneFit:
    """The cdf of an event's time, from whether it had happened when each subject was inspected.

    times: of the inspections.
    status: 1 if the event had happened, else 0; with `trials`, the number of positives.
    trials: the size of each row's group. Rows with none are skipped.
    rounding: the width to which the times were rounded. By default they are taken as exact, as
        those of scheduled inspections are.
    rounding_mode: "nearest", "up", or "down" as for ages in completed years. By default the
        intervals allow for each.
    check_direction: whether to warn if the share of positives falls with time.

    It assumes that subjects are independent, and that the time of an inspection does not depend on
    the event. Groups that vary more than binomial ones, as litters do, get wider intervals.

    >>> fit = current_status([1, 2, 3, 4], [1, 4, 3, 9], trials=[10, 10, 10, 10])
    >>> float(fit(2.5)), np.round(fit.confidence_interval(2.5), 2)
    (0.35, array([0.16, 0.58]))
    """
    t = checks.sample(times, "times")
    notes: tuple[str, ...] = ()
    if trials is None:
        shares = indicators(status, "status")
        checks.same_length(times=t, status=shares)
        n, pooled = len(t), pool_indicators(t, shares)
    else:
        positives, sizes = whole_counts(status, "status"), whole_counts(trials, "trials")
        checks.same_length(times=t, status=positives, trials=sizes)
        checks.require(positives <= sizes, positives, "status", "not exceed trials")
        kept, notes = rows_with_weight(sizes, "trials")
        t, positives, sizes = t[kept], positives[kept], sizes[kept]
        shares = positives / sizes
        n, pooled = int(sizes.sum()), pool_ties(t, np.argsort(t), positives, sizes)

    groups = Groups(model=MODEL, family=BINOMIAL, n=n, **pooled._asdict())
    fit = MonotoneFit(groups, has_counts=True)
    if n > len(t):  # Rows of several subjects can show that those are not independent.
        by_row = Responses(MODEL, t, shares, sizes, increasing=True).of_counts(BINOMIAL)
        fit.local_dispersion, fit.overdispersion = by_row.local_dispersion, by_row.overdispersion
        fit.notes = by_row.notes
    fit = with_rounding(fit, rounding, rounding_mode)
    return finished(fit, Observations(t, shares), check_direction, notes)
