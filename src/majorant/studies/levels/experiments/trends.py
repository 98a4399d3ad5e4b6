"""Designs for `trend_test`, `uniformity_test` and the bounds for a mean."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from majorant import mean_interval, mean_test, trend_test, uniformity_test
from majorant.studies.levels.design import LEVEL, Design, to_figures

Draw = Callable[[np.random.Generator], Any]
# These are the rates of events of the four systems of `_fleet`, and the ends of their windows.
_RATES = np.array([8, 0.5, 0.05, 1.5])
_ENDS = np.array([2, 30, 20, 12])


def _rejects(test: Any, **fixed: Any) -> Callable[..., bool]:
    """Return a call of a test with these options, to which a design's remedy may add others."""

    def rejects(data: Any, rng: np.random.Generator, **remedy: Any) -> bool:
        return bool(test(data, n_resamples=99, rng=rng, **fixed, **remedy).pvalue <= LEVEL)

    return rejects


_trend = partial(_rejects, trend_test)
_uniformity = partial(_rejects, uniformity_test)


def _fleet_trend(**fixed: Any) -> Callable[..., bool]:
    def rejects(data: Any, rng: np.random.Generator) -> bool:
        times, systems = data
        return _trend(systems=systems, **fixed)(times, rng)

    return rejects


def _events(n: int, end: float, record: Any = np.asarray, beta: float = 1.0) -> Draw:
    """Return a draw of n events of a power-law process, whose rate is constant at β = 1."""
    return lambda rng: record(end * rng.random(n) ** (1 / beta))


def _fleet(record: Any = np.asarray, beta: float = 1.0) -> Draw:
    """Return a draw of four systems' times and labels. The third often has no event."""

    def draw(rng: np.random.Generator) -> Any:
        systems = np.repeat(np.arange(4), rng.poisson(_RATES * _ENDS))
        return record(_ENDS[systems] * rng.random(len(systems)) ** (1 / beta)), systems

    return draw


def _heaped(rng: np.random.Generator) -> Any:
    width = rng.choice([1, 10], 200)
    return np.round(rng.uniform(0, 100, 200) / width) * width


def _years(rng: np.random.Generator) -> Any:
    return rng.integers(1990, 2021, 100)


def _renewals(gaps: Callable[[np.random.Generator], Any], beta: float = 1.0) -> Draw:
    """Return a draw of events with these gaps, on a clock that runs as the power β of time."""
    return lambda rng: gaps(rng).cumsum() ** (1 / beta)


def _exponential_gaps(rng: np.random.Generator) -> Any:
    return rng.exponential(size=50)


def _irregular_gaps(rng: np.random.Generator) -> Any:
    return rng.weibull(0.6, 50)


def _short_and_long_gaps(rng: np.random.Generator) -> Any:
    return rng.exponential(rng.choice([0.2, 4], 50, p=[0.75, 0.25]))


def _regular_gaps(rng: np.random.Generator) -> Any:
    return rng.weibull(4, 50)


def _overdispersed_months(rng: np.random.Generator) -> Any:
    """Draw events in 36 months, whose counts are of mean 5 and variance 17.5."""
    return np.arange(1, 37).repeat(rng.poisson(rng.gamma(2, 2.5, 36)))


def _misses_mean(x: Any, rng: np.random.Generator) -> bool:
    low, high = mean_interval(x, maximum=10)
    return not low <= 10 / 3 <= high


_FALLING: dict[str, Any] = {"alternative": "decreasing"}
_RENEWAL: dict[str, Any] = {"null": "renewal"}
_EITHER: dict[str, Any] = {"alternative": "two-sided"}
_BY_SYSTEM = dict(enumerate(_ENDS))

DESIGNS: dict[str, Design] = {
    "trend: exact times, n = 50": Design("size", _events(n=50, end=1), _trend(end=1), clean=True),
    "trend: exact times with no end, n = 10": Design(
        "size", _events(n=10, end=1), _trend(), clean=True
    ),
    "trend: months 1 to 12, n = 50": Design(
        "size", _events(n=50, end=12, record=np.ceil), _trend(end=12)
    ),
    "trend: days 1 to 30, n = 200": Design(
        "size", _events(n=200, end=30, record=np.ceil), _trend(end=30)
    ),
    "trend: days 1 to 365, n = 1,000": Design(
        "size", _events(n=1000, end=365, record=np.ceil), _trend(end=365)
    ),
    "trend: days 1 to 30 with few ties, n = 8": Design(
        "size", _events(n=8, end=30, record=np.ceil), _trend(end=30)
    ),
    "trend, falling: months 0 to 11, n = 50": Design(
        "size", _events(n=50, end=12, record=np.floor), _trend(end=12, **_FALLING)
    ),
    "trend: the nearest month, n = 50": Design(
        "size", _events(n=50, end=12, record=np.round), _trend(end=12)
    ),
    "trend: months 1 to 12 with no end, n = 50": Design(
        "size", _events(n=50, end=12, record=np.ceil), _trend()
    ),
    "trend, falling: days until the last failure, n = 100": Design(
        "size", lambda rng: np.ceil(rng.exponential(0.1, 100).cumsum()), _trend(**_FALLING)
    ),
    "trend: two significant figures, n = 200": Design(
        "size", _events(n=200, end=500, record=to_figures), _trend(end=500)
    ),
    "trend: half of the days heaped on tens, n = 200": Design("size", _heaped, _trend(end=100)),
    "trend: years 1990 to 2020 with no start, n = 100": Design(
        "size", _years, _trend(end=2020), remedy={"start": 1990}
    ),
    "trend: serial dates with no start, n = 20": Design(
        "size", lambda rng: rng.integers(45_000, 45_730, 20), _trend(), remedy={"start": 45_000}
    ),
    "trend: four systems, n ≈ 50": Design(
        "size", _fleet(), _fleet_trend(end=_BY_SYSTEM), clean=True
    ),
    "trend: four systems in whole months, n ≈ 50": Design(
        "size", _fleet(np.ceil), _fleet_trend(end=_BY_SYSTEM)
    ),
    "Crow, falling: four systems with no ends, n ≈ 50": Design(
        "size", _fleet(), _fleet_trend(statistic="crow", **_FALLING), clean=True
    ),
    "Crow, falling: months 0 to 11, n = 50": Design(
        "size", _events(n=50, end=12, record=np.floor), _trend(end=12, statistic="crow", **_FALLING)
    ),
    "trend: β = 1.5, n = 50": Design(
        "power", _events(n=50, end=12, beta=1.5), _trend(end=12), clean=True
    ),
    "trend: β = 1.5 in months 1 to 12, n = 50": Design(
        "power", _events(n=50, end=12, record=np.ceil, beta=1.5), _trend(end=12)
    ),
    "trend: β = 1.5 in months 0 to 11, n = 50": Design(
        "power", _events(n=50, end=12, record=np.floor, beta=1.5), _trend(end=12)
    ),
    "trend: β = 3, n = 20": Design(
        "power", _events(n=20, end=1, beta=3), _trend(end=1), clean=True
    ),
    "trend: β = 1.5 in four systems, n ≈ 50": Design(
        "power", _fleet(beta=1.5), _fleet_trend(end=_BY_SYSTEM), clean=True
    ),
    "Z, falling: β = 0.5, n = 10": Design(
        "power",
        _events(n=10, end=1, beta=0.5),
        _trend(end=1, statistic="Z", **_FALLING),
        clean=True,
    ),
    "Crow, falling: β = 0.5, n = 10": Design(
        "power",
        _events(n=10, end=1, beta=0.5),
        _trend(end=1, statistic="crow", **_FALLING),
        clean=True,
    ),
    "trend: Weibull(0.6) gaps, n = 50": Design(
        "size", _renewals(_irregular_gaps), _trend(start=0), remedy=_RENEWAL
    ),
    "trend: short and long gaps, n = 50": Design(
        "size", _renewals(_short_and_long_gaps), _trend(start=0), remedy=_RENEWAL
    ),
    "trend: overdispersed counts in 36 months": Design(
        "size", _overdispersed_months, _trend(start=0, end=36), remedy=_RENEWAL
    ),
    "renewal: exponential gaps, n = 50": Design(
        "size", _renewals(_exponential_gaps), _trend(**_RENEWAL), clean=True
    ),
    "renewal: β = 1.5, n = 50": Design(
        "power", _events(n=50, end=12, beta=1.5), _trend(end=12, **_RENEWAL), clean=True
    ),
    "renewal: β = 1.2 in regular gaps, n = 50": Design(
        "power", _renewals(_regular_gaps, beta=1.2), _trend(**_RENEWAL), clean=True
    ),
    "trend, two-sided: exact times, n = 50": Design(
        "size", _events(n=50, end=1), _trend(end=1, **_EITHER), clean=True
    ),
    "trend, two-sided: months 1 to 12, n = 50": Design(
        "size", _events(n=50, end=12, record=np.ceil), _trend(end=12, **_EITHER)
    ),
    "uniformity: one decimal, n = 200": Design(
        "size", lambda rng: rng.random(200).round(1), _uniformity()
    ),
    "uniformity: a normal cdf, to halves, n = 200": Design(
        "size", lambda rng: np.round(2 * rng.normal(size=200)) / 2, _uniformity(cdf=stats.norm.cdf)
    ),
    "uniformity: an exponential cdf, rounded down, n = 200": Design(
        "size",
        lambda rng: np.floor(rng.exponential(5, 200)),
        _uniformity(cdf=stats.expon(scale=5).cdf),
    ),
    "uniformity: a normal cdf, rounded down, n = 200": Design(
        "size",
        lambda rng: np.floor(2 * rng.normal(size=200)) / 2,
        _uniformity(cdf=stats.norm.cdf),
        remedy={"rounding_mode": "down"},
    ),
    "uniformity: a normal cdf, shifted by 0.3, to halves, n = 200": Design(
        "power",
        lambda rng: np.round(2 * rng.normal(-0.3, 1, 200)) / 2,
        _uniformity(cdf=stats.norm.cdf),
    ),
    "mean test: exponential of mean 2, to whole numbers, n = 100": Design(
        "size",
        lambda rng: rng.exponential(2, 100).round(),
        lambda x, rng: mean_test(x, 2).pvalue <= LEVEL,
    ),
    "mean interval: scores from 0 to 10, to whole numbers, n = 30": Design(
        "coverage", lambda rng: np.round(10 * rng.beta(1, 2, 30)), _misses_mean
    ),
}
