"""A pipeline in Snakemake's terms: the parts of each rule that the Snakefile makes."""

import json
import math
import shlex
import sys
from collections.abc import Callable, Iterable
from typing import Any

from majorant.pipeline.configuration import WORKFLOW, Settings
from majorant.pipeline.planning import WORTH_QUEUEING_SECONDS, Experiment
from majorant.pipeline.steps import Step


def files(steps: Iterable[Step]) -> list[str]:
    return [str(path) for step in steps for path in step.outputs]


def _word(key: str, value: Any) -> str:
    if key == "studies":
        value = value if any("," in entry for entry in value) else ",".join(value)
    plain = isinstance(value, str) and not value.startswith(("{", "[", '"'))
    return f"{key}={value if plain else json.dumps(value, ensure_ascii=False)}"


def command(run: Settings, rule: str, names_output: bool = False) -> Callable[..., str]:
    """A job's command, which a person can run again.

    Snakemake redoes a job whose params have changed, unless they derive from its output.
    """
    changed = [(k, v) for k, v in run.overrides.items() if v != run.defaults.get(k)]
    options = ["--workflow", str(run.workflow)] * (run.workflow != WORKFLOW)
    options += ["--config", *(_word(*setting) for setting in changed)] if changed else []

    def words(wildcards: Any, output: Any) -> str:
        job = [rule, output[0]] if names_output else [rule]
        return shlex.join([sys.executable, "-m", "majorant.pipeline.job", *job, *options])

    return words


def _minutes(seconds: float, attempt: int) -> int:
    """A brief job stays under a debug partition's half hour, even on its third attempt."""
    return attempt * (7 + math.ceil(2 * seconds / 60))


def _megabytes(size: float, attempt: int) -> int:
    """Measured peaks, with room to spare: a process that compiles, and the largest summary."""
    return attempt * min(4000, 1000 + math.ceil(3 * size / 1e6))


def _resources(cost: Callable[[Any], tuple[float, float]], is_local: bool) -> dict[str, Any]:
    """`cost` gives a job's seconds and bytes from its wildcards."""
    return {
        "expected_seconds": lambda wildcards: math.ceil(cost(wildcards)[0]),
        "runtime": lambda wildcards, attempt: _minutes(cost(wildcards)[0], attempt),
        "mem_mb": lambda wildcards, attempt: _megabytes(cost(wildcards)[1], attempt),
        "login_node": int(is_local),
    }


def shard_resources(experiment: Experiment) -> dict[str, Any]:
    def cost(wildcards: Any) -> tuple[float, float]:
        plan, start, stop = experiment.shard(f"{wildcards.plan}/{wildcards.replicates}.npz")
        seconds, size = (experiment.cost(plan, what) for what in ("seconds", "bytes"))
        return 1 + (stop - start) * seconds, (stop - start) * size

    return _resources(cost, experiment.is_local)


def is_local(step: Step) -> bool:
    return step.seconds < WORTH_QUEUEING_SECONDS and step.bytes_read < 2e8


def step_resources(step: Step) -> dict[str, Any]:
    return _resources(lambda _: (step.seconds, step.bytes_read), is_local(step))


def step_inputs(step: Step, workflow: Any) -> Callable[[Any], list[str]]:
    """A step's inputs. If its stamp is not current, it is also marked as one that must run.

    Snakemake looks only at the outputs that were asked for, so a stamp among them would not
    protect a table that is asked for by its path.
    """

    def inputs(wildcards: Any) -> list[str]:
        if not step.is_current:
            workflow.dag.forcefiles.update(files([step]))
        return [str(path) for path in step.inputs]

    return inputs
