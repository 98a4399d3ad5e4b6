"""K as n grows, and its bounds beside the usual ones."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from majorant.common.arrays import Floats
from majorant.datasets.sources import path_of
from majorant.mean.statistics import k_statistic, lower_bound, r_statistic, w_statistic
from majorant.study import Cell, Outcomes, one_at_a_time

ALPHA = 0.05


@cache
def _expenses() -> Floats:
    expenses = np.loadtxt(path_of("medical_expenses"), skiprows=1)
    return expenses / expenses.mean()


# Each has mean 1.
POPULATIONS: dict[str, Callable[[np.random.Generator, int], Floats]] = {
    "exponential": lambda rng, n: rng.exponential(size=n),
    "lognormal": lambda rng, n: rng.lognormal(-1.125, 1.5, n),
    "90% zeros": lambda rng, n: rng.exponential(10, n) * (rng.random(n) < 0.1),
    "medical expenses": lambda rng, n: rng.choice(_expenses(), n),
    "5% zeros, else near 1": lambda rng, n: rng.gamma(400, 1 / 380, n) * (rng.random(n) < 0.95),
}


@one_at_a_time
def asymptotics(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """K, and Tₙ of (21)."""
    x = rng.exponential(cell["mean"], int(cell["n"]))
    return {"K": k_statistic(x, 1.0), "T": (x - 1).sum() / np.sqrt(((x - 1) ** 2).sum())}


@one_at_a_time
def order(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """On samples whose mean is up to three times the one tested, some with zeros."""
    x = rng.exponential(rng.uniform(1, 3), int(cell["n"])) * (rng.random(cell["n"]) < 0.8)
    w, k, r = (statistic(x, 1.0) for statistic in (w_statistic, k_statistic, r_statistic))
    return {"W − K": w - k, "K − R": k - r}


@one_at_a_time
def bounds(cell: Cell, rng: np.random.Generator) -> Outcomes:
    n = cell["n"]
    x = POPULATIONS[cell["population"]](rng, n)
    resampled = x[rng.integers(n, size=(cell["resamples"], n), dtype=np.int32)].mean(axis=1)
    return {
        "K": lower_bound(x, ALPHA, "K"),
        "R": lower_bound(x, ALPHA, "R"),
        "Student": x.mean() + special.stdtrit(n - 1, ALPHA) * x.std(ddof=1) / n**0.5,
        "bootstrap": np.quantile(resampled, ALPHA, method="weibull"),
    }
