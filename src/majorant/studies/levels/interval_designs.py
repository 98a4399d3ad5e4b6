"""The functions that make a design for each model of a monotone function.

A draw returns a model's arguments, by name. An interval is sought `at` one point, and `record`
rounds the data. `experiments/intervals.py` lists the designs.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from majorant import (
    current_status,
    monotone_density,
    monotone_hazard,
    monotone_regression,
    panel_count,
)
from majorant.datasets.loading import load
from majorant.studies.levels.design import LEVEL, BandCheck, Design

Rng = np.random.Generator
Curve = Callable[[Any], Any]
Draw = Callable[[Rng], dict[str, Any]]


def coverage_design(model: Any, draw: Draw, at: float, truth: float, clean: bool = False) -> Design:
    """Return the design that asks whether the model's interval at a point covers the truth."""

    def misses(data: dict[str, Any], rng: Rng) -> bool:
        low, high = model(**data).confidence_interval(at, 1 - LEVEL)
        return not low <= truth <= high

    return Design("coverage", draw, misses, clean=clean)


def pointwise_test_design(measures: Any, like: Design, model: Any, at: Any, value: Any) -> Design:
    """Return the design that tests a value of the function, on the data of the design `like`."""

    def rejects(data: dict[str, Any], rng: Rng) -> bool:
        return bool(model(**data).test(at, value).pvalue <= LEVEL)

    return Design(measures, like.draw, rejects, clean=like.clean)


def marked_skewed(design: Design) -> Design:
    return replace(design, skewed=True)


def covariates(n: int, rng: Rng, points: int) -> Any:
    """Return n values on this many equally spaced points up to 1, or with 0, uniform on (0, 1)."""
    return (1 + np.arange(n) % points) / points if points else rng.random(n)


def status_design(n: int, cdf: Curve, at: float, points: int = 0, clean: bool = False) -> Design:
    """Return a design for current status data, whose event times have this cdf."""

    def draw(rng: Rng) -> dict[str, Any]:
        times = covariates(n, rng, points)
        return {"times": times, "status": rng.random(n) < cdf(times)}

    return coverage_design(current_status, draw, at=at, truth=cdf(at), clean=clean)


def band_design(model: Any, like: Design, curve: Curve) -> Design:
    """Return a design for a band, which misses if it does at any of the fit's times."""

    def check(data: dict[str, Any], rng: Rng) -> BandCheck:
        fit = model(**data)
        low, high = fit.confidence_band(1 - LEVEL)
        truth = curve(fit.times)
        missed = ((truth < low) | (truth > high)).any()
        return BandCheck(missed=bool(missed), width=float(np.mean(high - low)))

    return Design("coverage", like.draw, check, clean=like.clean)


def inverse_design(model: Any, like: Design, curve: Curve, at: float) -> Design:
    """Return a design for the point at which the curve reaches its value at `at`."""

    def misses(data: dict[str, Any], rng: Rng) -> bool:
        low, high = model(**data).inverse_interval(curve(at), 1 - LEVEL)
        return not low <= at <= high

    return Design("coverage", like.draw, misses, clean=like.clean)


@cache
def _expenses() -> Any:
    """Return real medical expenses over their mean. A quarter are 0. The skewness is about 13."""
    expenses = load("medical_expenses")["med"].to_numpy()
    return expenses / expenses.mean()


def _ratings(mean: Any, rng: Rng) -> Any:
    """Draw ratings of 5, of which 8% are 1, with a little noise and shifted to have this mean."""
    ratings = np.where(rng.random(len(mean)) < 0.08, 1, 5)
    return rng.normal(mean + ratings - 4.68, 0.1)  # The ratings have the mean 4.68.


def _shares_of_trials(x: Any, mean: Any, rng: Rng) -> dict[str, Any]:
    trials = rng.integers(1, 30, len(x))
    return {"weights": trials, "y": rng.binomial(trials, mean) / trials}


def _means_of_groups(x: Any, mean: Any, rng: Rng) -> dict[str, Any]:
    sizes = rng.integers(1, 30, len(x))
    return {"weights": sizes, "y": rng.normal(mean, sizes**-0.5)}


# Each draws the responses, and any weights, given the covariates and the means there.
_NOISES: dict[str, Callable[[Any, Any, Rng], dict[str, Any]]] = {
    "normal": lambda x, mean, rng: {"y": rng.normal(mean, 0.3)},
    "30%": lambda x, mean, rng: {"y": rng.normal(mean, 0.3 * mean)},
    "fanning": lambda x, mean, rng: {"y": rng.normal(mean, 0.1 + x)},
    "skewed": lambda x, mean, rng: {"y": rng.exponential(mean)},
    "expenses": lambda x, mean, rng: {"y": mean * rng.choice(_expenses(), len(x))},
    "ratings": lambda x, mean, rng: {"y": _ratings(mean, rng)},
    "large counts": lambda x, mean, rng: {"y": rng.poisson(mean * rng.gamma(25, 0.04, len(x)))},
    "binary": lambda x, mean, rng: {"y": rng.random(len(x)) < mean},
    "counts": lambda x, mean, rng: {"y": rng.poisson(mean)},
    "clumped": lambda x, mean, rng: {"y": rng.poisson(mean * rng.gamma(2, 0.5, len(x)))},
    "trials": _shares_of_trials,
    "means": _means_of_groups,
    "survey": lambda x, mean, rng: {
        "weights": rng.lognormal(size=len(x)),
        "y": rng.normal(mean, 0.3),
    },
}


def regression_design(
    n: int, mean: Curve, noise: str, at: float, points: int = 0, clean: bool = False, **options: Any
) -> Design:
    """Return a design for a regression on this mean, with a noise that `_NOISES` names."""

    def draw(rng: Rng) -> dict[str, Any]:
        x = covariates(n, rng, points)
        return {"x": x} | _NOISES[noise](x, mean(x), rng) | options

    return coverage_design(monotone_regression, draw, at=at, truth=mean(at), clean=clean)


def hazard_design(
    n: int,
    shape: float,
    scale: float,
    at: float,
    record: Curve = np.asarray,
    entry: Callable[[Rng], Any] | None = None,
    clean: bool = False,
    **options: Any,
) -> Design:
    """Return a design for the hazard of censored Weibull lifetimes.

    With `entry`, each is watched from then on, for half the scale at most.
    """

    def draw(rng: Rng) -> dict[str, Any]:
        start = entry(rng) if entry else np.zeros(n)
        lives = scale * ((start / scale) ** shape + rng.exponential(size=n)) ** (1 / shape)
        stop = start + scale / 2 if entry else rng.uniform(0, 6 * scale, n)
        data = {"times": record(np.minimum(lives, stop)), "observed": lives <= stop}
        if entry:
            data["entry"] = record(start)
        return data | options

    hazard = shape / scale * (at / scale) ** (shape - 1)
    return coverage_design(monotone_hazard, draw, at=at, truth=hazard, clean=clean)


def density_design(
    n: int, law: Any, at: float, record: Curve = np.asarray, clean: bool = False, **options: Any
) -> Design:
    """Return a design for the density of a law of scipy.stats."""

    def draw(rng: Rng) -> dict[str, Any]:
        return {"x": record(law.rvs(n, random_state=rng))} | options

    return coverage_design(monotone_density, draw, at=at, truth=float(law.pdf(at)), clean=clean)


def panel_design(
    n: int,
    visits: int,
    frailty: float,
    at: float,
    jitter: float = 0,
    mean: Curve = lambda t: 8 * t,
    lognormal: float = 0,
) -> Design:
    """Return a design for the mean of panel counts, from n subjects.

    Each visit is early by up to `jitter` of the gap. Subjects' rates are gamma with the variance
    `frailty`, or lognormal with the σ `lognormal`.
    """

    def draw(rng: Rng) -> dict[str, Any]:
        times = (np.arange(1, visits + 1) - jitter * rng.random((n, visits))) / visits
        rates = rng.gamma(1 / frailty, frailty, (n, 1)) if frailty else 1
        if lognormal:
            rates = rng.lognormal(-(lognormal**2) / 2, lognormal, (n, 1))
        counts = rng.poisson(rates * np.diff(mean(times), prepend=0)).cumsum(axis=1)
        subjects = np.arange(n).repeat(visits)
        return {"subjects": subjects, "times": times.ravel(), "counts": counts.ravel()}

    return coverage_design(panel_count, draw, at=at, truth=mean(at), clean=jitter == 1)
