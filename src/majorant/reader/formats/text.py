"""The rows of delimited text. The standard library's `csv` splits them, and tells their lines."""

import csv
import itertools
import re
import statistics
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import Any

from majorant.reader.amounts import amount, hours, is_clock, is_dash
from majorant.reader.fields import (
    COMMENTS,
    Row,
    is_amount,
    is_date,
    is_name,
    is_number,
    is_quantity,
)
from majorant.reader.formats.decoding import decoded_lines
from majorant.reader.formats.source import Source
from majorant.reader.notes import Notes
from majorant.reader.settings import CHUNK_ROWS, MAX_BYTES, SAMPLE_ROWS, Needs, Settings

NO_DELIMITER = "\0"
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "none": NO_DELIMITER}
_DECLARATION = re.compile(r'"?sep=(.)"?')  # a first line that Excel understands
_DECIMAL_COMMA = re.compile(r"[-+−]?(\d+|\d{1,3}(?:[.\s]\d{3})+),\d+([eE][-+]?\d+)?")
_COMMA_GROUPS = re.compile(r"[-+−]?\d{1,3}(,\d{3})+(\.\d+)?")
_SPACE_GROUPS = re.compile(r"[-+−]?\d{1,3}(\s\d{3})+([.,]\d+)?")
_NUMBER_AFTER_DATE = re.compile(r"(\d{4}|:\d\d).*,(?! ?\d+:)|\d[-/.]\d+[-/.]\d.* [\d.]+$")
_QUOTED_ROW_NAME = re.compile(r'"[^"]*" +[^\s,]')  # as R's write.table begins each row
_STATUS_ENDINGS = ",0", ",1", ",2"
_TOP_LINES = 20  # The header is looked for among these.
# The delimiter is judged on this many of the sample's last lines, well below any title.
_LAST_LINES = 100


def _split(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (" ".join(line.split()) for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")


def _without_units(lines: list[str]) -> list[str]:
    """Return the lines as they are looked at for a delimiter.

    A line that is one amount loses its unit, whose spaces and commas divide nothing.
    """
    names = [line for line in lines[:_TOP_LINES] if is_name(line) and not is_quantity(line)]
    has_one_name = bool(names) and not re.search(r"[,;|\s]", names[-1])

    def bare(line: str) -> str:
        found = amount(line)
        if found and found.unit and (has_one_name or is_amount(line)):
            return found.digits
        is_duration = has_one_name and not is_number(line) and hours(line) is not None
        if is_clock(line):  # Its comma may mark decimals or divide fields, as that of 0,0 may.
            return "0,0" if "," in line and "day" not in line else "0"
        return "0" if is_dash(line) or is_duration else line

    return list(map(bare, lines))


def _delimiter_among_numbers(
    lines: list[str], header: str, settings: Settings, needs: Needs
) -> str | None:
    """Return the delimiter of lines of numbers, in which a space or comma may be part of one.

    None leaves the choice to the rules for any other text.
    """
    with_spaces = [line for line in lines if len(line.split()) > 1]
    spaces_mark_thousands = all(map(_SPACE_GROUPS.fullmatch, with_spaces)) and (
        len(with_spaces) < len(lines) or len(header.split()) == 1
    )
    if with_spaces and not spaces_mark_thousands:
        return " "

    with_commas = [line for line in lines if "," in line]
    if needs is Needs.SEVERAL:
        return None
    if not with_commas:
        return NO_DELIMITER
    if not all(_DECIMAL_COMMA.fullmatch(n) or _COMMA_GROUPS.fullmatch(n) for n in with_commas):
        return None
    if header and len(next(_split([header], ","))) > 1:
        return None
    if needs is Needs.ONE_AND_PERHAPS_A_STATUS:
        has_status = all(line.endswith(_STATUS_ENDINGS) for line in lines)
        return None if has_status or not header else NO_DELIMITER
    if header or settings.decimal:
        return NO_DELIMITER
    raise ValueError(
        f"{with_commas[0]!r} could be one number or two columns; "
        "say --decimal , for the first or --delimiter , for the second"
    )


def _detect_delimiter(sample: list[str], settings: Settings, needs: Needs) -> str:
    """Return the character that divides most lines of data."""
    filled = (line for line in sample if line.strip() and not line.startswith(COMMENTS))
    lines = _without_units([line.strip(" \r\n") for line in filled])
    data = [line for line in lines[-_LAST_LINES:] if re.search(r"\d", line)] or lines or [""]
    below_header = data[1:] or data  # A header may hold a digit too.
    header = next((line for line in reversed(lines[:_TOP_LINES]) if is_name(line)), "")

    def divides(delimiter: str) -> bool:
        return statistics.median_high(len(row) for row in _split(data, delimiter)) > 1

    for delimiter in "\t;|":
        if divides(delimiter):
            return delimiter
    if all(map(_QUOTED_ROW_NAME.match, below_header)):
        return " "

    values = [line for line in lines if not is_name(line)]
    all_numbers = values and all(is_number(word) for line in values for word in line.split())
    if all_numbers and (found := _delimiter_among_numbers(values, header, settings, needs)):
        return found

    # A date may hold spaces and a comma, but then no number follows it.
    if all(is_date(line) and not _NUMBER_AFTER_DATE.search(line) for line in below_header):
        return NO_DELIMITER
    if header.isidentifier() and all(map(is_date, data)):
        return NO_DELIMITER
    if divides(","):
        return ","

    rows = list(_split(below_header, " "))
    same_width = len({len(row) for row in rows}) == 1
    return " " if same_width and all(any(map(is_number, row)) for row in rows) else NO_DELIMITER


def _has_row_names(lines: list[str], delimiter: str) -> bool:
    """Return whether the header lacks a field above the rows' names, as in R's write.table."""
    header, *body = _split(lines, delimiter)
    if not body or not all(is_name(name) for name in header):
        return False
    names = [row[0] for row in body if len(row) == len(header) + 1 and row[-1]]
    if len(set(names)) != len(body):
        return False
    if all(line.startswith('"') for line in lines):
        return True
    # With commas, the extra field may come from an unquoted decimal comma.
    numbered = names == [str(number + 1) for number in range(len(body))]
    return delimiter != "," and (numbered or all(map(is_name, names)))


def _swallows_rows(fields: list[str], delimiter: str) -> bool:
    """Return whether a field of several lines holds what look like rows of the table."""
    later = (line for field in fields for line in field.splitlines()[1:])
    return any(
        line.count(delimiter) >= len(fields) - 1 and re.search(r"\d", line) for line in later
    )


def _chunks_of_rows(lines: Iterable[str], delimiter: str) -> Iterator[list[Row]]:
    """Yield lists of rows with stripped fields. Each row is numbered by its first line."""
    reader = _split(lines, delimiter)
    lines_before = 0
    while chunk := [(reader.line_num, row) for row in itertools.islice(reader, CHUNK_ROWS)]:
        # Most chunks have a row for each line and no spaces, and so need no look at each row.
        text = "".join(itertools.chain.from_iterable(map(itemgetter(1), chunk)))
        has_spaces = text.split(maxsplit=1) != [text]
        if has_spaces or reader.line_num - lines_before > len(chunk):
            for place, (last_line, fields) in enumerate(chunk):
                first_line = lines_before + 1
                if last_line > first_line and _swallows_rows(fields, delimiter):
                    raise ValueError(
                        f"row {first_line} opens a quotation that swallows the rows after it"
                    )
                chunk[place] = first_line, [*map(str.strip, fields)]
                lines_before = last_line
        lines_before = reader.line_num
        yield chunk


def read(content: bytes, settings: Settings, needs: Needs, notes: Notes) -> Source:
    remaining = decoded_lines(content, settings.encoding, notes)
    sample = list(itertools.islice(remaining, SAMPLE_ROWS))
    if not "".join(sample).strip() and len(sample) < SAMPLE_ROWS:
        raise ValueError("the input is empty")
    csv.field_size_limit(MAX_BYTES)

    delimiter = _DELIMITER_NAMES.get(settings.delimiter or "", settings.delimiter)
    if delimiter and len(delimiter) > 1:
        raise ValueError("--delimiter must be one character, or tab, space or none")
    if declared := _DECLARATION.fullmatch(sample[0].strip("\r\n")):
        sample[0] = "\n"
        delimiter = delimiter or declared[1]
    delimiter = delimiter or _detect_delimiter(sample, settings, needs)

    filled = [line for line in sample if line.strip()]
    if filled and _has_row_names(filled, delimiter):
        sample[sample.index(filled[0])] = f'""{delimiter}{filled[0]}'
        notes.say("The header is one cell short, so the first column was taken for row names.")
    chunks = _chunks_of_rows(itertools.chain(sample, remaining), delimiter)
    return Source(itertools.chain.from_iterable(chunks), delimiter)
