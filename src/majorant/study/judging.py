"""Setting a table's estimates beside its printed cells."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from majorant.datasets.sources import how_to_get
from majorant.montecarlo import verdicts
from majorant.montecarlo.estimates import Estimate, missing, notes
from majorant.montecarlo.failures import shown_path
from majorant.montecarlo.leaks import Row
from majorant.study.folder import Folder
from majorant.study.keys import Scales, identity, matches
from majorant.study.matching import match
from majorant.study.printed_numbers import Printed, PrintedNumbers
from majorant.study.results import UNMATCHED

UNEXPLAINED, NOT_PRINTED = "unexplained", "not in the paper"
WEAK = "a weak agreement, which could have missed almost any difference"
UNKNOWN_ROUNDING = (
    "a weak agreement, which holds only if the printed value has lost no final zeros; "
    "`rounded_to` in about.yaml settles that"
)
ON_THE_SECOND_TRY = "it differed at first, but agrees on fresh replicates"
MEASURES = ["estimate", "mcse", "replicates", "published", "verdict", "note"]
# A table with printed cells has these columns too.
COMPARISONS = ["tolerance", "second_estimate", "second_mcse"]


def is_unexplained(note: str) -> bool:
    """Return whether a note says "unexplained", perhaps before a count of failures."""
    return note.partition("; ")[0] == UNEXPLAINED


def _number(value: float, figures: int = 6) -> str:
    return "" if math.isnan(value) else f"{value:.{figures}g}"


@dataclass(frozen=True)
class Judged:
    """One row of a table. `printed` is None if the paper has no legible value for it.

    `erratum` is a cause that was shown for a difference. `second` is our estimate from fresh
    replicates, if the first one differed; its verdict is then the one that stands.
    """

    keys: dict[str, str]
    ours: Estimate
    is_in_the_paper: bool = False
    printed: Printed | None = None
    their_replicates: int = 0
    erratum: Mapping[str, Any] | None = None
    second: Estimate | None = None

    def _difference_of(self, ours: Estimate) -> float | None:
        theirs = self.printed
        if theirs is None or not ours.comparable:
            return None
        side = "<" if ours.value < theirs.value else ">"
        if theirs.bound == side:
            return 0.0
        return verdicts.standardized_difference(
            ours, theirs.value, self.their_replicates, theirs.unit
        )

    @property
    def difference(self) -> float | None:
        """Return the first estimate's difference in standard errors, or None if not comparable."""
        return self._difference_of(self.ours)

    @property
    def _standing(self) -> Estimate:
        """Return the estimate whose verdict stands: the second, if there is one to compare."""
        return self.second if self.second and self.second.comparable else self.ours

    @property
    def verdict(self) -> str:
        difference = self._difference_of(self._standing)
        return verdicts.NOT_COMPARABLE if difference is None else verdicts.verdict(difference)

    @property
    def tolerance(self) -> float:
        """Return how large a difference an `agrees` could have missed, or NaN for any other."""
        theirs, ours = self.printed, self._standing
        if theirs is None or self.verdict != verdicts.AGREES:
            return math.nan
        found = verdicts.tolerance(ours, self.their_replicates, theirs.unit)
        return found + abs(ours.value - theirs.value) if theirs.bound else found

    @property
    def rests_on_unknown_rounding(self) -> bool:
        """Return whether the cell agrees only if no zero was dropped from the printed value."""
        if self.printed is None or not self.printed.may_be_finer or self.verdict != verdicts.AGREES:
            return False
        return replace(self, printed=replace(self.printed, unit=0)).verdict == verdicts.DIFFERS

    @property
    def is_weak(self) -> bool:
        if self.printed is None:
            return False
        if self.rests_on_unknown_rounding:
            return True
        return verdicts.is_weak(self._standing, self.printed.value, self.tolerance)

    @property
    def note(self) -> str:
        ours, is_decision = self.ours, not math.isnan(self.ours.level)
        if self.verdict == verdicts.NOT_COMPARABLE:
            absent = "the paper has no legible value" if self.is_in_the_paper else NOT_PRINTED
            return ours.note or absent
        of_replicates = ours.note if ours.replicates and not is_decision else ""
        if self.verdict == verdicts.DIFFERS:
            return notes(self.erratum["note"] if self.erratum else UNEXPLAINED, of_replicates)

        if self.erratum and self.erratum.get("even_if_it_agrees"):
            note = notes(self.erratum["note"], of_replicates)
        elif self._standing is self.second:
            note = notes(ON_THE_SECOND_TRY, of_replicates)
        elif is_decision and self.difference:
            note = f"the other decision, but {ours.note} is within Monte Carlo error of the level"
        else:
            note = ours.note
        if self.rests_on_unknown_rounding:
            return notes(note, UNKNOWN_ROUNDING)
        return notes(note, WEAK) if self.is_weak else note

    def row(self, with_comparisons: bool = False) -> dict[str, Any]:
        row = self.keys | {
            "estimate": _number(self.ours.value),
            "mcse": _number(self.ours.mcse),
            "replicates": self.ours.replicates,
            "published": self.printed.text if self.printed else "",
            "verdict": self.verdict,
            "note": self.note,
        }
        if with_comparisons:
            row["tolerance"] = _number(self.tolerance, figures=2)
            row["second_estimate"] = _number(self.second.value) if self.second else ""
            row["second_mcse"] = _number(self.second.mcse) if self.second else ""
        return row


@dataclass(frozen=True)
class JudgedTable:
    """Each printed cell, in the paper's order, and then each other estimate. `notices` names what
    was wrong with the file of printed cells, or had to be assumed of it."""

    cells: list[Judged]
    notices: list[str]

    @property
    def printed(self) -> list[Judged]:
        return [cell for cell in self.cells if cell.is_in_the_paper]

    @property
    def rows(self) -> list[dict[str, Any]]:
        has_printed = bool(self.printed)
        return [cell.row(with_comparisons=has_printed) for cell in self.cells]

    def differing(self, rows: Sequence[Row]) -> list[Row]:
        """Return those of the rows that are simulated, and whose printed cells differ."""
        names = list(self.cells[0].keys)
        wanted = {identity(c.keys, names) for c in self.cells if c.verdict == verdicts.DIFFERS}
        return [
            (keys, own) for keys, own in rows if own.replicates and identity(keys, names) in wanted
        ]

    def with_second_tries(self, rows: Sequence[Row]) -> "JudgedTable":
        names = list(self.cells[0].keys)
        seconds = {identity(keys, names): estimate for keys, estimate in rows}
        cells = [replace(c, second=seconds.get(identity(c.keys, names))) for c in self.cells]
        return JudgedTable(cells, self.notices)


def check_rows(rows: list[Any], whose: str) -> None:
    for row in rows:
        is_pair = isinstance(row, tuple) and len(row) == 2
        if not is_pair or type(row[1]) is not Estimate:
            raise ValueError(f"{whose} must yield a dict of keys and an Estimate, not {row!r:.80}")


def _check_keys(rows: Sequence[Row]) -> None:
    first_keys, _ = rows[0]
    names = list(first_keys)
    for keys, _ in rows:
        if set(keys) != set(names):
            raise ValueError(f"it yields the keys {list(keys)}, but its first row has {names}")
    if taken := [name for name in names if name in MEASURES]:
        raise ValueError(f"its key {taken[0]!r} is the name of a column that every table has")
    if len({identity(keys, names) for keys, _ in rows}) < len(rows):
        raise ValueError("it has two estimates for one cell")


def _paper_replicates(design: Mapping[str, Any], keys: Mapping[str, str]) -> int:
    """Return the paper's replicates behind a printed cell, or 0 if its value is exact."""
    counts = design.get("paper_replicates", 0)
    if isinstance(counts, dict):
        return next((count for key, count in counts.items() if key in keys.values()), 0)
    return counts


def judge(study: Folder, table: str, rows: Sequence[Row], scales: Scales) -> JudgedTable:
    """Return a table's printed cells beside our estimates, and then our other estimates."""
    design, entries = study.about["tables"][table], study.published(table)
    if rows:
        _check_keys(rows)
    elif not entries:
        raise ValueError("it yields no rows")
    matched = match(entries, [keys for keys, _ in rows], scales)
    names = matched.names
    if entries and (taken := [name for name in names if name in COMPARISONS]):
        raise ValueError(f"its key {taken[0]!r} is the name of a column of every printed table")
    estimates = {identity(keys, names): estimate for keys, estimate in rows}
    ours = [estimates.get(identity(entry.keys, names)) for entry in matched.entries]
    rates = {place for place, estimate in enumerate(ours) if estimate and estimate.is_rate}
    numbers = PrintedNumbers(matched.entries, rates, design)
    errata = [*study.errata(table), *study.errata(design.get("rereads", ""))]

    cells = []
    for place, (entry, estimate) in enumerate(zip(matched.entries, ours)):
        if estimate is None:
            if "rereads" in design:
                continue
            if identity(entry.keys, names) in matched.unmatched:
                estimate = missing(UNMATCHED)
            elif not rows and "data" in design:
                estimate = missing(how_to_get(design["data"]))
            else:
                estimate = missing("outside this run's grid")
        cells.append(
            Judged(
                entry.keys,
                estimate,
                is_in_the_paper=True,
                printed=numbers.at(place),
                their_replicates=_paper_replicates(design, entry.keys),
                erratum=next((each for each in errata if matches(entry.keys, each["where"])), None),
            )
        )
    in_the_paper = {identity(cell.keys, names) for cell in cells}
    for keys, estimate in rows:
        if identity(keys, names) not in in_the_paper:
            cells.append(Judged({name: str(keys[name]) for name in names}, estimate))

    file = study.published_file(table)
    if file is None or "rereads" in design:
        return JudgedTable(cells, [])
    notices = dict.fromkeys([*matched.notices, *numbers.notices])
    return JudgedTable(cells, [f"{shown_path(file)}, {notice}" for notice in notices])
