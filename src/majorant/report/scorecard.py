"""Counting verdicts."""

from collections import Counter
from collections.abc import Iterable

from majorant.montecarlo.verdicts import AGREES, DIFFERS, NOT_COMPARABLE
from majorant.report.stored import StoredStudy, StoredTable
from majorant.study.judging import UNEXPLAINED


def tally(tables: Iterable[StoredTable]) -> dict[str, int]:
    """The unexplained cells are among those that differ."""
    rows = [row for table in tables for row in table.scored]
    verdicts = Counter(row["verdict"] for row in rows)
    return {
        "cells": len(rows),
        "agrees": verdicts[AGREES],
        "differs": verdicts[DIFFERS],
        "unexplained": sum(row["note"] == UNEXPLAINED for row in rows),
        "not_comparable": verdicts[NOT_COMPARABLE],
    }


def scorecard_csv(studies: Iterable[StoredStudy]) -> str:
    lines = [["study", "table", *tally([])]]
    for study in studies:
        scored = (table for table in study.tables if table.scored)
        lines += [[study.name, t.name, *map(str, tally([t]).values())] for t in scored]
    return "".join(",".join(line) + "\n" for line in lines)
