"""Which of a table's estimates each printed entry belongs to, and which entries belong to none."""

import difflib
import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from majorant.montecarlo.cells import Cell, described
from majorant.reader.fields import plain
from majorant.study.keys import Identity, Scales, comparable, identity
from majorant.study.printed import Entry
from majorant.study.printed_numbers import possible_values, written


@dataclass
class Matched:
    """The printed entries of a table, matched to its estimates.

    `entries` have their keys in the table's own spelling, and no two have the same ones.

    `unmatched` holds the identities of those that belong to no cell at any scale.
    """

    names: list[str]
    entries: list[Entry] = field(default_factory=list)
    unmatched: set[Identity] = field(default_factory=set)
    notices: list[str] = field(default_factory=list)


def _spelt(text: str, name: str, known: Mapping[Any, str]) -> str:
    """Return a key's value as the table spells it.

    The file may have written it as "n = 20", "1,000", "0,05" or "5%". `known` has the table's own
    spelling of each value.
    """
    if comparable(text) in known:
        return text
    bare = re.sub(rf"(?i)^{re.escape(name)}\s*=\s*", "", text)
    meanings: list[Any] = [comparable(bare), math.inf if bare == "∞" else None]
    with suppress(ValueError):
        if (number := written(bare)) and not number.bound:
            values = list(possible_values(number.number).values())
            if number.is_percent:
                values += [value.scaleb(-2) for value in values]
            meanings += map(float, values)
    fitting = {known[meaning] for meaning in meanings if meaning in known}
    return fitting.pop() if len(fitting) == 1 else text


def _why_unmatched(keys: Mapping[str, str], known: Mapping[str, Mapping[Any, str]]) -> str:
    text = f"{described(keys)} matches no cell of the design"
    for name, value in keys.items():
        if comparable(value) not in known[name]:
            spellings = {plain(each): each for each in known[name].values()}
            near = difflib.get_close_matches(plain(value), spellings, n=1)
            return f"{text}; did you mean {spellings[near[0]]}?" if near else text
    return text


def _column_names(entry: Entry, computed: Sequence[Cell]) -> dict[str, str]:
    """Return the name of each key's column in the file, in the file's order."""
    if not computed:
        return {name: name for name in entry.keys}
    own = {plain(name): name for name in computed[0]} | {name: name for name in computed[0]}
    found = {}
    for column in entry.keys:
        if name := own.get(column) or own.get(plain(column)):
            found[name] = column
    if len(found) < len(computed[0]):
        raise ValueError(
            f"it yields the keys {list(computed[0])}, but its printed cells have {list(entry.keys)}"
        )
    return found


def match(entries: Sequence[Entry], computed: Sequence[Cell], scales: Scales) -> Matched:
    """Match each printed entry to the estimate that has its keys.

    `computed` has the keys of each estimate. Without any, no entry is called unmatched.
    """
    if not entries:
        return Matched(list(computed[0]))
    columns = _column_names(entries[0], computed)
    found, names = Matched(list(columns)), list(columns)
    for unread in (column for column in entries[0].keys if column not in columns.values()):
        found.notices.append(f"its column {unread!r} is no key of the table, and was not read")
    estimated = {identity(keys, names) for keys in computed}
    known = {}
    for name in names:
        values = [*scales.values(name), *(keys[name] for keys in computed)]
        known[name] = {comparable(value): str(value) for value in values}

    above = dict.fromkeys(names, "")
    first_lines: dict[Identity, int] = {}
    for entry in entries:
        keys = {}
        for name, column in columns.items():
            text = _spelt(entry.keys[column], name, known[name])
            # A blank repeats the key above it, unless the table itself leaves that key blank.
            keys[name] = text if text or "" in known[name] else above[name]
        above, own = keys, identity(keys, names)
        is_unmatched = bool(computed) and own not in estimated and not scales.has_elsewhere(keys)

        if entry.column is None:
            if comparable(keys[names[0]]) not in known[names[0]]:
                found.notices.append(f"line {entry.line}: it has no value, and was not read")
        elif own in first_lines:
            found.notices.append(
                f"line {entry.line}: {described(keys)} repeats line {first_lines[own]}, "
                "and is left out"
            )
        elif not is_unmatched or entry.text:
            first_lines[own] = entry.line
            found.entries.append(replace(entry, keys=keys))
            if is_unmatched:
                found.unmatched.add(own)
                found.notices.append(f"line {entry.line}: {_why_unmatched(keys, known)}")
    return found
