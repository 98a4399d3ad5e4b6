"""The rows of delimited text, whatever its encoding and delimiter."""

import csv
import itertools
import re
import statistics
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import Any

from majorant.reading.amounts import amount, hours, is_clock, is_dash
from majorant.reading.cells import (
    COMMENTS,
    Row,
    is_amount,
    is_date,
    is_name,
    is_number,
    is_quantity,
)
from majorant.reading.decoding import decoded_lines
from majorant.reading.notes import Notes
from majorant.reading.settings import CHUNK_ROWS, MAX_BYTES, SAMPLE_ROWS, Settings

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "none": "\0"}
_DECIMAL_COMMA = re.compile(r"[-+−]?(\d+|\d{1,3}(?:[.\s]\d{3})+),\d+([eE][-+]?\d+)?")
_COMMA_GROUPS = re.compile(r"[-+−]?\d{1,3}(,\d{3})+(\.\d+)?")
_SPACE_GROUPS = re.compile(r"[-+−]?\d{1,3}(\s\d{3})+([.,]\d+)?")
_AFTER_DATE = re.compile(r"(\d{4}|:\d\d).*,(?! ?\d+:)|\d[-/.]\d+[-/.]\d.* [\d.]+$")


def _split(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (" ".join(line.split()) for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")


def _bare(lines: list[str]) -> list[str]:
    """Lines that each hold one amount lose its marks, whose spaces and commas divide nothing."""
    names = [line for line in lines[:20] if is_name(line) and not is_quantity(line)]
    one_name = bool(names) and not re.search(r"[,;|\s]", names[-1])

    def bare(line: str) -> str:
        found = amount(line)
        if found and found.unit and (one_name or is_amount(line)):
            return found.digits
        in_units = one_name and not is_number(line) and hours(line) is not None
        return "0" if is_dash(line) or is_clock(line) or in_units else line

    return list(map(bare, lines))


def _delimiter(sample: list[str], settings: Settings, one_column: bool) -> str:
    """The character that divides most lines of data. A NUL stands for none."""
    lines = _bare(
        [line.strip(" \r\n") for line in sample if line.strip() and not line.startswith(COMMENTS)]
    )
    data = [line for line in lines[-100:] if re.search(r"\d", line)] or lines or [""]

    def divides(delimiter: str) -> bool:
        return statistics.median_high(len(row) for row in _split(data, delimiter)) > 1

    for delimiter in "\t;|":
        if divides(delimiter):
            return delimiter
    if all(re.match(r'"[^"]*" +[^\s,]', line) for line in data[1:] or data):
        return " "
    numeric = [line for line in lines if not is_name(line)]
    heading = next((line for line in reversed(lines[:20]) if is_name(line)), None)
    if numeric and all(is_number(word) for line in numeric for word in line.split()):
        spaced = [line for line in numeric if len(line.split()) > 1]
        thousands = all(map(_SPACE_GROUPS.fullmatch, spaced)) and (
            len(spaced) < len(numeric) or len((heading or "").split()) == 1
        )
        if spaced and not thousands:
            return " "
        with_commas = [line for line in numeric if "," in line]
        one_number = all(
            _DECIMAL_COMMA.fullmatch(n) or _COMMA_GROUPS.fullmatch(n) for n in with_commas
        )
        names = len(next(_split([heading], ","))) if heading else 0
        if one_column and one_number and (names < 2 or not with_commas):
            if heading or settings.decimal or not with_commas:
                return "\0"
            raise ValueError(
                f"{with_commas[0]!r} could be one number or two columns; "
                "say --decimal , for the first or --delimiter , for the second"
            )
    # A date may hold spaces and a comma, but then no number follows it.
    dates_alone = all(
        is_date(line) and not _AFTER_DATE.search(line) for line in data[1:] or data
    ) or ((heading or "").isidentifier() and all(map(is_date, data)))
    if divides(",") and not dates_alone:
        return ","
    words = list(_split(data[1:] or data, " "))
    is_table = len({len(row) for row in words}) == 1 and all(
        any(map(is_number, row)) for row in words
    )
    return " " if is_table and not dates_alone else "\0"


def _has_row_names(lines: list[str], delimiter: str) -> bool:
    """Whether the header lacks a cell for the names of the rows, as R's write.table leaves it."""
    header, *body = _split(lines, delimiter)
    if not body or not all(is_name(name) for name in header):
        return False
    names = [row[0] for row in body if len(row) == len(header) + 1 and row[-1]]
    numbered = names == [str(number + 1) for number in range(len(body))]
    return len(set(names)) == len(body) and (
        all(line.startswith('"') for line in lines)
        or (delimiter != "," and (numbered or all(map(is_name, names))))
    )


def text_rows(
    content: bytes, settings: Settings, one_column: bool, notes: Notes
) -> tuple[Iterator[Row], str]:
    remaining = decoded_lines(content, settings.encoding, notes)
    sample = list(itertools.islice(remaining, SAMPLE_ROWS))
    if not "".join(sample).strip() and len(sample) < SAMPLE_ROWS:
        raise ValueError("the input is empty")
    declared = re.fullmatch(r'"?sep=(.)"?', sample[0].strip("\r\n"))
    if declared:
        sample[0] = "\n"
    given = _DELIMITER_NAMES.get(settings.delimiter or "", settings.delimiter)
    if given and len(given) > 1:
        raise ValueError("--delimiter must be one character, or tab, space or none")
    csv.field_size_limit(MAX_BYTES)
    delimiter = given or (declared[1] if declared else _delimiter(sample, settings, one_column))
    filled = [line for line in sample if line.strip()]
    if filled and _has_row_names(filled, delimiter):
        sample[sample.index(filled[0])] = f'""{delimiter}{filled[0]}'
        notes.say("The header is one cell short, so the first column was taken for row names.")
    chunks = _chunks_of_rows(itertools.chain(sample, remaining), delimiter)
    return itertools.chain.from_iterable(chunks), delimiter


def _chunks_of_rows(lines: Iterable[str], delimiter: str) -> Iterator[list[Row]]:
    """Most chunks have a row for each line and no spaces, and so need no look at each row."""
    reader, before = _split(lines, delimiter), 0
    while chunk := [(reader.line_num, row) for row in itertools.islice(reader, CHUNK_ROWS)]:
        text = "".join(itertools.chain.from_iterable(map(itemgetter(1), chunk)))
        if reader.line_num - before > len(chunk) or text.split(maxsplit=1) != [text]:
            for place, (last, row) in enumerate(chunk):
                if last - before > 1 and _swallows_rows(row, delimiter):
                    raise ValueError(
                        f"row {before + 1} opens a quotation that swallows the rows after it"
                    )
                chunk[place], before = (before + 1, [*map(str.strip, row)]), last
        before = reader.line_num
        yield chunk


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what look like rows of the table."""
    later = (line for cell in row for line in cell.splitlines()[1:])
    return any(line.count(delimiter) >= len(row) - 1 and re.search(r"\d", line) for line in later)
