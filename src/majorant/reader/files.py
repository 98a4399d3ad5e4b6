"""A small file as text, or as rows of text, for callers that have no options to offer.

Printed tables and config files are read through here. Errors are ValueErrors that name the file.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from majorant.reader.formats.content import read_bytes
from majorant.reader.formats.decoding import decoded_lines
from majorant.reader.formats.registry import open_source
from majorant.reader.notes import Notes, Unclear
from majorant.reader.settings import Needs, Settings


class TextRow(NamedTuple):
    """A row of stripped fields. `line` counts from 1, as an editor or a spreadsheet does."""

    line: int
    fields: list[str]


@contextmanager
def _naming_the_file(path: str | Path) -> Iterator[None]:
    try:
        yield
    except Unclear as error:  # its advice is of a command's options
        raise ValueError(f"{path}: {error.cause}; save it as one table, in UTF-8") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def read_text(path: str | Path) -> str:
    """Return a file's text, with a line feed ending each line.

    The file may be in UTF-8, UTF-16, UTF-32 or Windows-1252.
    """
    content = read_bytes(str(path))
    with _naming_the_file(path):
        text = "".join(decoded_lines(content, None, Notes()))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_rows(path: str | Path) -> list[TextRow]:
    """Return the rows of a delimited file or a workbook, without the empty ones.

    Titles, comments and the header are rows like any other, and rows may differ in length.
    """
    content = read_bytes(str(path))
    with _naming_the_file(path):
        source = open_source(content, Settings(hidden="keep"), Needs.SEVERAL, Notes())
        return [TextRow(line, fields) for line, fields in source.rows if any(fields)]
