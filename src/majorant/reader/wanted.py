"""How a command describes a column that it can use."""

from dataclasses import dataclass
from enum import Enum, auto

from majorant.reader import vocabulary as known


class Kind(Enum):
    MEASURE = auto()
    TIME = auto()  # a length of time
    POSITION = auto()  # on an axis: a number or a date
    COUNT = auto()
    FLAG = auto()
    LABEL = auto()


@dataclass(frozen=True)
class Wanted:
    """A column that a command can use.

    option: the option that names it, without the dashes.
    given: the name or number that the user gave to that option.
    kind: what its fields are.
    names: the usual names, by which it is found when none is given.
    words: the words that its name may hold, which settle a choice between columns.
    event_words: for a status, the words for the event that it marks.
    optional: it is read only if it is given, or if a name says plainly that it is there.
    if_absent: it is needed unless no column could be it. This is the advice for a file in which one
        could be, but is not.
    prefers_dates: the only column of dates is taken, whatever numbers stand beside it.
    ends_lifetime: it may hold the dates on which lifetimes end.
    """

    option: str
    given: str | None
    kind: Kind = Kind.MEASURE
    names: tuple[str, ...] = ()
    words: known.Words = known.NOTHING
    event_words: known.Words = known.FAILURE
    optional: bool = False
    if_absent: str | None = None
    prefers_dates: bool = False
    ends_lifetime: bool = False

    @property
    def is_needed(self) -> bool:
        return bool(self.given) or not self.optional
