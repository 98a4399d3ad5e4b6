"""The distributions of section 5, by their printed names. Each is a mixture of simple pieces."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy import stats

from majorant.common.arrays import Floats
from majorant.study import name_and_arguments, scipy_law

# The draws that scipy makes for these laws at loc 0 and scale 1. Its `rvs` takes ten times as long.
_STANDARD_DRAWS: dict[type, Callable[..., Floats]] = {
    type(stats.beta): lambda rng, n, a, b: rng.beta(a, b, n),
    type(stats.expon): lambda rng, n: rng.standard_exponential(n),
    type(stats.gamma): lambda rng, n, a: rng.standard_gamma(a, n),
    type(stats.halfnorm): lambda rng, n: np.abs(rng.standard_normal(n)),
    type(stats.laplace): lambda rng, n: rng.laplace(size=n),
    type(stats.lognorm): lambda rng, n, s: np.exp(s * rng.standard_normal(n)),
    type(stats.norm): lambda rng, n: rng.standard_normal(n),
    type(stats.powerlaw): lambda rng, n, a: rng.random(n) ** (1 / a),
    type(stats.uniform): lambda rng, n: rng.random(n),
}


def parameters(law: Any) -> list[float]:
    """A frozen law's shape parameters, and then its loc and scale."""
    names = [*(law.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1} | dict(zip(names, law.args)) | law.kwds
    return [given[name] for name in names]


def _sampler(law: Any) -> Callable[[int, np.random.Generator], Floats]:
    draw = _STANDARD_DRAWS.get(type(getattr(law, "dist", None)))
    if draw is None:
        return lambda n, rng: law.rvs(n, random_state=rng)
    *shapes, loc, scale = parameters(law)
    return lambda n, rng: draw(rng, n, *shapes) * scale + loc


@dataclass
class Distribution:
    """Frozen scipy.stats laws, each with a weight that need not be normalised."""

    pieces: list[tuple[float, Any]]

    @cached_property
    def weights(self) -> Floats:
        weights = np.array([weight for weight, _ in self.pieces], dtype=float)
        return weights / weights.sum()

    @cached_property
    def support(self) -> tuple[float | None, float | None]:
        ends = [end for _, law in self.pieces for end in law.support()]
        low, high = (float(end) if math.isfinite(end) else None for end in (min(ends), max(ends)))
        return low, high

    @cached_property
    def _samplers(self) -> list[Callable[[int, np.random.Generator], Floats]]:
        return [_sampler(law) for _, law in self.pieces]

    def pdf(self, x: Floats) -> Floats:
        return np.dot(self.weights, [law.pdf(x) for _, law in self.pieces])

    def sorted_sample(self, n: int, rng: np.random.Generator) -> Floats:
        counts = rng.multinomial(n, self.weights)
        draws = [sampler(count, rng) for count, sampler in zip(counts, self._samplers)]
        return np.sort(np.concatenate(draws))


def _f1(d: float, m: float) -> list[tuple[float, Any]]:
    """∝ x^(−0.1) on (0, d), and m x on (d, 1)."""
    falling = d**0.9 / 0.9, stats.powerlaw(0.9, scale=d)
    flat = m * d * (1 - d), stats.uniform(d, 1 - d)
    rising = m * (1 - d) ** 2 / 2, stats.powerlaw(2, loc=d, scale=1 - d)
    return [falling, flat, rising]


def _f2(c: float) -> list[tuple[float, Any]]:
    """∝ x on (0, c), and exp(−x) beyond."""
    return [(c**2 / 2, stats.powerlaw(2, scale=c)), (math.exp(-c), stats.expon(c))]


def _exponentials(weights: list[float], rates: list[float]) -> list[tuple[float, Any]]:
    return [(weight, stats.expon(scale=1 / rate)) for weight, rate in zip(weights, rates)]


_FAMILIES: dict[str, Callable[..., list[tuple[float, Any]]]] = {
    "Exp": lambda rate=1: _exponentials([1], [rate]),
    "Beta": lambda a, b: [(1, stats.beta(a, b))],
    "Unbound": lambda: [(1, stats.powerlaw(0.5))],
    "f1": _f1,
    "f2": _f2,
    "Mixture": lambda: [(0.7, stats.truncexpon(4, scale=0.5)), (0.3, stats.uniform(1, 1))],
    "MixExp1": lambda: _exponentials([0.3, 0.7], [1, 5]),
    "MixExp2": lambda: _exponentials([0.3, 0.3, 0.4], [1, 5, 10]),
    "Gamma": lambda shape, scale: [(1, stats.gamma(shape, scale=scale))],
    "HalfNormal": lambda scale: [(1, stats.halfnorm(scale=scale))],
    "Halft": lambda df: [(1, _HalfT(a=0, name="half-t")(df))],
    "Laplace": lambda scale: [(1, stats.laplace(scale=scale))],
    "Normal": lambda mean, sd: [(1, stats.norm(mean, sd))],
    "MixNormal": lambda shift: [(1, stats.norm()), (1, stats.norm(shift))],
    "LogNormal": lambda mu, sigma: [(1, stats.lognorm(sigma, scale=math.exp(mu)))],
}


class _HalfT(stats.rv_continuous):
    def _pdf(self, x: Floats, df: float) -> Floats:
        return 2 * stats.t.pdf(x, df)

    def _ppf(self, q: Floats, df: float) -> Floats:
        return stats.t.isf((1 - q) / 2, df)

    def _rvs(self, df: float, size: Any = None, random_state: Any = None) -> Floats:
        return np.abs(random_state.standard_t(df, size))


@cache
def distribution(name: str) -> Distribution:
    """A printed name such as "Beta(1.2,3)", or one of scipy.stats such as "weibull_min(1.5)"."""
    family, arguments, keywords = name_and_arguments(name)
    if family not in _FAMILIES:
        if not hasattr(stats, family):
            raise ValueError(f"{family} is in neither scipy.stats nor {', '.join(_FAMILIES)}")
        return Distribution([(1, scipy_law(name))])
    try:
        pieces = _FAMILIES[family](*arguments, **keywords)
    except (TypeError, ArithmeticError):
        pieces = []
    if not pieces or not all(
        weight > 0 and not math.isnan(law.support()[0]) for weight, law in pieces
    ):
        names = ", ".join(inspect.signature(_FAMILIES[family]).parameters)
        raise ValueError(f"{name} has wrong arguments for {family}({names})")
    return Distribution(pieces)
