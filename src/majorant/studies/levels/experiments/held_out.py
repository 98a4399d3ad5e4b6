"""Twenty designs that were written after the methods were settled, and had no part in tuning them.

A method that is changed because of one of these has been tuned on it. That design then belongs with
the others, and a new one takes its place here.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from majorant import (
    aging_test,
    current_status,
    monotone_density,
    monotone_hazard,
    monotone_regression,
    panel_count,
    shape_test,
    trend_test,
    uniformity_test,
)
from majorant.studies.levels.design import LEVEL, Design, to_figures, with_one_value

Rng = np.random.Generator
Draw = Callable[[Rng], dict[str, Any]]  # It gives a method's data, by the arguments' names.


def _size(test: Any, draw: Draw, n_resamples: int = 99, **options: Any) -> Design:
    """Return the design that measures how often a test rejects a true null."""

    def rejects(data: dict[str, Any], rng: Rng) -> bool:
        return bool(test(**data, **options, n_resamples=n_resamples, rng=rng).pvalue <= LEVEL)

    return Design("size", draw, rejects)


def _coverage(model: Any, draw: Draw, *, at: float, truth: float, **options: Any) -> Design:
    """Return the design that measures how often a model's interval covers the truth."""

    def misses(data: dict[str, Any], rng: Rng) -> bool:
        low, high = model(**data, **options).confidence_interval(at, 1 - LEVEL)
        return not low <= truth <= high

    return Design("coverage", draw, misses)


def _completed_days_and_three_strays(rng: Rng) -> dict[str, Any]:
    return {"x": np.append(np.floor(rng.exponential(8, 197)), [0.25, 0.25, 2.5])}


def _hours_as_days(rng: Rng) -> dict[str, Any]:
    return {"x": np.round(np.ceil(rng.exponential(30, 150)) / 24, 2)}


def _uniform_weeks_and_a_zero(rng: Rng) -> dict[str, Any]:
    return {"x": with_one_value(7 * np.ceil(rng.uniform(0, 8, 100)), 0)}


def _half_inches_and_a_stray(rng: Rng) -> dict[str, Any]:
    return {"x": with_one_value(1.27 * np.round(rng.exponential(6, 80) / 1.27), 5)}


def _completed_weeks_and_two_strays(rng: Rng) -> dict[str, Any]:
    times = rng.uniform(0, 26, 80)
    return {"times": np.append(np.floor(times[2:]), times[:2])}


def _quarters(rng: Rng) -> dict[str, Any]:
    return {"times": np.floor(4 * rng.uniform(2015, 2020, 120)) / 4}


def _rounded_up_to_fives(rng: Rng) -> dict[str, Any]:
    return {"x": 5 * np.ceil(rng.exponential(12, 100) / 5)}


def _half_years(rng: Rng) -> dict[str, Any]:
    ages = rng.uniform(0, 5, 600)
    return {"times": np.ceil(2 * ages) / 2, "status": 2 * rng.weibull(2, 600) < ages}


def _completed_months_and_a_stray(rng: Rng) -> dict[str, Any]:
    lives, follow_up = 10 * rng.weibull(1.5, 400), rng.uniform(0, 36, 400)
    times = with_one_value(np.floor(np.minimum(lives, follow_up)), 0.5)
    return {"times": times, "observed": lives <= follow_up}


def _two_figures_cut(rng: Rng) -> dict[str, Any]:
    return {"x": to_figures(np.abs(rng.normal(0, 20, 300)), 2, np.floor)}


def _gamma_gaps(rng: Rng) -> dict[str, Any]:
    return {"times": rng.gamma(0.4, size=30).cumsum()}


def _lognormal_gaps(rng: Rng) -> dict[str, Any]:
    return {"times": rng.lognormal(sigma=1.5, size=100).cumsum()}


def _weekly_clusters(rng: Rng) -> dict[str, Any]:
    """Draw about 40 clusters, each of a geometric size with the mean 2."""
    weeks = rng.integers(1, 53, rng.poisson(40))
    return {"times": weeks.repeat(rng.geometric(0.5, len(weeks)))}


def _pareto_gaps(rng: Rng) -> dict[str, Any]:
    return {"times": rng.pareto(1.5, 40).cumsum()}


def _three_systems_in_days(rng: Rng) -> dict[str, Any]:
    """Each is watched for a year, which 200 gaps are all but sure to outlast."""
    scales = np.array([[10], [20], [40]])
    times = (scales * rng.weibull(0.7, (3, 200))).cumsum(axis=1)
    systems, _ = np.nonzero(times < 365)
    return {"times": np.ceil(times[times < 365]), "systems": systems}


def _lognormal_responses(rng: Rng) -> dict[str, Any]:
    x = rng.random(150)
    return {"x": x, "y": (1 + 3 * x) * rng.lognormal(-0.5, 1, 150)}


def _mostly_zero_responses(rng: Rng) -> dict[str, Any]:
    doses = np.arange(1, 5).repeat(50)
    amounts = (rng.random(200) < 0.3) * rng.gamma(0.5, 2, 200) / 0.3
    return {"x": doses, "y": doses * amounts}


def _scores_near_a_ceiling(rng: Rng) -> dict[str, Any]:
    x = rng.random(60)
    return {"x": x, "y": 100 - (20 - 15 * x) * rng.gamma(0.8, 1.25, 60)}


def _overdispersed_rates(rng: Rng) -> dict[str, Any]:
    ages, person_years = np.arange(20), rng.uniform(500, 3000, 20)
    rates = 0.005 * np.exp(0.15 * ages) * rng.gamma(10, 0.1, 20)
    return {"x": ages, "y": rng.poisson(rates * person_years), "exposure": person_years}


def _a_few_frail_subjects(rng: Rng) -> dict[str, Any]:
    """A tenth of the subjects have ten times the rate of the others. The mean rate is 1.9."""
    rates = np.where(rng.random((60, 1)) < 0.1, 10, 1)
    counts = rng.poisson(rates, (60, 3)).cumsum(axis=1)
    subjects, times = np.arange(60).repeat(3), np.tile([1, 2, 3], 60)
    return {"subjects": subjects, "times": times, "counts": counts.ravel()}


_ROUNDED = {
    "aging, completed days and three strays, n = 200": _size(
        aging_test, _completed_days_and_three_strays
    ),
    "aging, bathtub, hours from 1 as days to 0.01, n = 150": _size(
        aging_test, _hours_as_days, alternative="nwue-nbue"
    ),
    "uniform weeks from 1 and one 0, as decreasing, n = 100": _size(
        shape_test, _uniform_weeks_and_a_zero, n_resamples=39, shape="decreasing"
    ),
    "exponential half inches and a stray, as log-concave, n = 80": _size(
        shape_test, _half_inches_and_a_stray, n_resamples=39, shape="log-concave"
    ),
    "falling trend, completed weeks and two strays, n = 80": _size(
        trend_test, _completed_weeks_and_two_strays, start=0, end=26, alternative="decreasing"
    ),
    "two-sided trend, quarters of 2015 to 2019, n = 120": _size(
        trend_test, _quarters, start=2015, end=2020, alternative="two-sided"
    ),
    "an exponential cdf, rising, rounded up to fives, n = 100": _size(
        uniformity_test,
        _rounded_up_to_fives,
        cdf=lambda t: -np.expm1(-t / 12),
        alternative="increasing",
    ),
    "current status, rounded up to half years, width stated, n = 600": _coverage(
        current_status, _half_years, at=1.5, truth=-math.expm1(-(0.75**2)), rounding=0.5
    ),
    "hazard, completed months and a stray, n = 400": _coverage(
        monotone_hazard, _completed_months_and_a_stray, at=4, truth=0.15 * math.sqrt(0.4)
    ),
    "density, cut to two significant figures, n = 300": _coverage(
        monotone_density,
        _two_figures_cut,
        at=20,
        truth=math.sqrt(2 / math.pi) * math.exp(-0.5) / 20,
    ),
}
_NOT_POISSON = {
    "trend, Gamma(0.4) gaps, n = 30": _size(trend_test, _gamma_gaps, start=0),
    "falling trend, lognormal gaps, n = 100": _size(
        trend_test, _lognormal_gaps, start=0, alternative="decreasing"
    ),
    "trend, clusters in 52 weeks": _size(trend_test, _weekly_clusters, start=0, end=52),
    "two-sided renewal test, Pareto gaps, n = 40": _size(
        trend_test, _pareto_gaps, start=0, null="renewal", alternative="two-sided"
    ),
    "renewal test, three systems in whole days": _size(
        trend_test, _three_systems_in_days, start=0, end=365, null="renewal"
    ),
}
_SKEWED = {
    "regression, lognormal responses, n = 150": _coverage(
        monotone_regression, _lognormal_responses, at=0.5, truth=2.5
    ),
    "regression, 70% zeros, 4 doses, n = 200": _coverage(
        monotone_regression, _mostly_zero_responses, at=3, truth=3
    ),
    "regression, scores near a ceiling, n = 60": _coverage(
        monotone_regression, _scores_near_a_ceiling, at=0.4, truth=86
    ),
    "overdispersed rates in 20 age groups": _coverage(
        monotone_regression, _overdispersed_rates, at=12, truth=0.005 * math.exp(0.15 * 12)
    ),
    "panel count, a few frail subjects, n = 60": _coverage(
        panel_count, _a_few_frail_subjects, at=2, truth=2 * 1.9
    ),
}
_KINDS = {"rounded": _ROUNDED, "not Poisson": _NOT_POISSON, "skewed": _SKEWED}

DESIGNS: dict[str, Design] = {
    f"{kind}: {name}": design for kind, some in _KINDS.items() for name, design in some.items()
}
