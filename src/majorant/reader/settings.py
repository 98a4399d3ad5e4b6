"""The options that settle what a file leaves open, and the limits on its size."""

from dataclasses import dataclass
from enum import Enum, auto

MAX_BYTES = 1_000_000_000
# A column of frequencies may stand for at most this many observations.
MAX_OBSERVATIONS = 50_000_000
SAMPLE_ROWS = 500  # The layout of a file is judged from this many.
CHUNK_ROWS = 200  # These are few, so that they die young and the garbage collector stays idle.


@dataclass(frozen=True)
class Settings:
    """Each field is the command-line option of the same name."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    hidden: str | None = None
    header_row: int | None = None
    skip_footer: int | None = None
    where: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    zero: tuple[str, ...] = ()
    blank: tuple[str, ...] = ()
    date_order: str | None = None
    as_list: bool = False


class Needs(Enum):
    """How many columns a caller needs, which decides whether the line 1,5 can be one number."""

    ONE = auto()
    ONE_AND_PERHAPS_A_STATUS = auto()
    SEVERAL = auto()


class TooLarge(ValueError):
    pass


def check_size(size: float, verb: str = "unpacks to") -> None:
    if size > MAX_BYTES:
        raise TooLarge(f"the input {verb} more than the limit of {MAX_BYTES / 1e9:g} GB")
