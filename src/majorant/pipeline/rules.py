"""A pipeline in Snakemake's terms: the parts of each rule that the Snakefile makes."""

import json
import math
import shlex
import sys
from collections.abc import Callable, Iterable
from typing import Any

from majorant.pipeline import costs
from majorant.pipeline.configuration import WORKFLOW, Settings
from majorant.pipeline.costs import Price
from majorant.pipeline.gathering import Document
from majorant.pipeline.planning import Experiment
from majorant.pipeline.scheduling import Scheduler
from majorant.pipeline.steps import Step

# A step of ours that is smaller than both of these is not worth a wait in the queue.
_BRIEF_SECONDS, _FEW_BYTES = 60, 2e8
# Measured: the time to start a job, and the rate at which it reads shards.
_START_SECONDS, _BYTES_A_SECOND = 2, 5e7
_PILOT = Price(15, 0, "hinted")
# A priority above the seconds of any experiment.
_FIRST = 10**9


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


def _resources(price: Callable[[Any], Price], is_local: bool = False) -> dict[str, Any]:
    """`price` gives what a job costs, from its wildcards."""
    return {
        "expected_seconds": lambda wildcards: math.ceil(price(wildcards).seconds),
        "runtime": lambda wildcards, attempt: _minutes(price(wildcards).seconds, attempt),
        "mem_mb": lambda wildcards, attempt: _megabytes(price(wildcards).bytes, attempt),
        "login_node": int(is_local),
    }


def shard_resources(scheduler: Scheduler, experiment: Experiment) -> dict[str, Any]:
    def price(wildcards: Any) -> Price:
        path = experiment.store.folder / wildcards.plan / f"{wildcards.replicates}.npz"
        return scheduler.prices.get(str(path), _PILOT)

    return _resources(price)


def shard_priority(experiment: Experiment) -> Callable[[Any], int]:
    """The longest experiments go first. Every experiment's first shard goes before any second one,
    so that the jobs at the start of a run do not wait for the same kernels to compile."""
    seconds = round(costs.hinted_total(experiment).seconds)
    return lambda wildcards: seconds + (_FIRST if wildcards.replicates.startswith("0-") else 0)


def pilot_resources() -> dict[str, Any]:
    return _resources(lambda _: _PILOT)


def hinted_price(step: Step) -> Price:
    size = sum(costs.hinted_total(experiment).bytes for experiment in step.experiments)
    return Price(_START_SECONDS + size / _BYTES_A_SECOND + step.stated_seconds, size, "hinted")


def _price(step: Step | None) -> Price:
    """From the shards that it will read, and from the last time that it ran."""
    if step is None:
        return _PILOT
    plans = [(experiment, plan) for experiment, own in step.plans().items() for plan in own]
    size = sum(costs.price(experiment, plan).bytes * plan.replicates for experiment, plan in plans)
    seconds = max(size / _BYTES_A_SECOND + step.stated_seconds, step.stamped().get("seconds", 0))
    return Price(_START_SECONDS + seconds, size, "hinted")


def is_local(step: Step) -> bool:
    """Whether it may run on a login node. Only of our own steps do we know that they are brief."""
    study, price = getattr(step, "study", None), hinted_price(step)
    if study and not isinstance(step, Document):
        has_target = step.experiments and step.run.config[study.name].get("tables")
        if has_target or not study.is_ours:
            return False
    return price.seconds < _BRIEF_SECONDS and price.bytes < _FEW_BYTES


def step_resources(scheduler: Scheduler, step: Step) -> dict[str, Any]:
    # It is asked again once the step's shards exist, and so their size is known.
    known = step if scheduler.workflow.is_main_process else None
    return _resources(lambda _: _price(known), is_local(step))


def round_resources(scheduler: Scheduler) -> dict[str, Any]:
    return _resources(lambda wildcards: _price(scheduler.round(wildcards)))


def step_inputs(scheduler: Scheduler, step: Step) -> Callable[[Any], list[str]]:
    return lambda wildcards: scheduler.inputs_of(step)


def shard_inputs(scheduler: Scheduler, experiment: Experiment) -> Callable[[Any], list[str]]:
    return lambda wildcards: scheduler.inputs_of_shard(experiment.study.name, experiment.name)
