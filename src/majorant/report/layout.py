"""A table's rows arranged as the paper prints them, for LaTeX and HTML alike."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

# The version of a study's tables/ and summaries/, stored in each JSON file of summaries/.
FORMAT = 1
Row = Mapping[str, Any]
Keys = tuple[str, ...]


@dataclass
class Panel:
    """A rectangle of cells. `headings` has a line of (label, span) for each column key."""

    title: str
    row_keys: list[str]
    headings: list[list[tuple[str, int]]]
    lines: list[tuple[Keys, list[Row | None]]]


def _keys(row: Row, names: Sequence[str]) -> Keys:
    return tuple(row[name] for name in names)


def _label(name: str, value: str) -> str:
    shown = "∞" if value == "inf" else value
    return f"{name} = {shown}" if value[:1].isdigit() or value == "inf" else shown


def _ordered(keys: list[Keys]) -> list[Keys]:
    """Distinct keys in order of first appearance, with those that share a prefix together."""
    first: dict[Keys, int] = {}
    for key in keys:
        for depth in range(1, len(key) + 1):
            first.setdefault(key[:depth], len(first))
    return sorted(set(keys), key=lambda key: [first[key[: d + 1]] for d in range(len(key))])


def _heading(name: str, columns: list[Keys], depth: int) -> list[tuple[str, int]]:
    """One line of headings. Only the first of a run of numbers carries the key's name."""
    line, parent = [], None
    for prefix, span in groupby(column[: depth + 1] for column in columns):
        label = _label(name, prefix[-1])
        repeated = prefix[:-1] == parent and depth == len(columns[0]) - 1
        line.append((label.removeprefix(f"{name} = ") if repeated else label, len(list(span))))
        parent = prefix[:-1]
    return line


def panels(rows: Sequence[Row], design: Mapping[str, Any]) -> list[Panel]:
    """`design` names the keys that make the `panels`, and each panel's `rows` and `columns`."""
    split, down, across = (design.get(part, []) for part in ("panels", "rows", "columns"))
    found = []
    for panel in _ordered([_keys(row, split) for row in rows]):
        own = [row for row in rows if _keys(row, split) == panel]
        cells = {(_keys(row, down), _keys(row, across)): row for row in own}
        if len(cells) < len(own):
            raise ValueError(f"the layout of {design['title']!r} puts two cells in one place")
        columns = _ordered([column for _, column in cells])
        headings = [_heading(name, columns, depth) for depth, name in enumerate(across)]
        lines = [
            (
                tuple("∞" if key == "inf" else key for key in line),
                [cells.get((line, c)) for c in columns],
            )
            for line in _ordered([line for line, _ in cells])
        ]
        title = ", ".join(_label(name, value) for name, value in zip(split, panel) if value)
        found.append(Panel(title, down, headings or [[("", 1)]], lines))
    return found


def shown(row: Row) -> tuple[str, str]:
    """The estimate and its standard error, to the place that the error or the paper calls for."""
    if not row["estimate"]:
        return "–", ""
    value, error = float(row["estimate"]), float(row["mcse"] or 0)
    if not math.isfinite(value) or (value.is_integer() and "." not in row["published"]):
        return f"{value:g}", ""
    if 0 < abs(value) < 1e-5:
        return f"{value:.1e}", ""
    places = len(row["published"].partition(".")[2])
    if 0 < error < math.inf:
        first_digit = -math.floor(math.log10(error if places else error / 3))
        places = max(places, min(first_digit, 4))
        return f"{value:.{places}f}", f"{error:.{places}f}"
    return f"{value:.{places}f}" if places else f"{value:.4g}", ""
