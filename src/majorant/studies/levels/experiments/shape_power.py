"""The calibrated shape test beside the paper's, on the same samples."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from majorant import shape_test
from majorant.study import Cell, Outcomes, one_at_a_time

Law = Callable[[int, np.random.Generator], Any]


def _either(first: Any, second: Any, odds: float, rng: np.random.Generator) -> Any:
    """Mix two samples, by taking each value from the first with these odds."""
    return np.where(rng.random(len(first)) < odds / (1 + odds), first, second)


def _f1(d: float, m: float) -> Law:
    """Return the law whose density is proportional to x^(−0.1) on (0, d), and to m x on (d, 1)."""
    odds = (d**0.9 / 0.9) / (m * (1 - d * d) / 2)

    def draw(n: int, rng: np.random.Generator) -> Any:
        below = d * rng.power(0.9, n)
        above = rng.uniform(d * d, 1, n) ** 0.5
        return _either(below, above, odds, rng)

    return draw


def _f2(c: float) -> Law:
    """Return the law whose density is proportional to x on (0, c), and to exp(−x) beyond."""
    odds = c * c / 2 / math.exp(-c)

    def draw(n: int, rng: np.random.Generator) -> Any:
        below = c * rng.power(2, n)
        above = c + rng.exponential(size=n)
        return _either(below, above, odds, rng)

    return draw


def _mixture(n: int, rng: np.random.Generator) -> Any:
    """Draw 70% from an exponential law cut off at 2, and 30% from the uniform law on (1, 2)."""
    truncated = rng.exponential(0.5, n) % 2  # The law has no memory, so this truncates it.
    uniform = 1 + rng.random(n)
    return _either(truncated, uniform, 7 / 3, rng)


def _beta(a: float, b: float) -> Law:
    return lambda n, rng: rng.beta(a, b, n)


# Chan, Ling, Tang and Yam's names, and the uniform.
LAWS: dict[str, Law] = {
    "Uniform": lambda n, rng: 1 - rng.random(n),
    "Exp(1)": lambda n, rng: rng.exponential(size=n),
    "Beta(1,2)": _beta(1, 2),
    "f1(0.7,1)": _f1(0.7, 1),
    "f1(0.9,2)": _f1(0.9, 2),
    "Beta(1.2,1.5)": _beta(1.2, 1.5),
    "Beta(1.2,3)": _beta(1.2, 3),
    "Beta(1.5,3)": _beta(1.5, 3),
    "Beta(0.7,10)": _beta(0.7, 10),
    "Mixture": _mixture,
    "f2(0.05)": _f2(0.05),
    "f2(0.2)": _f2(0.2),
    "Gamma(2,1)": lambda n, rng: rng.gamma(2, size=n),
    "HalfNormal(1)": lambda n, rng: np.abs(rng.normal(size=n)),
    "Halft(5)": lambda n, rng: np.abs(rng.standard_t(5, n)),
    "Halft(20)": lambda n, rng: np.abs(rng.standard_t(20, n)),
    "LogNormal(0,1)": lambda n, rng: rng.lognormal(size=n),
    "MixNormal(3.5)": lambda n, rng: rng.normal(rng.choice([0, 3.5], n)),
    "MixNormal(4)": lambda n, rng: rng.normal(rng.choice([0, 4], n)),
}


def _both_tests(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """Return both p-values, and Theorem 2.1's for the paper's T, to break ties in the paper's."""
    x = LAWS[cell["law"]](cell["n"], rng)
    shape, resamples = cell["shape"], cell["resamples"]
    calibrated = shape_test(x, shape, method="calibrated", n_resamples=resamples, rng=rng)
    paper = shape_test(x, shape, method="bootstrap", n_resamples=resamples, rng=rng)
    nu = paper.nu or 1
    centre = math.log(nu) - special.digamma(nu)
    spread = math.sqrt((nu * special.zeta(2, nu) - 1) / cell["n"])
    return {
        "calibrated": calibrated.pvalue,
        "paper": paper.pvalue,
        "limit": special.ndtr((centre - paper.statistic) / spread),
        "failed": calibrated.unconverged + paper.unconverged > 0,
    }


@one_at_a_time
def power_decreasing(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return _both_tests(cell, rng)


@one_at_a_time
def power_other_shapes(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return _both_tests(cell, rng)
