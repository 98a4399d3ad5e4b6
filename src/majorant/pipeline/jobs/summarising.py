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
from majorant.montecarlo.frames import note_current
from majorant.montecarlo.simulate import place_of
from majorant.montecarlo.verdicts import AGREES
from majorant.montecarlo.wholes import judge_whole
from majorant.pipeline.steps import Claims, Summary, Table
from majorant.report.latex import latex_table
from majorant.report.layout import FORMAT
from majorant.study.claims import NOT_TESTED, Finding
from majorant.study.inputs import Inputs
from majorant.study.judging import UNEXPLAINED, Judged, judge
from majorant.study.readings import readings_of
from majorant.study.results import Results


def _inputs(step: Summary) -> Inputs:
    for experiment in step.experiments:
        note_current(experiment.plans)
    plans = {experiment.name: experiment.plans for experiment in step.experiments}
    data_dir = step.run.config["data_dir"]
    return Inputs(step.files, step.study.name, plans=plans, data_dir=data_dir, **step.sources)


def _write_csv(path: Path, frame: pd.DataFrame) -> None:
    write_text(path, frame.to_csv(index=False, lineterminator="\n", float_format="%.8g"))


def _write_json(path: Path, content: dict[str, Any]) -> None:
    write_text(path, json.dumps({"format": FORMAT} | content, ensure_ascii=False) + "\n")


def _judged(step: Table, inputs: Inputs) -> list[Judged]:
    function = step.study.function(step.KIND, step.name)
    estimates = function(inputs)
    computed = list(estimates) if isinstance(estimates, Iterable) else []
    try:
        return judge(step.study, step.name, computed)
    except ValueError as error:
        raise ValueError(f"{place_of(function)}: {error}") from None


def _under_every_rule(step: Table, inputs: Inputs) -> Iterable[dict[str, Any]]:
    for reading in readings_of({"readings": step.readings}):
        for rule in reading.rules:
            for cell in _judged(step, replace(inputs, rules={**inputs.rules, reading.name: rule})):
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
        if cell.difference is not None and (cell.verdict == AGREES or cell.note == UNEXPLAINED):
            yield cell.ours, cell.difference


def tabulate(step: Table) -> None:
    inputs = _inputs(step)
    cells = _judged(step, inputs)
    table, tex, extras, *readings = step.outputs
    rows, printed = [cell.row for cell in cells], [c for c in cells if c.printed is not None]
    inferred = [each for each in readings_of({"readings": step.readings}) if each.is_inferred]
    _write_csv(table, pd.DataFrame(rows))
    write_text(tex, latex_table(rows, step.study, step.name))
    content = {
        "standardized_differences": [c.difference and round(c.difference, 2) for c in printed],
        "inferred": [
            i for i, c in enumerate(printed) if any(r.covers(step.name, c.keys) for r in inferred)
        ],
        "decisions": [i for i, cell in enumerate(printed) if not math.isnan(cell.ours.level)],
        "whole": judge_whole(list(_in_the_whole(printed))),
    }
    _write_json(extras, content)
    for path in readings:
        tried = pd.DataFrame(_under_every_rule(step, inputs))
        if tried.empty:
            raise ValueError(f"a reading in about.yaml covers no printed cell of {step.name}")
        _write_csv(path, tried)


def summarise(step: Summary) -> None:
    function = step.study.function(step.KIND, step.name)
    frame = function(_inputs(step))
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"{place_of(function)} must return a DataFrame, not {frame!r:.60}")
    _write_csv(step.outputs[0], frame)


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
