"""The job that records how a study's numbers were made."""

import json
import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

from majorant.common.files import write_text
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Replicates
from majorant.report.layout import FORMAT

_PACKAGES = ["majorant", "numpy", "scipy", "numba", "pyvinecopulib", "snakemake"]


def _experiment(plan: Plan) -> dict[str, Any]:
    headers = Replicates(plan).headers
    return {
        "experiment": plan.experiment,
        "code": plan.code,
        "cells": len(plan.cells),
        "replicates": plan.replicates,
        "failures": [failure for header in headers for failure in header["failures"]],
        "cpu_seconds": round(sum(header["cpu_seconds"] for header in headers), 2),
        "bytes": sum(path.stat().st_size for path, _, _ in plan.shards()),
    }


def record(plans: list[dict[str, Any]], scale: str, path: str) -> None:
    run = {
        "format": FORMAT,
        "scale": scale,
        "seed": plans[0]["seed"],
        "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        "experiments": [_experiment(Plan(**plan)) for plan in plans],
    }
    write_text(Path(path), json.dumps(run, indent=1) + "\n")
    for experiment in run["experiments"]:
        if experiment["failures"]:
            count = len(experiment["failures"])
            print(f"Note: {count} replicates of {experiment['experiment']} failed; see {path}.")
