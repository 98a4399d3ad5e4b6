"""What a run says of itself when it starts and when it ends."""

import csv
import json
from collections import Counter
from pathlib import Path
from typing import Any

from snakemake.logging import logger

from majorant.pipeline.graph import Pipeline
from majorant.pipeline.steps import Record, Summary

_COUNTS = ["cells", "as_printed", "inferred", "explained", "unexplained", "not_comparable"]


def begin(dag: Any) -> None:
    """Tell the logger what each job is expected to cost."""
    costs = {
        job.jobid: job.resources["expected_seconds"]
        for job in dag.needrun_jobs()
        if "expected_seconds" in job.resources.keys()  # noqa: SIM118 (it is no dict)
    }
    seconds = sum(costs.values())
    work = f"{seconds / 3600:.0f} h" if seconds > 7200 else f"{max(1, round(seconds / 60))} min"
    text = f"{len(costs)} job{'s' * (len(costs) != 1)}, about {work} of one core."
    logger.info(text, extra={"costs": costs, "is_spoken": True})


def _scorecard(path: Path) -> list[str]:
    totals: dict[str, Counter[str]] = {}
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        for name in row["study"], "all":
            totals[name] = totals.pop(name, Counter())
            totals[name].update({key: int(row[key]) for key in _COUNTS})
    if not totals:
        return []
    width, columns = (
        max(map(len, totals)),
        ["cells", "agree", "agree, inferred", "differ", "differ, unexplained", "not comparable"],
    )
    lines = [["", *columns], *([name, *map(str, row.values())] for name, row in totals.items())]
    return [
        f"{name:{width}}" + "".join(f"{cell:>{len(key) + 2}}" for cell, key in zip(cells, columns))
        for name, *cells in lines
    ]


def conclude(pipeline: Pipeline, dag: Any) -> None:
    """The scorecard, what was missing or failed, and where to look."""
    paths = {str(path) for job in dag.jobs for path in job.output}
    steps = [step for step in pipeline.steps if str(step.outputs[0]) in paths]
    reports = [step for step in steps if step in (pipeline.report, pipeline.redrawn)]
    lines = [line for report in reports for line in _scorecard(report.outputs[1])]

    for report in reports:
        claims = csv.DictReader(report.outputs[2].read_text(encoding="utf-8").splitlines())
        if verdicts := Counter(row["verdict"] for row in claims):
            lines.append(
                "The claims' verdicts are "
                + ", ".join(f"{verdict}: {n}" for verdict, n in verdicts.items())
            )
    data_sets = (step.sources["data_sets"] for step in steps if isinstance(step, Summary))
    absent = sorted({name for found in data_sets for name in found if not found[name]})
    if absent:
        lines.append(
            f"Missing data, whose cells are not comparable: {', '.join(absent)}. "
            "`snakemake download --cores 1` fetches them."
        )
    for record in (step.outputs[0] for step in steps if isinstance(step, Record)):
        for each in json.loads(record.read_bytes())["experiments"]:
            if each["failures"]:
                what = each.get("competitor", each["experiment"])
                lines.append(f"{len(each['failures'])} replicates of {what} failed; see {record}.")
    last = [step for step in steps if not any(step in other.needs for other in steps)]
    if reports:
        lines += [f"The report is {report.outputs[0]}" for report in reports]
    elif len(last) > 3:
        lines.append(f"The results are in {pipeline.folder}")
    else:
        lines += [f"Wrote {step.outputs[0]}" for step in last]
    logger.info("\n".join(lines), extra={"is_spoken": True})
