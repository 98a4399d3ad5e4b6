"""Events of one or more systems, each with the window in which it was watched."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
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

    def for_each_event(self, by_system: Floats) -> Floats:
        """Return the value of each event's system, such as its start."""
        if len(by_system) == 1:
            return np.broadcast_to(by_system, self.times.shape)  # This takes no memory.
        return by_system[self.system]

    def latest(self, by_event: Floats) -> Floats:
        """Return the greatest value among each system's events, or −∞ if it has none."""
        latest = np.full(len(self.ends), -math.inf)
        np.maximum.at(latest, self.system, by_event)
        return latest

    def closed_ends(self, slack: float = 0.0) -> Floats:
        """Return each system's end, or if it has none, `slack` after its last event."""
        return np.where(np.isinf(self.ends), self.latest(self.times) + slack, self.ends)

    def is_closing(self) -> NDArray[np.bool_]:
        """Return which events close a window: the last of each system that has no end."""
        last_index = self.latest(np.arange(len(self.times), dtype=float))
        is_closed_by_event = np.isinf(self.ends) & (last_index >= 0)
        is_closing = np.zeros(len(self.times), bool)
        is_closing[last_index[is_closed_by_event].astype(int)] = True
        return is_closing

    def shares(self) -> Floats:
        """Return the sorted shares of their windows at which events came, closing events apart."""
        is_closing = self.is_closing()
        shares = self.times - self.for_each_event(self.starts)
        # A window has no length if the event that closes it comes at its start.
        with np.errstate(invalid="ignore", divide="ignore"):
            shares /= self.for_each_event(self.closed_ends() - self.starts)
        if is_closing.any():
            shares = shares[~is_closing]
        shares.sort()
        return shares


def checked_events(
    times: ArrayLike, *, start: Any, end: Any, systems: Any = None, slack: float = 0.0
) -> Events:
    """Check these arguments of `trend_test`. A rounded time may be up to `slack` outside."""
    values = checks.sample(times, "times", at_least=2 if end is None else 1)
    mappings = [limit for limit in (start, end) if _is_mapping(limit)]
    with_events: list[Any]
    if systems is None:
        if mappings:
            raise ValueError("a start or end for each system needs systems, a label for each time")
        system = np.broadcast_to(np.int64(0), len(values))
        system_in_time_order = system
        with_events = [None]
    else:
        system, with_events = _number_systems(systems, len(values))
        system_in_time_order = system[np.argsort(values)]

    # A system that is named only in `start` or `end` has no events, and comes last.
    named = [label for mapping in mappings for label, _ in mapping.items()]
    labels = list(dict.fromkeys([*with_events, *named]))
    events = Events(
        times=np.sort(values),
        system=system_in_time_order,
        starts=_limits(start, "start", labels, required=with_events, default=0.0),
        ends=_limits(end, "end", labels, required=with_events, default=math.inf),
    )
    _check_windows(events, values, system, labels, slack)
    return events


def _is_mapping(limit: Any) -> bool:
    """Return whether a start or an end is given by system, as in a dict or a pandas Series."""
    return hasattr(limit, "items")


def _number_systems(systems: ArrayLike, count: int) -> tuple[Integers, list[Hashable]]:
    """Return the number of each event's system, and the labels in the order of their numbers."""
    labels = np.asarray(systems, dtype=object)
    if labels.shape != (count,) or np.ma.is_masked(systems):
        raise ValueError(f"systems needs one label for each of the {count} times")
    numbers: dict[Hashable, int] = {}
    try:
        system = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
        # A NaN is the one label that differs from itself.
        missing = [label for label in numbers if label is None or label != label]
    except TypeError as error:
        raise ValueError(f"systems must hold labels, none of them missing: {error}") from None
    if missing:
        raise ValueError(f"systems[{np.argmax(system == numbers[missing[0]])}] is missing")
    return system, list(numbers)


def _limits(
    given: Any, name: str, labels: list[Any], *, required: list[Any], default: float
) -> Floats:
    """Return the start or the end of each system. A mapping must have the `required` labels."""
    if given is None:
        return np.full(len(labels), default)
    if not _is_mapping(given):
        return np.full(len(labels), checks.number(given, name))
    given = dict(given.items())
    for label in required:
        if label not in given:
            raise ValueError(f"{name} has no entry for the system {label!r}")
    limits = np.full(len(labels), default)
    for index, label in enumerate(labels):
        if given.get(label) is not None:
            limits[index] = checks.number(given[label], f"{name}[{label!r}]")
    return limits


def _check_windows(
    events: Events, times: Floats, system: Integers, labels: list[Any], slack: float
) -> None:
    """Refuse an event outside its window, and a window of no length.

    `times` and `system` are in the user's order, so that a message can point to a row.
    """
    starts, ends = events.starts, events.ends

    def of_system(index: Any) -> str:
        return "" if labels[index] is None else f" of system {labels[index]!r}"

    is_early = times < (starts - slack)[system]
    j = system[is_early.argmax()]
    rule = f"not come before the start{of_system(j)}, {starts[j]:g}"
    checks.require(~is_early, times, "times", rule)

    closed_ends = events.closed_ends(slack)
    # One event at its own start leaves a window empty, which is no fault among several systems.
    is_excused = np.isinf(ends) & (np.bincount(system, minlength=len(labels)) <= 1)
    is_empty = (closed_ends <= starts) & ~is_excused
    if is_empty.any():
        j = is_empty.argmax()
        raise ValueError(
            f"the window{of_system(j)} must end after its start, {starts[j]:g}, "
            f"but ends at {closed_ends[j]:g}"
        )

    is_late = times > (ends + slack)[system]
    j = system[is_late.argmax()]
    checks.require(~is_late, times, "times", f"not come after the end{of_system(j)}, {ends[j]:g}")
