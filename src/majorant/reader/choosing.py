"""Which of a table's columns a command reads. `choose_columns` has the steps, in order."""

from collections.abc import Sequence

from majorant.reader import vocabulary as known
from majorant.reader.fields import is_date, plain
from majorant.reader.layout import Layout, column_of
from majorant.reader.notes import Notes
from majorant.reader.profiles import FEWEST_TO_TELL, Profile
from majorant.reader.wanted import Kind, Wanted

_BESIDE_A_COUNT = known.Words("n no nr num number nb of count")


class _Choice:
    """The columns chosen so far, by option. `selecting` are those that --where names."""

    def __init__(self, layout: Layout, wanted: Sequence[Wanted], selecting: Sequence[int]) -> None:
        self.layout = layout
        self.wanted = list(wanted)
        self.selecting = selecting
        self.chosen: dict[str, int] = {}
        # A row of totals would make a column of 0 and 1 look like one of counts.
        rows = [
            fields for fields in layout.body if not known.TOTAL.make_up(fields[0])
        ] or layout.body
        self.profiles = [
            Profile(layout.name(index), column_of(rows, index)) for index in range(layout.width)
        ]

    @property
    def missing(self) -> list[Wanted]:
        """What is needed, and has no column yet."""
        return [each for each in self.wanted if each.is_needed and each.option not in self.chosen]

    @property
    def free(self) -> list[int]:
        """The columns not yet chosen. One with no name among named ones is an index, as in R."""
        unused = (i for i in range(self.layout.width) if i not in self.chosen.values())
        return [index for index in unused if self.layout.name(index) or not self.layout.names]

    def take_if_only(self, wanted: Wanted, found: Sequence[int]) -> None:
        if wanted.option not in self.chosen and len(found) == 1:
            self.chosen[wanted.option] = found[0]

    def fits(self, wanted: Wanted, index: int) -> bool:
        """Whether a column's fields are of the kind that is wanted."""
        column = self.profiles[index]
        if wanted.kind is Kind.LABEL:
            return True
        if column.identifies_rows or index in self.selecting:
            return False
        if wanted.kind is Kind.FLAG:
            counts_events = (
                column.holds_whole_numbers
                and known.EVENT.occur_in(column.name)
                and not known.MEASURE.occur_in(column.name)
            )
            has_two_values = len(column.codes) <= 2 < len(column.present)
            return column.holds_flags or has_two_values or counts_events
        if wanted.kind is Kind.COUNT:
            # Only beside semicolons may 1.234 be a whole number.
            has_decimals = self.layout.delimiter != ";" and column.has_decimal_points
            return column.holds_whole_numbers and not has_decimals
        if column.holds_dates:
            may_bound_a_lifetime = sum(other.holds_dates for other in self.profiles) > 1
            return wanted.kind is Kind.POSITION or may_bound_a_lifetime
        return column.holds_quantities and (wanted.kind is Kind.MEASURE or not column.is_binary)

    def candidates(self, wanted: Wanted) -> list[int]:
        found = [index for index in self.free if self.fits(wanted, index)]
        needs_one_column = sum(not each.optional for each in self.wanted) == 1
        if needs_one_column and len(found) == 2:
            first, second = found
            if self._only_numbers_rows(first, beside=second):
                return [second]
            if self._only_numbers_rows(second, beside=first):
                return [first]
        return found

    def _only_numbers_rows(self, index: int, beside: int) -> bool:
        """1, 2, 3, … numbers the rows, unless the other column could count each of those values."""
        column = self.profiles[index]
        return (
            column.counts_up
            and len(column.present) >= FEWEST_TO_TELL
            and not known.MEASURE.occur_in(column.name)
            and not self.profiles[beside].holds_whole_numbers
        )


def _by_option(choice: _Choice) -> None:
    for each in choice.wanted:
        if each.given:
            choice.chosen[each.option] = choice.layout.find(each.given, each.option)
    if len(set(choice.chosen.values())) < len(choice.chosen):
        raise ValueError(f"--{' and --'.join(choice.chosen)} must name different columns")


def _by_usual_name(choice: _Choice) -> None:
    for each in choice.wanted:
        named = [index for index in choice.free if plain(choice.layout.name(index)) in each.names]
        choice.take_if_only(each, named)


def _could_be_status(column: Profile, rows: int) -> bool:
    """Any column could, except an empty one, ids, dates, and labels that differ in every row."""
    if known.OUTCOME.occur_in(column.name) or (column.holds_flags and column.has_repeats):
        return True
    if not column.present or column.identifies_rows:
        return False
    if len(column.present) < rows:  # Being filled in at all may mark an event.
        return True
    if column.holds_dates:
        return False
    is_text = not (column.holds_quantities or column.holds_flags)
    return not is_text or column.has_repeats or rows < FEWEST_TO_TELL


def _do_without_absent_status(choice: _Choice) -> None:
    """A status is absent if the other needs use up every column that could be one."""
    free = [choice.profiles[index] for index in choice.free if index not in choice.selecting]
    rows = max(len(column.present) for column in choice.profiles)
    for each in choice.missing:
        if each.if_absent:
            possible = [column for column in free if _could_be_status(column, rows)]
            other_needs = len(choice.missing) - 1
            if len(possible) <= other_needs and not any(column.is_binary for column in possible):
                choice.wanted.remove(each)


def _may_be_a_tally(choice: _Choice) -> bool:
    """Whether rows may each hold a time, a status and how often that pair occurred."""
    columns = choice.profiles
    times = next((column for column in columns if known.TIME.occur_in(column.name)), columns[0])
    has_status = any(column.holds_flags and len(column.codes) == 2 for column in columns)
    return has_status and times.has_repeats


def _may_have_group_counts(choice: _Choice) -> bool:
    """Trials and negatives go with a count of positives, and not with a yes or a no."""
    statuses = [each for each in choice.wanted if each.kind is Kind.FLAG]
    indices = [choice.chosen[each.option] for each in statuses if each.option in choice.chosen]
    in_words = any(not choice.profiles[index].holds_quantities for index in indices)
    return not in_words and not _may_be_a_tally(choice)


def _by_words_of_name(choice: _Choice) -> None:
    name = choice.layout.name
    for each in choice.wanted:
        has_spare_column = len(choice.free) > len(choice.missing)
        may_be_there = each.kind is not Kind.COUNT or _may_have_group_counts(choice)
        if each.optional and has_spare_column and may_be_there:
            # The whole name must say so: "n tested" is the trials, but "total IgG" is not.
            candidates = choice.candidates(each)
            named = [i for i in candidates if each.words.make_up_with(_BESIDE_A_COUNT, name(i))]
            choice.take_if_only(each, named)
    for each in choice.missing:
        if each.kind is Kind.FLAG:
            named = [i for i in choice.candidates(each) if each.words.occur_in(name(i))]
            choice.take_if_only(each, named)
            plainly = [i for i in named if known.names_a_status(name(i), each.event_words)]
            choice.take_if_only(each, plainly)
        elif each.kind is Kind.LABEL:
            choice.take_if_only(each, [i for i in choice.free if choice.profiles[i].is_id])


def _as_only_one_of_its_kind(choice: _Choice) -> None:
    needs_status = any(each.kind is Kind.FLAG for each in choice.missing)
    if len(choice.free) <= len(choice.missing) and not needs_status:
        return
    for _ in range(2):  # To settle one may leave a single candidate for another.
        for each in choice.missing:
            found = choice.candidates(each)
            rivals = (w for w in choice.missing if w is not each and w.kind is not Kind.FLAG)
            if not any(choice.candidates(rival) == found for rival in rivals):
                choice.take_if_only(each, found)


def _as_only_dates(choice: _Choice) -> None:
    """Days may be those of events. Months or quarters are taken only beside counts."""
    for each in choice.missing:
        if each.prefers_dates:
            found = {index: choice.profiles[index] for index in choice.candidates(each)}
            others = [column for column in found.values() if not column.holds_dates]
            beside_counts = all(known.COUNT.occur_in(column.name) for column in others)
            dated = [
                index
                for index, column in found.items()
                if column.holds_dates and (beside_counts or any(map(is_date, column.present)))
            ]
            choice.take_if_only(each, dated)


def _columns_to_place(choice: _Choice) -> list[int]:
    """The free columns. While they are too many, those least likely to be data are passed over."""
    columns, needed, free = choice.profiles, len(choice.missing), choice.free
    if len(free) > needed:
        free = [index for index in free if index not in choice.selecting]
    if len(free) <= needed:
        return free

    needs_status = any(each.kind is Kind.FLAG for each in choice.missing)
    not_text = [
        index
        for index in free
        if columns[index].holds_quantities
        or columns[index].holds_dates
        or (needs_status and columns[index].holds_flags)
    ]
    if len(not_text) > needed:
        return [index for index in not_text if not columns[index].identifies_rows]
    if needed == 1 and all(columns[index].is_id for index in not_text):
        # The column beside the ids is meant, so its bad fields should be named in an error.
        return [index for index in free if not columns[index].is_id]
    return not_text


def _by_place(choice: _Choice, indices: list[int], notes: Notes) -> None:
    """If these columns are just as many as are missing, take them: by any hint, then in order."""
    if len(indices) != len(choice.missing):
        return
    for each in choice.missing:
        left = {index: choice.profiles[index] for index in indices if index in choice.free}
        if each.kind is Kind.POSITION:
            choice.take_if_only(each, [i for i, column in left.items() if column.holds_dates])
        # A measure's whole name must say what it is: a "response time" is no response.
        is_measure = each.kind in (Kind.POSITION, Kind.MEASURE)
        says_so = each.words.make_up if is_measure else each.words.occur_in
        choice.take_if_only(each, [i for i, column in left.items() if says_so(column.name)])

    in_order = list(zip(choice.missing, [index for index in indices if index in choice.free]))
    needs_several = sum(not each.optional for each in choice.wanted) > 1
    for each, index in in_order:
        # An id can name subjects, or order a series of responses, but it measures nothing.
        takes_id = each.kind is Kind.LABEL or (each.kind is Kind.POSITION and needs_several)
        takes_id |= each.kind is Kind.FLAG and choice.profiles[index].is_binary
        if takes_id or not choice.profiles[index].is_id or choice.layout.width == 1:
            choice.chosen[each.option] = index
    if len(in_order) > 1 and choice.layout.names:
        options = " and ".join(f"--{each.option}" for each, _ in in_order)
        notes.say(f"Columns were taken in their order; {options} choose otherwise.")


def _by_place_among_plain_values(choice: _Choice, notes: Notes) -> None:
    """The last resort passes over columns such as $12 or <5, and warns that it did."""
    missing = choice.missing
    free = [index for index in choice.free if index not in choice.selecting]
    _by_place(choice, [index for index in free if choice.profiles[index].holds_plain_values], notes)
    if choice.missing:
        return
    for each in missing:
        if others := choice.candidates(each):
            notes.warn(
                f"column {choice.layout.label(choice.chosen[each.option])} was read, since "
                f"{choice.layout.label(others[0])} does not hold plain numbers; "
                f"if the other is meant, say --{each.option} {choice.layout.argument(others[0])}"
            )


def _refusal(choice: _Choice) -> ValueError:
    options = " and ".join(f"--{each.option}" for each in choice.missing)
    clauses = [f"choose with {options} among the columns {choice.layout.listing()}"]
    clauses += [each.if_absent for each in choice.missing if each.if_absent]
    has_two_dates = sum(choice.profiles[index].holds_dates for index in choice.free) > 1
    if has_two_dates and any(each.ends_lifetime for each in choice.missing):
        clauses.append("for lifetimes between two dates name the later, and the earlier as --start")
    return ValueError("; ".join(clauses))


def _warn_of_row_numbers(choice: _Choice, notes: Notes) -> None:
    for each in choice.wanted:
        if each.given or each.optional or each.kind in (Kind.LABEL, Kind.FLAG):
            continue
        index = choice.chosen[each.option]
        column = choice.profiles[index]
        if column.is_id or (choice.layout.width > 1 and column.is_row_number):
            notes.warn(
                f"column {choice.layout.label(index)} was read, but may only number the rows; "
                f"if it is meant, say --{each.option} {choice.layout.argument(index)}"
            )


def choose_columns(
    layout: Layout, wanted: Sequence[Wanted], selecting: Sequence[int], notes: Notes
) -> dict[str, int]:
    """The index of each column, by its option. Each step sees only what those before it left."""
    choice = _Choice(layout, wanted, selecting)
    _by_option(choice)
    _by_usual_name(choice)
    _do_without_absent_status(choice)
    _by_words_of_name(choice)
    _as_only_one_of_its_kind(choice)
    _as_only_dates(choice)
    _by_place(choice, _columns_to_place(choice), notes)
    _by_place_among_plain_values(choice, notes)
    if choice.missing:
        raise _refusal(choice)
    _warn_of_row_numbers(choice, notes)
    return choice.chosen
