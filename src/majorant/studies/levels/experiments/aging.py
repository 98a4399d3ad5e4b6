"""Designs for `aging_test` and `aging_transition`. A transition found counts as a rejection."""

from collections.abc import Callable
from typing import Any

import numpy as np

from majorant import aging_test, aging_transition
from majorant.studies.levels.design import LEVEL, Design, days_as_months, to_figures, with_one_value

Draw = Callable[[np.random.Generator], Any]
_BATHTUB = "nwue-nbue"


def _test(alternative: str = "nbue-nwue") -> Callable[..., bool]:
    def rejects(x: Any, rng: np.random.Generator, **options: Any) -> bool:
        result = aging_test(x, alternative=alternative, n_resamples=99, rng=rng, **options)
        return result.pvalue <= LEVEL

    return rejects


def _found(shape: str = "nbue-nwue") -> Callable[..., bool]:
    def finds(x: Any, rng: np.random.Generator, **options: Any) -> bool:
        return aging_transition(x, shape=shape, **options).found

    return finds


def _weibull(shape: float, n: int, record: Any = np.asarray, scale: float = 5.0) -> Draw:
    """Return a draw of n Weibull lifetimes, passed through `record`. Shape 1 is the exponential."""
    return lambda rng: record(scale * rng.weibull(shape, n))


def _cubic(u: Any) -> Any:
    """Return quantiles of Hawkins and Kochar's law with p₀ = ½ and s₀ = 2, at a mean of 10."""
    return -30 * u**2 - 20 * np.log1p(-u)


def _crossing(n: int, record: Any = np.asarray) -> Draw:
    """Return a draw of n lifetimes whose aging changes at their median."""
    return lambda rng: record(_cubic(rng.random(n)))


def _bathtub(rng: np.random.Generator) -> Any:
    """Draw 200 lifetimes that end by an early fault or by wear, whichever comes first."""
    return np.minimum(3 * rng.weibull(0.5, 200), 2 * rng.weibull(4, 200))


def _misses_time(x: Any, rng: np.random.Generator, **options: Any) -> bool:
    change = aging_transition(x, **options)
    if not change.interior:
        return True
    low, high = change.time_interval(rng=rng, n_resamples=199)
    return not low <= _cubic(0.5) <= high


def _at_least_one(x: Any) -> Any:
    return np.maximum(np.round(x), 1)


def _mixed_precision(rng: np.random.Generator) -> Any:
    width = rng.choice([0.1, 1], 300)
    return np.round(rng.exponential(3, 300) / width) * width


def _differences_of_rounded_times(rng: np.random.Generator) -> Any:
    return np.diff(rng.exponential(0.5, 301).cumsum().round(1))


DESIGNS: dict[str, Design] = {
    "aging: exponential, n = 100": Design("size", _weibull(shape=1, n=100), _test(), clean=True),
    "aging: mean 5, rounded up, n = 100": Design(
        "size", _weibull(shape=1, n=100, record=np.ceil), _test()
    ),
    "aging: mean 1, rounded up, n = 1,000": Design(
        "size", _weibull(shape=1, n=1000, record=np.ceil, scale=1), _test()
    ),
    "aging: mean 5, to nearest, n = 100": Design(
        "size", _weibull(shape=1, n=100, record=np.round), _test()
    ),
    "aging, bathtub: mean 5, rounded down, n = 300": Design(
        "size", _weibull(shape=1, n=300, record=np.floor), _test(_BATHTUB)
    ),
    "aging: differences of rounded times, n = 300": Design(
        "size", _differences_of_rounded_times, _test()
    ),
    "aging: two significant figures, n = 300": Design(
        "size", _weibull(shape=1, n=300, record=to_figures), _test()
    ),
    "aging, bathtub: mixed precision, n = 300": Design(
        "size", _mixed_precision, _test(_BATHTUB), remedy={"rounding": 1}
    ),
    "aging: mean 5, rounded up, one value of 0, n = 300": Design(
        "size", _weibull(shape=1, n=300, record=lambda x: with_one_value(np.ceil(x), 0)), _test()
    ),
    "aging: mean 5, rounded up, one value of 0.5, n = 300": Design(
        "size", _weibull(shape=1, n=300, record=lambda x: with_one_value(np.ceil(x), 0.5)), _test()
    ),
    "aging: days from 1 as months to 0.1, n = 1,000": Design(
        "size", lambda rng: days_as_months(1000, rng), _test()
    ),
    "aging, bathtub: under 1 recorded as 1, n = 300": Design(
        "size", _weibull(shape=1, n=300, record=_at_least_one), _test(_BATHTUB)
    ),
    "aging: a crossing, n = 100": Design("power", _crossing(n=100), _test(), clean=True),
    "aging: a crossing, to nearest, n = 100": Design(
        "power", _crossing(n=100, record=np.round), _test()
    ),
    "transition: exponential, n = 100": Design(
        "size", _weibull(shape=1, n=100), _found(), clean=True
    ),
    "transition, bathtub: exponential, n = 20": Design(
        "size", _weibull(shape=1, n=20), _found(_BATHTUB), clean=True
    ),
    "transition: Weibull(0.7), n = 100": Design(
        "size", _weibull(shape=0.7, n=100), _found(), clean=True
    ),
    "transition: Weibull(0.9), n = 1,000": Design(
        "size", _weibull(shape=0.9, n=1000), _found(), clean=True
    ),
    "transition: Weibull(1.5), n = 100": Design(
        "size", _weibull(shape=1.5, n=100), _found(), clean=True
    ),
    "transition: Weibull(0.7), rounded up, n = 300": Design(
        "size", _weibull(shape=0.7, n=300, record=np.ceil), _found()
    ),
    "transition, bathtub: Weibull(1.2), rounded down, n = 300": Design(
        "size",
        _weibull(shape=1.2, n=300, record=np.floor),
        _found(_BATHTUB),
        remedy={"rounding_mode": "down"},
    ),
    "transition: a crossing, n = 100": Design("power", _crossing(n=100), _found(), clean=True),
    "transition: a crossing, n = 500": Design("power", _crossing(n=500), _found(), clean=True),
    "transition, bathtub: a crossing, n = 200": Design(
        "power", _bathtub, _found(_BATHTUB), clean=True
    ),
    "transition time: a crossing, n = 200": Design(
        "coverage", _crossing(n=200), _misses_time, clean=True
    ),
    "transition time: a crossing, rounded up, n = 200": Design(
        "coverage", _crossing(n=200, record=np.ceil), _misses_time, remedy={"rounding_mode": "up"}
    ),
}
