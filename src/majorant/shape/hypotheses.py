"""Null hypotheses. Each fits itself to sorted data, and gets all its statistics from one fit."""

import math
from abc import ABC, abstractmethod
from typing import Protocol

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.classes import DECREASING, LOG_CONCAVE, estimate
from majorant.densities.estimates import CERTIFIED_GAP
from majorant.densities.grenander import grenander
from majorant.densities.log_concave import log_concave
from majorant.densities.mixture import fit_mixture
from majorant.densities.segments import second_moment
from majorant.shape.spacings import histogram_loglik

Measured = tuple[tuple[float, ...], bool]


class Source(Protocol):
    """What a bootstrap needs of a fitted density."""

    def sorted_samples(self, count: int, n: int, rng: np.random.Generator) -> Floats: ...

    def mean_loglik(self, sorted_x: Floats) -> float: ...

    def cdf(self, x: Floats) -> Floats: ...


class Hypothesis(ABC):
    names: tuple[str, ...] = ("LRT",)

    @abstractmethod
    def fit(self, x: Floats) -> Source: ...

    @abstractmethod
    def measure(self, x: Floats, alternative: float, versus: float = math.nan) -> Measured:
        """The statistics in the order of `names`, and whether the fit converged.

        `alternative` is the mean log-likelihood under the alternative. Given `versus`, the LRT
        statistic need only be on the right side of it.
        """

    def alternative(self, x: Floats, nu: int) -> float:
        return histogram_loglik(x, nu)


@vector_kernel
def majorant_distances(x: Floats, counts: Integers) -> tuple[float, float, float]:
    """L2, L2_empirical and Linf between the empirical cdf and its majorant, with these vertices."""
    n = len(x)
    integral = squares = largest = 0.0
    for j in range(1, len(counts)):
        origin, face = x[counts[j - 1] - 1] if j > 1 else 0.0, x[counts[j - 1] : counts[j]]
        slope = len(face) / (face[-1] - origin)
        for i in range(len(face)):
            above = slope * (face[i] - origin) - i  # n (F̂ − Fₙ), just left of the point
            squares += (above - 1) ** 2
            # Between points it rises from the last `above` − 1 at this slope, so cubes telescope.
            integral += (above * (above - 1) + 1 / 3) / slope
            if above > largest:
                largest = above
    return integral / n**2, squares / n / n**2, largest / n


@vector_kernel
def mean_and_variance(x: Floats) -> tuple[float, float]:
    total = squares = 0.0
    for i in range(len(x)):
        total += x[i]
    mean = total / len(x)
    for i in range(len(x)):
        squares += (x[i] - mean) ** 2
    return mean, squares / (len(x) - 1)


@kernel
def trace_statistic(x: Floats, knots: Floats, log_density: Floats) -> float:
    """The sample's variance less that of its log-concave estimate, which has the same mean."""
    mean, variance = mean_and_variance(x)
    return variance - second_moment(knots, log_density, mean)


class Decreasing(Hypothesis):
    names = ("LRT", "L2", "L2_empirical", "Linf")

    def fit(self, x: Floats) -> Source:
        return estimate(x, DECREASING)

    def measure(self, x: Floats, alternative: float, versus: float = math.nan) -> Measured:
        _, counts, loglik = grenander(x)
        return (alternative - loglik, *majorant_distances(x, counts)), True


class LogConcave(Hypothesis):
    names = ("LRT", "trace")

    def fit(self, x: Floats) -> Source:
        return estimate(x, LOG_CONCAVE)

    def measure(self, x: Floats, alternative: float, versus: float = math.nan) -> Measured:
        knots, log_density, loglik, gap = log_concave(x)
        return (alternative - loglik, trace_statistic(x, knots, log_density)), gap <= CERTIFIED_GAP


class Monotone(Hypothesis):
    """k-monotone for k ≥ 2, or completely monotone."""

    def __init__(self, order: int) -> None:
        self.order = order

    def fit(self, x: Floats) -> Source:
        return estimate(x, self.order)

    def measure(self, x: Floats, alternative: float, versus: float = math.nan) -> Measured:
        threshold = alternative - versus
        _, _, loglik, gap = fit_mixture(x, self.order, threshold)
        settled = threshold < loglik or threshold > loglik + math.log1p(gap)
        return (alternative - loglik,), settled or gap <= CERTIFIED_GAP


class MonotoneAgainstDecreasing(Monotone):
    """Section 7's Λ, in which Grenander's estimate takes the histogram's place."""

    def alternative(self, x: Floats, nu: int) -> float:
        return grenander(x)[2]


def hypothesis_of(order: int) -> Hypothesis:
    if order == DECREASING:
        return Decreasing()
    return LogConcave() if order == LOG_CONCAVE else Monotone(order)
