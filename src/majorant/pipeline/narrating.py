"""What a run says of itself when it starts and when it ends."""

import csv
import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from snakemake.logging import logger

from majorant.montecarlo.cells import key_of
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.store import opened
from majorant.pipeline.costs import Price, duration
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.products import Summary, Table
from majorant.pipeline.steps import Step, one_look

# The columns of the scorecard that a run ends with, and their headings.
_COUNTS = {
    "cells": "cells",
    "as_printed": "agree",
    "inferred": "agree, inferred",
    "weak": "agree weakly",
    "explained": "differ",
    "unexplained": "differ, unexplained",
    "not_comparable": "not comparable",
}


def _say(text: str, costs: dict[str, float] | None = None) -> None:
    """Print a text. `costs` tells the logger each job's expected seconds, by its first output."""
    logger.info(text, extra={"costs": costs, "is_spoken": True})


def _jobs(count: int) -> str:
    return f"{count} job" if count == 1 else f"{count} jobs"


def begin(pipeline: Pipeline, dag: Any, prices: dict[str, Price]) -> None:
    """Say how many jobs the run has, and how long they should take."""
    rules = {job.rule.name for job in dag.needrun_jobs()}
    first_tries = {each.rule: each.of.rule for each in pipeline.first_tries if each.rule in rules}
    # A first try does its step as well, unless something must be tried again.
    jobs = [job for job in dag.needrun_jobs() if job.rule.name not in first_tries.values()]
    costs = {
        str(job.output[0]): job.resources["expected_seconds"]
        for job in jobs
        if "expected_seconds" in job.resources.keys()  # noqa: SIM118 (it is no dict)
    }
    unknown = [path for path in costs if path in prices and prices[path].basis == "unknown"]
    text = f"{_jobs(len(costs))}, about {duration(sum(costs.values()))} of one core."
    if unknown:
        text = f"{_jobs(len(costs))}. How long {len(unknown)} will take is not known yet."
        # For the progress line, each of these is taken to be as long as the longest known job.
        known = costs.keys() - unknown
        longest = max(costs[path] for path in known or costs)
        costs |= dict.fromkeys(unknown, longest)
    if any(job.is_checkpoint and job.rule.name not in first_tries for job in jobs):
        text += " More will follow, once costs and standard errors are measured."
    _say(text, costs)


def _named(plan: Plan) -> str:
    return f"{plan.study}'s {plan.experiment}" + (f" ({plan.method})" if plan.method else "")


def announce(plan: Plan, prices: dict[str, Price]) -> None:
    """Give the forecast for jobs that were planned during the run."""
    seconds = sum(price.seconds for price in prices.values())
    megabytes = sum(price.bytes for price in prices.values()) / 1e6
    _say(
        f"{_named(plan)} needs {_jobs(len(prices))} more: about {duration(seconds)} of one core, "
        f"and {megabytes:,.0f} MB.",
        {path: price.seconds for path, price in prices.items()},
    )


def _troubles(steps: list[Step]) -> Iterator[str]:
    """Yield a line on the failures, warnings and notices in the shards that these steps read."""
    plans = {}
    for step in steps:
        for experiment, of_experiment in step.plans().items():
            for plan in of_experiment:
                plans[plan.folder] = experiment, plan
    errors: dict[str, Counter[str]] = defaultdict(Counter)
    warnings: dict[str, Counter[str]] = defaultdict(Counter)
    notices: set[str] = set()
    processors: set[str] = set()
    for experiment, plan in plans.values():
        wanted = dict(zip(map(key_of, plan.cells), plan.ranges(0, plan.replicates)))
        for shard in filter(None, map(opened, experiment.store.cover(plan).shards)):
            notices |= {f"{_named(plan)} {notice}" for notice in shard.origin.notices}
            processors.update(shard.origin.processors)
            for cell, batch in shard.messages():
                # A shard may hold more replicates than this run has used.
                first, _ = shard.range(cell)
                _, stop = wanted[key_of(cell)]
                batch = batch.part(0, min(batch.size, stop - first))
                errors[_named(plan)].update({k: len(v) for k, v in batch.errors.items()})
                warnings[_named(plan)].update({k: len(v) for k, v in batch.warnings.items()})
    for counts, phrase in (errors, "replicates of {} failed"), (warnings, "warnings came from {}"):
        for name, messages in counts.items():
            for commonest, _ in messages.most_common(1):
                yield f"{messages.total():,} {phrase.format(name)}, most often with: {commonest}"
    yield from sorted(notices)
    if len(processors) > 1:
        yield f"{len(processors)} kinds of processor made the shards. Their last digits may differ."


def _missed_targets(steps: list[Step]) -> Iterator[str]:
    for table in (step for step in steps if isinstance(step, Table) and step.target):
        if missed := json.loads(table.details_file.read_bytes())["above_target"]:
            yield (
                f"{missed} standard errors of {table.main_output} are still above "
                f"{table.target['mcse']:g}; its notes say whether max_replicates is the cause."
            )


def _printed_tables(steps: list[Step]) -> Iterator[str]:
    """Yield the lines of printed tables that were not judged, and what had to be assumed."""
    for table in (step for step in steps if isinstance(step, Table)):
        yield from json.loads(table.details_file.read_bytes()).get("notices", [])


def _claims(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="") as file:
        claims = list(csv.DictReader(file))
    for whose, words in ("paper", "the papers' claims"), ("ours", "our own findings"):
        if verdicts := Counter(row["verdict"] for row in claims if row["whose"] == whose):
            counts = ", ".join(f"{verdict}: {count}" for verdict, count in verdicts.items())
            yield f"The verdicts on {words} are {counts}"


def _scorecard(path: Path) -> list[str]:
    """Return the lines of a table with each study's counts, and then those of all together."""
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    overall: Counter[str] = Counter()
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        counts = {key: int(row[key]) for key in _COUNTS}
        totals[row["study"]].update(counts)
        overall.update(counts)
    if not totals:
        return []
    totals["all"] = overall
    width = max(map(len, totals))

    def line(name: str, entries: Iterable[object]) -> str:
        text = name.ljust(width)
        for entry, heading in zip(entries, _COUNTS.values()):
            text += str(entry).rjust(len(heading) + 2)
        return text

    lines = [line("", _COUNTS.values())]
    return lines + [line(name, total.values()) for name, total in totals.items()]


@one_look()
def conclude(pipeline: Pipeline, dag: Any) -> None:
    """Print the scorecard, what was missing or failed, and where to look."""
    paths = {str(path) for job in dag.jobs for path in job.output}
    steps = [step for step in pipeline.steps if str(step.main_output) in paths]
    reports = [report for report in (pipeline.report, pipeline.redrawn) if report in steps]
    last = [step for step in steps if not any(step in other.needs for other in steps)]
    for step in last:
        if not step.is_current:
            sys.exit(
                f"error: {step.main_output} is out of date, since something that it rests on "
                "changed during the run. Start the run again"
            )
    lines = [line for report in reports for line in _scorecard(report.scorecard_file)]
    lines += [line for report in reports for line in _claims(report.claims_file)]
    data_sets = (step.sources["data_sets"] for step in steps if isinstance(step, Summary))
    absent = sorted({name for found in data_sets for name in found if not found[name]})
    if absent:
        lines.append(
            f"Missing data, whose cells are not comparable: {', '.join(absent)}. "
            "`snakemake download --cores 1` fetches them."
        )
    lines += [*_printed_tables(steps), *_troubles(steps), *_missed_targets(steps)]
    if reports:
        lines += [f"The report is {report.main_output}" for report in reports]
    elif len(last) > 3:
        lines.append(f"The results are in {pipeline.folder}")
    else:
        lines += [f"Wrote {step.main_output}" for step in last]
    _say("\n".join(lines))
