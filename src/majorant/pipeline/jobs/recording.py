"""The job that records how a study's numbers were made."""

import json
import platform
from importlib.metadata import version
from typing import Any

from majorant.common.files import write_text
from majorant.montecarlo.frames import note_current
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Replicates
from majorant.pipeline.steps import Record
from majorant.report.layout import FORMAT

_PACKAGES = ["majorant", "numpy", "scipy", "numba", "snakemake"]


def _experiment(plans: list[Plan]) -> dict[str, Any]:
    replicates, first = Replicates(*plans), plans[0]
    return {
        "experiment": first.experiment,
        **({"competitor": first.test} if first.test else {}),
        "code": first.code,
        "cells": len(replicates.cells),
        "replicates": replicates.count,
        "failures": [each for shard in replicates.shards for each in shard.header["failures"]],
        "cpu_seconds": round(sum(shard.header["cpu_seconds"] for shard in replicates.shards), 2),
        "bytes": sum(shard.path.stat().st_size for shard in replicates.shards),
    }


def record(step: Record) -> None:
    entries = []
    for experiment in step.experiments:
        note_current(experiment.plans)
        for test in dict.fromkeys(plan.test for plan in experiment.plans):
            entries.append(_experiment([plan for plan in experiment.plans if plan.test == test]))
    run = {
        "format": FORMAT,
        "scale": step.run.config["scale"],
        "seed": step.run.config["seed"],
        "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        "experiments": entries,
    }
    write_text(step.outputs[0], json.dumps(run, indent=1) + "\n")
