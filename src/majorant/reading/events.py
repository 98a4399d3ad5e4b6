"""Which rows of a column of status had the event."""

import re
import shlex
from collections.abc import Sequence

import numpy as np

from majorant.common.arrays import Floats
from majorant.reading import vocabulary as known
from majorant.reading.cells import code, is_absent, is_amount, is_number
from majorant.reading.columns import Column
from majorant.reading.notes import Notes, quoted

_MOST_CODES = 20
_LEGEND = re.compile(r"\b([01])\s*[=:]\s*([^\d,;]+)")
_NEUTRAL = known.STATUS | known.OF_STATUS
_NOT_RIGHT_CENSORED = known.Words("left interval")


def _truth(value: str) -> bool | None:
    if value == "1" or (value.isalpha() and known.YES.make_up(value)):
        return True
    return False if value == "0" or (value.isalpha() and known.NO.make_up(value)) else None


def _meaning(text: str) -> bool | None:
    """True for dead or not censored, False for alive or event-free, and None if it does not say."""
    event, none = known.EVENT.occur_in(text), known.NO_EVENT.occur_in(text)
    if _NOT_RIGHT_CENSORED.occur_in(text):
        return None
    return None if event == none else event != known.NEGATION.occur_in(text)


def _meaning_of_name(name: str) -> bool | None:
    """What 1 or yes means under this name, which may hold a legend, as status (1 = dead) does."""
    for value, meaning in _LEGEND.findall(name):
        if (found := _meaning(meaning)) is not None:
            return found == (value == "1")
    # A disease-free status, as in registries, is mostly 1 for a relapse, but need not be.
    return None if "free" in known.words(name)[:-1] else _meaning(name)


def _ask(column: Column, why: str, likely: Sequence[str]) -> ValueError:
    spelt = {code(cell): cell for cell in column.cells[:500]}
    advice = " or ".join(f"--event {shlex.quote(spelt.get(value, value))}" for value in likely)
    return ValueError(f"column {column.label} {why}; say which value marks the event, as {advice}")


def _of_yes_and_no(column: Column, values: list[str], notes: Notes) -> list[str]:
    """The column's name says whether 1 is the event."""
    yes, no = ([value for value in values if _truth(value) is truth] for truth in (True, False))
    one, zero = (yes or ["1"])[0], (no or ["0"])[0]
    name, meaning, unasked = column.name, _meaning_of_name(column.name), not column.wanted.given
    if meaning is False:
        raise _ask(column, "is named for those without the event", [zero])
    explained = _LEGEND.search(name) or known.NEGATION.occur_in(name)
    either_way = known.EITHER_WAY.occur_in(name) and not (meaning and explained)
    if either_way and unasked:
        raise _ask(column, "may flag the censored rows or the events", [zero, one])
    if known.GROUP.occur_in(name) and not meaning and unasked:
        raise ValueError(
            f"column {column.label} seems to name groups, not events; "
            f"choose with --{column.wanted.option}"
        )
    if either_way or not (meaning or not name or _NEUTRAL.make_up(name)):
        notes.warn(
            f"the name of column {column.label} does not say which value marks the event; "
            f"--event {one} confirms it, and --event {zero} turns it round"
        )
    return yes


def _unasked(column: Column, values: list[str], notes: Notes) -> list[str]:
    if "f" in values and not {"t", "true"} & set(values):
        held = quoted(dict.fromkeys(column.cells[:500]))
        raise _ask(column, f"holds {held}, and F may be failed or false", ["f"])
    if all(_truth(value) is not None for value in values):
        return _of_yes_and_no(column, values, notes)
    signs = {"+": True, "-": False} if "+" in values else {}
    meanings = {value: signs.get(value, _meaning(value)) for value in values}
    events = [value for value in values if meanings[value]]
    if None not in meanings.values() and len(events) <= 1:
        return events
    if set(values) == {"1", "2"}:
        raise _ask(column, "holds 1 and 2, of which R's survival takes 2 for the event", ["2", "1"])
    guesses = events or [value for value in values if value in ("d", "e", "p", "x", "1")]
    held = quoted(dict.fromkeys(column.cells[:500]))
    raise _ask(column, f"holds {held}", guesses or ["VALUE"])


def _asked(column: Column, values: list[str], given: Sequence[str]) -> list[str]:
    events = []
    all_truths = all(_truth(value) is not None for value in values)
    for each in map(code, given):
        if (
            all_truths
            and _truth(each) is not None
            and ("f" not in {each, *values} or "t" in values)
        ):
            events += [value for value in values if _truth(value) == _truth(each)]
        elif each in values:
            events.append(each)
        else:
            held = quoted(values)
            raise ValueError(f"--event: no row has {each!r} in column {column.label}, only {held}")
    return events


def _coded(column: Column) -> tuple[dict[str, list[str]], dict[str, int]]:
    """Each value's spellings, and the first place of each spelling."""
    places: dict[str, int] = {}
    left = np.ones(len(column.cells), bool)
    while left.any() and len(places) <= _MOST_CODES:
        cell = column.cells[place := int(left.argmax())]
        places[cell] = place
        left &= column.cells != cell
    spellings: dict[str, list[str]] = {}
    for cell in places:
        spellings.setdefault(code(cell), []).append(cell)
    return spellings, places


def events(
    column: Column, given: Sequence[str], counts_advice: str, notes: Notes
) -> tuple[Floats, str]:
    """1 for an event and 0 for none, and what was taken for one."""
    spellings, places = _coded(column)
    values = sorted(spellings)
    for cell, place in places.items():
        if code(cell).lstrip("+") in ("inf", "infinity"):
            raise column.refuse(
                place,
                "looks like the open end of an interval (l, u), which is not read; "
                "give one time for each row, and whether the event had happened by then",
            )
        if is_absent(cell) and cell not in given and not (cell == "-" and "+" in values):
            raise column.refuse(place, "is no status; if it is missing, name it with --missing")
    many = len(places) > _MOST_CODES
    numeric = all(is_number(value) or is_amount(value) for value in values)
    if many or (not given and numeric and not set(values) <= {"-1", *"012"}):
        place = next(place for cell, place in places.items() if _truth(code(cell)) is None)
        raise column.refuse(place, f"is not 1 or 0; {counts_advice}if it is a code, see --event")
    try:
        marks = _asked(column, values, given) if given else _unasked(column, values, notes)
    except ValueError as error:
        counts = not given and "2" in values and counts_advice
        raise ValueError(f"{error}; or {counts_advice.rstrip('; ')}" if counts else error) from None
    others = [spellings[value][0] for value in values if value not in marks]
    if given and len(others) > 1 and not all(_truth(other) is False for other in map(code, others)):
        notes.warn(f"{quoted(others)} all count as no event; --event may be repeated")
    flags = np.isin(column.cells, [cell for value in marks for cell in spellings[value]])
    if not marks:
        return flags.astype(float), f"No row of column {column.label} marks an event"
    taken = " or ".join(repr(spellings[value][0]) for value in dict.fromkeys(marks))
    return flags.astype(float), f"Took {taken} in column {column.label} for an event"
