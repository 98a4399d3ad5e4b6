"""What a cell looks like, before it is known what its column holds."""

import re

from majorant.reading.amounts import amount, is_clock, is_dash

Row = tuple[int, list[str]]  # its number in the file, and its cells
COMMENTS = "# ", "```"
FORMULA_TOTAL = "=total"  # stands in a workbook's cell that sums up its own column
_TRUTH_WORDS = {"yes", "no", "true", "false"}  # Y and N are left out: they are as often names.
_ABSENT = {"na", "n/a", "#n/a", "nan", "null", "none", "-", "--", ".", "?", "inf", "-inf"}
_ABSENT |= {"n.a.", "n.d.", "k.a.", "<na>"}
_NOT_KNOWN = {"missing", "unknown", "pending", "tbd"}  # which may also be names
_NUMBER = re.compile(r"[-+−]?(\d[\d.,'’\s]*|[.,]\d+)([eE][-+−]?\d+)?")
_ERROR = re.compile(r"#[\w/]+[!?]")
_FIGURE = r"\d[\d.,'’:]*"
_PRICE = re.compile(r"[$£€¥₹] ?\d|\d ?[$£€¥₹]")
_LONGEST_QUANTITY, _LONGEST_PRICE = 40, 20  # A cell with more characters is a remark.
# A sign or a word such as "about", up to four joined figures, a unit, and a remark in brackets.
_QUANTITY = re.compile(
    rf"(?:[^\w#]*|(?:about|approx|ca|over|under)\.? |PT?(?=\d+[DHMS])){_FIGURE}"
    rf"(?: ?(?:[-–±]|to|or|(?i:[dhm](?:ays?|ours?|rs?|ins?)?T?),?) ?{_FIGURE}){{0,3}}"
    r"\W*(?:[^\W\d]+\W*)?(?:\(.*\))?"
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"\d{{1,4}}[-/.]\d{{1,2}}[-/.]\d{{1,4}}([ T].*)?"
    rf"|(\w+,? )?\d{{1,2}}\w*[- ]{_MONTH}[-, ]+\d{{2,4}}.*"
    rf"|(\w+,? )?{_MONTH} \d{{1,2}}\w*,? \d{{4}}.*",
    re.IGNORECASE,
)
_YEAR = r"(18|19|20)\d\d"
_PERIOD = re.compile(
    rf"{_YEAR}([-/](0?[1-9]|1[0-2])|-?W\d\d|[- ]?Q[1-4])"
    rf"|({_MONTH}[-, ]+|Q[1-4][- ]|(0?[1-9]|1[0-2])/){_YEAR}",
    re.IGNORECASE,
)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) and not cell.endswith(",")


def is_whole(cell: str) -> bool:
    return bool(re.fullmatch(r"\d+([.,]0+)?|\d{1,3}([,.'’\s]\d{3})+", cell))


def is_amount(cell: str) -> bool:
    """A number, perhaps as money or a percentage. With another unit it might be a name, as 24h."""
    found = amount(cell)
    return found is not None and (found.money or found.unit in ("", "%"))


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def is_dated(cell: str) -> bool:
    """A date, or the week, month or quarter of a year."""
    return is_date(cell) or bool(_PERIOD.fullmatch(cell))


def is_month(cell: str) -> bool:
    """A month's name, with no year."""
    return bool(re.fullmatch(_MONTH, cell, re.IGNORECASE))


def is_absent(cell: str) -> bool:
    word = cell.casefold()
    return not cell or word in _ABSENT or word in _NOT_KNOWN or bool(_ERROR.fullmatch(cell))


def is_plain_value(cell: str) -> bool:
    """A bare number, a date, or a word for yes or no."""
    return is_number(cell) or is_date(cell) or cell.casefold() in _TRUTH_WORDS


def is_value(cell: str) -> bool:
    """Whether a cell is surely data, and not the name of a column."""
    return (
        is_plain_value(cell)
        or is_amount(cell)
        or is_clock(cell)
        or (is_dash(cell) and not is_absent(cell))
    )


def is_quantity(cell: str) -> bool:
    """Whether a cell is meant as a number, even if it cannot be read, as <5, 0-4 and 3 or 4."""
    if is_dated(cell):
        return False
    if is_number(cell) or amount(cell):
        return True
    if len(cell) < _LONGEST_QUANTITY and _QUANTITY.fullmatch(cell):
        return True
    return len(cell) < _LONGEST_PRICE and bool(_PRICE.search(cell))


def is_name(cell: str) -> bool:
    """Whether a cell could head a column. NA, <5 and 1.2a are values gone wrong, not names."""
    if cell.casefold() in _NOT_KNOWN:
        return True
    if is_absent(cell) or is_value(cell) or cell.startswith("="):
        return False
    has_digit = re.search(r"\d", cell)
    has_word = re.search(r"[^\W\d]{2}", cell)
    return cell[0].isalpha() or not has_digit or bool(has_word)


def plain(name: str) -> str:
    """A name without its case or stray spaces."""
    return " ".join(name.casefold().split())


def code(cell: str) -> str:
    """A value in the form in which it is compared, so that 1.0 is 1 and Dead is dead."""
    return re.sub(r"^(-?\d+)([.,]0{0,2}|(\.0*)?e\+?0+)$|^([012])[.,]0+$", r"\1\4", plain(cell))
