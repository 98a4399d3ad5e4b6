"""The jobs that turn shards and data into a table or a summary."""

import json
import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from majorant.common.files import write_text
from majorant.montecarlo.estimates import Estimate
from majorant.montecarlo.failures import place_of
from majorant.montecarlo.leaks import MakeRows, Row, sound_frame, sound_rows
from majorant.montecarlo.performance import as_rows
from majorant.montecarlo.read_back import note_current
from majorant.montecarlo.refining import Target, further_counts
from majorant.montecarlo.replicates import Holdings, Series, View
from majorant.montecarlo.retrying import FreshHoldings
from majorant.montecarlo.store import Cover
from majorant.montecarlo.verdicts import AGREES
from majorant.montecarlo.wholes import judge_whole
from majorant.pipeline.extra_plans import Added, added_plans, save_added, with_added
from majorant.pipeline.products import Round, Summary, Table
from majorant.pipeline.steps import Plans, covers_of
from majorant.provenance.observing import unobserved
from majorant.report.latex import latex_table
from majorant.report.layout import FORMAT
from majorant.study.inputs import Inputs
from majorant.study.judging import Judged, JudgedTable, check_rows, is_unexplained, judge
from majorant.study.readings import readings_of


def inputs_of(step: Summary, covers: dict[str, list[Cover]]) -> Inputs:
    holdings = {experiment: Holdings(own) for experiment, own in covers.items()}
    data_dir = step.run.config["data_dir"]
    return Inputs(step.files, step.study.name, holdings=holdings, data_dir=data_dir, **step.sources)


def first_inputs(step: Summary) -> Inputs:
    with unobserved():
        return inputs_of(step, covers_of(step.first_plans()))


def second_inputs(step: Summary, first_plans: Plans, fresh: Added) -> Inputs:
    """Return inputs with the fresh replicates in place of the first, where there are any."""
    extra = added_plans(step.experiments, fresh)
    covers = covers_of({each: own + extra.get(each, []) for each, own in first_plans.items()})
    starts = {
        Series(experiment, method, cell): start
        for experiment, methods in fresh.items()
        for method, ranges in methods.items()
        for cell, (start, _) in ranges.items()
    }
    holdings = {experiment: FreshHoldings(own, starts) for experiment, own in covers.items()}
    return replace(inputs_of(step, {}), holdings=holdings, is_second_try=True)


def _current_inputs(step: Summary) -> Inputs:
    """Return the first try's inputs, and note their shards for `read_replicates`."""
    with unobserved():
        covers = covers_of(step.first_plans())
    inputs = inputs_of(step, covers)
    for own in covers.values():
        note_current(own)
    return inputs


def as_csv(frame: pd.DataFrame) -> str:
    return frame.to_csv(index=False, lineterminator="\n", float_format="%.8g")


def write_json(path: Path, content: dict[str, Any]) -> None:
    write_text(path, json.dumps({"format": FORMAT} | content, ensure_ascii=False) + "\n")


def _with_copied_keys(row: Any) -> Any:
    """Return a row with a copy of its keys, since a function may reuse their dict."""
    has_keys = isinstance(row, tuple) and row and isinstance(row[0], dict)
    return (dict(row[0]), *row[1:]) if has_keys else row


def maker(step: Summary, inputs: Inputs) -> MakeRows:
    """Return a function that makes the table's rows under any view of the replicates."""
    function = step.study.function(step.KIND, step.name)

    def make(view: View) -> list[Row]:
        estimates = function(replace(inputs, view=view))
        try:
            if isinstance(estimates, pd.DataFrame):
                return as_rows(estimates)
        except ValueError as error:
            raise ValueError(f"{place_of(function)}: {error}") from None
        rows = (
            [_with_copied_keys(row) for row in estimates] if isinstance(estimates, Iterable) else []
        )
        check_rows(rows, place_of(function))
        return rows

    return make


def counts_of(inputs: Inputs) -> dict[Series, int]:
    """Return the number of replicates in each series."""
    return {
        holdings.series(method, cell): holdings.count(method, cell)
        for holdings in inputs.holdings.values()
        for method in holdings.methods
        for cell in holdings.cells
    }


def beside_printed(step: Table, rows: list[Row]) -> JudgedTable:
    """Return the rows, each judged against its printed cell."""
    try:
        with unobserved():  # The step's recipe has the printed cells.
            return judge(step.study, step.name, rows, step.scales)
    except ValueError as error:
        raise ValueError(
            f"{place_of(step.study.function(step.KIND, step.name))}: {error}"
        ) from None


def _first_rows(step: Table, inputs: Inputs) -> list[Row]:
    rows = sound_rows(maker(step, inputs))
    return Target(**step.target).noted(rows, counts_of(inputs)) if step.target else rows


def judged(step: Table, inputs: Inputs, added: list[Added], fresh: Added) -> JudgedTable:
    """Return the table, with a second estimate for each simulated cell that differs at first.

    `added` has the replicates of the rounds that met its `mcse`, which `inputs` includes.
    """
    rows = _first_rows(step, inputs)
    table = beside_printed(step, rows)
    differing = {str(keys): estimate for keys, estimate in table.differing(rows)}
    if not differing or "rereads" in step.study.about["tables"][step.name]:
        return table
    with unobserved():
        inputs = second_inputs(step, with_added(step.experiments, added), fresh)
    # Without fresh replicates, an estimate that is the same as before has not been tried again.
    seconds = [
        (keys, estimate)
        for keys, estimate in sound_rows(maker(step, inputs))
        if str(keys) in differing and (fresh or estimate.value != differing[str(keys)].value)
    ]
    return table.with_second_tries(seconds)


def refine(step: Round) -> None:
    """Do a round: write down which replicates the table needs next."""
    inputs = _current_inputs(step)
    make, counts = maker(step, inputs), counts_of(inputs)
    added: Added = {}
    wanted = further_counts(sound_rows(make), make, counts, Target(**step.target))
    for series, count in wanted.items():
        ranges = added.setdefault(series.experiment, {}).setdefault(series.method, {})
        ranges[series.cell] = [counts[series], count]
    save_added(step.experiments, added)
    write_text(step.main_output, json.dumps(added))


def _under_every_rule(step: Table, inputs: Inputs) -> Iterable[dict[str, Any]]:
    """Yield each printed cell that depends on a reading, under each of its rules.

    Each rule is shown on the first replicates alone, so that all are treated alike.
    """
    for reading in readings_of({"readings": step.readings}):
        for rule in reading.rules:
            rows = _first_rows(step, replace(inputs, rules={**inputs.rules, reading.name: rule}))
            for cell in beside_printed(step, rows).cells:
                if cell.printed and reading.covers(step.name, cell.keys):
                    row = {key: value for key, value in cell.row().items() if key != "note"}
                    z = "" if cell.difference is None else f"{cell.difference:.2f}"
                    looked_at = reading.took_part(step.name, cell.keys)
                    yield {
                        "reading": reading.name,
                        "rule": rule,
                        **row,
                        "difference": z,
                        "chosen_on": looked_at,
                        "erratum": cell.erratum is not None,
                    }


def _in_the_whole(cells: list[Judged]) -> Iterable[tuple[Estimate, float]]:
    """Yield the estimates and differences by which a table is judged as a whole.

    A bound, or a cell that differs for a known cause, says nothing of the rest of its table.
    """
    for cell in cells:
        if cell.difference is None or cell.printed is None or cell.printed.bound:
            continue
        if cell.verdict == AGREES or is_unexplained(cell.note):
            yield cell.ours, cell.difference


def _details(step: Table, table: JudgedTable, added: list[Added], fresh: Added) -> dict[str, Any]:
    """Return the content of a table's JSON file. Its lists hold places among the printed cells."""
    readings = [each for each in readings_of({"readings": step.readings}) if each.is_inferred]
    differences, inferred, decisions, weak = [], [], [], []
    for place, cell in enumerate(table.printed):
        differences.append(None if cell.difference is None else round(cell.difference, 2))
        if any(reading.covers(step.name, cell.keys) for reading in readings):
            inferred.append(place)
        if not math.isnan(cell.ours.level):
            decisions.append(place)
        if cell.is_weak:
            weak.append(place)
    details: dict[str, Any] = {
        "standardized_differences": differences,
        "inferred": inferred,
        "decisions": decisions,
        "weak": weak,
        "whole": judge_whole(list(_in_the_whole(table.printed))),
        "notices": table.notices,
        "fresh": fresh,
    }
    if step.target:
        details["added"] = added
        target = step.target["mcse"]
        details["above_target"] = sum(bool(cell.ours.mcse > target) for cell in table.cells)
    return details


def tabulate(step: Table) -> None:
    inputs = _current_inputs(step)
    with unobserved():
        added = step.added()
        fresh = step.fresh()
    table = judged(step, inputs, added, fresh)
    rows = table.rows

    csv_file, tex_file, details_file, *readings_files = step.outputs
    write_text(csv_file, as_csv(pd.DataFrame(rows)))
    counted = [row | {"failures": cell.ours.failures} for row, cell in zip(rows, table.cells)]
    write_text(tex_file, latex_table(counted, step.study, step.name))
    write_json(details_file, _details(step, table, added, fresh))
    for path in readings_files:
        tried = pd.DataFrame(_under_every_rule(step, inputs))
        if tried.empty:
            raise ValueError(f"a reading in about.yaml covers no printed cell of {step.name}")
        write_text(path, as_csv(tried))


def summary_frame(step: Summary, inputs: Inputs) -> pd.DataFrame:
    function = step.study.function(step.KIND, step.name)

    def make(view: View) -> pd.DataFrame:
        frame = function(replace(inputs, view=view))
        if not isinstance(frame, pd.DataFrame):
            raise ValueError(f"{place_of(function)} must return a DataFrame, not {frame!r:.60}")
        return frame

    return sound_frame(make)


def summarise(step: Summary) -> None:
    write_text(step.main_output, as_csv(summary_frame(step, _current_inputs(step))))
