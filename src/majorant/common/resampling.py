"""Sorted uniform samples, and p-values from resampled statistics."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.common.progress import batches
from majorant.common.threads import in_threads

Drawn = TypeVar("Drawn")

# A p-value that only decides whether to warn gets at most this many resamples.
MOST_FOR_A_WARNING = 999
# This many values stay in the processor's cache.
_VALUES_IN_A_BATCH = 2**17


def in_batches(
    draw: Callable[[int], Drawn],
    compute: Callable[[Drawn], Floats],
    *,
    n_resamples: int,
    n: int,
    rng: np.random.Generator,
    workers: int,
) -> Floats:
    """Return the statistics of resamples of size n, which are made in batches to bound the memory.

    `draw(count)` takes the random numbers for so many resamples from `rng`, in the calling thread.
    `compute` turns those into statistics, on any of the workers, and must not use `rng`. So the
    result, and the state in which `rng` is left, are the same for any number of workers.
    """
    batch_size = max(1, _VALUES_IN_A_BATCH // n)
    if n_resamples <= batch_size:
        workers = 1  # One batch cannot be shared, so no thread is started.
    drawn = map(draw, batches(n_resamples, batch_size))
    return np.concatenate(list(in_threads(compute, drawn, rng, workers)))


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
