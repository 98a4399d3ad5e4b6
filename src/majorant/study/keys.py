"""Comparing the keys of a table's rows with one another, and with the cells of a design."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from majorant.montecarlo.cells import Cell

Identity = tuple[Any, ...]


def comparable(value: Any) -> Any:
    """Return a key's value as a number if it is one, and otherwise as text."""
    try:
        return float(value) if not math.isnan(float(value)) else str(value)
    except (ValueError, TypeError):
        return str(value)


def identity(keys: Mapping[str, Any], names: Sequence[str]) -> Identity:
    return tuple(comparable(keys[name]) for name in names)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def matches(keys: Mapping[str, Any], where: Mapping[str, Any]) -> bool:
    """Return whether each key that `where` names has its value, or one of its list of values."""
    for name, allowed in where.items():
        if comparable(keys.get(name)) not in map(comparable, _listed(allowed)):
            return False
    return True


@dataclass
class Scales:
    """The cells of a table's experiments: those of this run, and those that only others have."""

    here: list[Cell] = field(default_factory=list)
    elsewhere: list[Cell] = field(default_factory=list)

    def values(self, name: str) -> list[Any]:
        found = [cell[name] for cell in [*self.here, *self.elsewhere] if name in cell]
        return [each for value in found for each in _listed(value)]

    def has_elsewhere(self, keys: Mapping[str, str]) -> bool:
        """Return whether a row with these keys could come from a cell that this run leaves out."""
        for name, value in keys.items():
            if value and self.values(name) and not matches(keys, {name: self.values(name)}):
                return False
        return any(
            matches(keys, {name: value for name, value in cell.items() if name in keys})
            for cell in self.elsewhere
        )
