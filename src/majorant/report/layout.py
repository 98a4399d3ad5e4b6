"""A table's rows arranged as the paper prints them, for LaTeX and HTML alike."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median
from typing import Any

# The version of a study's tables/ and summaries/, stored in each JSON file of summaries/.
FORMAT = 3
Row = Mapping[str, Any]
Keys = tuple[str, ...]
# Pieces of text, and whether each is mathematics.
Label = tuple[tuple[str, bool], ...]


def heading(name: str, design: Mapping[str, Any] | None = None) -> str:
    """ "Table 3" for table3, unless the design gives a heading."""
    plain = re.sub(r"^(table|figure)(\d)", r"\1 \2", name).replace("_", " ")
    return (design or {}).get("heading") or plain[:1].upper() + plain[1:]


class Labels:
    """A study's `symbols` say how to show a key or a value, with mathematics between dollars.
    Whatever they do not name is text."""

    def __init__(self, about: Mapping[str, Any]) -> None:
        self.symbols = about["symbols"]

    def of(self, text: str) -> Label:
        if text not in self.symbols:
            return (("∞", True),) if text == "inf" else ((text, False),)
        return tuple(
            (part, i % 2 == 1) for i, part in enumerate(self.symbols[text].split("$")) if part
        )

    def named(self, key: str, value: str) -> Label:
        """A number needs its key's name before it."""
        is_number = value[:1].isdigit() or value == "inf"
        return (*self.of(key), (" = ", False), *self.of(value)) if is_number else self.of(value)


@dataclass
class Panel:
    """A rectangle of cells. `columns` has the values of the keys `across` for each column."""

    title: Label
    down: list[str]
    across: list[str]
    columns: list[Keys]
    lines: list[tuple[Keys, list[Row | None]]]

    def headings(self, labels: Labels) -> list[list[tuple[Label, int]]]:
        """A line of labels and spans for each key. In the last, a run of numbers is named once."""
        found = []
        for depth, key in enumerate(self.across):
            line, parent = [], None
            for prefix, span in groupby(column[: depth + 1] for column in self.columns):
                is_repeat = prefix[:-1] == parent and depth == len(self.across) - 1
                label = labels.of(prefix[-1]) if is_repeat else labels.named(key, prefix[-1])
                line.append((label, len(list(span))))
                parent = prefix[:-1]
            found.append(line)
        return found or [[((("Estimate", False),), 1)]]

    def part(self, columns: Sequence[int]) -> "Panel":
        lines = [(keys, [cells[i] for i in columns]) for keys, cells in self.lines]
        kept = [line for line in lines if any(line[1])]
        return Panel(self.title, self.down, self.across, [self.columns[i] for i in columns], kept)

    def stubs(self) -> list[Keys]:
        """Each line's keys, without the leading ones that repeat the line above."""
        keys = [keys for keys, _ in self.lines]
        return [
            tuple("" if own[: i + 1] == above[: i + 1] else key for i, key in enumerate(own))
            for above, own in zip([(), *keys], keys)
        ]


def key_names(row: Row) -> list[str]:
    return list(row)[: list(row).index("estimate")]


def _keys(row: Row, names: Sequence[str]) -> Keys:
    return tuple(row[name] for name in names)


def _ordered(keys: list[Keys]) -> list[Keys]:
    """Distinct keys in order of first appearance, with those that share a prefix together."""
    first: dict[Keys, int] = {}
    for key in keys:
        for depth in range(1, len(key) + 1):
            first.setdefault(key[:depth], len(first))
    return sorted(set(keys), key=lambda key: [first[key[: d + 1]] for d in range(len(key))])


def panels(rows: Sequence[Row], design: Mapping[str, Any], labels: Labels) -> list[Panel]:
    """`design` names the keys that make the `panels`, and each panel's `rows` and `columns`.
    A key that it leaves out joins the rows."""
    if not rows:
        return []
    split, down, across = (design.get(part, []) for part in ("panels", "rows", "columns"))
    names = key_names(rows[0])
    if unknown := [key for key in [*split, *down, *across] if key not in names]:
        raise ValueError(f"about.yaml lays out a table by {unknown[0]!r}, but its keys are {names}")
    down = [*down, *(key for key in names if key not in [*split, *down, *across])]
    found = []
    for panel in _ordered([_keys(row, split) for row in rows]):
        own = [row for row in rows if _keys(row, split) == panel]
        cells = {(_keys(row, down), _keys(row, across)): row for row in own}
        columns = _ordered([column for _, column in cells])
        if first := design.get("column_order"):
            place = {value: i for i, value in enumerate(first)}
            groups = groupby(columns, lambda column: column[:-1])
            columns = [
                c for _, g in groups for c in sorted(g, key=lambda c: place.get(c[-1], len(place)))
            ]
        lines = [
            (line, [cells.get((line, column)) for column in columns])
            for line in _ordered([line for line, _ in cells])
        ]
        parts = [labels.named(key, value) for key, value in zip(split, panel) if value]
        title = tuple(piece for part in parts for piece in ((", ", False), *part))[1:]
        found.append(Panel(title, down, across, columns, lines))
    return found


def _places(rows: Sequence[Row]) -> int:
    """As the paper prints many of them; else to the errors' first digit; else to four figures."""
    printed = Counter(len(row["published"].partition(".")[2]) for row in rows if row["published"])
    if printed:
        return max(
            places for places, count in printed.items() if count >= max(printed.values()) / 2
        )
    values = [abs(float(row["estimate"])) for row in rows if row["estimate"]]
    errors = [float(row["mcse"]) for row in rows if 0 < float(row["mcse"] or 0) < math.inf]
    if errors:
        return min(
            max(-math.floor(math.log10(median(errors) / 3)), 0), 4, 3 + (median(errors) < 1e-3)
        )
    fractions = [value for value in values if math.isfinite(value) and not value.is_integer()]
    return min(max(3 - math.floor(math.log10(median(fractions))), 0), 4) if fractions else 0


class Digits:
    """One number of decimals for a whole table, or for each value of its `digits_by` keys."""

    def __init__(self, rows: Sequence[Row], design: Mapping[str, Any]) -> None:
        self.by = design.get("digits_by", [])
        groups = defaultdict(list)
        for row in rows:
            groups[_keys(row, self.by)].append(row)
        self.places = {group: _places(own) for group, own in groups.items()}

    def second(self, row: Row) -> tuple[str, str]:
        """The estimate from fresh replicates, and its standard error."""
        return self.shown({**row, "estimate": row["second_estimate"], "mcse": row["second_mcse"]})

    def shown(self, row: Row) -> tuple[str, str]:
        """The estimate and its standard error."""
        if not row["estimate"]:
            return "–", ""
        value, error = float(row["estimate"]), float(row["mcse"] or 0)
        places = self.places[_keys(row, self.by)]
        if not math.isfinite(value):
            return f"{value:g}".replace("inf", "∞"), ""
        if 0 < abs(value) < 0.5 * 10**-places and not error:
            return f"{value:.1e}", ""
        is_visible = places and error >= 0.5 * 10**-places
        return f"{value:z.{places}f}", f"{error:.{places}f}" if is_visible else ""
