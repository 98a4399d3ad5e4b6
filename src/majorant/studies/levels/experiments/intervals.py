"""Designs for the intervals, bands and tests of a monotone function."""

import math
from typing import Any

import numpy as np
from scipy import stats

from majorant import (
    current_status,
    monotone_hazard,
    monotone_regression,
)
from majorant.studies.levels.design import Design, to_figures
from majorant.studies.levels.interval_designs import (
    Rng,
    band_design,
    covariates,
    coverage_design,
    density_design,
    hazard_design,
    inverse_design,
    marked_skewed,
    panel_design,
    pointwise_test_design,
    regression_design,
    status_design,
)


def _completed_years(at: float, **options: Any) -> Design:
    """Return a design for the cdf of an exponential law of mean 3, from 2,000 ages up to 10."""

    def draw(rng: Rng) -> dict[str, Any]:
        ages = rng.uniform(0, 10, 2000)
        return {"times": np.floor(ages), "status": rng.exponential(3, 2000) < ages} | options

    return coverage_design(current_status, draw, at=at, truth=-math.expm1(-at / 3))


def _litters(rng: Rng) -> dict[str, Any]:
    """Draw ten litters of 12 at each of 6 times, whose members have a correlation of 0.25."""
    times = covariates(60, rng, 6)
    shares = rng.beta(3 * _cdf(times), 3 * (1 - _cdf(times)))
    return {"times": times, "status": rng.binomial(12, shares), "trials": np.full(60, 12)}


def _cdf(t: Any) -> Any:
    return -np.expm1(-2 * t)


def _plateau(t: Any) -> Any:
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
    """Round every third value to the nearest 5, and the others to the nearest 1."""
    return np.where(np.arange(len(x)) % 3, np.round(x), 5 * np.round(x / 5))


_EXPONENTIAL = stats.expon()
_MEAN_OF_FIVE = stats.expon(scale=5)
_STATUS = {
    "continuous, n = 50": status_design(n=50, cdf=_cdf, at=0.35, clean=True),
    "continuous, n = 1000": status_design(n=1000, cdf=_cdf, at=0.35, clean=True),
    "continuous, at the third quartile, n = 200": status_design(
        n=200, cdf=_cdf, at=0.75, clean=True
    ),
    "4 ages, n = 1000": status_design(n=1000, cdf=_cdf, at=0.5, points=4),
    "10 ages, n = 1000": status_design(n=1000, cdf=_cdf, at=0.5, points=10),
    "10 ages, just after one, n = 1000": status_design(n=1000, cdf=_cdf, at=0.501, points=10),
    "20 ages, at the first, n = 500": status_design(n=500, cdf=_cdf, at=0.05, points=20),
    "40 ages, n = 1000": status_design(n=1000, cdf=_cdf, at=0.5, points=40),
    "80 ages, n = 5000": status_design(n=5000, cdf=_cdf, at=0.25, points=80),
    "at 99% of the range, n = 500": status_design(n=500, cdf=_cdf, at=0.99),
    "at 90% of the range, n = 500": status_design(n=500, cdf=_cdf, at=0.9),
    "on a plateau, n = 500": status_design(n=500, cdf=_plateau, at=0.75),
    "on a plateau, at 99% of the range, n = 500": status_design(n=500, cdf=_plateau, at=0.99),
    "where a plateau begins, n = 1000": status_design(n=1000, cdf=_plateau, at=0.5),
    "beside a jump, n = 500": status_design(n=500, cdf=_step, at=0.53),
    "completed years, n = 2000": _completed_years(at=2, rounding=1, rounding_mode="down"),
    "completed years, direction not stated, n = 2000": _completed_years(at=2, rounding=1),
    "60 litters": marked_skewed(coverage_design(current_status, _litters, at=0.5, truth=_cdf(0.5))),
}
_REGRESSION = {
    "continuous, n = 30": regression_design(
        n=30, mean=np.square, noise="normal", at=0.5, clean=True
    ),
    "continuous, n = 1000": regression_design(
        n=1000, mean=np.square, noise="normal", at=0.5, clean=True
    ),
    "5 doses, n = 15": regression_design(n=15, mean=np.square, noise="normal", at=0.6, points=5),
    "5 doses, n = 100": regression_design(n=100, mean=np.square, noise="normal", at=0.6, points=5),
    "5 doses, between two, n = 100": regression_design(
        n=100, mean=np.square, noise="normal", at=0.7, points=5
    ),
    "5 doses, spread of 30%, at the highest, n = 25": regression_design(
        n=25, mean=_growth, noise="30%", at=1, points=5
    ),
    "spread of 30%, n = 200": regression_design(n=200, mean=_growth, noise="30%", at=0.9),
    "spread of 30%, where it is small, n = 200": regression_design(
        n=200, mean=_growth, noise="30%", at=0.2
    ),
    "exponential responses, n = 200": regression_design(
        n=200, mean=_growth, noise="skewed", at=0.7
    ),
    "flat, with a growing spread, n = 200": regression_design(
        n=200, mean=np.zeros_like, noise="fanning", at=0.25
    ),
    "counts, n = 200": regression_design(n=200, mean=_growth, noise="counts", at=0.9),
    "rare counts, n = 200": regression_design(n=200, mean=np.square, noise="counts", at=0.3),
    "overdispersed counts, n = 200": regression_design(
        n=200, mean=_growth, noise="clumped", at=0.8
    ),
    "binary, n = 200": regression_design(n=200, mean=_rare, noise="binary", at=0.9),
    "binary, where it is rare, n = 200": regression_design(
        n=200, mean=_rare, noise="binary", at=0.4
    ),
    "Poisson family, n = 200": regression_design(
        n=200, mean=_growth, noise="counts", at=0.9, family="poisson"
    ),
    "Poisson family, overdispersed, n = 200": regression_design(
        n=200, mean=_growth, noise="clumped", at=0.8, family="poisson"
    ),
    "binomial family, 8 doses": regression_design(
        n=8, mean=_cdf, noise="trials", at=0.5, points=8, family="binomial"
    ),
    "weighted means, n = 60": regression_design(
        n=60, mean=np.square, noise="means", at=0.5, clean=True
    ),
    "survey weights, n = 300": regression_design(n=300, mean=np.square, noise="survey", at=0.5),
    "flat, n = 300": regression_design(n=300, mean=np.zeros_like, noise="normal", at=0.5),
    "where a plateau begins, n = 300": regression_design(
        n=300, mean=_plateau, noise="normal", at=0.5
    ),
    **{
        f"expenses, n = {n}": marked_skewed(
            regression_design(n=n, mean=_line, noise="expenses", at=0.5)
        )
        for n in (200, 1000, 5000)
    },
    **{
        f"expenses, 5 doses, n = {n}": marked_skewed(
            regression_design(n=n, mean=_line, noise="expenses", at=0.6, points=5)
        )
        for n in (100, 2500)
    },
    "ratings, 5 doses, n = 100": marked_skewed(
        regression_design(n=100, mean=lambda x: 5 * x, noise="ratings", at=0.6, points=5)
    ),
    "Poisson family, overdispersed, one row at each of 12 x": marked_skewed(
        regression_design(
            n=12,
            mean=lambda x: 40 * _growth(x),
            noise="large counts",
            at=0.5,
            points=12,
            family="poisson",
        )
    ),
    "falling but taken to rise, n = 50": regression_design(
        n=50, mean=lambda x: -2 * x, noise="normal", at=0.25
    ),
}
_HAZARD = {
    "Weibull(2), n = 50": hazard_design(n=50, shape=2, scale=1, at=0.75, clean=True),
    "Weibull(2), n = 1000": hazard_design(n=1000, shape=2, scale=1, at=0.75, clean=True),
    "Weibull(0.6), n = 300": hazard_design(
        n=300, shape=0.6, scale=1, at=0.5, clean=True, increasing=False
    ),
    "Weibull(0.6) taken to rise, n = 300": hazard_design(n=300, shape=0.6, scale=1, at=0.1),
    **{
        f"constant, at {t:g}, n = 300": hazard_design(n=300, shape=1, scale=1, at=t)
        for t in (0.02, 0.1, 0.7, 2, 3)
    },
    "constant, taken to fall, n = 300": hazard_design(
        n=300, shape=1, scale=1, at=0.2, increasing=False
    ),
    "delayed entry, n = 300": hazard_design(
        n=300, shape=3, scale=1, at=0.9, entry=lambda r: r.random(300), clean=True
    ),
    "delayed entry, in a gap, n = 300": hazard_design(
        n=300,
        shape=2,
        scale=1,
        at=0.8,
        entry=lambda rng: rng.integers(0, 2, 300) + rng.random(300) / 10,
    ),
    "delayed entry, rounded down, n = 2000": hazard_design(
        n=2000,
        shape=3,
        scale=20,
        at=18,
        record=np.floor,
        entry=lambda rng: rng.uniform(0, 20, 2000),
    ),
    "Weibull(2) rounded up, n = 300": hazard_design(
        n=300, shape=2, scale=12, at=10, record=np.ceil
    ),
    "Weibull(2) rounded up, n = 2000": hazard_design(
        n=2000, shape=2, scale=12, at=6, record=np.ceil
    ),
    "Weibull(2) rounded up, stated, n = 2000": hazard_design(
        n=2000, shape=2, scale=12, at=6, record=np.ceil, rounding=1, rounding_mode="up"
    ),
    "Weibull(2), heaped, n = 1000": hazard_design(n=1000, shape=2, scale=20, at=14, record=_heaped),
    "constant, rounded to nearest, at 1, n = 500": hazard_design(
        n=500, shape=1, scale=5, at=1, record=np.round
    ),
    "constant, rounded up, stated, n = 2000": hazard_design(
        n=2000, shape=1, scale=5, at=3, record=np.ceil, rounding_mode="up"
    ),
}
_DENSITY = {
    "exponential, n = 50": density_design(n=50, law=_EXPONENTIAL, at=math.log(2), clean=True),
    "exponential, n = 1000": density_design(n=1000, law=_EXPONENTIAL, at=1, clean=True),
    "exponential, at .001, n = 500": density_design(n=500, law=_EXPONENTIAL, at=0.001),
    "exponential, at .05, n = 500": density_design(n=500, law=_EXPONENTIAL, at=0.05),
    "uniform, n = 300": density_design(n=300, law=stats.uniform(), at=0.2),
    "gamma(3) taken to fall, n = 300": density_design(n=300, law=stats.gamma(3), at=2),
    "rounded to nearest, n = 5000": density_design(
        n=5000, law=_MEAN_OF_FIVE, at=3, record=np.round
    ),
    "rounded down, n = 500": density_design(n=500, law=_MEAN_OF_FIVE, at=2.3, record=np.floor),
    "rounded up, stated, n = 5000": density_design(
        n=5000, law=_MEAN_OF_FIVE, at=3, record=np.ceil, rounding_mode="up"
    ),
    "two significant figures, n = 1000": density_design(
        n=1000, law=_MEAN_OF_FIVE, at=4, record=to_figures
    ),
}
_PANEL = {
    "3 irregular visits, n = 100": panel_design(n=100, visits=3, frailty=0.5, at=0.5, jitter=1),
    "4 scheduled visits, n = 100": panel_design(n=100, visits=4, frailty=0, at=0.5),
    "4 scheduled visits, overdispersed, at the last, n = 50": panel_design(
        n=50, visits=4, frailty=0.5, at=1
    ),
    "4 scheduled visits, between two, n = 100": panel_design(n=100, visits=4, frailty=0.5, at=0.51),
    "4 visits near their schedule, n = 100": panel_design(
        n=100, visits=4, frailty=0.5, at=0.49, jitter=0.1
    ),
    "24 scheduled visits, overdispersed, n = 30": panel_design(
        n=30, visits=24, frailty=0.5, at=0.5
    ),
    "4 scheduled visits, a lognormal frailty, n = 40": marked_skewed(
        panel_design(n=40, visits=4, frailty=0, at=1, lognormal=1.2)
    ),
    "10 visits, on a plateau, n = 50": panel_design(
        n=50, visits=10, frailty=0.5, at=0.8, mean=lambda t: 8 * _plateau(t)
    ),
}
_MODELS = {
    "current status": _STATUS,
    "regression": _REGRESSION,
    "hazard": _HAZARD,
    "density": _DENSITY,
    "panel count": _PANEL,
}
_CURVES = {"a slope": _cdf, "a plateau": _plateau, "a step": _step}
_BANDS = {
    f"band, current status, {name}, n = {n}": band_design(
        current_status, like=status_design(n=n, cdf=cdf, at=0), curve=cdf
    )
    for name, cdf in _CURVES.items()
    for n in (100, 500)
} | {
    "band, current status, 10 ages, n = 1000": band_design(
        current_status, like=_STATUS["10 ages, n = 1000"], curve=_cdf
    ),
    "band, binomial family, 8 doses": band_design(
        monotone_regression, like=_REGRESSION["binomial family, 8 doses"], curve=_cdf
    ),
    **{
        f"band, Poisson family, {name}, n = 500": band_design(
            monotone_regression,
            like=regression_design(n=500, mean=curve, noise="counts", at=0, family="poisson"),
            curve=curve,
        )
        for name, curve in _CURVES.items()
    },
    "inverse, current status, continuous, n = 1000": inverse_design(
        current_status, like=_STATUS["continuous, n = 1000"], curve=_cdf, at=0.35
    ),
    "inverse, binomial family, 8 doses": inverse_design(
        monotone_regression, like=_REGRESSION["binomial family, 8 doses"], curve=_cdf, at=0.35
    ),
}
_THREE_POINTS = np.array([0.2, 0.5, 0.8])

DESIGNS: dict[str, Design] = {
    f"{model}, {name}": design for model, some in _MODELS.items() for name, design in some.items()
}
DESIGNS |= _BANDS
DESIGNS |= {
    "current status, a test at 3 of 10 ages, n = 1000": pointwise_test_design(
        "size",
        like=_STATUS["10 ages, n = 1000"],
        model=current_status,
        at=_THREE_POINTS,
        value=_cdf(_THREE_POINTS),
    ),
    "regression, a test at 3 points, spread of 30%, n = 200": pointwise_test_design(
        "size",
        like=_REGRESSION["spread of 30%, n = 200"],
        model=monotone_regression,
        at=_THREE_POINTS,
        value=_growth(_THREE_POINTS),
    ),
    "hazard, constant, a test at 3 times, n = 300": pointwise_test_design(
        "size",
        like=_HAZARD["constant, at 2, n = 300"],
        model=monotone_hazard,
        at=2 * _THREE_POINTS,
        value=[1, 1, 1],
    ),
    "current status, a value too high by .15, n = 1000": pointwise_test_design(
        "power",
        like=_STATUS["continuous, n = 1000"],
        model=current_status,
        at=0.35,
        value=_cdf(0.35) + 0.15,
    ),
    "hazard, a value too high by 30%, n = 1000": pointwise_test_design(
        "power",
        like=_HAZARD["Weibull(2), n = 1000"],
        model=monotone_hazard,
        at=0.75,
        value=1.3 * 1.5,
    ),
}
