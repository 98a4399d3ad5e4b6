"""Counting verdicts, and the CSV files that sum up a run."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, fields
from typing import Any

from majorant.montecarlo.verdicts import AGREES, DIFFERS, NOT_COMPARABLE
from majorant.report.readings import trials
from majorant.report.stored import StoredClaim, StoredStudy, StoredTable
from majorant.study.judging import is_unexplained


def tally(tables: Iterable[StoredTable]) -> dict[str, int]:
    """Return the scorecard's counts of the printed cells of some tables.

    The cells that agree are `as_printed`, `inferred` or `weak`, and those that differ are
    `explained` or `unexplained`. `decisions` counts the comparable cells that say only whether a
    test rejected, and `second_try` those that agree only on fresh replicates.
    """
    counts: Counter[str] = Counter()
    for table in tables:
        for place, row in enumerate(table.scored):
            counts.update(["cells", row["verdict"].replace(" ", "_")])
            if row["verdict"] == DIFFERS:
                counts["unexplained" if is_unexplained(row["note"]) else "explained"] += 1
            elif place in table.weak:
                counts["weak"] += 1
            elif row["verdict"] == AGREES:
                counts["inferred" if place in table.inferred else "as_printed"] += 1
            if place in table.decisions:
                counts["decisions"] += 1
            if row["verdict"] == AGREES and row.get("second_estimate"):
                counts["second_try"] += 1
    names = ["cells", AGREES, DIFFERS, "unexplained", NOT_COMPARABLE.replace(" ", "_"), "inferred"]
    names += ["as_printed", "explained", "decisions", "weak", "second_try"]
    return {name: counts[name] for name in names}


def _csv(names: list[str], rows: Iterable[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, names, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def scorecard_csv(studies: Iterable[StoredStudy]) -> str:
    rows = [
        {"study": study.name, "table": table.name, **tally([table])}
        | {"as_a_whole": table.whole["verdict"] if table.whole else ""}
        for study in studies
        for table in study.tables
        if table.scored
    ]
    # The columns of earlier releases keep their places.
    *earlier, weak, second_try = tally([])
    return _csv(["study", "table", *earlier, "as_a_whole", weak, second_try], rows)


def claims_csv(studies: Iterable[StoredStudy]) -> str:
    rows = [{"study": study.name} | asdict(claim) for study in studies for claim in study.claims]
    return _csv(["study", *(field.name for field in fields(StoredClaim))], rows)


def _rules_of(study: StoredStudy) -> Iterator[dict[str, Any]]:
    for trial in trials(study):
        for rule, fits in trial.fits.items():
            if fits.overall is None:
                continue
            yield {
                "study": study.name,
                "reading": trial.reading.name,
                "rule": rule,
                "adopted": rule == trial.reading.adopted,
                "seed": trial.seed,
                "seed_took_part": trial.seed_took_part,
                "replicates": fits.overall.replicates,
                "cells": fits.overall.cells,
                "agree": fits.overall.agree,
                "misfit": f"{fits.overall.misfit:.2f}",
                "fits": fits.overall.is_good,
                "other_cells": fits.took_no_part.cells if fits.took_no_part else 0,
                "other_cells_agree": fits.took_no_part.agree if fits.took_no_part else 0,
            }


def readings_csv(studies: Iterable[StoredStudy]) -> str:
    """Return how each rule fits. The `other_cells` are those that took no part in the choice."""
    names = ["study", "reading", "rule", "adopted", "seed", "seed_took_part", "replicates"]
    names += ["cells", "agree", "misfit", "fits", "other_cells", "other_cells_agree"]
    return _csv(names, (row for study in studies for row in _rules_of(study)))
