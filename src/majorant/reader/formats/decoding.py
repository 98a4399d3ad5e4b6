"""From bytes to lines of text, whatever their encoding."""

import codecs
import io
import itertools
import re
from collections.abc import Iterator

from majorant.reader.notes import Notes, Unclear

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, since one of its marks begins with one of UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_IN_WINDOWS_1252 = re.compile(b"[\x81\x8d\x8f\x90\x9d]")
_END_OF_FILE = "\x1a"  # as DOS wrote it
_BYTES_INSPECTED = 2000
_BYTES_IN_A_BLOCK = 1 << 14


def _detect_encoding(content: bytes, notes: Notes) -> str:
    """Return the name of a text's encoding.

    Digits are the same in every code page, so a wrong guess at one can only garble a name.
    """
    for mark, name in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return name

    # In UTF-16, every other byte of a digit or a Latin letter is zero.
    start = content[:_BYTES_INSPECTED]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    if start[::2].count(0) > len(start) / 4:
        return "utf-16-be"
    if b"\0" in start or start.startswith((b"%PDF", b"\x1f\x8b")):
        raise ValueError(
            "the input has binary bytes, so is neither text nor xlsx, xls or ods; save it as CSV"
        )

    try:
        if not content.isascii():
            content.decode()
    except UnicodeDecodeError as error:
        if not content.decode(errors="ignore").isascii():
            row = content.count(b"\n", 0, error.start) + 1
            raise Unclear(
                f"row {row} is not UTF-8, though other text is", "mend it, or name the --encoding"
            ) from None
        notes.say("The text is not UTF-8, so names were read as Windows-1252; see --encoding.")
        return "latin-1" if _NOT_IN_WINDOWS_1252.search(content) else "cp1252"
    return "utf-8-sig"


def _blocks_of_lines(text: io.TextIOWrapper) -> Iterator[list[str]]:
    """Yield the lines of a text, many at a time.

    Files that were joined may have a byte-order mark or an end-of-file mark on any line.
    """
    try:
        while lines := text.readlines(_BYTES_IN_A_BLOCK):
            block = "".join(lines)
            if "\ufeff" in block or _END_OF_FILE in block:
                lines = [line.lstrip("\ufeff").rstrip(_END_OF_FILE) for line in lines]
            yield lines
    except UnicodeError:
        raise Unclear(f"the text is not valid {text.encoding}", "name its --encoding") from None


def decoded_lines(content: bytes, encoding: str | None, notes: Notes) -> Iterator[str]:
    """Return the lines, each with its own ending. The encoding is detected unless it is given."""
    try:
        encoding = encoding or _detect_encoding(content, notes)
        text = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
    except LookupError:
        raise ValueError(f"--encoding {encoding!r} is not a known text encoding") from None
    return itertools.chain.from_iterable(_blocks_of_lines(text))
