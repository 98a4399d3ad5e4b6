"""Every call on every uneven way to record a value. Lifetimes have a mean near 20."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from majorant import (
    aging_test,
    aging_transition,
    monotone_density,
    monotone_hazard,
    shape_test,
    trend_test,
    uniformity_test,
)
from majorant.studies.levels.design import LEVEL, Design, to_figures

Rng = np.random.Generator
Record = Callable[[Any, Rng], Any]
Law = Callable[[int, Rng], Any]
Call = Callable[[Any, Rng], bool]

_CLASS_LIMITS = np.array([0, 5, 10, 20, 30, 50, 100, 200, 1000])
_VISITS = np.array([1, 3, 6, 12, 18, 24, 36, 48, 60, 80, 100, 150, 200, 400, 1000])


def _round_to(x: Any, width: Any, direction: Any = np.round) -> Any:
    return direction(x / width) * width


def _weekends_on_monday(x: Any, rng: Rng) -> Any:
    days = np.floor(x)
    return np.where(days % 7 >= 5, _round_to(days, 7, np.ceil), days)


def _class_midpoints(x: Any, rng: Rng) -> Any:
    # Entry k is the midpoint of the class that ends at limit k.
    midpoints = np.convolve(_CLASS_LIMITS, [0.5, 0.5])
    return midpoints[_CLASS_LIMITS.searchsorted(x)]


_RECORDS: dict[str, Record] = {
    "one figure": lambda x, rng: to_figures(x, digits=1),
    "one figure, cut": lambda x, rng: to_figures(x, digits=1, direction=np.floor),
    "one figure, in inches": lambda x, rng: 2.54 * to_figures(x / 2.54, digits=1),
    "dilutions": lambda x, rng: 2 ** np.floor(np.log2(x)),
    "class midpoints": _class_midpoints,
    "the next visit": lambda x, rng: _VISITS[_VISITS.searchsorted(x)],
    "days, then weeks": lambda x, rng: _round_to(x, np.where(x < 14, 1, 7)),
    "days, weeks or months": lambda x, rng: _round_to(
        x, rng.choice([1, 7, 30], len(x), p=[0.5, 0.3, 0.2])
    ),
    "heaps on fives": lambda x, rng: _round_to(x, np.where(rng.random(len(x)) < 0.4, 5, 1)),
    "heaps that grow": lambda x, rng: _round_to(x, np.where(rng.random(len(x)) < x / 50, 5, 1)),
    "miles to whole km": lambda x, rng: _round_to(x, 1.609).round(),
    "inches or cm": lambda x, rng: _round_to(x, rng.choice([1, 2.54], len(x))),
    "weekends on Monday": _weekends_on_monday,
    "under 4 as 2": lambda x, rng: np.where(x < 4, 2, x),
    "under 4 as 4": lambda x, rng: np.maximum(x.round(), 4),
    "over 36 as 36": lambda x, rng: np.minimum(x.round(), 36),
}


def _weibull(shape: float) -> Law:
    return lambda n, rng: 20 * rng.weibull(shape, n)


def _events(n: int, rng: Rng) -> Any:
    return rng.uniform(0, 100, n)


def _test(test: Any, **options: Any) -> Call:
    return lambda x, rng: test(x, n_resamples=39, rng=rng, **options).pvalue <= LEVEL


def _trend(alternative: str) -> Call:
    """Return a test of trend up to 100. A time that rounding carries past 100 is recorded as it."""
    test = _test(trend_test, start=0, end=100, alternative=alternative)
    return lambda times, rng: test(np.minimum(times, 100), rng)


def _misses(fit: Any, at: float, truth: float) -> bool:
    low, high = fit.confidence_interval(at, 1 - LEVEL)
    return not low <= truth <= high


class _Trial(NamedTuple):
    """A `call` of a public function, the `law` of its true values, and what its rate `measures`."""

    measures: Literal["size", "coverage", "power"]
    law: Law
    call: Call


_EXPONENTIAL = _weibull(1)
_BATHTUB = "nwue-nbue"
_shape_test = partial(_test, shape_test, n_exceedances=1)
_against_cdf = partial(_test, uniformity_test, cdf=lambda t: -np.expm1(-t / 20))
_TRIALS: dict[str, _Trial] = {
    "decreasing": _Trial("size", _EXPONENTIAL, _shape_test(shape="decreasing")),
    "uniform as decreasing": _Trial("size", _events, _shape_test(shape="decreasing")),
    "log-concave": _Trial("size", _EXPONENTIAL, _shape_test(shape="log-concave")),
    "trend": _Trial("size", _events, _trend("increasing")),
    "falling trend": _Trial("size", _events, _trend("decreasing")),
    "cdf, rising": _Trial("size", _EXPONENTIAL, _against_cdf(alternative="increasing")),
    "cdf, falling": _Trial("size", _EXPONENTIAL, _against_cdf(alternative="decreasing")),
    "aging": _Trial("size", _EXPONENTIAL, _test(aging_test)),
    "aging, bathtub": _Trial("size", _EXPONENTIAL, _test(aging_test, alternative=_BATHTUB)),
    "transition": _Trial("size", _weibull(0.8), lambda x, rng: aging_transition(x).found),
    "transition, bathtub": _Trial(
        "size",
        _weibull(0.8),
        lambda x, rng: aging_transition(x, shape=_BATHTUB).found,
    ),
    "hazard": _Trial(
        "coverage",
        _weibull(2),
        lambda x, rng: _misses(monotone_hazard(x, np.ones(len(x))), at=22, truth=0.11),
    ),
    "density": _Trial(
        "coverage",
        _EXPONENTIAL,
        lambda x, rng: _misses(monotone_density(x), at=9, truth=math.exp(-9 / 20) / 20),
    ),
    "Gamma(3) as decreasing": _Trial(
        "power",
        lambda n, rng: rng.gamma(3, 7, n),
        _shape_test(shape="decreasing"),
    ),
}


def _draw(record: Record, law: Law, n: int, rng: Rng) -> Any:
    return record(law(n, rng), rng)


def _every_pairing() -> dict[str, Design]:
    designs = {}
    for recording_name, record in _RECORDS.items():
        for trial_name, trial in _TRIALS.items():
            for n in 50, 400:
                name = f"{recording_name}: {trial_name}, n = {n}"
                draw = partial(_draw, record, trial.law, n)
                designs[name] = Design(trial.measures, draw, trial.call)
    return designs


DESIGNS = _every_pairing()
