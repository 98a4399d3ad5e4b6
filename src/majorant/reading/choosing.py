"""Which of a table's columns a command reads. One is chosen unasked only if no other could be."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from majorant.reading import vocabulary as known
from majorant.reading.cells import plain
from majorant.reading.layout import Layout, column_of
from majorant.reading.notes import Notes
from majorant.reading.profiles import Profile


class Kind(Enum):
    MEASURE = auto()
    TIME = auto()  # a length of time
    POSITION = auto()  # on an axis: a number or a date
    COUNT = auto()
    FLAG = auto()
    LABEL = auto()


@dataclass(frozen=True)
class Wanted:
    """A column that a command can use. `given` is the name or number from its `--option`.

    Without one it is found by one of its usual `names`, or failing that with the help of `words`.
    """

    option: str
    given: str | None
    kind: Kind = Kind.MEASURE
    names: tuple[str, ...] = ()
    words: known.Words = known.NOTHING
    optional: bool = False
    ends_lifetime: bool = False


class _Choice:
    def __init__(self, layout: Layout, wanted: Sequence[Wanted], taken: Sequence[int]) -> None:
        self.layout, self.wanted, self.taken = layout, wanted, taken
        self.chosen = {w.option: layout.find(w.given, w.option) for w in wanted if w.given}
        self.profiles = [
            Profile(layout.name(i), column_of(layout.body, i)) for i in range(layout.width)
        ]

    @property
    def left(self) -> list[Wanted]:
        return [w for w in self.wanted if w.option not in self.chosen and not w.optional]

    @property
    def free(self) -> list[int]:
        """A column with no name among named ones is an index, as pandas and R write."""
        layout = self.layout
        unused = (i for i in range(layout.width) if i not in self.chosen.values())
        return [i for i in unused if layout.name(i) or not layout.names]

    def take(self, each: Wanted, found: Sequence[int]) -> None:
        if each.option not in self.chosen and len(found) == 1:
            self.chosen[each.option] = found[0]

    def fits(self, each: Wanted, index: int) -> bool:
        profile = self.profiles[index]
        if each.kind is Kind.LABEL:
            return True
        if profile.is_id or profile.numbers_rows or index in self.taken:
            return False
        if each.kind is Kind.FLAG:
            counts = profile.holds_whole_numbers and known.EVENT.occur_in(profile.name)
            counts &= not known.MEASURE.occur_in(profile.name)
            return counts or profile.holds_flags or len(profile.codes) <= 2 < len(profile.present)
        if each.kind is Kind.COUNT:
            return profile.holds_whole_numbers
        if profile.holds_dates:  # two dates may bound a lifetime
            return each.kind is Kind.POSITION or sum(p.holds_dates for p in self.profiles) > 1
        return profile.holds_quantities and (each.kind is Kind.MEASURE or not profile.is_binary)

    def candidates(self, each: Wanted) -> list[int]:
        found = [index for index in self.free if self.fits(each, index)]
        if sum(not w.optional for w in self.wanted) > 1 or len(found) != 2:
            return found
        # 1, 2, 3, … numbers the rows, unless the other column could count each of those values.
        for numbering, other in found, found[::-1]:
            first, second = self.profiles[numbering], self.profiles[other]
            plain = not (known.MEASURE.occur_in(first.name) or second.holds_whole_numbers)
            if first.counts_rows and len(first.values) > 4 and plain:
                return [other]
        return found

    def by_words(self, each: Wanted, among: Sequence[int]) -> None:
        self.take(each, [i for i in among if each.words.occur_in(self.layout.name(i))])

    def may_be_tallied(self) -> bool:
        """Whether rows may each hold a time, a status and how often that pair occurred."""
        times = [p for p in self.profiles if known.TIME.occur_in(p.name)] or self.profiles[:1]
        flagged = any(p.holds_flags and len(p.codes) == 2 for p in self.profiles)
        return flagged and len(times[0].codes) < len(times[0].present)

    def by_whole_name(self, each: Wanted) -> None:
        """n tested is the trials, but not total IgG."""
        if each.kind is Kind.COUNT and self.may_be_tallied():
            return
        names = {i: self.layout.name(i) for i in self.candidates(each)}
        plain = each.words | known.Words("n no nr num number nb of count")
        self.by_words(each, [index for index, name in names.items() if plain.make_up(name)])

    def by_place(self, notes: Notes) -> None:
        """If the columns left are just those needed, or those that are not text are."""
        free = self.free
        if len(free) > len(self.left):
            free = [i for i in free if i not in self.taken]
        if len(free) > len(self.left):
            held = {i: self.profiles[i] for i in free}
            flagged = any(each.kind is Kind.FLAG for each in self.left)
            free = [
                i
                for i, p in held.items()
                if p.holds_quantities or p.holds_dates or (flagged and p.holds_flags)
            ]
            if len(free) > len(self.left):
                free = [i for i in free if not (held[i].is_id or held[i].numbers_rows)]
            elif len(self.left) == 1 and all(held[i].is_id for i in free):
                free = [i for i, p in held.items() if not p.is_id]
        if len(free) != len(self.left):
            return
        for each in self.left:
            among = [index for index in free if index in self.free]
            if each.kind is Kind.POSITION:
                self.take(each, [index for index in among if self.profiles[index].holds_dates])
            if each.kind in (Kind.POSITION, Kind.MEASURE):  # a response time is no response
                among = [index for index in among if each.words.make_up(self.layout.name(index))]
            self.by_words(each, among)
        placed = list(zip(self.left, [i for i in free if i in self.free]))
        for each, index in placed:
            if each.kind is Kind.LABEL or not self.profiles[index].is_id or self.layout.width == 1:
                self.chosen[each.option] = index
        if len(placed) > 1 and self.layout.names:
            options = " and ".join(f"--{each.option}" for each, _ in placed)
            notes.say(f"Columns were taken in their order; {options} choose otherwise.")

    def doubt(self, each: Wanted, notes: Notes) -> None:
        layout, index = self.layout, self.chosen[each.option]
        profile, advice = self.profiles[index], f"choose with --{each.option}"
        if profile.is_id or (layout.width > 1 and profile.numbers_rows):
            notes.warn(f"column {layout.label(index)} may only number the rows; {advice}")
        for other in self.free if plain(profile.name) not in each.names else ():
            if self.profiles[other].may_hold_quantities:
                notes.warn(
                    f"column {layout.label(index)} was read because {layout.label(other)} does not "
                    f"hold plain numbers; {advice}"
                )


def choose_columns(
    layout: Layout, wanted: Sequence[Wanted], taken: Sequence[int], notes: Notes
) -> dict[str, int]:
    """By option, by name, as the only one of its kind, and last by place. `taken` select rows."""
    choice = _Choice(layout, wanted, taken)
    if len(set(choice.chosen.values())) < len(choice.chosen):
        raise ValueError(f"--{' and --'.join(choice.chosen)} must name different columns")
    for each in wanted:
        choice.take(each, [i for i in choice.free if plain(layout.name(i)) in each.names])
    for each in sorted(wanted, key=lambda each: not each.optional):
        if each.optional:
            choice.by_whole_name(each)
        elif each.kind is Kind.FLAG:
            choice.by_words(each, choice.candidates(each))
        elif each.kind is Kind.LABEL:
            choice.take(each, [i for i in choice.free if choice.profiles[i].is_id])
    if len(choice.free) > len(choice.left) or any(w.kind is Kind.FLAG for w in choice.left):
        for each in choice.left * 2:  # to settle one may leave a single candidate for another
            rivals = [w for w in choice.left if w is not each and w.kind is not Kind.FLAG]
            found = choice.candidates(each)
            if not any(choice.candidates(rival) == found for rival in rivals):
                choice.take(each, found)
    choice.by_place(notes)
    if choice.left:
        options = " and ".join(f"--{each.option}" for each in choice.left)
        message = f"choose with {options} among the columns {layout.listing()}"
        dated = sum(choice.profiles[index].holds_dates for index in choice.free) > 1
        if dated and any(each.ends_lifetime for each in choice.left):
            message += (
                "; for lifetimes between two dates name the later, and the earlier as --start"
            )
        raise ValueError(message)
    for each in wanted:
        if not (each.given or each.optional or each.kind in (Kind.LABEL, Kind.FLAG)):
            choice.doubt(each, notes)
    return choice.chosen
