"""Trying a cell that differs, or a claim that fails, again on fresh replicates.

The rule is fixed, and the same for every study. There is one second try. It has as many replicates
as the first, with the numbers that follow those, in each cell on which the doubtful result rests.
"""

import json
from collections import defaultdict

import numpy as np
import pandas as pd

from majorant.common.files import write_text
from majorant.montecarlo.cells import Cell
from majorant.montecarlo.leaks import MakeRows, Row, changed_rows, sound_rows
from majorant.montecarlo.refining import rows_resting_on
from majorant.montecarlo.replicates import Series, View
from majorant.montecarlo.retrying import fresh_range
from majorant.pipeline.extra_plans import Added, save_added
from majorant.pipeline.jobs import summarising, weighing
from majorant.pipeline.products import Claims, FirstTry, Summary, Table
from majorant.study.keys import matches


def _could_give(series: Series, keys: Cell) -> bool:
    """Return whether a series' cell agrees with a row in all the keys that they share."""
    shared = {name: value for name, value in json.loads(series.cell).items() if name in keys}
    return matches(keys, shared)


def _behind(doubted: list[Row], make: MakeRows, counts: dict[Series, int]) -> set[Series]:
    """Return the series on which some of these rows rest, and perhaps a few more.

    A row rests on a series if it changes when that is halved. Each trial makes the whole table, so
    the series that have the rows' own keys are tried first, all of an experiment's at once.
    """
    if not doubted:
        return set()
    wanted = {str(keys) for keys, _ in doubted}
    usual = [(keys, own) for keys, own in make(View()) if str(keys) in wanted]

    def any_row_rests_on(some: set[Series]) -> bool:
        return bool(some and changed_rows(usual, make, View(halved=frozenset(some))))

    likely = {each for each in counts if any(_could_give(each, keys) for keys, _ in doubted)}
    if any_row_rests_on(counts.keys() - likely):
        resting = rows_resting_on(list(counts), make, list(counts))
        return {series for series in counts if resting[series] & wanted}
    by_experiment = defaultdict(set)
    for series in likely:
        by_experiment[series.experiment, series.method].add(series)
    return {series for some in by_experiment.values() if any_row_rests_on(some) for series in some}


def _behind_differing_cells(table: Table) -> dict[Series, int]:
    """Return each series on which a differing cell rests, with the replicates that it has used."""
    inputs = summarising.first_inputs(table)
    make, counts = summarising.maker(table, inputs), summarising.counts_of(inputs)
    rows = sound_rows(make)
    doubted = _behind(summarising.beside_printed(table, rows).differing(rows), make, counts)
    return {series: count for series, count in counts.items() if series in doubted}


def _behind_stored_rows(source: Summary, stored: pd.DataFrame) -> set[Series]:
    """Return the series on which some rows of a stored table may rest.

    Stored keys have lost their types, so the rows are found by their estimates. One too many only
    costs time.
    """
    inputs = summarising.first_inputs(source)
    counts = summarising.counts_of(inputs)
    if not isinstance(source, Table):
        return set(counts)
    make = summarising.maker(source, inputs)
    rows, estimates = sound_rows(make), stored["estimate"].to_numpy(float)
    doubted = [
        (keys, own)
        for keys, own in rows
        if np.isclose(own.value, estimates, atol=0, equal_nan=True).any()
    ]
    return set(counts) if len(doubted) == len(rows) else _behind(doubted, make, counts)


def _behind_failing_claims(claims: Claims) -> dict[Series, int]:
    """Return each series on which a failure may rest, with the most replicates that were used."""
    doubted: set[Series] = set()
    for first in weighing.first_tries(claims).values():
        for name, stored in first.doubted.items():
            doubted |= _behind_stored_rows(claims.sources[name], stored)
    if not doubted:
        return {}
    used: dict[Series, int] = {}
    for source in claims.sources.values():
        for series, count in summarising.counts_of(summarising.first_inputs(source)).items():
            if series in doubted:
                used[series] = max(count, used.get(series, 0))
    return used


def first_try(step: FirstTry) -> None:
    if isinstance(step.of, Table):
        used = _behind_differing_cells(step.of)
    else:
        used = _behind_failing_claims(step.of)
    fresh: Added = {}
    for series, count in used.items():
        ranges = fresh.setdefault(series.experiment, {}).setdefault(series.method, {})
        ranges[series.cell] = fresh_range(count)
    save_added(step.of.simulated, fresh)
    write_text(step.main_output, json.dumps(fresh))
