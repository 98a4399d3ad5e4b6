"""Intervals for a monotone function. A draw is a model's arguments, by name."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy import stats

from majorant import (
    current_status,
    monotone_density,
    monotone_hazard,
    monotone_regression,
    panel_count,
)
from majorant.datasets.loading import load
from majorant.studies.levels.design import LEVEL, BandCheck, Design, figures

Rng = np.random.Generator
Curve = Callable[[Any], Any]
Draw = Callable[[Rng], dict[str, Any]]


def _covers(model: Any, draw: Draw, at: float, truth: float, clean: bool = False) -> Design:
    def misses(data: dict[str, Any], rng: Rng) -> bool:
        low, high = model(**data).confidence_interval(at, 1 - LEVEL)
        return not low <= truth <= high

    return Design("coverage", draw, misses, clean=clean)


def _tests(measures: Any, like: Design, model: Any, at: Any, value: Any) -> Design:
    def rejects(data: dict[str, Any], rng: Rng) -> bool:
        return bool(model(**data).test(at, value).pvalue <= LEVEL)

    return Design(measures, like.draw, rejects, clean=like.clean)


def _skewed(design: Design) -> Design:
    return replace(design, skewed=True)


def _places(n: int, rng: Rng, grid: int) -> Any:
    """Uniform on (0, 1), or on this many equally spaced points up to 1."""
    return (1 + np.arange(n) % grid) / grid if grid else rng.random(n)


def _status(n: int, cdf: Curve, at: float, grid: int = 0, clean: bool = False) -> Design:
    def draw(rng: Rng) -> dict[str, Any]:
        times = _places(n, rng, grid)
        return {"times": times, "status": rng.random(n) < cdf(times)}

    return _covers(current_status, draw, at, cdf(at), clean)


def _completed_years(at: float, **options: Any) -> Design:
    """The cdf of an exponential law of mean 3, from 2,000 ages up to 10."""

    def draw(rng: Rng) -> dict[str, Any]:
        ages = rng.uniform(0, 10, 2000)
        return {"times": np.floor(ages), "status": rng.exponential(3, 2000) < ages} | options

    return _covers(current_status, draw, at, -math.expm1(-at / 3))


def _litters(rng: Rng) -> dict[str, Any]:
    """Ten litters of 12 at each of 6 times, whose members have a correlation of 0.25."""
    times = _places(60, rng, 6)
    shares = rng.beta(3 * _cdf(times), 3 * (1 - _cdf(times)))
    return {"times": times, "status": rng.binomial(12, shares), "trials": np.full(60, 12)}


def _band(model: Any, like: Design, curve: Curve) -> Design:
    """A band misses if it does at any of the fit's times."""

    def check(data: dict[str, Any], rng: Rng) -> BandCheck:
        fit = model(**data)
        low, high = fit.confidence_band(1 - LEVEL)
        truth = curve(fit.times)
        missed = ((truth < low) | (truth > high)).any()
        return BandCheck(missed=bool(missed), width=float(np.mean(high - low)))

    return Design("coverage", like.draw, check, clean=like.clean)


def _inverse(model: Any, like: Design, curve: Curve, at: float) -> Design:
    def misses(data: dict[str, Any], rng: Rng) -> bool:
        low, high = model(**data).inverse_interval(curve(at), 1 - LEVEL)
        return not low <= at <= high

    return Design("coverage", like.draw, misses, clean=like.clean)


@cache
def _expenses() -> Any:
    """Real medical expenses over their mean. A quarter are 0, and their skewness is about 13."""
    expenses = load("medical_expenses")["med"].to_numpy()
    return expenses / expenses.mean()


def _ratings(mean: Any, rng: Rng) -> Any:
    """Ratings of 5, of which 8% are 1, with a little noise and shifted to have this mean."""
    ratings = np.where(rng.random(len(mean)) < 0.08, 1, 5)
    return rng.normal(mean + ratings - 4.68, 0.1)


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
    "trials": lambda x, mean, rng: {
        "weights": (trials := rng.integers(1, 30, len(x))),
        "y": rng.binomial(trials, mean) / trials,
    },
    "means": lambda x, mean, rng: {
        "weights": (sizes := rng.integers(1, 30, len(x))),
        "y": rng.normal(mean, sizes**-0.5),
    },
    "survey": lambda x, mean, rng: {
        "weights": rng.lognormal(size=len(x)),
        "y": rng.normal(mean, 0.3),
    },
}


def _mean(
    n: int, mean: Curve, noise: str, at: float, grid: int = 0, clean: bool = False, **options: Any
) -> Design:
    def draw(rng: Rng) -> dict[str, Any]:
        x = _places(n, rng, grid)
        return {"x": x} | _NOISES[noise](x, mean(x), rng) | options

    return _covers(monotone_regression, draw, at, mean(at), clean)


def _lifetimes(
    n: int,
    shape: float,
    scale: float,
    at: float,
    record: Curve = np.asarray,
    entry: Callable[[Rng], Any] | None = None,
    clean: bool = False,
    **options: Any,
) -> Design:
    """Weibull lifetimes. With `entry`, each is watched from then on, for half the scale at most."""

    def draw(rng: Rng) -> dict[str, Any]:
        start = entry(rng) if entry else np.zeros(n)
        lives = scale * ((start / scale) ** shape + rng.exponential(size=n)) ** (1 / shape)
        stop = start + scale / 2 if entry else rng.uniform(0, 6 * scale, n)
        data = {"times": record(np.minimum(lives, stop)), "observed": lives <= stop}
        return data | ({"entry": record(start)} if entry else {}) | options

    return _covers(monotone_hazard, draw, at, shape / scale * (at / scale) ** (shape - 1), clean)


def _density(
    n: int, law: Any, at: float, record: Curve = np.asarray, clean: bool = False, **options: Any
) -> Design:
    def draw(rng: Rng) -> dict[str, Any]:
        return {"x": record(law.rvs(n, random_state=rng))} | options

    return _covers(monotone_density, draw, at, float(law.pdf(at)), clean)


def _panel(
    n: int,
    visits: int,
    frailty: float,
    at: float,
    jitter: float = 0,
    mean: Curve = lambda t: 8 * t,
    lognormal: float = 0,
) -> Design:
    """Each visit is early by up to `jitter` of the gap. Subjects' rates are gamma with the variance
    `frailty`, or lognormal with that σ."""

    def draw(rng: Rng) -> dict[str, Any]:
        times = (np.arange(1, visits + 1) - jitter * rng.random((n, visits))) / visits
        rates = rng.gamma(1 / frailty, frailty, (n, 1)) if frailty else 1
        if lognormal:
            rates = rng.lognormal(-(lognormal**2) / 2, lognormal, (n, 1))
        counts = rng.poisson(rates * np.diff(mean(times), prepend=0)).cumsum(axis=1)
        subjects = np.arange(n).repeat(visits)
        return {"subjects": subjects, "times": times.ravel(), "counts": counts.ravel()}

    return _covers(panel_count, draw, at, mean(at), clean=jitter == 1)


def _cdf(t: Any) -> Any:
    return -np.expm1(-2 * t)


def _cured(t: Any) -> Any:
    return np.minimum(t, 0.5)


def _growth(x: Any) -> Any:
    return np.exp(4 * x)


def _rare(x: Any) -> Any:
    return x**4 / 2


def _line(x: Any) -> Any:
    return 1 + 2 * x


def _step(t: Any) -> Any:
    return 0.2 + 0.5 * (t > 0.5)


def _heaped(x: Any) -> Any:
    """Every third value to the nearest 5, and the others to the nearest 1."""
    return np.where(np.arange(len(x)) % 3, np.round(x), 5 * np.round(x / 5))


_EXPON, _SLOW = stats.expon(), stats.expon(scale=5)
_STATUS = {
    "continuous, n = 50": _status(50, _cdf, 0.35, clean=True),
    "continuous, n = 1000": _status(1000, _cdf, 0.35, clean=True),
    "continuous, at the third quartile, n = 200": _status(200, _cdf, 0.75, clean=True),
    "4 ages, n = 1000": _status(1000, _cdf, 0.5, 4),
    "10 ages, n = 1000": _status(1000, _cdf, 0.5, 10),
    "10 ages, just after one, n = 1000": _status(1000, _cdf, 0.501, 10),
    "20 ages, at the first, n = 500": _status(500, _cdf, 0.05, 20),
    "40 ages, n = 1000": _status(1000, _cdf, 0.5, 40),
    "80 ages, n = 5000": _status(5000, _cdf, 0.25, 80),
    "at 99% of the range, n = 500": _status(500, _cdf, 0.99),
    "at 90% of the range, n = 500": _status(500, _cdf, 0.9),
    "on a plateau, n = 500": _status(500, _cured, 0.75),
    "on a plateau, at 99% of the range, n = 500": _status(500, _cured, 0.99),
    "where a plateau begins, n = 1000": _status(1000, _cured, 0.5),
    "beside a jump, n = 500": _status(500, _step, 0.53),
    "completed years, n = 2000": _completed_years(2, rounding=1, rounding_mode="down"),
    "completed years, direction not stated, n = 2000": _completed_years(2, rounding=1),
    "60 litters": _skewed(_covers(current_status, _litters, 0.5, _cdf(0.5))),
}
_REGRESSION = {
    "continuous, n = 30": _mean(30, np.square, "normal", 0.5, clean=True),
    "continuous, n = 1000": _mean(1000, np.square, "normal", 0.5, clean=True),
    "5 doses, n = 15": _mean(15, np.square, "normal", 0.6, 5),
    "5 doses, n = 100": _mean(100, np.square, "normal", 0.6, 5),
    "5 doses, between two, n = 100": _mean(100, np.square, "normal", 0.7, 5),
    "5 doses, spread of 30%, at the highest, n = 25": _mean(25, _growth, "30%", 1, 5),
    "spread of 30%, n = 200": _mean(200, _growth, "30%", 0.9),
    "spread of 30%, where it is small, n = 200": _mean(200, _growth, "30%", 0.2),
    "exponential responses, n = 200": _mean(200, _growth, "skewed", 0.7),
    "flat, with a growing spread, n = 200": _mean(200, np.zeros_like, "fanning", 0.25),
    "counts, n = 200": _mean(200, _growth, "counts", 0.9),
    "rare counts, n = 200": _mean(200, np.square, "counts", 0.3),
    "overdispersed counts, n = 200": _mean(200, _growth, "clumped", 0.8),
    "binary, n = 200": _mean(200, _rare, "binary", 0.9),
    "binary, where it is rare, n = 200": _mean(200, _rare, "binary", 0.4),
    "Poisson family, n = 200": _mean(200, _growth, "counts", 0.9, family="poisson"),
    "Poisson family, overdispersed, n = 200": _mean(200, _growth, "clumped", 0.8, family="poisson"),
    "binomial family, 8 doses": _mean(8, _cdf, "trials", 0.5, 8, family="binomial"),
    "weighted means, n = 60": _mean(60, np.square, "means", 0.5, clean=True),
    "survey weights, n = 300": _mean(300, np.square, "survey", 0.5),
    "flat, n = 300": _mean(300, np.zeros_like, "normal", 0.5),
    "where a plateau begins, n = 300": _mean(300, _cured, "normal", 0.5),
    **{f"expenses, n = {n}": _skewed(_mean(n, _line, "expenses", 0.5)) for n in (200, 1000, 5000)},
    **{
        f"expenses, 5 doses, n = {n}": _skewed(_mean(n, _line, "expenses", 0.6, 5))
        for n in (100, 2500)
    },
    "ratings, 5 doses, n = 100": _skewed(_mean(100, lambda x: 5 * x, "ratings", 0.6, 5)),
    "Poisson family, overdispersed, one row at each of 12 x": _skewed(
        _mean(12, lambda x: 40 * _growth(x), "large counts", 0.5, 12, family="poisson")
    ),
    "falling but taken to rise, n = 50": _mean(50, lambda x: -2 * x, "normal", 0.25),
}
_HAZARD = {
    "Weibull(2), n = 50": _lifetimes(50, 2, 1, 0.75, clean=True),
    "Weibull(2), n = 1000": _lifetimes(1000, 2, 1, 0.75, clean=True),
    "Weibull(0.6), n = 300": _lifetimes(300, 0.6, 1, 0.5, clean=True, increasing=False),
    "Weibull(0.6) taken to rise, n = 300": _lifetimes(300, 0.6, 1, 0.1),
    **{f"constant, at {t:g}, n = 300": _lifetimes(300, 1, 1, t) for t in (0.02, 0.1, 0.7, 2, 3)},
    "constant, taken to fall, n = 300": _lifetimes(300, 1, 1, 0.2, increasing=False),
    "delayed entry, n = 300": _lifetimes(300, 3, 1, 0.9, entry=lambda r: r.random(300), clean=True),
    "delayed entry, in a gap, n = 300": _lifetimes(
        300, 2, 1, 0.8, entry=lambda rng: rng.integers(0, 2, 300) + rng.random(300) / 10
    ),
    "delayed entry, rounded down, n = 2000": _lifetimes(
        2000, 3, 20, 18, np.floor, lambda rng: rng.uniform(0, 20, 2000)
    ),
    "Weibull(2) rounded up, n = 300": _lifetimes(300, 2, 12, 10, np.ceil),
    "Weibull(2) rounded up, n = 2000": _lifetimes(2000, 2, 12, 6, np.ceil),
    "Weibull(2) rounded up, stated, n = 2000": _lifetimes(
        2000, 2, 12, 6, np.ceil, rounding=1, rounding_mode="up"
    ),
    "Weibull(2), heaped, n = 1000": _lifetimes(1000, 2, 20, 14, _heaped),
    "constant, rounded to nearest, at 1, n = 500": _lifetimes(500, 1, 5, 1, np.round),
    "constant, rounded up, stated, n = 2000": _lifetimes(
        2000, 1, 5, 3, np.ceil, rounding_mode="up"
    ),
}
_DENSITY = {
    "exponential, n = 50": _density(50, _EXPON, math.log(2), clean=True),
    "exponential, n = 1000": _density(1000, _EXPON, 1, clean=True),
    "exponential, at .001, n = 500": _density(500, _EXPON, 0.001),
    "exponential, at .05, n = 500": _density(500, _EXPON, 0.05),
    "uniform, n = 300": _density(300, stats.uniform(), 0.2),
    "gamma(3) taken to fall, n = 300": _density(300, stats.gamma(3), 2),
    "rounded to nearest, n = 5000": _density(5000, _SLOW, 3, np.round),
    "rounded down, n = 500": _density(500, _SLOW, 2.3, np.floor),
    "rounded up, stated, n = 5000": _density(5000, _SLOW, 3, np.ceil, rounding_mode="up"),
    "two significant figures, n = 1000": _density(1000, _SLOW, 4, figures),
}
_PANEL = {
    "3 irregular visits, n = 100": _panel(100, 3, 0.5, 0.5, jitter=1),
    "4 scheduled visits, n = 100": _panel(100, 4, 0, 0.5),
    "4 scheduled visits, overdispersed, at the last, n = 50": _panel(50, 4, 0.5, 1),
    "4 scheduled visits, between two, n = 100": _panel(100, 4, 0.5, 0.51),
    "4 visits near their schedule, n = 100": _panel(100, 4, 0.5, 0.49, jitter=0.1),
    "24 scheduled visits, overdispersed, n = 30": _panel(30, 24, 0.5, 0.5),
    "4 scheduled visits, a lognormal frailty, n = 40": _skewed(_panel(40, 4, 0, 1, lognormal=1.2)),
    "10 visits, on a plateau, n = 50": _panel(50, 10, 0.5, 0.8, mean=lambda t: 8 * _cured(t)),
}
_MODELS = {
    "current status": _STATUS,
    "regression": _REGRESSION,
    "hazard": _HAZARD,
    "density": _DENSITY,
    "panel count": _PANEL,
}
_CURVES = {"a slope": _cdf, "a plateau": _cured, "a step": _step}
_BANDS = {
    f"band, current status, {name}, n = {n}": _band(current_status, _status(n, cdf, 0), cdf)
    for name, cdf in _CURVES.items()
    for n in (100, 500)
} | {
    "band, current status, 10 ages, n = 1000": _band(
        current_status, _STATUS["10 ages, n = 1000"], _cdf
    ),
    "band, binomial family, 8 doses": _band(
        monotone_regression, _REGRESSION["binomial family, 8 doses"], _cdf
    ),
    **{
        f"band, Poisson family, {name}, n = 500": _band(
            monotone_regression, _mean(500, curve, "counts", 0, family="poisson"), curve
        )
        for name, curve in _CURVES.items()
    },
    "inverse, current status, continuous, n = 1000": _inverse(
        current_status, _STATUS["continuous, n = 1000"], _cdf, 0.35
    ),
    "inverse, binomial family, 8 doses": _inverse(
        monotone_regression, _REGRESSION["binomial family, 8 doses"], _cdf, 0.35
    ),
}
_THREE = np.array([0.2, 0.5, 0.8])

DESIGNS: dict[str, Design] = {
    f"{model}, {name}": design for model, some in _MODELS.items() for name, design in some.items()
}
DESIGNS |= _BANDS
DESIGNS |= {
    "current status, a test at 3 of 10 ages, n = 1000": _tests(
        "size", _STATUS["10 ages, n = 1000"], current_status, _THREE, _cdf(_THREE)
    ),
    "regression, a test at 3 points, spread of 30%, n = 200": _tests(
        "size", _REGRESSION["spread of 30%, n = 200"], monotone_regression, _THREE, _growth(_THREE)
    ),
    "hazard, constant, a test at 3 times, n = 300": _tests(
        "size", _HAZARD["constant, at 2, n = 300"], monotone_hazard, 2 * _THREE, [1, 1, 1]
    ),
    "current status, a value too high by .15, n = 1000": _tests(
        "power", _STATUS["continuous, n = 1000"], current_status, 0.35, _cdf(0.35) + 0.15
    ),
    "hazard, a value too high by 30%, n = 1000": _tests(
        "power", _HAZARD["Weibull(2), n = 1000"], monotone_hazard, 0.75, 1.3 * 1.5
    ),
}
