"""Every call on every uneven way to record a value. Lifetimes have a mean near 20."""

import math
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any, Literal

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
from majorant.studies.levels.design import LEVEL, Design, figures

Rng = np.random.Generator
Record = Callable[[Any, Rng], Any]
Law = Callable[[int, Rng], Any]
Call = Callable[[Any, Rng], bool]

_CLASSES = np.array([0, 5, 10, 20, 30, 50, 100, 200, 1000])
_VISITS = np.array([1, 3, 6, 12, 18, 24, 36, 48, 60, 80, 100, 150, 200, 400, 1000])


def _to(x: Any, width: Any, direction: Any = np.round) -> Any:
    return direction(x / width) * width


def _mondays(x: Any, rng: Rng) -> Any:
    days = np.floor(x)
    return np.where(days % 7 >= 5, _to(days, 7, np.ceil), days)


_RECORDS: dict[str, Record] = {
    "one figure": lambda x, rng: figures(x, 1),
    "one figure, cut": lambda x, rng: figures(x, 1, np.floor),
    "one figure, in inches": lambda x, rng: 2.54 * figures(x / 2.54, 1),
    "dilutions": lambda x, rng: 2 ** np.floor(np.log2(x)),
    "class midpoints": lambda x, rng: np.convolve(_CLASSES, [0.5, 0.5])[_CLASSES.searchsorted(x)],
    "the next visit": lambda x, rng: _VISITS[_VISITS.searchsorted(x)],
    "days, then weeks": lambda x, rng: _to(x, np.where(x < 14, 1, 7)),
    "days, weeks or months": lambda x, rng: _to(
        x, rng.choice([1, 7, 30], len(x), p=[0.5, 0.3, 0.2])
    ),
    "heaps on fives": lambda x, rng: _to(x, np.where(rng.random(len(x)) < 0.4, 5, 1)),
    "heaps that grow": lambda x, rng: _to(x, np.where(rng.random(len(x)) < x / 50, 5, 1)),
    "miles to whole km": lambda x, rng: _to(x, 1.609).round(),
    "inches or cm": lambda x, rng: _to(x, rng.choice([1, 2.54], len(x))),
    "weekends on Monday": _mondays,
    "under 4 as 2": lambda x, rng: np.where(x < 4, 2, x),
    "under 4 as 4": lambda x, rng: np.maximum(x.round(), 4),
    "over 36 as 36": lambda x, rng: np.minimum(x.round(), 36),
}


def _weibull(power: float) -> Law:
    return lambda n, rng: 20 * rng.weibull(power, n)


def _events(n: int, rng: Rng) -> Any:
    return rng.uniform(0, 100, n)


def _test(test: Any, **options: Any) -> Call:
    return lambda x, rng: test(x, n_resamples=39, rng=rng, **options).pvalue <= LEVEL


def _trend(alternative: str) -> Call:
    """The window ends at 100, and a time that rounding carries past it is recorded as 100."""
    test = _test(trend_test, start=0, end=100, alternative=alternative)
    return lambda times, rng: test(np.minimum(times, 100), rng)


def _misses(fit: Any, at: float, truth: float) -> bool:
    low, high = fit.confidence_interval(at, 1 - LEVEL)
    return not low <= truth <= high


_EXPONENTIAL, _BATHTUB = _weibull(1), "nwue-nbue"
_shape_test = partial(_test, shape_test, n_exceedances=1)
_against_cdf = partial(_test, uniformity_test, cdf=lambda t: -np.expm1(-t / 20))
_CALLS: dict[str, tuple[Literal["size", "coverage", "power"], Law, Call]] = {
    "decreasing": ("size", _EXPONENTIAL, _shape_test(shape="decreasing")),
    "uniform as decreasing": ("size", _events, _shape_test(shape="decreasing")),
    "log-concave": ("size", _EXPONENTIAL, _shape_test(shape="log-concave")),
    "trend": ("size", _events, _trend("increasing")),
    "falling trend": ("size", _events, _trend("decreasing")),
    "cdf, rising": ("size", _EXPONENTIAL, _against_cdf(alternative="increasing")),
    "cdf, falling": ("size", _EXPONENTIAL, _against_cdf(alternative="decreasing")),
    "aging": ("size", _EXPONENTIAL, _test(aging_test)),
    "aging, bathtub": ("size", _EXPONENTIAL, _test(aging_test, alternative=_BATHTUB)),
    "transition": ("size", _weibull(0.8), lambda x, rng: aging_transition(x).found),
    "transition, bathtub": (
        "size",
        _weibull(0.8),
        lambda x, rng: aging_transition(x, shape=_BATHTUB).found,
    ),
    "hazard": (
        "coverage",
        _weibull(2),
        lambda x, rng: _misses(monotone_hazard(x, np.ones(len(x))), 22, 0.11),
    ),
    "density": (
        "coverage",
        _EXPONENTIAL,
        lambda x, rng: _misses(monotone_density(x), 9, math.exp(-9 / 20) / 20),
    ),
    "Gamma(3) as decreasing": (
        "power",
        lambda n, rng: rng.gamma(3, 7, n),
        _shape_test(shape="decreasing"),
    ),
}


def _draw(record: Record, law: Law, n: int, rng: Rng) -> Any:
    return record(law(n, rng), rng)


DESIGNS = {
    f"{recorded}: {called}, n = {n}": Design(measures, partial(_draw, record, law, n), call)
    for (recorded, record), (called, (measures, law, call)), n in product(
        _RECORDS.items(), _CALLS.items(), (50, 400)
    )
}
