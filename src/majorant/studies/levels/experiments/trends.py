"""Designs for `trend_test`, `uniformity_test` and the bounds for a mean."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

from majorant import mean_interval, mean_test, trend_test, uniformity_test
from majorant.studies.levels.design import LEVEL, Design, figures

Draw = Callable[[np.random.Generator], Any]
_RATES, _ENDS = np.array([8, 0.5, 0.05, 1.5]), np.array([2, 30, 20, 12])


def _trend(**fixed: Any) -> Callable[..., bool]:
    return lambda times, rng, **options: (
        trend_test(times, n_resamples=99, rng=rng, **fixed, **options).pvalue <= LEVEL
    )


def _uniformity(**fixed: Any) -> Callable[..., bool]:
    return lambda x, rng, **options: (
        uniformity_test(x, n_resamples=99, rng=rng, **fixed, **options).pvalue <= LEVEL
    )


def _fleet_trend(**fixed: Any) -> Callable[..., bool]:
    return lambda data, rng: _trend(systems=data[1], **fixed)(data[0], rng)


def _events(n: int, end: float, record: Any = np.asarray, beta: float = 1.0) -> Draw:
    """n events of a power-law process, whose rate is constant at β = 1."""
    return lambda rng: record(end * rng.random(n) ** (1 / beta))


def _fleet(record: Any = np.asarray, beta: float = 1.0) -> Draw:
    """Four systems of very different rates and windows. The third often has no event."""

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
    """Events with these gaps, on a clock that runs as a power of time if β is not 1."""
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
    """36 monthly counts, of mean 5 and variance 17.5."""
    return np.arange(1, 37).repeat(rng.poisson(rng.gamma(2, 2.5, 36)))


def _misses_mean(x: Any, rng: np.random.Generator) -> bool:
    low, high = mean_interval(x, maximum=10)
    return not low <= 10 / 3 <= high


_FALLING: dict[str, Any] = {"alternative": "decreasing"}
_RENEWAL: dict[str, Any] = {"null": "renewal"}
_EITHER: dict[str, Any] = {"alternative": "two-sided"}
_BY_SYSTEM = dict(enumerate(_ENDS))

DESIGNS: dict[str, Design] = {
    "trend: exact times, n = 50": Design("size", _events(50, 1), _trend(end=1), clean=True),
    "trend: exact times with no end, n = 10": Design("size", _events(10, 1), _trend(), clean=True),
    "trend: months 1 to 12, n = 50": Design("size", _events(50, 12, np.ceil), _trend(end=12)),
    "trend: days 1 to 30, n = 200": Design("size", _events(200, 30, np.ceil), _trend(end=30)),
    "trend: days 1 to 365, n = 1,000": Design("size", _events(1000, 365, np.ceil), _trend(end=365)),
    "trend: days 1 to 30 with few ties, n = 8": Design(
        "size", _events(8, 30, np.ceil), _trend(end=30)
    ),
    "trend, falling: months 0 to 11, n = 50": Design(
        "size", _events(50, 12, np.floor), _trend(end=12, **_FALLING)
    ),
    "trend: the nearest month, n = 50": Design("size", _events(50, 12, np.round), _trend(end=12)),
    "trend: months 1 to 12 with no end, n = 50": Design("size", _events(50, 12, np.ceil), _trend()),
    "trend, falling: days until the last failure, n = 100": Design(
        "size", lambda rng: np.ceil(rng.exponential(0.1, 100).cumsum()), _trend(**_FALLING)
    ),
    "trend: two significant figures, n = 200": Design(
        "size", _events(200, 500, figures), _trend(end=500)
    ),
    "trend: half of the days heaped on tens, n = 200": Design("size", _heaped, _trend(end=100)),
    "trend: years 1990 to 2020 with no start, n = 100": Design(
        "size", _years, _trend(end=2020), {"start": 1990}
    ),
    "trend: serial dates with no start, n = 20": Design(
        "size", lambda rng: rng.integers(45_000, 45_730, 20), _trend(), {"start": 45_000}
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
        "size", _events(50, 12, np.floor), _trend(end=12, statistic="crow", **_FALLING)
    ),
    "trend: β = 1.5, n = 50": Design(
        "power", _events(50, 12, beta=1.5), _trend(end=12), clean=True
    ),
    "trend: β = 1.5 in months 1 to 12, n = 50": Design(
        "power", _events(50, 12, np.ceil, 1.5), _trend(end=12)
    ),
    "trend: β = 1.5 in months 0 to 11, n = 50": Design(
        "power", _events(50, 12, np.floor, 1.5), _trend(end=12)
    ),
    "trend: β = 3, n = 20": Design("power", _events(20, 1, beta=3), _trend(end=1), clean=True),
    "trend: β = 1.5 in four systems, n ≈ 50": Design(
        "power", _fleet(beta=1.5), _fleet_trend(end=_BY_SYSTEM), clean=True
    ),
    "Z, falling: β = 0.5, n = 10": Design(
        "power", _events(10, 1, beta=0.5), _trend(end=1, statistic="Z", **_FALLING), clean=True
    ),
    "Crow, falling: β = 0.5, n = 10": Design(
        "power", _events(10, 1, beta=0.5), _trend(end=1, statistic="crow", **_FALLING), clean=True
    ),
    "trend: Weibull(0.6) gaps, n = 50": Design(
        "size", _renewals(_irregular_gaps), _trend(start=0), _RENEWAL
    ),
    "trend: short and long gaps, n = 50": Design(
        "size", _renewals(_short_and_long_gaps), _trend(start=0), _RENEWAL
    ),
    "trend: overdispersed counts in 36 months": Design(
        "size", _overdispersed_months, _trend(start=0, end=36), _RENEWAL
    ),
    "renewal: exponential gaps, n = 50": Design(
        "size", _renewals(_exponential_gaps), _trend(**_RENEWAL), clean=True
    ),
    "renewal: β = 1.5, n = 50": Design(
        "power", _events(50, 12, beta=1.5), _trend(end=12, **_RENEWAL), clean=True
    ),
    "renewal: β = 1.2 in regular gaps, n = 50": Design(
        "power", _renewals(_regular_gaps, 1.2), _trend(**_RENEWAL), clean=True
    ),
    "trend, two-sided: exact times, n = 50": Design(
        "size", _events(50, 1), _trend(end=1, **_EITHER), clean=True
    ),
    "trend, two-sided: months 1 to 12, n = 50": Design(
        "size", _events(50, 12, np.ceil), _trend(end=12, **_EITHER)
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
        {"rounding_mode": "down"},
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
