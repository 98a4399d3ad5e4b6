"""Trying a cell that differs, or a claim that fails, again on fresh replicates.

The rule is fixed, and the same for every study. There is one second try. It has as many replicates
as the first, with the numbers that follow those, in each cell on which the doubtful result rests.
"""

import json

from majorant.common.files import write_text
from majorant.montecarlo.leaks import sound_rows
from majorant.montecarlo.refining import rows_resting_on
from majorant.montecarlo.replicates import Series
from majorant.montecarlo.retrying import fresh_range
from majorant.pipeline.jobs import summarising, weighing
from majorant.pipeline.products import Added, Claims, FirstTry, Table, publish_added


def _behind_differing_cells(table: Table) -> dict[Series, int]:
    """Each series on which a differing cell rests, with the replicates that it has used."""
    inputs = summarising.first_inputs(table)
    make, counts = summarising.maker(table, inputs), summarising.counts_of(inputs)
    rows = sound_rows(make)
    differing = {str(keys) for keys, _ in summarising.beside_printed(table, rows).differing(rows)}
    if not differing:
        return {}
    resting = rows_resting_on(list(counts), make, list(counts))
    return {series: count for series, count in counts.items() if resting[series] & differing}


def _behind_failing_claims(claims: Claims) -> dict[Series, int]:
    """Every series of the tables that a failing claim reads, with the most that any table used."""
    read = {name for each in weighing.first_tries(claims).values() for name in each.doubted}
    if not read:
        return {}
    used: dict[Series, int] = {}
    doubted: set[Series] = set()
    for name, step in claims.sources.items():
        for series, count in summarising.counts_of(summarising.first_inputs(step)).items():
            used[series] = max(count, used.get(series, 0))
            if name in read:
                doubted.add(series)
    return {series: count for series, count in used.items() if series in doubted}


def first_try(step: FirstTry) -> None:
    if isinstance(step.of, Table):
        used = _behind_differing_cells(step.of)
    else:
        used = _behind_failing_claims(step.of)
    fresh: Added = {}
    for series, count in used.items():
        ranges = fresh.setdefault(series.experiment, {}).setdefault(series.method, {})
        ranges[series.cell] = fresh_range(count)
    publish_added(step.of.simulated, fresh)
    write_text(step.outputs[0], json.dumps(fresh))
