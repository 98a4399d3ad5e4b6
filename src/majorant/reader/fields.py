"""What a field looks like, before it is known what its column holds."""

import re

from majorant.reader.amounts import amount, is_clock, is_dash

Row = tuple[int, list[str]]  # its number in the file, and its fields
COMMENTS = "# ", "```"
FORMULA_TOTAL = "=total"  # stands in a workbook's cell that sums up its own column
_TRUTH_WORDS = {"yes", "no", "true", "false"}  # Y and N are left out: they are as often names.
_ABSENT = {"na", "n/a", "#n/a", "nan", "null", "none", "-", "--", ".", "?", "inf", "-inf"}
_ABSENT |= {"n.a.", "n.d.", "k.a.", "<na>"}
_NOT_KNOWN = {"missing", "unknown", "pending", "tbd"}  # which may also be names
_NUMBER = re.compile(r"[-+−]?(\d[\d.,'’\s]*|[.,]\d+)([eE][-+−]?\d+)?")
_ERROR = re.compile(r"#[\w/]+[!?]")
# Three zeros may be thousands, as in 5.000, so they are dropped only from a status's small codes.
_WHOLE_WITH_ZEROS = re.compile(
    r"^(?P<whole>-?\d+)(?:[.,]0{0,2}|(?:\.0*)?e\+?0+)$|^(?P<small>[012])[.,]0+$"
)
_FIGURE = r"\d[\d.,'’:]*"
_PRICE = re.compile(r"[$£€¥₹] ?\d|\d ?[$£€¥₹]")
# A field with more characters than these is a remark.
_LONGEST_QUANTITY = 40
_LONGEST_PRICE = 20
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


def is_number(field: str) -> bool:
    return bool(_NUMBER.fullmatch(field)) and not field.endswith(",")


def is_whole(field: str) -> bool:
    return bool(re.fullmatch(r"\d+([.,]0+)?|\d{1,3}([,.'’\s]\d{3})+", field))


def is_amount(field: str) -> bool:
    """Return whether a field is a number, perhaps as money or a percentage.

    With another unit it might be a name, as 24h is.
    """
    found = amount(field)
    return found is not None and (found.money or found.unit in ("", "%"))


def is_date(field: str) -> bool:
    return bool(_DATE.fullmatch(field))


def is_dated(field: str) -> bool:
    """Return whether a field is a date, or the week, month or quarter of a year."""
    return is_date(field) or bool(_PERIOD.fullmatch(field))


def is_month(field: str) -> bool:
    """Return whether a field is a month's name, with no year."""
    return bool(re.fullmatch(_MONTH, field, re.IGNORECASE))


def is_spreadsheet_error(field: str) -> bool:
    """Return whether a field is what a failed formula leaves, such as #REF!."""
    return bool(_ERROR.fullmatch(field))


def is_absent(field: str) -> bool:
    """Return whether a field is blank, a mark such as NA, or a spreadsheet's error."""
    word = field.casefold()
    return not field or word in _ABSENT or word in _NOT_KNOWN or is_spreadsheet_error(field)


def is_plain_value(field: str) -> bool:
    """Return whether a field is a bare number, a date, or a word for yes or no."""
    return is_number(field) or is_date(field) or field.casefold() in _TRUTH_WORDS


def is_value(field: str) -> bool:
    """Return whether a field is surely data, and not the name of a column."""
    return (
        is_plain_value(field)
        or is_amount(field)
        or is_clock(field)
        or (is_dash(field) and not is_absent(field))
    )


def is_quantity(field: str) -> bool:
    """Return whether a field is meant as a number, even an unreadable one such as <5 or 0-4."""
    if is_dated(field):
        return False
    if is_number(field) or amount(field):
        return True
    if len(field) < _LONGEST_QUANTITY and _QUANTITY.fullmatch(field):
        return True
    return len(field) < _LONGEST_PRICE and bool(_PRICE.search(field))


def is_name(field: str) -> bool:
    """Return whether a field could head a column. NA, <5 and 1.2a are values gone wrong."""
    if field.casefold() in _NOT_KNOWN:
        return True
    if is_absent(field) or is_value(field) or field.startswith("="):
        return False
    has_digit = re.search(r"\d", field)
    has_word = re.search(r"[^\W\d]{2}", field)
    return field[0].isalpha() or not has_digit or bool(has_word)


def plain(name: str) -> str:
    """Return a name without its case or stray spaces."""
    return " ".join(name.casefold().split())


def code(field: str) -> str:
    """Return a value in the form in which it is compared, so that 1.0 is 1 and Dead is dead."""
    return _WHOLE_WITH_ZEROS.sub(r"\g<whole>\g<small>", plain(field))
