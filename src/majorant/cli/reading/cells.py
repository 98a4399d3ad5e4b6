"""What a cell looks like, before it is known what its column holds."""

import re

Row = tuple[int, list[str]]  # its number in the file, and its cells
COMMENTS = "# ", "```"
FLAGS = {
    **dict.fromkeys(["1", "yes", "y", "true", "t"], 1.0),
    **dict.fromkeys(["0", "no", "n", "false", "f"], 0.0),
}
_ABSENT = {"na", "n/a", "#n/a", "nan", "null", "none", "-", "--", ".", "?", "inf", "-inf"}
_NUMBER = re.compile(r"[-+−]?(\d[\d.,'’\s]*|[.,]\d+)([eE][-+−]?\d+)?")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"\d{{1,4}}[-/.]\d{{1,2}}[-/.]\d{{1,4}}([ T].*)?"
    rf"|(\w+,? )?\d{{1,2}}\w*[- ]{_MONTH}[-, ]+\d{{2,4}}.*"
    rf"|(\w+,? )?{_MONTH} \d{{1,2}}\w*,? \d{{4}}.*",
    re.IGNORECASE,
)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) and not cell.endswith(",")


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Single letters are left out, since y and n are as often names."""
    return is_number(cell) or is_date(cell) or (len(cell) > 1 and cell.casefold() in FLAGS)


def is_name(cell: str) -> bool:
    """Whether a cell could head a column. NA, <5 and 1.2a are values gone wrong, not names."""
    if (
        not cell
        or is_value(cell)
        or cell.casefold() in _ABSENT
        or re.fullmatch(r"#[\w/]+[!?]", cell)
    ):
        return False
    return cell[0].isalpha() or not re.search(r"\d", cell) or bool(re.search(r"[^\W\d]{2}", cell))


def plain(name: str) -> str:
    """A name without its case or stray spaces."""
    return " ".join(name.casefold().split())
