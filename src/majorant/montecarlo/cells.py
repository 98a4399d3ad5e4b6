"""Cells: the combinations of a grid's values.

In a cell, a tuple is a vector. A list holds variants that share their replicates.
"""

import itertools
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.random import Generator

Cell = Mapping[str, Any]
Cells = list[dict[str, Any]]
Outcomes = dict[str, Any]  # a name, and an array with one entry for each replicate
Simulation = Callable[[Cell, "Generator", int], Outcomes]


def described(cell: Cell) -> str:
    return ", ".join(f"{key}={value}" for key, value in cell.items()) or "the only cell"


def key_of(cell: Cell) -> str:
    """Return a text that is the same for a cell and for its copy in a stored file."""
    return json.dumps(cell, sort_keys=True)


def as_value(value: Any) -> Any:
    return tuple(map(as_value, value)) if isinstance(value, list | tuple) else value


def axis(values: Any) -> list[Any]:
    """Return the values of a grid's key. A list within its list is a vector."""
    return [as_value(value) for value in values] if isinstance(values, list) else [values]


def distinct(items: Iterable[Any]) -> list[Any]:
    """Return the items without repeats, in order. They need not be hashable."""
    found: list[Any] = []
    for item in items:
        if item not in found:
            found.append(item)
    return found


def combinations(axes: Mapping[str, Sequence[Any]]) -> Cells:
    return [dict(zip(axes, values)) for values in itertools.product(*axes.values())]
