"""The files and the command of each rule that the Snakefile makes. See also `resources`."""

import json
import shlex
import sys
from collections.abc import Callable, Iterable
from typing import Any

from majorant.pipeline.configuration import WORKFLOW, Settings
from majorant.pipeline.planning import Experiment
from majorant.pipeline.scheduling import Scheduler
from majorant.pipeline.steps import Step


def files(steps: Iterable[Step]) -> list[str]:
    return [str(path) for step in steps for path in step.outputs]


def _as_argument(key: str, value: Any) -> str:
    """Return a setting as KEY=VALUE, in a form that `from_command_line` reads back."""
    if key == "studies" and not any("," in entry for entry in value):
        value = ",".join(value)
    is_plain_text = isinstance(value, str) and not value.startswith(("{", "[", '"'))
    if is_plain_text:
        return f"{key}={value}"
    return f"{key}={json.dumps(value, ensure_ascii=False)}"


def command(run: Settings, rule: str, names_output: bool = False) -> Callable[..., str]:
    """Return a function that gives a job's command, which a person can run again.

    A rule with wildcards `names_output`, to tell its jobs apart. The function always takes the
    output, since Snakemake redoes a job whose params have changed unless they derive from that.
    """
    options = []
    if run.workflow != WORKFLOW:
        options += ["--workflow", str(run.workflow)]
    settings = [
        _as_argument(key, value)
        for key, value in run.overrides.items()
        if value != run.defaults.get(key)
    ]
    if settings:
        options += ["--config", *settings]

    def words(wildcards: Any, output: Any) -> str:
        job = [rule, output[0]] if names_output else [rule]
        return shlex.join([sys.executable, "-m", "majorant.pipeline.job", *job, *options])

    return words


def step_inputs(scheduler: Scheduler, step: Step) -> Callable[[Any], list[str]]:
    return lambda wildcards: scheduler.inputs_of(step)


def shard_inputs(scheduler: Scheduler, experiment: Experiment) -> Callable[[Any], list[str]]:
    return lambda wildcards: scheduler.inputs_of_shard(experiment.study.name, experiment.name)
