"""Computing the statistics of resamples on several cores, with the same result for any number."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from majorant.common import checks

Batch = TypeVar("Batch")
Result = TypeVar("Result")
_MOST_WORKERS = 10**4


def worker_count(workers: Any) -> int:
    """As in SciPy, −1 stands for all the cores that this process may use."""
    if workers == -1:
        usable = getattr(os, "sched_getaffinity", None)
        return len(usable(0)) if usable else os.cpu_count() or 1
    return checks.whole(workers, "workers, unless it is -1,", 1, _MOST_WORKERS)


def in_threads(
    compute: Callable[[Batch], Result],
    batches: Iterable[Batch],
    rng: np.random.Generator,
    workers: int,
) -> Generator[Result, None, None]:
    """`compute` of each batch, in order. Kernels let go of Python's lock, so threads are enough.

    The calling thread draws the batches from `rng`, a few ahead of the results. If the caller stops
    early, `rng` is put back to where it was after the last batch that the caller saw.
    """
    if workers == 1:
        yield from map(compute, batches)
        return
    waiting: deque[Any] = deque()
    state = rng.bit_generator.state
    with ThreadPoolExecutor(workers) as pool:
        try:
            for batch in batches:
                waiting.append((pool.submit(compute, batch), rng.bit_generator.state))
                if len(waiting) > workers + 1:
                    future, state = waiting.popleft()
                    yield future.result()
            while waiting:
                future, state = waiting.popleft()
                yield future.result()
        finally:
            rng.bit_generator.state = state
            pool.shutdown(cancel_futures=True)
