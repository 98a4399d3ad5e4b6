"""Which columns could be the one that a command wants, judged by what their fields are like."""

from collections.abc import Sequence

from majorant.reader import vocabulary as known
from majorant.reader.layout import Layout, column_of
from majorant.reader.profiles import FEWEST_TO_TELL, Profile
from majorant.reader.wanted import Kind, Wanted


def _could_be_flags(column: Profile) -> bool:
    """Return whether a column looks like a status, or like counts of those who had the event."""
    has_two_values = len(column.codes) <= 2 and len(column.present) > 2
    counts_events = (
        column.holds_whole_numbers
        and known.EVENT.occur_in(column.name)
        and not known.MEASURE.occur_in(column.name)
    )
    return column.holds_flags or has_two_values or counts_events


class Choice:
    """A choice of columns, while it is being made. A column is known by its index.

    wanted: what the command can use.
    where_columns: the columns that --where names.
    profiles: what each column of the table is like.
    chosen: the columns that are settled, by option.
    """

    def __init__(
        self, layout: Layout, wanted: Sequence[Wanted], where_columns: Sequence[int]
    ) -> None:
        self.layout = layout
        self.wanted = list(wanted)
        self.where_columns = where_columns
        self.chosen: dict[str, int] = {}
        # A row of totals would make a column of 0 and 1 look like one of counts.
        without_totals = [fields for fields in layout.body if not known.TOTAL.make_up(fields[0])]
        rows = without_totals or layout.body
        self.profiles = [
            Profile(layout.name(index), column_of(rows, index)) for index in range(layout.width)
        ]

    @property
    def missing(self) -> list[Wanted]:
        """Return what is needed, and has no column yet."""
        return [each for each in self.wanted if each.is_needed and each.option not in self.chosen]

    @property
    def lacks_status(self) -> bool:
        return any(each.kind is Kind.FLAG for each in self.missing)

    @property
    def required_count(self) -> int:
        """Return the number of columns that the command cannot do without."""
        return sum(not each.optional for each in self.wanted)

    @property
    def free(self) -> list[int]:
        """Return the columns that may still be chosen."""
        found = []
        for index in range(self.layout.width):
            # R and pandas write the numbers of the rows under no name.
            numbers_rows = self.layout.names and not self.layout.name(index)
            if index not in self.chosen.values() and not numbers_rows:
                found.append(index)
        return found

    @property
    def free_outside_where(self) -> list[int]:
        return [index for index in self.free if index not in self.where_columns]

    def take_if_only(self, wanted: Wanted, found: Sequence[int]) -> None:
        """Settle an option if it is still open, and just one column was found for it."""
        if wanted.option not in self.chosen and len(found) == 1:
            self.chosen[wanted.option] = found[0]

    def candidates(self, wanted: Wanted) -> list[int]:
        """Return the free columns whose fields are of the kind that is wanted."""
        found = [index for index in self.free if self._fits(wanted.kind, index)]
        if self.required_count == 1 and len(found) == 2:
            first, second = found
            if self._only_numbers_rows(first, beside=second):
                return [second]
            if self._only_numbers_rows(second, beside=first):
                return [first]
        return found

    def _fits(self, kind: Kind, index: int) -> bool:
        column = self.profiles[index]
        if kind is Kind.LABEL:
            return True
        if column.identifies_rows or index in self.where_columns:
            return False
        if kind is Kind.FLAG:
            return _could_be_flags(column)
        if kind is Kind.COUNT:
            # Only beside semicolons may 1.234 be a whole number.
            has_decimals = self.layout.delimiter != ";" and column.has_decimal_points
            return column.holds_whole_numbers and not has_decimals
        if column.holds_dates:
            may_bound_a_lifetime = sum(other.holds_dates for other in self.profiles) > 1
            return kind is Kind.POSITION or may_bound_a_lifetime
        if kind is Kind.MEASURE:
            return column.holds_quantities
        # A time or a position that is only ever 0 or 1 is more likely a status.
        return column.holds_quantities and not column.is_binary

    def _only_numbers_rows(self, index: int, beside: int) -> bool:
        """Return whether a column of 1, 2, 3, … only numbers the rows.

        It may be data if the column `beside` it could count how often each of those occurred.
        """
        column = self.profiles[index]
        return (
            column.counts_up
            and len(column.present) >= FEWEST_TO_TELL
            and not known.MEASURE.occur_in(column.name)
            and not self.profiles[beside].holds_whole_numbers
        )
