"""A table's rows arranged as the paper prints them, for LaTeX and HTML alike."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import median
from typing import Any, NamedTuple

# The version of a study's tables/ and summaries/, stored in each JSON file of summaries/.
FORMAT = 3
Row = Mapping[str, Any]
Keys = tuple[str, ...]


class Piece(NamedTuple):
    text: str
    is_math: bool = False


Label = tuple[Piece, ...]


class Line(NamedTuple):
    """One line of a panel: its keys, and for each column a row of the table, or None."""

    keys: Keys
    entries: list[Row | None]


class Heading(NamedTuple):
    """A label that stands above `span` columns."""

    label: Label
    span: int


class Shown(NamedTuple):
    """An estimate and its standard error, as text. The error is empty if it would show as 0."""

    estimate: str
    error: str


def heading(name: str, design: Mapping[str, Any] | None = None) -> str:
    """Return "Table 3" for table3, unless the design gives a heading."""
    plain = re.sub(r"^(table|figure)(\d)", r"\1 \2", name).replace("_", " ")
    return (design or {}).get("heading") or plain[:1].upper() + plain[1:]


class Labels:
    """A study's `symbols` say how to show a key or a value, with mathematics between dollars.
    Whatever they do not name is text."""

    def __init__(self, about: Mapping[str, Any]) -> None:
        self.symbols = about["symbols"]

    def of(self, text: str) -> Label:
        if text in self.symbols:
            # Every second part lies between dollars.
            parts = enumerate(self.symbols[text].split("$"))
            return tuple(Piece(part, is_math=place % 2 == 1) for place, part in parts if part)
        if text == "inf":
            return (Piece("∞", is_math=True),)
        return (Piece(text),)

    def named(self, key: str, value: str) -> Label:
        """Return a value's label, with its key's name before it if it is a number."""
        if value[:1].isdigit() or value == "inf":
            return (*self.of(key), Piece(" = "), *self.of(value))
        return self.of(value)


@dataclass
class Panel:
    """A rectangle of a table's entries.

    down, across: the keys that vary down its lines, and across its columns.
    columns: the values of the keys `across`, for each column.
    """

    title: Label
    down: list[str]
    across: list[str]
    columns: list[Keys]
    lines: list[Line]

    def headings(self, labels: Labels) -> list[list[Heading]]:
        """Return a line of headings for each key. In the last, a run of numbers is named once."""
        found = []
        for depth, key in enumerate(self.across):
            line, parent = [], None
            for prefix, span in groupby(column[: depth + 1] for column in self.columns):
                is_repeat = prefix[:-1] == parent and depth == len(self.across) - 1
                label = labels.of(prefix[-1]) if is_repeat else labels.named(key, prefix[-1])
                line.append(Heading(label, span=len(list(span))))
                parent = prefix[:-1]
            found.append(line)
        if not found:
            return [[Heading(label=(Piece("Estimate"),), span=1)]]
        return found

    def part(self, columns: Sequence[int]) -> "Panel":
        """Return a panel of these columns, without the lines that are empty in them."""
        lines = [Line(line.keys, [line.entries[i] for i in columns]) for line in self.lines]
        filled = [line for line in lines if any(line.entries)]
        return replace(self, columns=[self.columns[i] for i in columns], lines=filled)

    def stubs(self) -> list[Keys]:
        """Return each line's keys, with a blank for the leading ones that repeat the line above."""
        stubs = []
        above: Keys = ()
        for line in self.lines:
            shown = list(line.keys)
            for depth, (key, key_above) in enumerate(zip(line.keys, above)):
                if key != key_above:
                    break
                shown[depth] = ""
            stubs.append(tuple(shown))
            above = line.keys
        return stubs


def key_names(row: Row) -> list[str]:
    return list(row)[: list(row).index("estimate")]


def _keys(row: Row, names: Sequence[str]) -> Keys:
    return tuple(row[name] for name in names)


def _ordered(keys: list[Keys]) -> list[Keys]:
    """Return the distinct keys as they first appear, with those that share a prefix together."""
    first: dict[Keys, int] = {}
    for key in keys:
        for depth in range(1, len(key) + 1):
            first.setdefault(key[:depth], len(first))
    return sorted(set(keys), key=lambda key: [first[key[: d + 1]] for d in range(len(key))])


def _in_stated_order(columns: list[Keys], order: Sequence[str]) -> list[Keys]:
    """Sort each group of columns by its last key. Values that `order` leaves out come last."""
    places = {value: place for place, value in enumerate(order)}
    found = []
    for _, group in groupby(columns, lambda column: column[:-1]):
        found += sorted(group, key=lambda column: places.get(column[-1], len(places)))
    return found


def _title(keys: Sequence[str], values: Keys, labels: Labels) -> Label:
    pieces: list[Piece] = []
    for key, value in zip(keys, values):
        if value:
            pieces += [Piece(", "), *labels.named(key, value)]
    return tuple(pieces[1:])


def panels(rows: Sequence[Row], design: Mapping[str, Any], labels: Labels) -> list[Panel]:
    """Return a table's rows, laid out as panels.

    `design` names the keys that make the `panels`, and each panel's `rows` and `columns`. A key
    that it leaves out joins the rows.
    """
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
        entries = {(_keys(row, down), _keys(row, across)): row for row in own}
        columns = _ordered([column for _, column in entries])
        if design.get("column_order"):
            columns = _in_stated_order(columns, design["column_order"])
        lines = [
            Line(keys, [entries.get((keys, column)) for column in columns])
            for keys in _ordered([keys for keys, _ in entries])
        ]
        found.append(Panel(_title(split, panel, labels), down, across, columns, lines))
    return found


def _decimals(rows: Sequence[Row]) -> int:
    """Return the number of decimals with which to show some rows."""
    # A printed table is shown with the most decimals that the paper often uses in it.
    printed = Counter(len(row["published"].partition(".")[2]) for row in rows if row["published"])
    if printed:
        often = max(printed.values()) / 2
        return max(decimals for decimals, count in printed.items() if count >= often)

    # A simulated one is shown to the first digit of a third of its typical standard error.
    errors = [float(row["mcse"]) for row in rows if 0 < float(row["mcse"] or 0) < math.inf]
    if errors:
        typical = median(errors)
        decimals = max(-math.floor(math.log10(typical / 3)), 0)
        return min(decimals, 4 if typical < 1e-3 else 3)

    # An exact one gets four figures, unless it has only whole numbers.
    values = [abs(float(row["estimate"])) for row in rows if row["estimate"]]
    fractions = [value for value in values if math.isfinite(value) and not value.is_integer()]
    if not fractions:
        return 0
    decimals = max(3 - math.floor(math.log10(median(fractions))), 0)
    return min(decimals, 4)


class Digits:
    """One number of decimals for a whole table, or for each value of its `digits_by` keys."""

    def __init__(self, rows: Sequence[Row], design: Mapping[str, Any]) -> None:
        self.by = design.get("digits_by", [])
        groups = defaultdict(list)
        for row in rows:
            groups[_keys(row, self.by)].append(row)
        self.places = {group: _decimals(own) for group, own in groups.items()}

    def second(self, row: Row) -> Shown:
        """Return the estimate from fresh replicates, and its standard error."""
        return self.shown({**row, "estimate": row["second_estimate"], "mcse": row["second_mcse"]})

    def shown(self, row: Row) -> Shown:
        if not row["estimate"]:
            return Shown("–", error="")
        value = float(row["estimate"])
        error = float(row["mcse"] or 0)
        places = self.places[_keys(row, self.by)]
        least_visible = 0.5 * 10**-places
        if not math.isfinite(value):
            return Shown(f"{value:g}".replace("inf", "∞"), error="")
        # A small value whose first digit is known must not pass for 0.
        if 0 < abs(value) < least_visible and error <= abs(value) / 10:
            return Shown(f"{value:.1e}", error="")
        shows_error = error >= least_visible
        return Shown(f"{value:z.{places}f}", error=f"{error:.{places}f}" if shows_error else "")
