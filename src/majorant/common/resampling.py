"""Sorted uniform samples, and p-values from resampled statistics."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.common.progress import batches

MOST_FOR_A_WARNING = 999  # resamples, for a p-value that only decides whether to warn
_VALUES_IN_A_BATCH = 2**17  # few enough to stay in the processor's cache


def in_batches(draw: Callable[[int], Floats], count: int, n: int) -> Floats:
    """Join the results of `draw(size)` for `count` samples of size n, in bounded memory."""
    sizes = batches(count, max(1, _VALUES_IN_A_BATCH // n))
    return np.concatenate([draw(size) for size in sizes])


@kernel
def _partial_sums(spacings: Floats) -> Floats:
    count, n = spacings.shape[0], spacings.shape[1] - 1
    samples = np.empty((count, n))
    for row in range(count):
        total = 0.0
        for i in range(n):
            total += spacings[row, i]
            samples[row, i] = total
        scale = 1 / (total + spacings[row, n])
        for i in range(n):
            samples[row, i] *= scale
    return samples


def sorted_uniforms(count: int, n: int, rng: np.random.Generator) -> Floats:
    """Rows of n uniform order statistics, from exponential spacings and so with no sort."""
    return _partial_sums(rng.standard_exponential((count, n + 1)))


def monte_carlo_pvalue(exceedances: int | np.integer, resamples: int) -> float:
    """(count + 1) / (B + 1), which is a valid p-value at any B."""
    return (int(exceedances) + 1) / (resamples + 1)


class PValue(NamedTuple):
    """A p-value, and its Monte Carlo standard error, which is 0 if nothing was simulated."""

    value: float
    mcse: float = 0.0

    @classmethod
    def from_count(cls, exceedances: int | np.integer, resamples: int) -> "PValue":
        """From the number of resamples whose statistic reached the data's."""
        value = monte_carlo_pvalue(exceedances, resamples)
        return cls(value, math.sqrt(value * (1 - value) / resamples))
