"""The options that settle what a file leaves open, and the limits on its size."""

from dataclasses import dataclass

MAX_BYTES = 1_000_000_000
SAMPLE_ROWS = 500  # the layout of a file is judged from this many


@dataclass(frozen=True)
class Settings:
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    skip_footer: int = 0
    missing: tuple[str, ...] = ()
    as_list: bool = False
