"""The jobs that turn shards and data into a table or a summary."""

import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from majorant.common.files import write_text
from majorant.montecarlo.frames import note_current
from majorant.montecarlo.simulate import place_of
from majorant.pipeline.steps import Summary, Table
from majorant.report.latex import latex_table
from majorant.report.layout import FORMAT
from majorant.study.inputs import Inputs
from majorant.study.judging import DIFFERENCE, PRINTED, judge


def _inputs(step: Summary) -> Inputs:
    for experiment in step.experiments:
        note_current(experiment.plans)
    plans = {experiment.name: experiment.plans for experiment in step.experiments}
    data_dir = step.run.config["data_dir"]
    return Inputs(step.files, step.study.name, plans=plans, data_dir=data_dir, **step.sources)


def _write_csv(path: Path, frame: pd.DataFrame) -> None:
    write_text(path, frame.to_csv(index=False, lineterminator="\n", float_format="%.8g"))


def tabulate(step: Table) -> None:
    function = step.study.function(step.KIND, step.name)
    estimates = function(_inputs(step))
    computed = list(estimates) if isinstance(estimates, Iterable) else []
    try:
        rows = judge(step.study, step.name, computed)
        latex = latex_table(rows, step.study.about["tables"][step.name])
    except ValueError as error:
        raise ValueError(f"{place_of(function)}: {error}") from None
    table, tex, extras = step.outputs
    differences = [row[DIFFERENCE] and round(row[DIFFERENCE], 2) for row in rows if row[PRINTED]]
    _write_csv(table, pd.DataFrame(rows).drop(columns=[DIFFERENCE, PRINTED]))
    write_text(tex, latex)
    write_text(
        extras, json.dumps({"format": FORMAT, "standardized_differences": differences}) + "\n"
    )


def summarise(step: Summary) -> None:
    function = step.study.function(step.KIND, step.name)
    frame = function(_inputs(step))
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"{place_of(function)} must return a DataFrame, not {frame!r:.60}")
    _write_csv(step.outputs[0], frame)
