"""The simulated models. Each draws a sample and fits it, and has a point with a known value."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from majorant import (
    current_status,
    monotone_density,
    monotone_hazard,
    monotone_regression,
    panel_count,
)
from majorant.common.arrays import Floats
from majorant.pointwise.fit import MonotoneFit
from majorant.study import scipy_law

LEVEL = 0.95
# The paper's own procedure: its law, values taken as exact, and no check of the direction.
LAW = "banerjee-wellner"
PROBABILITIES = [0.25, 0.5, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99]
LAST_INSPECTION = 2.0
WEIBULL_SHAPES = {"exponential": 1, "weibull": 2}
MEDIAN = math.log(2)
# The height of the local alternative whose likelihood ratio Theorem 2.6 is tried on.
CONTIGUOUS_DELTA = 1


def weibull_cdf(t: Floats, shape: float = 1) -> Floats:
    return -np.expm1(-(t**shape))


def cdf_of(distribution: str) -> Callable[[Floats], Floats]:
    """Of one of the paper's two laws, or of any in scipy.stats."""
    if distribution in WEIBULL_SHAPES:
        return lambda t: weibull_cdf(t, WEIBULL_SHAPES[distribution])
    return scipy_law(distribution).cdf


@cache
def constants(distribution: str) -> dict[str, float]:
    """Table 1's quantities at the median t₀, with a and b as in Theorem 2.4."""
    if distribution in WEIBULL_SHAPES:
        shape = WEIBULL_SHAPES[distribution]
        t0 = MEDIAN ** (1 / shape)
        f = shape * t0 ** (shape - 1) / 2
    else:
        t0 = float(scipy_law(distribution).median())
        f = float(scipy_law(distribution).pdf(t0))
    if not 0 < t0 < LAST_INSPECTION:
        raise ValueError(f"its median, {t0:g}, must lie among the inspections, between 0 and 2")
    theta, g = 0.5, 1 / LAST_INSPECTION
    return {
        "t0": t0,
        "theta": theta,
        "f": f,
        "g": g,
        "a": (theta * (1 - theta) * g) ** 0.5,
        "b": f * g / 2,
    }


def inspected(n: int, rng: np.random.Generator, cdf: Callable = weibull_cdf) -> MonotoneFit:
    times = rng.uniform(0, LAST_INSPECTION, n)
    return current_status(times, rng.random(n) < cdf(times), check_direction=False)


def bump(z: Floats, delta: float) -> Floats:
    """K of Assumption B(2): a tent of height δ, wide enough to keep Fₙ increasing."""
    return np.maximum(delta - np.abs(z) / 2, 0)


def contiguous_variance() -> float:
    """σ² of (2.17). The square of a tent of height δ integrates to 4δ³/3."""
    truth = constants("exponential")
    information = truth["f"] ** 2 * truth["g"] / (truth["theta"] * (1 - truth["theta"]))
    return information * 4 * CONTIGUOUS_DELTA**3 / 3


def fixed_alternative_limit(theta: float) -> float:
    """Twice the Kullback–Leibler distance of Theorem 2.9, for the exponential model."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    half = (-math.log1p(-theta) - MEDIAN) / 2
    cdf = weibull_cdf(MEDIAN + half * (1 + nodes))
    distance = special.rel_entr(cdf, theta) + special.rel_entr(1 - cdf, 1 - theta)
    return float(2 * abs(half) * (weights @ distance) / LAST_INSPECTION)


def _grouped(n: int, rng: np.random.Generator, groups: int) -> MonotoneFit:
    times = rng.integers(1, groups + 1, n) * LAST_INSPECTION / groups
    return current_status(times, rng.random(n) < weibull_cdf(times), check_direction=False)


def _regression(n: int, rng: np.random.Generator) -> MonotoneFit:
    x = rng.random(n)
    y = x**2 + rng.normal(0, 0.3, n)
    return monotone_regression(x, y, variance="pooled", check_direction=False)


def _density(n: int, rng: np.random.Generator) -> MonotoneFit:
    return monotone_density(rng.exponential(size=n), rounding=0, check_direction=False)


def _hazard(n: int, rng: np.random.Generator) -> MonotoneFit:
    lifetimes, censoring = rng.weibull(2, n), rng.uniform(0, 3, n)
    times, observed = np.minimum(lifetimes, censoring), lifetimes <= censoring
    return monotone_hazard(times, observed, rounding=0, check_direction=False)


def _panel(n: int, rng: np.random.Generator, frailty_variance: float) -> MonotoneFit:
    """One to four visits on (0, 10) to a Poisson process whose rate has mean 1."""
    rates = rng.gamma(1 / frailty_variance, frailty_variance, (n, 1)) if frailty_variance else 1
    attended = np.arange(4) < rng.integers(1, 5, (n, 1))
    times = np.sort(np.where(attended, rng.uniform(0, 10, (n, 4)), 10))
    counts = rng.poisson(rates * np.diff(times, prepend=0)).cumsum(axis=1)
    visits = attended.nonzero()[0], times[attended], counts[attended]
    return panel_count(*visits, check_direction=False)


class Model(NamedTuple):
    fit: Callable[[int, np.random.Generator], MonotoneFit]
    at: float
    value: float


MODELS = {
    "current status": Model(inspected, MEDIAN, 0.5),
    "density": Model(_density, 1, 1 / math.e),
    "panel, Poisson": Model(lambda n, rng: _panel(n, rng, 0), 5, 5),
    "panel, overdispersed": Model(lambda n, rng: _panel(n, rng, 0.5), 5, 5),
    "hazard": Model(_hazard, 0.75, 1.5),
    "regression": Model(_regression, 0.5, 0.25),
}


def grouped_model(groups: int) -> Model:
    """Current status data on a grid of this many times, tested at the observed time 1."""
    return Model(lambda n, rng: _grouped(n, rng, groups), 1, 1 - 1 / math.e)
