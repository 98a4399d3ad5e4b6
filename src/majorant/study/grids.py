"""What an experiment's cells must be like. A study's `grids.py` says so in a dict `GRIDS`."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from majorant.montecarlo.cells import Cell, described

# It raises ValueError for a value that will not do.
Check = Callable[[Any], object]


def whole(least: int = 1) -> Check:
    """Return a check that a value is a whole number of at least `least`."""

    def check(value: Any) -> None:
        if not isinstance(value, int) or value < least:
            raise ValueError(f"it must be a whole number of at least {least}")

    return check


def between(low: float = -math.inf, high: float = math.inf, *, fractions: bool = False) -> Check:
    """Return a check that a value is a number strictly between the ends.

    With `fractions`, text such as 1/3 will do too.
    """

    def check(value: Any) -> None:
        if fractions:
            with suppress(ValueError, ZeroDivisionError):
                value = Fraction(str(value))
        if isinstance(value, str) or not low < value < high:
            raise ValueError(f"it must be a number above {low:g} and below {high:g}")

    return check


def one_of(*choices: Any) -> Check:
    """Return a check that a value is one of these."""

    def check(value: Any) -> None:
        if value not in choices:
            raise ValueError(f"it must be one of {', '.join(map(str, choices))}")

    return check


class Grid:
    """A cell must have the keys of one of `forms`, with values that pass its checks.

    `each` checks a whole cell, and `together` the list of all cells.
    """

    def __init__(
        self, *forms: Mapping[str, Check], each: Check | None = None, together: Check | None = None
    ) -> None:
        self.forms, self.each, self.together = forms, each, together

    def check(self, cells: Sequence[Cell]) -> None:
        for cell in cells:
            form = next((form for form in self.forms if form.keys() == cell.keys()), None)
            if form is None:
                wanted = "; or ".join(", ".join(form) or "none" for form in self.forms)
                raise ValueError(
                    f"the cell {described(cell)} must have the keys {wanted}. To extend an axis, "
                    "use `add` in place of `grid`"
                )
            for key, values in cell.items():
                for value in values if isinstance(values, list) else [values]:
                    _run(form[key], value, f"{key}={value}")
            _run(self.each, cell, f"the cell {described(cell)}")
        _run(self.together, cells, "the grid")


def _run(check: Check | None, value: Any, what: str) -> None:
    try:
        if check:
            check(value)
    except ValueError as error:
        raise ValueError(f"{what} will not do: {error}") from None


def single(cells: Sequence[Cell]) -> None:
    """Check that a grid has exactly one cell. Give this function to `Grid` as `together`."""
    if len(cells) != 1:
        raise ValueError(f"its tables read one cell, and it has {len(cells)}")
