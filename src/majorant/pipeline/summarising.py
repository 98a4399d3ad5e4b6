"""The jobs that turn shards and data into tables and summaries."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from majorant.common.files import write_text
from majorant.montecarlo.plan import Plan
from majorant.pipeline.kernel_cache import restart_if_compiled
from majorant.report.latex import latex_table
from majorant.report.layout import FORMAT
from majorant.studies import catalogue
from majorant.studies.inputs import Inputs, how_to_get
from majorant.studies.judging import judge


def _inputs(sources: dict[str, Any]) -> Inputs:
    for name, found in sources["data_sets"].items():
        if not found:
            print(f"Note: {how_to_get(name)}.")
    plans = {name: Plan(**plan) for name, plan in sources["plans"].items()}
    return Inputs(**sources | {"plans": plans})


def _write_csv(path: Path, frame: pd.DataFrame) -> None:
    restart_if_compiled()
    write_text(path, frame.to_csv(index=False, lineterminator="\n", float_format="%.8g"))


def tabulate(names: list[str], folder: str, sources: dict[str, Any]) -> None:
    inputs = _inputs(sources)
    for name in names:
        estimates = catalogue.function_of(inputs.study, "tables", name)(inputs)
        rows = judge(inputs.study, name, estimates)
        design = catalogue.about(inputs.study)["tables"][name]
        differences = [row["z"] and round(row["z"], 2) for row in rows if row["printed"]]
        _write_csv(Path(folder, "tables", f"{name}.csv"), pd.DataFrame(rows).iloc[:, :-2])
        write_text(Path(folder, "tables", f"{name}.tex"), latex_table(rows, design))
        extras = {"format": FORMAT, "standardized_differences": differences}
        write_text(Path(folder, "summaries", f"{name}.json"), json.dumps(extras) + "\n")


def summarise(names: list[str], folder: str, sources: dict[str, Any]) -> None:
    inputs = _inputs(sources)
    for name in names:
        frame = catalogue.function_of(inputs.study, "summaries", name)(inputs)
        _write_csv(Path(folder, "summaries", f"{name}.csv"), frame)
