"""Setting a table's estimates beside its printed cells."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from majorant.datasets.sources import how_to_get
from majorant.montecarlo import verdicts
from majorant.montecarlo.estimates import Estimate, missing
from majorant.study.folder import Folder

UNEXPLAINED, NOT_PRINTED = "unexplained", "not in the paper"
MEASURES = ["estimate", "mcse", "replicates", "published", "verdict", "note"]
DIFFERENCE, PRINTED = "standardized difference", "is printed"


def _identity(keys: Mapping[str, Any], names: list[str]) -> tuple[Any, ...]:
    """Keys are equal if they are the same number or the same text."""

    def normal(value: Any) -> Any:
        try:
            return float(value)
        except (ValueError, TypeError):
            return str(value)

    return tuple(normal(keys[name]) for name in names)


def _number(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.6g}"


def _erratum(study: Folder, table: str, keys: Mapping[str, str]) -> dict[str, Any]:
    for entry in study.errata(table):
        where = {k: v if isinstance(v, list) else [v] for k, v in entry["where"].items()}
        if all(keys.get(k) in values for k, values in where.items()):
            return entry
    return {"note": UNEXPLAINED}


def _row(
    study: Folder, table: str, keys: dict[str, str], ours: Estimate, printed: str | None
) -> dict:
    """`printed` is None for a cell that the paper lacks, and empty for one that cannot be read."""
    verdict, note, difference = verdicts.NOT_COMPARABLE, ours.note, None
    if printed and ours.comparable:
        design = study.about["tables"][table]
        replicates = design.get("paper_replicates", 0)
        if isinstance(replicates, dict):
            replicates = next(count for key, count in replicates.items() if key in keys.values())
        unit = design.get("rounded_to") or verdicts.last_place(printed)
        difference = verdicts.standardized_difference(ours, float(printed), replicates, unit)
        verdict = verdicts.verdict(difference)
        erratum = _erratum(study, table, keys)
        if verdict == verdicts.DIFFERS or "even_if_it_agrees" in erratum:
            note = erratum["note"]
        elif not math.isnan(ours.level) and difference:
            note = f"the other decision, but {note} is within Monte Carlo error of the level"
    elif not note:
        note = NOT_PRINTED if printed is None else "the paper has no legible value"
    measures = (
        _number(ours.value),
        _number(ours.mcse),
        ours.replicates,
        printed or "",
        verdict,
        note,
    )
    return (
        keys
        | dict(zip(MEASURES, measures))
        | {DIFFERENCE: difference, PRINTED: printed is not None}
    )


def _key_names(computed: list[Any], published: list[dict[str, str]]) -> list[str]:
    if not computed and not published:
        raise ValueError("it yields no rows")
    for row in computed:
        if not isinstance(row, tuple) or [type(part) for part in row[1:]] != [Estimate]:
            raise ValueError(f"it must yield a dict of keys and an Estimate, not {row!r:.80}")
    names = [
        name for name in (published[0] if published else computed[0][0]) if name != "published"
    ]
    for keys, _ in computed:
        if set(keys) != set(names):
            others = "its printed cells have" if published else "its first row has"
            raise ValueError(f"it yields the keys {list(keys)}, but {others} {names}")
    if taken := [name for name in names if name in MEASURES]:
        raise ValueError(f"its key {taken[0]!r} is the name of a column that every table has")
    return names


def judge(
    study: Folder, table: str, rows: Iterable[tuple[Mapping[str, Any], Estimate]]
) -> list[dict[str, Any]]:
    """A row for each printed cell, in the paper's order, and then one for each other estimate.

    Beside its keys and MEASURES, a row has its DIFFERENCE, and whether it is PRINTED.
    """
    computed, published = list(rows), study.published(table)
    names = _key_names(computed, published)
    estimates = {_identity(keys, names): (keys, estimate) for keys, estimate in computed}
    if len(estimates) < len(computed):
        raise ValueError("it has two estimates for one cell")

    design = study.about["tables"][table]
    why_absent = "outside this run's grid"
    if not computed and "data" in design:
        why_absent = how_to_get(design["data"])
    if "rereads" in design:
        published = [keys for keys in published if _identity(keys, names) in estimates]
    judged = []
    for keys in published:
        printed = keys.pop("published")
        _, ours = estimates.pop(_identity(keys, names), (keys, missing(why_absent)))
        judged.append(_row(study, table, keys, ours, printed))
    for extra, ours in estimates.values():
        judged.append(_row(study, table, {name: str(extra[name]) for name in names}, ours, None))
    return judged
