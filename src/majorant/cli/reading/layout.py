"""Where a table's header is, and which of its columns a command should read."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile, takewhile

from majorant.cli.reading.cells import Row, is_name, is_value, plain

_HIGHEST_HEADER = 30


@dataclass(frozen=True)
class Wanted:
    """A column that a command needs. `given` is the name or number from its `--option`, and
    `aliases` are the names that it is recognised by without one."""

    option: str
    given: str | None
    aliases: tuple[str, ...] = ()
    optional: bool = False


@dataclass
class Layout:
    """`start` counts the rows before the data; `valued` lists the columns that are not text."""

    start: int
    names: list[str]
    width: int
    valued: list[int]

    def label(self, index: int) -> str:
        return repr(self.names[index]) if any(self.names[index : index + 1]) else str(index + 1)

    def listing(self) -> str:
        return ", ".join(self.label(index) for index in range(min(self.width, 20)))


def filled_width(cells: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)


def find_layout(sample: Sequence[Row], wanted: Sequence[Wanted], header_row: int | None) -> Layout:
    """The header is the row with a name asked for, or else the row of names above the data."""
    rows = [cells for _, cells in sample]
    width = max(map(filled_width, rows[-max(1, len(rows) // 2) :]))

    def column(index: int) -> list[str]:
        return [cells[index] for cells in rows if index < len(cells) and cells[index]]

    def mostly_values(cells: list[str]) -> bool:
        body = list(dropwhile(is_name, cells))
        return bool(body) and 2 * sum(map(is_value, body)) >= max(len(body), len(cells) - 4)

    valued = [index for index in range(width) if mostly_values(column(index))]

    def is_data(cells: list[str]) -> bool:
        return any(
            index < len(cells) and cells[index] and not is_name(cells[index]) for index in valued
        )

    def is_header(cells: list[str]) -> bool:
        return not is_data(cells) and (filled_width(cells) > 1 or valued in ([], [0]))

    if header_row is not None:
        start = sum(number <= header_row for number, _ in sample)
        header = next((cells for number, cells in sample if number == header_row), None)
        if header_row and header is None:
            raise ValueError(f"--header-row {header_row} is empty or too far down")
    else:
        asked = {plain(each.given) for each in wanted if each.given and not each.given.isdigit()}
        top = rows[:_HIGHEST_HEADER]
        named = [i for i, cells in enumerate(top) if asked and asked <= set(map(plain, cells))]
        # A title such as "Year, 2024" looks like data, but is narrower than the header below it.
        narrow = len(list(takewhile(lambda cells: sum(map(bool, cells)) < width, top)))
        wide_header = narrow < len(top) and width > 1 and all(map(is_name, top[narrow][:width]))
        if named:
            start = named[0] + 1
        elif wide_header and valued:
            start = narrow + 1
        else:
            start = next((i for i, cells in enumerate(rows) if is_data(cells)), 1)
        header = rows[start - 1] if named or (start and is_header(rows[start - 1])) else None
    return Layout(start, header or [], filled_width(header) if header else width, valued)


def _named(layout: Layout, name: str) -> list[int]:
    return [index for index, own in enumerate(layout.names) if plain(own) == plain(name)]


def _given(layout: Layout, option: str, given: str) -> int:
    found = _named(layout, given)
    exact = [index for index in found if layout.names[index] == given]
    if len(found) == 1 or len(exact) == 1:
        return (exact or found)[0]
    if found:
        raise ValueError(f"{len(found)} columns are named {given!r}; give --{option} a number")
    if given.isdecimal() and 1 <= int(given) <= layout.width:
        return int(given) - 1
    known = layout.listing() + ("" if layout.names else " (the file has no header)")
    raise ValueError(f"--{option}: there is no column {given!r}; the columns are {known}")


def choose_columns(layout: Layout, wanted: Sequence[Wanted]) -> dict[str, int]:
    """By option, then by a usual name, then by order if the columns left are just those needed."""
    chosen = {each.option: _given(layout, each.option, each.given) for each in wanted if each.given}
    if len(set(chosen.values())) < len(chosen):
        raise ValueError(f"--{' and --'.join(chosen)} must name different columns")
    for each in wanted:
        found = {index for alias in each.aliases for index in _named(layout, alias)}
        found -= set(chosen.values())
        if each.option not in chosen and len(found) == 1:
            chosen[each.option] = found.pop()
    left = [each.option for each in wanted if each.option not in chosen and not each.optional]
    # A column with no name among named ones is an index, as pandas and R write.
    free = [
        i
        for i in range(layout.width)
        if i not in chosen.values() and (not layout.names or layout.names[i])
    ]
    if len(free) > len(left):
        free = [index for index in free if index in layout.valued]
    if left and len(free) != len(left):
        options = " and ".join(f"--{option}" for option in left)
        raise ValueError(f"choose with {options} among the columns {layout.listing()}")
    return chosen | dict(zip(left, free))
