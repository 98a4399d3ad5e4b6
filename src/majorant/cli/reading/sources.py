"""From a file's name to its numbered rows of text cells."""

import sys
from collections.abc import Iterator
from pathlib import Path

from majorant.cli.reading.cells import Row
from majorant.cli.reading.settings import MAX_BYTES, Settings
from majorant.cli.reading.text import text_rows
from majorant.cli.reading.workbook import workbook_rows


def _content(name: str) -> bytes:
    try:
        if name == "-":
            content = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif Path(name).stat().st_size > MAX_BYTES:
            content = None
        else:
            with open(name, "rb") as file:  # a pipe has no size, so the read is bounded too
                content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
    if content is None or len(content) > MAX_BYTES:
        raise ValueError(f"the input is larger than the limit of {MAX_BYTES / 1e9:g} GB")
    return content


def read_rows(
    name: str, settings: Settings, one_column: bool, notes: list[str]
) -> tuple[Iterator[Row], str]:
    """The rows of a file, or of standard input for "-", and the delimiter between their cells."""
    content = _content(name)
    if content.startswith(b"PK\x03\x04"):
        return workbook_rows(content, settings.sheet, notes), ""
    return text_rows(content, settings, one_column, notes)
