"""Events of one or more systems, each with the window in which it was watched for."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common import checks
from majorant.common.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Events:
    """Sorted `times`, and the index of each one's `system` in `starts` and `ends`.

    An end of infinity stands for a window that its last event closes.
    """

    times: Floats
    system: Integers
    starts: Floats
    ends: Floats

    def each(self, limits: Floats) -> Floats:
        """The starts or the ends, for each event. With one system that takes no memory."""
        is_one = len(limits) == 1
        return np.broadcast_to(limits, self.times.shape) if is_one else limits[self.system]

    def latest(self, times: Floats) -> Floats:
        """For each system, the greatest of `times`, which has a value for each event."""
        latest = np.full(len(self.ends), -math.inf)
        np.maximum.at(latest, self.system, times)
        return latest

    def closed_at(self, times: Floats) -> "Events":
        return replace(self, ends=np.where(np.isinf(self.ends), self.latest(times), self.ends))

    def as_shares(self, times: Floats) -> Floats:
        shares = times - self.each(self.starts)
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.divide(shares, self.each(self.ends - self.starts), out=shares)

    def closing(self) -> NDArray[np.bool_]:
        """Which events close a window: one in each system that has no end."""
        last = self.latest(np.arange(len(self.times), dtype=float))
        closing = np.zeros(len(self.times), bool)
        closing[last[np.isinf(self.ends) & (last >= 0)].astype(int)] = True
        return closing

    def shares(self) -> Floats:
        """The sorted shares of their windows at which events came, less those that close one."""
        closing, shares = self.closing(), self.closed_at(self.times).as_shares(self.times)
        shares = shares[~closing] if closing.any() else shares
        shares.sort()
        return shares


def _numbered(systems: ArrayLike, count: int) -> tuple[Integers, dict[Hashable, int]]:
    labels = np.asarray(systems, dtype=object)
    if labels.shape != (count,) or np.ma.is_masked(systems):
        raise ValueError(f"systems needs one label for each of the {count} times")
    numbers: dict[Hashable, int] = {}
    try:
        system = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
        missing = [label for label in numbers if label is None or label != label]
    except TypeError as error:
        raise ValueError(f"systems must hold labels, none of them missing: {error}") from None
    if missing:
        raise ValueError(f"systems[{np.argmax(system == numbers[missing[0]])}] is missing")
    return system, numbers


def _limits(given: Any, name: str, default: float, labels: list[Any], with_events: int) -> Floats:
    """The start or end of each system. The first `with_events` labels must have theirs."""
    if not hasattr(given, "items"):
        return np.full(len(labels), default if given is None else checks.number(given, name))
    given = dict(given.items())
    for label in labels[:with_events]:
        if label not in given:
            raise ValueError(f"{name} has no entry for the system {label!r}")
    return np.array(
        [
            default if given.get(k) is None else checks.number(given[k], f"{name}[{k!r}]")
            for k in labels
        ]
    )


def events_of(times: ArrayLike, start: Any, end: Any, systems: Any, slack: float = 0.0) -> Events:
    """Check the arguments of `trend_test`. A rounded time may be up to `slack` outside."""
    values = checks.sample(times, "times", at_least=2 if end is None else 1)
    by_label = [limit for limit in (start, end) if hasattr(limit, "items")]
    labels: list[Any]
    if systems is None:
        if by_label:
            raise ValueError("a start or end for each system needs systems, a label for each time")
        system, labels, active = np.broadcast_to(np.int64(0), len(values)), [None], 1
    else:
        system, numbers = _numbered(systems, len(values))
        idle = [label for limit in by_label for label, _ in limit.items()]
        labels, active = list(dict.fromkeys([*numbers, *idle])), len(numbers)
    starts = _limits(start, "start", 0.0, labels, active)
    ends = _limits(end, "end", math.inf, labels, active)
    order = np.argsort(values) if systems is not None else slice(None)
    events = Events(np.sort(values), system[order], starts, ends)

    def of(index: Any) -> str:
        return "" if systems is None else f" of system {labels[index]!r}"

    early, late = values < (starts - slack)[system], values > (ends + slack)[system]
    j = system[early.argmax()]
    checks.require(~early, values, "times", f"not come before the start{of(j)}, {starts[j]:g}")
    closed = events.closed_at(events.times + slack).ends
    # One event at its own start leaves a window empty, which is no fault among several systems.
    lone = np.isinf(ends) & (np.bincount(system, minlength=len(labels)) <= 1)
    if (empty := (closed <= starts) & ~lone).any():
        j = empty.argmax()
        raise ValueError(
            f"the window{of(j)} must end after its start, {starts[j]:g}, but ends at {closed[j]:g}"
        )
    j = system[late.argmax()]
    checks.require(~late, values, "times", f"not come after the end{of(j)}, {ends[j]:g}")
    return events
