"""Fitted densities: evaluation and sampling."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common.arrays import Floats
from majorant.common.resampling import sorted_uniforms
from majorant.densities.elementary import mean_log
from majorant.densities.mixture import EXPONENTIAL, mixture_density
from majorant.densities.quantiles import log_concave_quantiles, step_quantiles, to_mixture
from majorant.densities.segments import segment_masses

CERTIFIED_GAP = 1e-6


def _evaluate(function: Callable[[Floats], Floats], x: ArrayLike) -> Any:
    points = np.asarray(x, dtype=np.float64)
    if np.isnan(points).any():
        raise ValueError("cannot evaluate a density at NaN")
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        return function(points.ravel()).reshape(points.shape)[()]


@dataclass(repr=False, eq=False)
class Density(ABC):
    """A maximum likelihood estimate from `n` observations.

    `loglik` is the sum of the log-density over them. `gap` is the certificate of optimality: 0 at
    the exact maximum, and at most 1e-6 when `converged`.
    """

    n: int
    loglik: float
    gap: float

    @property
    def converged(self) -> bool:
        """Whether the certificate `gap` shows that this is the maximum."""
        return bool(self.gap <= CERTIFIED_GAP)

    def logpdf(self, x: ArrayLike) -> Any:
        """The logarithm of the density at the points x."""
        return _evaluate(self._logpdf, x)

    def pdf(self, x: ArrayLike) -> Any:
        """The density at the points x."""
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Any:
        """The distribution function at the points x."""
        return np.clip(_evaluate(self._cdf, x), 0, 1)

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Any = None) -> Any:
        """A random sample from the density. `rng` is a seed or a generator."""
        shape = () if size is None else size
        return self._draw(np.random.default_rng(rng), np.empty(shape).size).reshape(shape)[()]

    def mean_loglik(self, sorted_x: Floats) -> float:
        return float(self._logpdf(sorted_x).mean())

    @property
    @abstractmethod
    def parameters(self) -> tuple[Floats, Floats]:
        """The knots or atoms, and the values that go with them."""

    @abstractmethod
    def sorted_samples(self, count: int, n: int, rng: np.random.Generator) -> Floats: ...

    @abstractmethod
    def _logpdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _draw(self, rng: np.random.Generator, size: int) -> Floats: ...

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}(n={self.n}, loglik={self.loglik:.8g}, gap={self.gap:.1e}, "
            f"converged={self.converged})"
        )


class _Invertible(Density):
    """A density whose quantile function has a closed form."""

    @abstractmethod
    def _ppf(self, p: Floats) -> Floats: ...

    def _draw(self, rng: np.random.Generator, size: int) -> Floats:
        return self._ppf(1 - rng.random(size))

    def sorted_samples(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        return self._ppf(sorted_uniforms(count, n, rng))


@dataclass(repr=False, eq=False)
class StepDensity(_Invertible):
    """Constant on each (knots[j], knots[j + 1]]; `cumulative` is the cdf at the knots."""

    knots: Floats
    cumulative: Floats

    @property
    def parameters(self) -> tuple[Floats, Floats]:
        return self.knots, self.cumulative

    @property
    def heights(self) -> Floats:
        return np.diff(self.cumulative) / np.diff(self.knots)

    def _logpdf(self, x: Floats) -> Floats:
        steps = np.append(np.log(self.heights), -np.inf)
        return np.where(x < self.knots[0], -np.inf, steps[np.searchsorted(self.knots[1:], x)])

    def _cdf(self, x: Floats) -> Floats:
        return np.interp(x, self.knots, self.cumulative)

    def _ppf(self, p: Floats) -> Floats:
        return step_quantiles(self.knots, self.cumulative, p.ravel()).reshape(p.shape)


@dataclass(repr=False, eq=False)
class LogConcaveDensity(_Invertible):
    """Its logarithm joins the points (knots, log_density), and it is zero outside them."""

    knots: Floats
    log_density: Floats

    @property
    def parameters(self) -> tuple[Floats, Floats]:
        return self.knots, self.log_density

    def _segments(self) -> tuple[Floats, Floats, Floats]:
        """The cdf at the knots, and each segment's mass and change in log-density."""
        masses = segment_masses(self.knots, self.log_density)
        masses /= masses.sum()
        change = np.diff(self.log_density)
        change[change == 0] = -1e-200  # the limit of the formulas below, without a branch
        return np.append(0, np.cumsum(masses)), masses, change

    def _logpdf(self, x: Floats) -> Floats:
        return np.interp(x, self.knots, self.log_density, left=-np.inf, right=-np.inf)

    def _cdf(self, x: Floats) -> Floats:
        """Worked from a segment's higher end, so that exp never overflows."""
        cumulative, masses, change = self._segments()
        j = np.searchsorted(self.knots[1:-1], x)
        along = np.clip((x - self.knots[j]) / np.diff(self.knots)[j], 0, 1)
        drop = -np.abs(change[j])
        share = np.expm1(drop * along) / np.expm1(drop)
        share *= np.where(change[j] > 0, np.exp(drop * (1 - along)), 1)
        return np.where(x >= self.knots[-1], 1, cumulative[j] + masses[j] * share)

    def _ppf(self, p: Floats) -> Floats:
        return log_concave_quantiles(self.knots, self.log_density, p.ravel()).reshape(p.shape)


@dataclass(repr=False, eq=False)
class MixtureDensity(Density):
    """A mixture over `atoms` θ of k (1 − x/θ)₊^(k−1) / θ, or for k = 0 of exp(−x/θ) / θ."""

    k: int
    atoms: Floats
    weights: Floats

    @property
    def parameters(self) -> tuple[Floats, Floats]:
        return self.atoms, self.weights

    def _log_survival(self, x: Floats, atom: float) -> Floats:
        if self.k == EXPONENTIAL:
            return -x / atom
        return self.k * np.log1p(-np.minimum(x / atom, 1))

    def _logpdf(self, x: Floats) -> Floats:
        power, scale = ((self.k - 1) / self.k, self.k) if self.k != EXPONENTIAL else (1, 1)
        total = np.full(x.shape, -np.inf)
        for atom, weight in zip(self.atoms, self.weights):
            term = power * self._log_survival(x, atom) + np.log(scale * weight) - np.log(atom)
            total = np.logaddexp(total, term)
        return np.where(x < 0, -np.inf, total)

    def _cdf(self, x: Floats) -> Floats:
        total = np.zeros(x.shape)
        for atom, weight in zip(self.atoms, self.weights):
            total -= weight * np.expm1(self._log_survival(np.maximum(x, 0), atom))
        return total

    def _draw(self, rng: np.random.Generator, size: int) -> Floats:
        return rng.permutation(self.sorted_samples(1, size, rng)[0])

    def sorted_samples(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        shares = rng.multinomial(n, self.weights, size=count)
        samples = rng.standard_exponential((count, n))
        to_mixture(samples, self.k, self.atoms, shares)
        samples.sort(axis=1)
        return samples

    def mean_loglik(self, sorted_x: Floats) -> float:
        return mean_log(mixture_density(self.k, self.atoms, self.weights, sorted_x))
