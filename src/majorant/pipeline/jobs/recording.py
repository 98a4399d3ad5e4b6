"""The job that records how a study's numbers were made."""

import json
import platform
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from majorant import __version__
from majorant.common.files import write_text
from majorant.montecarlo.batches import Batch, join
from majorant.montecarlo.cells import Cell
from majorant.montecarlo.failures import shown_path
from majorant.montecarlo.read_back import note_current
from majorant.montecarlo.replicates import Holdings
from majorant.pipeline.configuration import WORKFLOW
from majorant.pipeline.gathering import Record
from majorant.pipeline.planning import Experiment
from majorant.provenance import machine
from majorant.provenance.digests import file_digest
from majorant.provenance.observing import unobserved
from majorant.report.layout import FORMAT

# These plan the run and draw its figures, so no shard or table need have loaded them.
_ALWAYS_USED = ["numpy", "scipy", "numba", "matplotlib", "snakemake"]
# Messages that hold a number can all differ, so the rarer ones of a cell are counted together.
_MESSAGES_OF_A_KIND = 10


def _messages(cell: Cell, batch: Batch) -> Iterator[dict[str, Any]]:
    """Yield a cell's commonest errors, warnings and NaN outcomes, each with its count."""
    succeeded = ~batch.failed
    nans = {}
    for name, values in batch.outcomes.items():
        if values.dtype.kind == "f":
            has_nan = np.isnan(values).reshape(batch.size, -1).any(axis=1)
            nans[f"{name} is NaN"] = np.flatnonzero(has_nan & succeeded).tolist()
    for kind, messages in {"error": batch.errors, "warning": batch.warnings, "NaN": nans}.items():
        counts = Counter({message: len(places) for message, places in messages.items() if places})
        shown = counts.most_common(_MESSAGES_OF_A_KIND)
        for message, count in shown:
            first = min(messages[message])
            yield {"cell": cell, "kind": kind, "message": message, "count": count, "first": first}
        if others := len(counts) - len(shown):
            rest = counts.total() - sum(count for _, count in shown)
            yield {"cell": cell, "kind": kind, "message": f"{others} other messages", "count": rest}


def _failures(cell: Cell, batch: Batch) -> list[dict[str, Any]]:
    """Return an entry for each failed replicate of a cell. The first also has its cause."""
    causes = {place: message for message, places in batch.errors.items() for place in places}
    failures: list[dict[str, Any]] = [
        {"cell": cell, "replicate": place} for place in sorted(causes)
    ]
    if failures:
        failures[0]["cause"] = causes[min(causes)]
    return failures


def _entry(experiment: Experiment, holdings: Holdings, method: str) -> dict[str, Any]:
    """Return what the record says of one method of an experiment."""
    shards = holdings.shards[method]
    seconds = 0.0
    failures: list[dict[str, Any]] = []
    messages: list[dict[str, Any]] = []
    counts = [holdings.count(method, cell) for cell in holdings.cells]
    for cell, count in zip(holdings.cells, counts):
        pieces = holdings.pieces(method, cell, 0, count)
        batch = join([piece.batch for piece in pieces])
        seconds += sum(piece.cost.cpu_seconds for piece in pieces)
        failures += _failures(cell, batch)
        messages += _messages(cell, batch)

    entry: dict[str, Any] = {"experiment": experiment.name}
    if method:
        entry["method" if experiment.compared else "competitor"] = method
    read: dict[str, str | None] = {}
    for shard in shards:
        read |= shard.origin.reads.files | shard.origin.reads.modules
    return entry | {
        "code": experiment.plan_of(method).code,
        "cells": len(counts),
        "replicates": max(counts),
        "fewest_replicates": min(counts),
        "failures": failures,
        "messages": messages,
        "notices": sorted({notice for shard in shards for notice in shard.origin.notices}),
        "cpu_seconds": round(seconds, 2),
        "bytes": sum(shard.size for shard in shards),
        "read": read,
        "shards": {
            shard.path.relative_to(experiment.folder).as_posix(): shard.header["checksum"]
            for shard in shards
        },
    }


def _commits(step: Record) -> dict[str, Any]:
    """Return the commits of majorant and of a user's study, if they are in repositories."""
    outputs = [Path(step.run.config["results_dir"]), Path(".snakemake"), Path("results/reference")]
    folders = {"majorant": WORKFLOW} if (WORKFLOW / "pyproject.toml").is_file() else {}
    if not step.study.is_ours:
        folders["study"] = step.study.path
    found = {name: machine.commit(folder, outputs) for name, folder in folders.items()}
    return {name: commit for name, commit in found.items() if commit}


def _record(step: Record) -> dict[str, Any]:
    entries, processors = [], set()
    packages = {name: version(name) for name in _ALWAYS_USED}
    for need in step.needs:
        packages |= need.stamped()["reads"]["packages"]
    first_plans = step.first_plans()
    for experiment, plans in step.all_plans().items():
        covers = [experiment.store.cover(plan) for plan in plans]
        holdings = Holdings(covers)
        note_current(covers[: len(first_plans[experiment])])
        entries += [_entry(experiment, holdings, method) for method in holdings.methods]
        for origin in (shard.origin for own in holdings.shards.values() for shard in own):
            packages |= {name: str(own) for name, own in origin.reads.packages.items()}
            processors.update(origin.processors)

    versions = {name: packages[name].split()[0] for name in sorted(packages, key=str.lower)}
    versions.pop("python", None)
    outputs = [path for need in step.needs for path in need.outputs]
    return {
        "format": FORMAT,
        "scale": step.run.config["scale"],
        "seed": step.run.config["seed"],
        "date": datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
        "commits": _commits(step),
        "study": step.study.name if step.study.is_ours else shown_path(step.study.path),
        "settings": step.settings,
        "system": machine.system(),
        "processors": sorted(processors),
        "versions": {"python": platform.python_version(), "majorant": __version__} | versions,
        "data_sets": step.data_sets,
        "experiments": entries,
        "files": {path.relative_to(step.folder).as_posix(): file_digest(path) for path in outputs},
    }


def record(step: Record) -> None:
    with unobserved():
        content = machine.without_paths(_record(step))
    write_text(step.main_output, json.dumps(content, indent=1) + "\n")
