"""Setting a table's estimates beside its printed cells."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from majorant.datasets.sources import how_to_get
from majorant.montecarlo import verdicts
from majorant.montecarlo.estimates import Estimate, missing, notes
from majorant.study.folder import Folder

UNEXPLAINED, NOT_PRINTED = "unexplained", "not in the paper"
MEASURES = ["estimate", "mcse", "replicates", "published", "verdict", "note"]


def is_unexplained(note: str) -> bool:
    """A count of failed replicates may follow the word."""
    return note.partition("; ")[0] == UNEXPLAINED


def _normal(value: Any) -> Any:
    """Keys are equal if they are the same number or the same text."""
    try:
        return float(value) if not math.isnan(float(value)) else str(value)
    except (ValueError, TypeError):
        return str(value)


def matches(keys: Mapping[str, Any], where: Mapping[str, Any]) -> bool:
    """`where` gives each of some keys a value, or a list of values."""
    return all(
        _normal(keys.get(name)) in map(_normal, values if isinstance(values, list) else [values])
        for name, values in where.items()
    )


def _number(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.6g}"


@dataclass
class Judged:
    """`printed` is None for a cell that the paper lacks, and empty for one that cannot be read.
    `difference` is standardized, and None unless the cell is comparable."""

    keys: dict[str, str]
    ours: Estimate
    printed: str | None
    difference: float | None = None
    note: str = ""

    @property
    def verdict(self) -> str:
        is_comparable = self.difference is not None
        return verdicts.verdict(self.difference or 0) if is_comparable else verdicts.NOT_COMPARABLE

    @property
    def row(self) -> dict[str, Any]:
        ours = _number(self.ours.value), _number(self.ours.mcse), self.ours.replicates
        return self.keys | dict(zip(MEASURES, [*ours, self.printed or "", self.verdict, self.note]))


def _paper_replicates(design: Mapping[str, Any], keys: Mapping[str, str]) -> int:
    counts = design.get("paper_replicates", 0)
    if isinstance(counts, dict):
        return next((count for key, count in counts.items() if key in keys.values()), 0)
    return counts


def _judged(
    study: Folder, table: str, keys: dict[str, str], ours: Estimate, printed: str | None
) -> Judged:
    if not (printed and ours.comparable):
        absent = NOT_PRINTED if printed is None else "the paper has no legible value"
        return Judged(keys, ours, printed, None, ours.note or absent)
    design = study.about["tables"][table]
    unit = design.get("rounded_to") or verdicts.last_place(printed)
    theirs = float(printed), _paper_replicates(design, keys), unit
    cell = Judged(keys, ours, printed, verdicts.standardized_difference(ours, *theirs), ours.note)
    errata = [*study.errata(table), *study.errata(design.get("rereads", ""))]
    erratum = next((e for e in errata if matches(keys, e["where"])), {"note": UNEXPLAINED})
    is_number = math.isnan(ours.level)
    if cell.verdict == verdicts.DIFFERS or "even_if_it_agrees" in erratum:
        cell.note = notes(erratum["note"], ours.note if ours.replicates and is_number else "")
    elif not is_number and cell.difference:
        cell.note = f"the other decision, but {ours.note} is within Monte Carlo error of the level"
    return cell


def check_rows(rows: list[Any], whose: str) -> None:
    for row in rows:
        if not isinstance(row, tuple) or [type(part) for part in row[1:]] != [Estimate]:
            raise ValueError(f"{whose} must yield a dict of keys and an Estimate, not {row!r:.80}")


def _key_names(computed: list[Any], published: list[dict[str, str]]) -> list[str]:
    if not computed and not published:
        raise ValueError("it yields no rows")
    names = [name for name in (published or computed[0])[0] if name != "published"]
    for keys, _ in computed:
        if set(keys) != set(names):
            others = "its printed cells have" if published else "its first row has"
            raise ValueError(f"it yields the keys {list(keys)}, but {others} {names}")
    if taken := [name for name in names if name in MEASURES]:
        raise ValueError(f"its key {taken[0]!r} is the name of a column that every table has")
    return names


def judge(
    study: Folder, table: str, rows: Iterable[tuple[Mapping[str, Any], Estimate]]
) -> list[Judged]:
    """Each printed cell, in the paper's order, and then each other estimate."""
    computed, published = list(rows), study.published(table)
    names, design = _key_names(computed, published), study.about["tables"][table]

    def identity(keys: Mapping[str, Any]) -> tuple[Any, ...]:
        return tuple(_normal(keys[name]) for name in names)

    estimates = {identity(keys): (keys, estimate) for keys, estimate in computed}
    if len(estimates) < len(computed):
        raise ValueError("it has two estimates for one cell")
    lacks_data = not computed and "data" in design
    absent = missing(how_to_get(design["data"]) if lacks_data else "outside this run's grid")
    if "rereads" in design:
        published = [keys for keys in published if identity(keys) in estimates]
    judged = []
    for keys in published:
        printed = keys.pop("published")
        _, ours = estimates.pop(identity(keys), (keys, absent))
        judged.append(_judged(study, table, keys, ours, printed))
    for extra, ours in estimates.values():
        judged.append(_judged(study, table, {name: str(extra[name]) for name in names}, ours, None))
    return judged
