"""The jobs that turn shards and data into a table or a summary, and that weigh the claims."""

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
from majorant.montecarlo.frames import note_current
from majorant.montecarlo.leaks import MakeRows, Row, sound_frame, sound_rows
from majorant.montecarlo.performance import as_rows
from majorant.montecarlo.refining import Target, further_counts
from majorant.montecarlo.replicates import Holdings, Series, View
from majorant.montecarlo.store import Cover
from majorant.montecarlo.verdicts import AGREES
from majorant.montecarlo.wholes import judge_whole
from majorant.pipeline.products import Added, Claims, Round, Summary, Table, with_added
from majorant.provenance.observing import unobserved
from majorant.report.latex import latex_table
from majorant.report.layout import FORMAT
from majorant.study.claims import NOT_TESTED, Finding
from majorant.study.inputs import Inputs
from majorant.study.judging import Judged, check_rows, is_unexplained, judge
from majorant.study.readings import readings_of
from majorant.study.results import Results


def inputs_of(step: Summary, covers: dict[str, list[Cover]]) -> Inputs:
    holdings = {experiment: Holdings(own) for experiment, own in covers.items()}
    data_dir = step.run.config["data_dir"]
    return Inputs(step.files, step.study.name, holdings=holdings, data_dir=data_dir, **step.sources)


def _current_inputs(step: Summary) -> Inputs:
    with unobserved():
        covers = step.covers()
    inputs = inputs_of(step, covers)
    for own in covers.values():
        note_current(own)
    return inputs


def _write_csv(path: Path, frame: pd.DataFrame) -> None:
    write_text(path, frame.to_csv(index=False, lineterminator="\n", float_format="%.8g"))


def _write_json(path: Path, content: dict[str, Any]) -> None:
    write_text(path, json.dumps({"format": FORMAT} | content, ensure_ascii=False) + "\n")


def _kept(row: Any) -> Any:
    """A function may use the same dict again for its next row's keys."""
    has_keys = isinstance(row, tuple) and row and isinstance(row[0], dict)
    return (dict(row[0]), *row[1:]) if has_keys else row


def _maker(step: Summary, inputs: Inputs) -> MakeRows:
    function = step.study.function(step.KIND, step.name)

    def make(view: View) -> list[Row]:
        estimates = function(replace(inputs, view=view))
        try:
            if isinstance(estimates, pd.DataFrame):
                return as_rows(estimates)
        except ValueError as error:
            raise ValueError(f"{place_of(function)}: {error}") from None
        rows = [_kept(row) for row in estimates] if isinstance(estimates, Iterable) else []
        check_rows(rows, place_of(function))
        return rows

    return make


def _counts(inputs: Inputs) -> dict[Series, int]:
    return {
        holdings.series(method, cell): holdings.count(method, cell)
        for holdings in inputs.holdings.values()
        for method in holdings.methods
        for cell in holdings.cells
    }


def judged(step: Table, inputs: Inputs) -> list[Judged]:
    rows = sound_rows(_maker(step, inputs))
    if step.target:
        rows = Target(**step.target).noted(rows, _counts(inputs))
    try:
        with unobserved():  # The step's recipe has the printed cells.
            return judge(step.study, step.name, rows)
    except ValueError as error:
        raise ValueError(
            f"{place_of(step.study.function(step.KIND, step.name))}: {error}"
        ) from None


def refine(step: Round) -> None:
    inputs = _current_inputs(step)
    make, counts = _maker(step, inputs), _counts(inputs)
    added: Added = {}
    for series, count in further_counts(
        sound_rows(make), make, counts, Target(**step.target)
    ).items():
        ranges = added.setdefault(series.experiment, {}).setdefault(series.method, {})
        ranges[series.cell] = [counts[series], count]
    for experiment, plans in with_added(step.experiments, [added]).items():
        for plan in plans[len(experiment.plans) :]:
            experiment.publish(plan)
    write_text(step.outputs[0], json.dumps(added))


def _under_every_rule(step: Table, inputs: Inputs) -> Iterable[dict[str, Any]]:
    for reading in readings_of({"readings": step.readings}):
        for rule in reading.rules:
            for cell in judged(step, replace(inputs, rules={**inputs.rules, reading.name: rule})):
                if cell.printed and reading.covers(step.name, cell.keys):
                    row = {key: value for key, value in cell.row.items() if key != "note"}
                    z = "" if cell.difference is None else f"{cell.difference:.2f}"
                    looked_at = reading.took_part(step.name, cell.keys)
                    yield {
                        "reading": reading.name,
                        "rule": rule,
                        **row,
                        "difference": z,
                        "chosen_on": looked_at,
                    }


def _in_the_whole(cells: list[Judged]) -> Iterable[tuple[Estimate, float]]:
    """A cell that differs for a known cause says nothing of the rest of its table."""
    for cell in cells:
        if cell.difference is not None and (cell.verdict == AGREES or is_unexplained(cell.note)):
            yield cell.ours, cell.difference


def tabulate(step: Table) -> None:
    inputs = _current_inputs(step)
    cells = judged(step, inputs)
    table, tex, extras, *readings = step.outputs
    rows, printed = [cell.row for cell in cells], [c for c in cells if c.printed is not None]
    inferred = [each for each in readings_of({"readings": step.readings}) if each.is_inferred]
    _write_csv(table, pd.DataFrame(rows))
    counted = [cell.row | {"failures": cell.ours.failures} for cell in cells]
    write_text(tex, latex_table(counted, step.study, step.name))
    content: dict[str, Any] = {
        "standardized_differences": [c.difference and round(c.difference, 2) for c in printed],
        "inferred": [
            i for i, c in enumerate(printed) if any(r.covers(step.name, c.keys) for r in inferred)
        ],
        "decisions": [i for i, cell in enumerate(printed) if not math.isnan(cell.ours.level)],
        "whole": judge_whole(list(_in_the_whole(printed))),
    }
    if step.target:
        with unobserved():
            content["added"] = step.added()
        content["above_target"] = sum(bool(c.ours.mcse > step.target["mcse"]) for c in cells)
    _write_json(extras, content)
    for path in readings:
        tried = pd.DataFrame(_under_every_rule(step, inputs))
        if tried.empty:
            raise ValueError(f"a reading in about.yaml covers no printed cell of {step.name}")
        _write_csv(path, tried)


def summarise(step: Summary) -> None:
    function, inputs = step.study.function(step.KIND, step.name), _current_inputs(step)

    def make(view: View) -> pd.DataFrame:
        frame = function(replace(inputs, view=view))
        if not isinstance(frame, pd.DataFrame):
            raise ValueError(f"{place_of(function)} must return a DataFrame, not {frame!r:.60}")
        return frame

    _write_csv(step.outputs[0], sound_frame(make))


def weigh(step: Claims) -> None:
    found = {}
    for name in step.study.about["claims"]:
        function = step.study.function(step.KIND, name)
        finding = function(Results(step.files))
        if not isinstance(finding, Finding):
            raise ValueError(f"{place_of(function)} must return a Finding, not {finding!r:.60}")
        untested = finding.verdict == NOT_TESTED
        evidence = "This run lacks the cells that would test it." if untested else finding.evidence
        found[name] = {"evidence": evidence, "verdict": finding.verdict}
    _write_json(step.outputs[0], {"claims": found})
