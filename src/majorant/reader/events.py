"""Which rows of a column of status had the event."""

import shlex
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.reader import vocabulary as known
from majorant.reader.columns import Column
from majorant.reader.fields import code, is_absent, is_amount, is_number
from majorant.reader.notes import Notes, quoted

_MOST_SPELLINGS = 20  # A column with more different fields is no status.
_NUMERIC_CODES = {"-1", "0", "1", "2"}  # Other numbers are counts or measurements, unless named.
_LIKELY_EVENTS = "d", "e", "p", "x", "1"  # They are offered in advice, and never assumed.
_LEAVING_ALIVE = known.Words("discharg* born birth* releas* extubat* hatch*")
_NOT_RIGHT_CENSORED = known.Words("left interval")


class Events(NamedTuple):
    """`flags` are 1 for an event and 0 for none, and `account` says what was taken for one."""

    flags: Floats
    account: str


def _truth(value: str) -> bool | None:
    """Return True for 1 or yes, False for 0 or no, and None for any other value."""
    if value == "1" or (value.isalpha() and known.YES.make_up(value)):
        return True
    if value == "0" or (value.isalpha() and known.NO.make_up(value)):
        return False
    return None


def _meaning(text: str) -> bool | None:
    """Return True for "dead" or "not censored", False for "alive", and None if it is unclear."""
    says_event, says_none = known.EVENT.occur_in(text), known.NO_EVENT.occur_in(text)
    if says_event == says_none or _NOT_RIGHT_CENSORED.occur_in(text):
        return None
    return says_none if known.NEGATION.occur_in(text) else says_event


def _legend(name: str) -> bool | None:
    """Return whether 1 is the event, under a name such as status (1 = dead)."""
    for value, text in known.LEGEND.findall(name):
        if (meaning := _meaning(text)) is not None:
            return meaning == (value == "1")
    return None


def surely_marks_no_event(name: str) -> bool:
    """Return whether 1 or yes cannot be the event under this name, as under alive or event-free.

    Lost, passed, negative and discharged alive are not sure: each is the event of some study.
    """
    if (legend := _legend(name)) is not None:
        return not legend
    # A disease-free status, as in registries, is mostly 1 for a relapse, but need not be.
    if "free" in known.words(name)[:-1] or _meaning(name) is not False:
        return False
    if known.NEGATION.occur_in(name):
        return True
    return known.ALIVE.occur_in(name) and not _LEAVING_ALIVE.occur_in(name)


def may_mark_no_event(name: str) -> bool:
    """Return whether some people would write 1 for no event under this name."""
    if _legend(name) or (known.NEGATION.occur_in(name) and _meaning(name)):
        return "free" in known.words(name)
    if known.CENSORING.occur_in(name) or "free" in known.words(name):
        return True
    return known.NO_EVENT.occur_in(name)


class _Status:
    """A column of status. A value is a field in the form in which it is compared, by `code`."""

    def __init__(self, column: Column, if_no_status: str, notes: Notes) -> None:
        self.column = column
        self.if_no_status = if_no_status
        self.notes = notes

        # A status has few spellings, so one pass for each is quicker than a sort.
        self.first_places: dict[str, int] = {}
        unseen = np.ones(len(column.fields), bool)
        while unseen.any() and len(self.first_places) <= _MOST_SPELLINGS:
            place = int(unseen.argmax())
            self.first_places[column.fields[place]] = place
            unseen &= column.fields != column.fields[place]
        self.spellings: dict[str, list[str]] = {}
        for field in self.first_places:
            self.spellings.setdefault(code(field), []).append(field)
        self.values = sorted(self.spellings)
        self.yes = [value for value in self.values if _truth(value) is True]
        self.no = [value for value in self.values if _truth(value) is False]

    @property
    def is_yes_or_no(self) -> bool:
        return len(self.yes) + len(self.no) == len(self.values)

    def spelt(self, value: str) -> str:
        return self.spellings.get(value, [value])[0]

    def event_option(self, value: str) -> str:
        return f"--event {shlex.quote(self.spelt(value))}"

    def _with_way_out(self, message: str) -> str:
        return f"{message}; {self.if_no_status}" if self.if_no_status else message

    def question(self, why: str, likely: Sequence[str], may_be_no_status: bool) -> ValueError:
        """Return the error that asks which value marks the event, and offers the `likely` ones."""
        options = " or ".join(map(self.event_option, likely))
        advice = f"say which value marks the event, as {options}"
        if may_be_no_status and not self.is_named:
            advice = f"if it is the status, {advice}"
        message = f"column {self.column.label} {why}; {advice}"
        return ValueError(self._with_way_out(message) if may_be_no_status else message)

    def refuse_bad_fields(self, given: Sequence[str]) -> None:
        column = self.column
        for field, place in self.first_places.items():
            if code(field).lstrip("+") in ("inf", "infinity"):
                raise column.refuse(
                    place,
                    "looks like the open end of an interval (l, u), which is not read; "
                    "give one time for each row, and whether the event had happened by then",
                )
            is_sign = field == "-" and "+" in self.values
            if is_absent(field) and field not in given and not is_sign:
                why = (
                    f"is no status; if it marks a missing value, say --missing {shlex.quote(field)}"
                )
                raise column.refuse(place, why)

        too_many = len(self.first_places) > _MOST_SPELLINGS
        numeric = all(is_number(value) or is_amount(value) for value in self.values)
        if too_many or (numeric and not given and not set(self.values) <= _NUMERIC_CODES):
            places = (at for field, at in self.first_places.items() if _truth(code(field)) is None)
            why = self._with_way_out("is not 1 or 0")
            if not too_many:
                why += "; if it is a code, name the one for the event with --event VALUE"
            raise column.refuse(next(places, 0), why)

    def given_events(self, given: Sequence[str]) -> list[str]:
        """Return the values that --event names. Among yes and no, 1 names TRUE as well."""
        events = []
        for value in map(code, given):
            f_may_be_failed = "f" in (value, *self.values) and "t" not in self.values
            if self.is_yes_or_no and _truth(value) is not None and not f_may_be_failed:
                events += self.yes if _truth(value) else self.no
            elif value in self.values:
                events.append(value)
            else:
                raise ValueError(
                    f"--event: no row has {value!r} in column {self.column.label}, "
                    f"only {quoted(self.values)}"
                )
        others = [value for value in self.values if value not in events]
        if len(others) > 1 and not set(others) <= set(self.no):
            self.notes.warn(
                f"{quoted(map(self.spelt, others))} all count as no event; "
                "if one of them is an event too, name it with a further --event"
            )
        return events

    def events_among_words(self) -> list[str]:
        """Return the one value that is a word for the event, if all others are words for none."""
        signs = {"+": True, "-": False} if "+" in self.values else {}
        meanings = {value: signs.get(value, _meaning(value)) for value in self.values}
        events = [value for value in self.values if meanings[value]]
        if None not in meanings.values() and len(events) <= 1:
            self.warn_unless_named("")
            return events
        if self.values == ["1", "2"]:
            why = "holds 1 and 2, of which R's survival takes 2 for the event"
            raise self.question(why, ["2", "1"], may_be_no_status=True)
        likely = events or [value for value in self.values if value in _LIKELY_EVENTS]
        possible = [value for value in self.values if meanings[value] is None]
        why = f"holds {quoted(self.first_places)}"
        raise self.question(why, likely or possible[:2], may_be_no_status=True)

    def events_among_yes_and_no(self) -> list[str]:
        """Return the values for yes, unless the column's name leaves a doubt of that."""
        column, name = self.column, self.column.name
        one = self.yes[0] if self.yes else "1"
        zero = self.no[0] if self.no else "0"
        # At one inspection, to have survived may be the event, as it is of a rising antidote.
        is_chosen_response = column.wanted.option == "status" and column.wanted.given
        if surely_marks_no_event(name) and not is_chosen_response:
            raise self.question(
                "is named for those without the event", [zero], may_be_no_status=False
            )

        if "f" in self.values and not {"t", "true"} & set(self.values):
            why = f"holds {quoted(self.first_places)}, and F may be failed or false"
            if len(self.no) > 1:
                raise self.question(why, ["f"], may_be_no_status=False)
            self.notes.warn(
                f"column {column.label} {why}, which it was taken for; "
                f"if it marks the event, say {self.event_option('f')}"
            )
            self.warn_unless_named("")
            return self.yes

        # Beside lifetimes, "censored" so seldom marks the events that it is not assumed to.
        says_censored = known.CENSORED.occur_in(name) or "censor" in name.casefold()
        beside_lifetimes = column.wanted.option == "observed" and not column.wanted.given
        if says_censored and beside_lifetimes and may_mark_no_event(name):
            raise self.question(
                "may flag the censored rows or the events", [zero, one], may_be_no_status=False
            )

        if_zero = f"if {self.spelt(zero)} marks the event, say {self.event_option(zero)}"
        if may_mark_no_event(name) or surely_marks_no_event(name):
            doubt = (
                f"{self.spelt(one)} in column {column.label} was taken for the event, though its "
                f"name may mean the opposite; {if_zero}; "
                f"if {self.spelt(one)} does, say {self.event_option(one)}"
            )
            self.notes.warn(doubt if self.is_named else self._with_way_out(doubt))
        else:
            self.warn_unless_named(if_zero)
        return self.yes

    @property
    def is_named(self) -> bool:
        """Return whether the user or the column's own name says that it is a status."""
        wanted = self.column.wanted
        return bool(wanted.given) or known.names_a_status(self.column.name, wanted.event_words)

    def warn_unless_named(self, further_advice: str) -> None:
        if self.is_named:
            return
        column = self.column
        clauses = [
            f"column {column.label} was taken for the status, though no name says that it is one",
            f"if it is, say --{column.wanted.option} {column.argument}",
            further_advice,
            self.if_no_status,
        ]
        self.notes.warn("; ".join(filter(None, clauses)))


def read_events(column: Column, given: Sequence[str], if_no_status: str, notes: Notes) -> Events:
    """Read a column of status.

    given: the values that --event names, if any.
    if_no_status: the command's advice for a column that turns out to be something else.
    """
    status = _Status(column, if_no_status, notes)
    status.refuse_bad_fields(given)
    if given:
        values = status.given_events(given)
    elif status.is_yes_or_no:
        values = status.events_among_yes_and_no()
    else:
        values = status.events_among_words()

    fields = [field for value in values for field in status.spellings[value]]
    flags = np.isin(column.fields, fields).astype(float)
    if not values:
        return Events(flags, f"No row of column {column.label} marks an event")
    taken = " or ".join(repr(status.spelt(value)) for value in dict.fromkeys(values))
    return Events(flags, f"Took {taken} in column {column.label} for an event")
