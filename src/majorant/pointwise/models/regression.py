"""Monotone regression: the mean of a response, as a function of one predictor."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.pointwise.fit import MonotoneFit, Observations
from majorant.pointwise.models.building import (
    REVERSE_THE_DIRECTION,
    finished,
    rows_with_weight,
    whole_counts,
)
from majorant.pointwise.models.responses import Responses
from majorant.pointwise.paper.families import BINOMIAL, GAUSSIAN, POISSON
from majorant.pointwise.paper.groups import Model

MODEL = Model(name="monotone_regression", axis_label="x", advice_if_backwards=REVERSE_THE_DIRECTION)
_FAMILIES = {"gaussian": GAUSSIAN, "binomial": BINOMIAL, "poisson": POISSON}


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
    t, response = checks.sample(x, "x"), checks.sample(y, "y")
    checks.same_length(x=t, y=response)
    if exposure is not None:
        if weights is not None or family == "binomial":
            raise ValueError("exposure is for Poisson counts, so takes no weights or other family")
        family = "poisson"
        response, weights = _rates(y, exposure)
    if family != "gaussian":
        if sigma is not None or variance == "pooled":
            raise ValueError(f"sigma and a pooled variance do not apply to the {family} family")
        checks.require(response >= 0, response, "y", f"not be negative in the {family} family")
    if family == "binomial":
        checks.require(response <= 1, response, "y", "be a proportion, with its trials as weights")

    sizes = None
    notes: tuple[str, ...] = ()
    if weights is not None:
        sizes = checks.sample(weights, "weights", nonnegative=True)
        checks.same_length(x=t, weights=sizes)
        kept, notes = rows_with_weight(sizes, "weights" if exposure is None else "exposures")
        t, response, sizes = t[kept], response[kept], sizes[kept]

    if family == "gaussian":
        if sigma is not None:
            sigma = checks.number(sigma, "sigma", above=0)
        if sizes is not None:  # The unit of the weights must not matter.
            mean_weight = float(sizes.mean())
            sizes = sizes / mean_weight
            if sigma is not None:
                sigma /= mean_weight**0.5
        responses = Responses(MODEL, t, response, sizes, bool(increasing))
        fit = responses.by_least_squares(sigma, is_pooled=variance == "pooled")
    else:
        fit = Responses(MODEL, t, response, sizes, bool(increasing)).of_counts(_FAMILIES[family])
    if family == "poisson" and exposure is None and _look_like_counts(response, sizes):
        fit.doubts = (
            "y holds whole numbers, but with weights it is taken for a rate. If y are counts and "
            "the weights their time at risk, pass those as exposure=WEIGHTS",
        )
    return finished(fit, Observations(t, response), check_direction, notes)


def _rates(counts: ArrayLike, exposure: ArrayLike) -> tuple[Floats, Floats]:
    """Return the rates and the exposures. A row with no exposure gets 0, and is skipped later."""
    events = whole_counts(counts, "y")
    at_risk = checks.sample(exposure, "exposure", nonnegative=True)
    checks.same_length(y=events, exposure=at_risk)
    checks.require((at_risk > 0) | (events == 0), events, "y", "be 0 where there is no exposure")
    return events / np.where(at_risk > 0, at_risk, 1.0), at_risk


def _look_like_counts(rates: Floats, exposures: Floats | None) -> bool:
    """Rates are whole numbers only by accident, unless each exposure is 1."""
    if exposures is None or (exposures == 1).all():
        return False
    return bool(rates.any() and (rates == np.round(rates)).all())
