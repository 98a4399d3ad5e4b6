"""Counting verdicts, and the two CSV files that sum up a run."""

import csv
import io
from collections import Counter
from collections.abc import Iterable
from typing import Any

from majorant.montecarlo.verdicts import AGREES, DIFFERS, NOT_COMPARABLE
from majorant.report.stored import StoredStudy, StoredTable
from majorant.study.judging import is_unexplained


def tally(tables: Iterable[StoredTable]) -> dict[str, int]:
    """The cells that agree are `as_printed` or `inferred`, and those that differ are `explained` or
    `unexplained`. `decisions` counts the comparable cells that say only whether a test rejected."""
    cells = [(table, i, row) for table in tables for i, row in enumerate(table.scored)]
    verdicts = Counter(row["verdict"] for _, _, row in cells)
    inferred = sum(i in table.inferred and row["verdict"] == AGREES for table, i, row in cells)
    unexplained = sum(is_unexplained(row["note"]) for _, _, row in cells)
    return {
        "cells": len(cells),
        "agrees": verdicts[AGREES],
        "differs": verdicts[DIFFERS],
        "unexplained": unexplained,
        "not_comparable": verdicts[NOT_COMPARABLE],
        "inferred": inferred,
        "as_printed": verdicts[AGREES] - inferred,
        "explained": verdicts[DIFFERS] - unexplained,
        "decisions": sum(i in table.decisions for table, i, _ in cells),
    }


def _csv(lines: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(lines)
    return text.getvalue()


def scorecard_csv(studies: Iterable[StoredStudy]) -> str:
    lines = [
        [study.name, table.name, *tally([table]).values(), (table.whole or {}).get("verdict", "")]
        for study in studies
        for table in study.tables
        if table.scored
    ]
    return _csv([["study", "table", *tally([]), "as_a_whole"], *lines])


def claims_csv(studies: Iterable[StoredStudy]) -> str:
    columns = ["claim", "evidence", "verdict", "criterion"]
    lines = [[study.name, *map(each.get, columns)] for study in studies for each in study.claims]
    return _csv([["study", *columns], *lines])
