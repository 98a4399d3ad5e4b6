"""What the ways to a shape test's p-value share."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.progress import batches
from majorant.common.threads import in_threads
from majorant.shape.nulls.base import Measured

# Resamples are drawn a few at a time, so that stopping early wastes few. Changing either number
# changes the order of the draws, and so the numbers that a seed gives.
_LARGEST_BATCH, _VALUES_IN_A_BATCH = 20, 2**20


class Outcome(NamedTuple):
    """`mcse` is the p-value's Monte Carlo standard error, if that is known."""

    statistic: float
    pvalue: float
    mcse: float | None
    unconverged: int


def batch_sizes(count: int, n: int) -> Iterator[int]:
    return batches(count, max(1, min(_LARGEST_BATCH, _VALUES_IN_A_BATCH // n)))


@dataclass(frozen=True)
class Resamples:
    """`count` sorted samples of size n. `draw(size)` makes the next few, as rows, from `rng`."""

    draw: Callable[[int], Floats]
    count: int
    n: int
    rng: np.random.Generator
    workers: int = 1

    def measured(self, statistic: Callable[[Floats], Measured]) -> Generator[Measured, None, None]:
        """The statistic of each resample in turn. Close this if you stop before its end."""
        drawn = map(self.draw, batch_sizes(self.count, self.n))
        # Alone, it measures a resample only when that is asked for, so that stopping saves work.
        gather: Any = iter if self.workers == 1 else list
        with closing(
            in_threads(lambda batch: gather(map(statistic, batch)), drawn, self.rng, self.workers)
        ) as measured_batches:
            for found in measured_batches:
                yield from found
