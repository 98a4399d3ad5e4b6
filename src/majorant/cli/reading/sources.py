"""From a file's name to its numbered rows of text cells."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from majorant.cli.reading.cells import Row
from majorant.cli.reading.notes import Notes
from majorant.cli.reading.settings import Settings, check_size
from majorant.cli.reading.sheets import Merged, as_shown
from majorant.cli.reading.text import text_rows
from majorant.cli.reading.workbooks import is_workbook, open_sheet

_PACKERS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}


@dataclass
class Source:
    rows: Iterator[Row]
    delimiter: str = ""
    merged: list[Merged] = field(default_factory=list)


def _blocks(stream: Any, verb: str) -> Iterator[bytes]:
    size = 0
    while block := stream.read(1 << 20):
        size += len(block)
        check_size(size, verb)
        yield block


def _whole(stream: Any) -> bytes:
    content = io.BytesIO()
    content.writelines(_blocks(stream, "holds"))
    return content.getvalue()


def _content(name: str) -> bytes:
    try:
        if name == "-":
            return _whole(sys.stdin.buffer)
        check_size(Path(name).stat().st_size, "holds")
        with open(name, "rb") as file:  # a pipe has no size, so the read is bounded too
            return _whole(file)
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror}") from None


def _unpacked(content: bytes) -> bytes:
    unpack = next((unpack for mark, unpack in _PACKERS.items() if re.match(mark, content)), None)
    if unpack is None:
        return content
    try:
        for _ in _blocks(unpack(io.BytesIO(content)), "unpacks to"):
            pass  # measured first, so that a refusal takes no memory
        return _whole(unpack(io.BytesIO(content)))
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"the compressed input is damaged ({error})") from None


def read_rows(name: str, settings: Settings, one_column: bool, notes: Notes) -> Source:
    """The rows of a file, or of standard input for "-"."""
    content = _unpacked(_content(name))
    if is_workbook(content):
        sheet = open_sheet(content, settings.sheet, notes)
        return Source(as_shown(sheet, settings.hidden, notes), merged=sheet.merged)
    return Source(*text_rows(content, settings, one_column, notes))
