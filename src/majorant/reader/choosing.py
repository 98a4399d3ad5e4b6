"""Which of a table's columns a command reads.

The steps go from the surest evidence to the weakest: what the user said, a column's name, the kind
of its fields, and last its place in the table. `choose_columns` lists them in order.
"""

from collections.abc import Sequence

from majorant.reader import vocabulary as known
from majorant.reader.candidates import Choice
from majorant.reader.fields import is_date, plain
from majorant.reader.layout import Layout
from majorant.reader.notes import Notes
from majorant.reader.profiles import FEWEST_TO_TELL, Profile
from majorant.reader.wanted import Kind, Wanted

# These may stand in the name of a count without changing its sense, as in "number of trials".
_BESIDE_A_COUNT = known.Words("n no nr num number nb of count")


def choose_columns(
    layout: Layout, wanted: Sequence[Wanted], where_columns: Sequence[int], notes: Notes
) -> dict[str, int]:
    """Return the index of each column that is to be read, by its option.

    Each step sees only what those before it have left. If a needed column is still not found, the
    user is asked for it.
    """
    choice = Choice(layout, wanted, where_columns)
    _take_given(choice)
    _take_by_usual_name(choice)
    _do_without_absent_status(choice)
    _take_optional_by_words(choice)
    _take_status_and_labels_by_words(choice)
    _take_only_one_of_its_kind(choice)
    _take_only_dates(choice)
    _take_by_place(choice, _likely_data(choice), notes)
    _take_plain_values_by_place(choice, notes)
    if choice.missing:
        raise _refusal(choice)
    _warn_of_row_numbers(choice, notes)
    return choice.chosen


def _take_given(choice: Choice) -> None:
    """Take the columns that the user's options name."""
    for wanted in choice.wanted:
        if wanted.given:
            choice.chosen[wanted.option] = choice.layout.find(wanted.given, wanted.option)
    if len(set(choice.chosen.values())) < len(choice.chosen):
        raise ValueError(f"--{' and --'.join(choice.chosen)} must name different columns")


def _take_by_usual_name(choice: Choice) -> None:
    """Take a column whose whole name is a usual one, as "time" is for --times."""
    for wanted in choice.wanted:
        named = [index for index in choice.free if plain(choice.layout.name(index)) in wanted.names]
        choice.take_if_only(wanted, named)


def _cannot_be_status(column: Profile, row_count: int) -> bool:
    """Return whether a column is empty, or holds ids, dates, or labels that never repeat."""
    if known.OUTCOME.occur_in(column.name) or (column.holds_flags and column.has_repeats):
        return False
    if not column.present or column.identifies_rows:
        return True
    if len(column.present) < row_count:  # Being filled in at all may mark an event.
        return False
    if column.holds_dates:
        return True
    is_text = not (column.holds_quantities or column.holds_flags)
    return is_text and not column.has_repeats and row_count >= FEWEST_TO_TELL


def _do_without_absent_status(choice: Choice) -> None:
    """Stop wanting a status if the other needs use up every column that could be one.

    So a file of lifetimes alone is read as having no censored times.
    """
    free = [choice.profiles[index] for index in choice.free_outside_where]
    row_count = max(len(column.present) for column in choice.profiles)
    for wanted in choice.missing:
        if not wanted.if_absent:
            continue
        possible = [column for column in free if not _cannot_be_status(column, row_count)]
        other_needs = len(choice.missing) - 1
        if len(possible) <= other_needs and not any(column.is_binary for column in possible):
            choice.wanted.remove(wanted)


def _may_be_frequency_table(columns: list[Profile]) -> bool:
    """Return whether each row may hold a time, a status, and how often that pair occurred."""
    named_as_times = [column for column in columns if known.TIME.occur_in(column.name)]
    times = named_as_times[0] if named_as_times else columns[0]
    has_status = any(column.holds_flags and len(column.codes) == 2 for column in columns)
    return has_status and times.has_repeats


def _may_have_group_counts(choice: Choice) -> bool:
    """Return whether each row may be a group, with counts of its positives and its trials."""
    for wanted in choice.wanted:
        if wanted.kind is Kind.FLAG and wanted.option in choice.chosen:
            status = choice.profiles[choice.chosen[wanted.option]]
            if not status.holds_quantities:  # A yes or a no is of one subject.
                return False
    return not _may_be_frequency_table(choice.profiles)


def _take_optional_by_words(choice: Choice) -> None:
    """Take an optional column if its whole name says what it is.

    "n tested" is the number of trials, but "total IgG" is not.
    """
    for wanted in choice.wanted:
        has_spare_column = len(choice.free) > len(choice.missing)
        if not wanted.optional or not has_spare_column:
            continue
        if wanted.kind is Kind.COUNT and not _may_have_group_counts(choice):
            continue
        named = [
            index
            for index in choice.candidates(wanted)
            if wanted.words.make_up_with(_BESIDE_A_COUNT, choice.layout.name(index))
        ]
        choice.take_if_only(wanted, named)


def _take_status_and_labels_by_words(choice: Choice) -> None:
    """Take a status by a word of its name, and the labels of subjects if they are named as ids."""
    name = choice.layout.name
    for wanted in choice.missing:
        if wanted.kind is Kind.FLAG:
            candidates = choice.candidates(wanted)
            named = [index for index in candidates if wanted.words.occur_in(name(index))]
            if len(named) > 1:  # Of "marital status" and "vital status", only one says it plainly.
                named = [
                    index
                    for index in named
                    if known.names_a_status(name(index), wanted.event_words)
                ]
            choice.take_if_only(wanted, named)
        elif wanted.kind is Kind.LABEL:
            ids = [index for index in choice.free if choice.profiles[index].is_id]
            choice.take_if_only(wanted, ids)


def _take_only_one_of_its_kind(choice: Choice) -> None:
    """Take the only column of the wanted kind, unless it is also the only one for another need."""
    has_spare_column = len(choice.free) > len(choice.missing)
    if not has_spare_column and not choice.lacks_status:
        return  # Every column will be read, so `_take_by_place` settles which is which.
    for _ in range(2):  # To settle one may leave a single candidate for another.
        for wanted in choice.missing:
            found = choice.candidates(wanted)
            rivals = [
                other
                for other in choice.missing
                if other is not wanted and other.kind is not Kind.FLAG
            ]
            if not any(choice.candidates(rival) == found for rival in rivals):
                choice.take_if_only(wanted, found)


def _take_only_dates(choice: Choice) -> None:
    """Take the only column of dates for the times of events, whatever numbers stand beside it.

    Months or quarters are too coarse for single events, so they are taken only beside counts.
    """
    for wanted in choice.missing:
        if not wanted.prefers_dates:
            continue
        found = {index: choice.profiles[index] for index in choice.candidates(wanted)}
        numbers = [column for column in found.values() if not column.holds_dates]
        beside_counts = all(known.COUNT.occur_in(column.name) for column in numbers)
        dated = []
        for index, column in found.items():
            if column.holds_dates and (beside_counts or any(map(is_date, column.present))):
                dated.append(index)
        choice.take_if_only(wanted, dated)


def _likely_data(choice: Choice) -> list[int]:
    """Return the free columns, without the least likely ones for as long as there are too many.

    The first to go are those that --where names, then those of text, and then the ids.
    """
    needed = len(choice.missing)
    if len(choice.free) <= needed:
        return choice.free
    free = choice.free_outside_where
    if len(free) <= needed:
        return free

    columns = choice.profiles
    not_text = []
    for index in free:
        may_be_status = choice.lacks_status and columns[index].holds_flags
        if columns[index].holds_quantities or columns[index].holds_dates or may_be_status:
            not_text.append(index)
    if len(not_text) > needed:
        return [index for index in not_text if not columns[index].identifies_rows]
    if needed == 1 and all(columns[index].is_id for index in not_text):
        # The column beside the ids is meant, so its bad fields should be named in an error.
        return [index for index in free if not columns[index].is_id]
    return not_text


def _name_suggests(wanted: Wanted, name: str) -> bool:
    if wanted.kind in (Kind.POSITION, Kind.MEASURE):
        # A measure's whole name must say what it is: a "response time" is no response.
        return wanted.words.make_up(name)
    return wanted.words.occur_in(name)


def _take_by_hints(choice: Choice, indices: list[int]) -> None:
    """Among these columns, take the only dates for a position, and any whose name suggests it."""
    for wanted in choice.missing:
        left = {index: choice.profiles[index] for index in indices if index in choice.free}
        if wanted.kind is Kind.POSITION:
            dated = [index for index, column in left.items() if column.holds_dates]
            choice.take_if_only(wanted, dated)
        named = [index for index, column in left.items() if _name_suggests(wanted, column.name)]
        choice.take_if_only(wanted, named)


def _may_take_by_place(choice: Choice, wanted: Wanted, column: Profile) -> bool:
    """Return whether a column may be taken for its place alone, as an id mostly may not.

    An id can name subjects, or order a series of responses, but it measures nothing.
    """
    if not column.is_id or choice.layout.width == 1:
        return True
    if wanted.kind is Kind.POSITION:
        return choice.required_count > 1
    if wanted.kind is Kind.FLAG:
        return column.is_binary
    return wanted.kind is Kind.LABEL


def _take_by_place(choice: Choice, indices: list[int], notes: Notes) -> None:
    """If these columns are just as many as are missing, take them: by any hint, then in order."""
    if len(indices) != len(choice.missing):
        return
    _take_by_hints(choice, indices)

    missing = choice.missing
    left = [index for index in indices if index in choice.free]
    for wanted, index in zip(missing, left):
        if _may_take_by_place(choice, wanted, choice.profiles[index]):
            choice.chosen[wanted.option] = index
    if len(missing) > 1 and choice.layout.names:
        options = " and ".join(f"--{wanted.option}" for wanted in missing)
        notes.say(f"Columns were taken in their order; {options} choose otherwise.")


def _take_plain_values_by_place(choice: Choice, notes: Notes) -> None:
    """As the last resort, pass over columns of fields such as $12 or <5, and warn of that."""
    layout = choice.layout
    was_missing = choice.missing
    plain_columns = [
        index for index in choice.free_outside_where if choice.profiles[index].holds_plain_values
    ]
    _take_by_place(choice, plain_columns, notes)
    if choice.missing:
        return
    for wanted in was_missing:
        if others := choice.candidates(wanted):
            notes.warn(
                f"column {layout.label(choice.chosen[wanted.option])} was read, since "
                f"{layout.label(others[0])} does not hold plain numbers; "
                f"if the other is meant, say --{wanted.option} {layout.argument(others[0])}"
            )


def _refusal(choice: Choice) -> ValueError:
    """Return the error that asks the user for the columns that are still missing."""
    options = " and ".join(f"--{wanted.option}" for wanted in choice.missing)
    clauses = [f"choose with {options} among the columns {choice.layout.listing()}"]
    clauses += [wanted.if_absent for wanted in choice.missing if wanted.if_absent]
    has_two_dates = sum(choice.profiles[index].holds_dates for index in choice.free) > 1
    if has_two_dates and any(wanted.ends_lifetime for wanted in choice.missing):
        clauses.append("for lifetimes between two dates name the later, and the earlier as --start")
    return ValueError("; ".join(clauses))


def _warn_of_row_numbers(choice: Choice, notes: Notes) -> None:
    """Warn if a column that we chose for its numbers may only number the rows."""
    for wanted in choice.wanted:
        if wanted.given or wanted.optional or wanted.kind in (Kind.LABEL, Kind.FLAG):
            continue
        index = choice.chosen[wanted.option]
        column = choice.profiles[index]
        if column.is_id or (choice.layout.width > 1 and column.is_row_number):
            notes.warn(
                f"column {choice.layout.label(index)} was read, but may only number the rows; "
                f"if it is meant, say --{wanted.option} {choice.layout.argument(index)}"
            )
