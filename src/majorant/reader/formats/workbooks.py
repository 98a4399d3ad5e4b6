"""Which kind of workbook a file is, and which of its sheets to read."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from majorant.reader.fields import Row, is_value, plain
from majorant.reader.formats.sheets import Sheet, as_shown
from majorant.reader.formats.source import Source
from majorant.reader.notes import Notes, Unclear, quoted
from majorant.reader.settings import Needs, Settings, TooLarge, check_size

_ZIP = b"PK\x03\x04"  # the first bytes of xlsx and ods
_COMPOUND = b"\xd0\xcf\x11\xe0"  # those of xls


def recognises(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read(content: bytes, settings: Settings, needs: Needs, notes: Notes) -> Source:
    sheet = _open_sheet(content, settings.sheet, notes)
    return Source(as_shown(sheet, settings.hidden, notes), merged=sheet.merged)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (TooLarge, MemoryError):
        raise
    except Exception as error:  # the libraries let those of zip, XML and their own checks through
        raise ValueError(
            f"the input is not a readable xlsx, xls or ods workbook ({error}); save it as CSV"
        ) from None


def _sheets(content: bytes) -> list[Sheet]:
    from majorant.reader.formats import ods, xls, xlsx

    if content.startswith(_COMPOUND):
        return xls.sheets(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    check_size(sum(part.file_size for part in archive.infolist()))
    if damaged := archive.testzip():  # which also finds a part that is larger than it says
        raise ValueError(f"{damaged} is damaged")
    if "content.xml" in archive.namelist():
        return ods.sheets(archive)
    if "[Content_Types].xml" not in archive.namelist():
        raise ValueError(f"it is a zip archive of {quoted(archive.namelist())}; unpack it first")
    return xlsx.sheets(content)


def _cells(sheet: Sheet) -> Iterator[str]:
    return (cell for _, cells in sheet.rows() for cell in filter(None, cells))


def _open_sheet(content: bytes, title: str | None, notes: Notes) -> Sheet:
    with _refusing_damage():
        filled = [sheet for sheet in _sheets(content) if any(_cells(sheet))]
        if title is not None:
            chosen = [sheet for sheet in filled if plain(sheet.title) == plain(title)]
        elif len(filled) == 1:
            chosen = filled
        else:
            chosen = [sheet for sheet in filled if any(map(is_value, _cells(sheet)))]
    if not filled:
        raise ValueError("the workbook is empty")
    if len(chosen) != 1:
        names = ", ".join(repr(sheet.title) for sheet in filled)
        raise Unclear(f"the workbook has the sheets {names}", "choose one with --sheet")
    if title is None and len(filled) > 1:
        notes.say(f"Read the sheet {chosen[0].title!r}, the only one with numbers.")

    def rows() -> Iterator[Row]:
        with _refusing_damage():
            yield from chosen[0].rows()

    return replace(chosen[0], rows=rows)
