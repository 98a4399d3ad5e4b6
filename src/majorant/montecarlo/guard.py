"""Calling a study's code so that an error, a warning or a hang belongs to its own replicate."""

import signal
import threading
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from majorant.montecarlo.batches import MARKED, Batch, Messages
from majorant.montecarlo.failures import Mistake, is_mistake, message_of, one_line

# These begin the messages of two kinds of failure.
WHOLE_BLOCK = "a vectorised function lost its whole block: "
TOO_SLOW = "over the time limit of "
# What a call gives in place of a result if it failed.
FAILED: Any = object()
# If 95% of calls fail by chance, a hundred in a row do so in under 1% of runs.
CALLS_BEFORE_GIVING_UP = 100


class _OutOfTime(BaseException):
    """It is no Exception, so that a method's own `except Exception` does not swallow it."""


def _is_loading(frame: FrameType | None) -> bool:
    """Return whether Python is importing or numba compiling, which is no replicate's fault."""
    while frame:
        module = frame.f_globals.get("__name__", "")
        if module.startswith(("importlib._bootstrap", "numba.core.compiler_lock")):
            return True
        frame = frame.f_back
    return False


class Guard:
    """A guard collects the errors and warnings of a run of replicates.

    `time_limit` is in seconds for one replicate, or 0. A guard that is `lenient` counts even a
    mistake in the code as a failure.
    """

    def __init__(self, time_limit: float = 0, lenient: bool = False) -> None:
        self.time_limit, self.lenient = time_limit, lenient
        self.errors: Messages = defaultdict(list)
        self.warnings: Messages = defaultdict(list)
        self.first_error: Exception | None = None
        self.calls_that_raised = 0
        self.place = 0
        self._was_loading = False

    def call(self, place: int, size: int, function: Callable[..., Any], *args: Any) -> Any:
        """Run a function that makes the `size` replicates from `place` on."""
        self.place = place
        try:
            if not self.time_limit:
                return function(*args)
            with self._timed(size * self.time_limit):
                return function(*args)
        except _OutOfTime:
            message = f"{TOO_SLOW}{self.time_limit:g} s"
        except Exception as error:
            if isinstance(error, Mistake) or (is_mistake(error) and not self.lenient):
                raise
            self.first_error = self.first_error or error
            self.calls_that_raised += 1
            message = message_of(error)
        self.errors[WHOLE_BLOCK + message if size > 1 else message] += range(place, place + size)
        return FAILED

    @contextmanager
    def _timed(self, seconds: float) -> Iterator[None]:
        if threading.current_thread() is not threading.main_thread():
            raise Mistake("a time limit works only in the main thread")
        self._was_loading = False
        before = signal.signal(signal.SIGALRM, self._alarm)
        signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)

    def _alarm(self, number: int, frame: FrameType | None) -> None:
        """Stop the replicate, unless it has been loading code.

        After loading, a replicate gets a whole period of its own.
        """
        was_loading, self._was_loading = self._was_loading, _is_loading(frame)
        if not (was_loading or self._was_loading):
            raise _OutOfTime

    def note_warning(self, message: Warning | str, category: type[Warning], *_: Any) -> None:
        places = self.warnings[f"{category.__name__}: {one_line(message):.500}"]
        if places[-1:] != [self.place]:
            places.append(self.place)


@contextmanager
def hearing_warnings(listener: Callable[..., None]) -> Iterator[None]:
    """Pass on every warning, not just the first of its kind. Those that the user has silenced, or
    turned into errors, stay so."""
    with warnings.catch_warnings():
        filters: Any = warnings.filters
        for index, (action, *rest) in enumerate(filters):
            if action in ("default", "module", "once"):
                filters[index] = ("always", *rest)
        warnings.simplefilter("always", append=True)
        warnings.showwarning = listener
        yield


def all_raised(batch: Batch) -> bool:
    """Return whether every replicate of a batch raised an error.

    A replicate that is marked as failed, or runs out of time, has not raised.
    """
    raised = (
        places for text, places in batch.errors.items() if text != MARKED and TOO_SLOW not in text
    )
    return sum(map(len, raised)) == batch.size
