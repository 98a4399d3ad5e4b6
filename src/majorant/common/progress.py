"""Lets a caller watch long resampling, without an argument on every function in between."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[int, int], None]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """Within this block, `watcher(done, total)` is called as resamples finish."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def batches(count: int, size: int) -> Iterator[int]:
    """The sizes of the batches that make up `count` resamples, reporting each as it ends."""
    watcher = _watcher.get()
    for start in range(0, count, size):
        yield min(size, count - start)
        if watcher:
            watcher(min(start + size, count), count)
