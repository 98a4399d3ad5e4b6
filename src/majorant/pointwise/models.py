"""The five models. Each checks its data and reduces them to cells with a sum and a weight."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.validity import warn
from majorant.isotonic.pooling import pool_ties
from majorant.pointwise import hazard, rounded_lifetimes
from majorant.pointwise.density import density_fit
from majorant.pointwise.direction import against_direction
from majorant.pointwise.fit import MonotoneFit, Observations
from majorant.pointwise.likelihood import BINOMIAL, GAUSSIAN, POISSON
from majorant.pointwise.panel import panel_fit
from majorant.pointwise.regression import Responses
from majorant.pointwise.rounded_status import with_rounding
from majorant.recorded.detection import detect_recording
from majorant.recorded.notes import KEPT, notes_on
from majorant.recorded.recording import NOT_STATED

_FAMILIES = {"gaussian": GAUSSIAN, "binomial": BINOMIAL, "poisson": POISSON}


def _indicator(values: ArrayLike, name: str) -> Floats:
    flags = checks.sample(values, name)
    checks.require((flags == 0) | (flags == 1), flags, name, "be 0 or 1")
    return flags


def _counts(values: ArrayLike, name: str) -> Floats:
    counts = checks.sample(values, name, nonnegative=True)
    checks.require(counts == np.round(counts), counts, name, "be a whole number")
    return counts


def _rows_with_weight(weights: Floats, name: str) -> tuple[NDArray[np.bool_], tuple[str, ...]]:
    """The rows to keep, and a note of any others."""
    kept = weights > 0
    if not kept.any():
        raise ValueError(f"{name} are all zero")
    skipped = len(kept) - int(kept.sum())
    if not skipped:
        return kept, ()
    return kept, (f"Skipped {skipped} {'row' if skipped == 1 else 'rows'} whose {name} are 0.",)


def _finished(
    fit: MonotoneFit, observations: Observations, check: bool, notes: tuple[str, ...] = ()
) -> MonotoneFit:
    checks.option(check, "check_direction", [True, False])
    fit.observations, fit.notes = observations, notes + fit.notes
    if check and not fit.doubts:
        first, *others = fit._versions
        complaints = against_direction(first)
        fit.doubts = complaints if complaints and all(map(against_direction, others)) else ()
    if fit.doubts:
        warn(*fit.doubts)
    return fit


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
    t, notes = checks.sample(times, "times"), tuple[str, ...]()
    if trials is None:
        positives, sizes = _indicator(status, "status"), np.ones(len(t))
        checks.same_length(times=t, status=positives)
        shares = positives
    else:
        positives, sizes = _counts(status, "status"), _counts(trials, "trials")
        checks.same_length(times=t, status=positives, trials=sizes)
        checks.require(positives <= sizes, positives, "status", "not exceed trials")
        kept, notes = _rows_with_weight(sizes, "trials")
        t, positives, sizes = t[kept], positives[kept], sizes[kept]
        shares = positives / sizes
    distinct, totals, weights = pool_ties(t, np.argsort(t), positives, sizes)
    fit = MonotoneFit("current_status", int(sizes.sum()), BINOMIAL, True, distinct, totals, weights)
    fit.has_counts = True
    if sizes.max() > 1:
        groups = Responses(t, shares, sizes, increasing=True).of_family(BINOMIAL)
        fit.local_dispersion, fit.overdispersion = groups.local_dispersion, groups.overdispersion
        fit.notes = groups.notes
    fit = with_rounding(fit, rounding, rounding_mode)
    return _finished(fit, Observations(t, shares), check_direction, notes)


def _rates(counts: ArrayLike, exposure: ArrayLike) -> tuple[Floats, Floats]:
    """The rates and the exposures. A row with no exposure has the rate 0, and is skipped later."""
    events, at_risk = _counts(counts, "y"), checks.sample(exposure, "exposure", nonnegative=True)
    checks.same_length(y=events, exposure=at_risk)
    checks.require((at_risk > 0) | (events == 0), events, "y", "be 0 where there is no exposure")
    return events / np.where(at_risk > 0, at_risk, 1.0), at_risk


def _look_like_counts(rates: Floats, exposures: Floats | None) -> bool:
    """Rates are whole numbers only by accident, unless each exposure is 1."""
    if exposures is None or (exposures == 1).all():
        return False
    return bool(rates.any() and (rates == np.round(rates)).all())


def monotone_regression(
    x: ArrayLike,
    y: ArrayLike,
    exposure: ArrayLike | None = None,
    *,
    increasing: bool = True,
    sigma: float | None = None,
    family: str = "gaussian",
    weights: ArrayLike | None = None,
    variance: str = "local",
    check_direction: bool = True,
) -> MonotoneFit:
    """A monotone mean of y given x.

    x, y: the predictor and the response.
    exposure: the time at risk behind each y, such as person-years. y are then counts, and the fit
        is their rate, in the Poisson family.
    increasing: the mean's direction.
    sigma: the standard deviation of a Gaussian response of weight 1, if it is known.
    family: "gaussian"; "binomial", for 0 or 1 or a proportion; or "poisson", for a count or a rate.
    weights: inverse variances; for a proportion its trials, and for a rate its exposure. Rows of
        weight 0 are skipped.
    variance: how an unknown sigma is estimated: "local", near each tested point, or "pooled". A
        test or interval that names its `law` is the paper's, which always pools.
    check_direction: whether to warn if the data run the other way.

    It assumes that the responses are independent, and that their variance changes slowly with x.
    Intervals are lengthened for skewed responses, and warn if there are too few of them.

    >>> monotone_regression([20, 40, 60], [3, 26, 27], exposure=[9100, 12100, 3400])(40).round(5)
    np.float64(0.00215)
    >>> monotone_regression([1, 2, 3, 4], [1, 3, 2, 5]).estimate
    array([1. , 2.5, 2.5, 5. ])
    >>> fit = monotone_regression([1, 2, 3], [0.1, 0.5, 0.8], family="binomial", weights=[20] * 3)
    >>> np.round(fit.confidence_interval(1), 2)
    array([0.02, 0.29])
    """
    checks.option(increasing, "increasing", [True, False])
    checks.option(family, "family", _FAMILIES)
    checks.option(variance, "variance", ["local", "pooled"])
    t, response, notes = checks.sample(x, "x"), checks.sample(y, "y"), tuple[str, ...]()
    checks.same_length(x=t, y=response)
    if exposure is not None:
        if weights is not None or family == "binomial":
            raise ValueError("exposure is for Poisson counts, so takes no weights or other family")
        family, (response, weights) = "poisson", _rates(y, exposure)
    if family != "gaussian":
        if sigma is not None or variance == "pooled":
            raise ValueError(f"sigma and a pooled variance do not apply to the {family} family")
        checks.require(response >= 0, response, "y", f"not be negative in the {family} family")
    if family == "binomial":
        checks.require(response <= 1, response, "y", "be a proportion, with its trials as weights")
    sizes = None
    if weights is not None:
        sizes = checks.sample(weights, "weights", nonnegative=True)
        checks.same_length(x=t, weights=sizes)
        kept, notes = _rows_with_weight(sizes, "weights" if exposure is None else "exposures")
        t, response, sizes = t[kept], response[kept], sizes[kept]
    if family == "gaussian":
        known = None if sigma is None else checks.number(sigma, "sigma", above=0)
        if sizes is not None:  # their own unit must not matter
            typical = float(sizes.mean())
            sizes, known = sizes / typical, known and known / typical**0.5
        fit = Responses(t, response, sizes, bool(increasing)).gaussian(known, variance == "pooled")
    else:
        fit = Responses(t, response, sizes, bool(increasing)).of_family(_FAMILIES[family])
    if family == "poisson" and exposure is None and _look_like_counts(response, sizes):
        fit.doubts = (
            "y holds whole numbers, but with weights it is taken for a rate. If y are counts and "
            "the weights their time at risk, pass those as exposure=WEIGHTS",
        )
    return _finished(fit, Observations(t, response), check_direction, notes)


def monotone_density(
    x: ArrayLike,
    *,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    check_direction: bool = True,
) -> MonotoneFit:
    """A decreasing density on (0, ∞): Grenander's estimate.

    x: the sample. It may hold zeros only if it is rounded.
    rounding: the width to which x was recorded; by default read from x. 0 says that x is exact.
    rounding_mode: "nearest", "down" or "up". By default the intervals allow for each.
    check_direction: whether to warn if the data's density rises.

    It assumes independent values that are exact, or rounded to an even grid or to significant
    figures. Other ties raise a warning.

    >>> monotone_density([1, 2, 6])([0.5, 4, 7]).round(4)
    array([0.3333, 0.0833, 0.    ])
    """
    data = np.sort(given := checks.sample(x, "x", nonnegative=True))
    recording = detect_recording(data, rounding, rounding_mode, low=0.0)
    is_rounded_to_zero = data[0] == 0 and recording.grid is not None and recording.ties > 0
    fit: MonotoneFit
    if is_rounded_to_zero or rounded_lifetimes.is_coarse(recording):
        fit = rounded_lifetimes.rounded_density(recording)
    else:
        checks.require(given > 0, given, "x", "have no zero, which makes the likelihood unbounded")
        ones = np.ones(len(data))
        fit = density_fit(*pool_ties(data, np.arange(len(data)), ones, ones)[:2])
        fit.notes = notes_on(recording, KEPT)
    fit.doubts = rounded_lifetimes.tie_warnings(recording)
    return _finished(fit, Observations(given), check_direction)


def monotone_hazard(
    times: ArrayLike,
    observed: ArrayLike,
    entry: ArrayLike | None = None,
    *,
    increasing: bool = True,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    check_direction: bool = True,
) -> MonotoneFit:
    """A monotone hazard rate from right-censored times.

    times: of each subject's event or censoring.
    observed: 1 for an event, and 0 for a censoring.
    entry: the time from which each subject was watched, on the clock of `times`; by default 0.
    increasing: the hazard's direction.
    rounding: the width to which times were recorded; by default read from them. 0 says exact.
    rounding_mode: "nearest", "down" or "up". By default the intervals allow for each.
    check_direction: whether to warn if the data run the other way.

    It assumes independent subjects, whose censoring and entry do not depend on their lifetime.
    Times are exact, or rounded to an even grid or to significant figures; other ties of events
    raise a warning.

    Each distinct time has its events, and the time at risk since the one before. Events that have
    none, as at time 0, are counted with the next time that has some.

    >>> monotone_hazard([1, 2, 3], [1, 0, 1]).estimate
    array([0.2, 0.2, 1. ])
    >>> monotone_hazard([1, 2, 3], [1, 0, 1], entry=[0, 0, 2.5]).estimate.round(2)
    array([0.33, 0.33, 2.  ])
    """
    checks.option(increasing, "increasing", [True, False])
    t, events = checks.sample(times, "times", nonnegative=True), _indicator(observed, "observed")
    checks.same_length(times=t, observed=events)
    start = None if entry is None else checks.sample(entry, "entry", nonnegative=True)
    if start is not None:
        checks.same_length(times=t, entry=start)
        checks.require(start <= t, start, "entry", "not be later than its time")
    if not t.any():
        raise ValueError("times are all zero, so nobody was ever at risk")
    order = np.argsort(t)
    times_in_order, events = t[order], events[order]
    entered = None if start is None else start[order]
    del order
    # Tied censorings, as at the close of a study, are no sign of rounding.
    is_stated = rounding is not None or rounding_mode != NOT_STATED
    is_untied = not is_stated and np.diff(times_in_order[events > 0]).all()
    recording = detect_recording(
        times_in_order, 0 if is_untied else rounding, rounding_mode, low=0.0
    )
    of_events = rounded_lifetimes.among_events(recording, events)
    fit: MonotoneFit
    doubts = rounded_lifetimes.tie_warnings(of_events)
    if rounded_lifetimes.is_coarse(recording if recording.grid else of_events):
        fit = rounded_lifetimes.rounded_hazard(recording, events, entered, bool(increasing))
    else:
        notes = () if is_untied else notes_on(recording, KEPT)
        del recording, of_events  # On millions of rows they hold as much memory as the fit.
        fit = hazard.exact_hazard(times_in_order, events, start, bool(increasing))
        fit.notes = notes
    fit.doubts = doubts
    del times_in_order, events
    return _finished(fit, Observations(t), check_direction)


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
    t, totals = checks.sample(times, "times"), _counts(counts, "counts")
    return _finished(
        panel_fit(np.asarray(subjects), t, totals), Observations(t, totals), check_direction
    )
