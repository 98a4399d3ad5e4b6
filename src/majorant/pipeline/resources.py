"""What each job asks of a cluster, and which jobs go first. Nothing here changes a number."""

import math
from collections.abc import Callable
from typing import Any

from majorant.pipeline import costs
from majorant.pipeline.costs import Price
from majorant.pipeline.gathering import Document
from majorant.pipeline.planning import Experiment
from majorant.pipeline.scheduling import Scheduler
from majorant.pipeline.steps import Step

# These were measured: the time to start a job, and the rate at which it reads shards.
_START_SECONDS = 2
_BYTES_A_SECOND = 5e7
# These are measured peaks with room to spare: of a process that compiles, and the largest summary.
_LEAST_MEGABYTES = 1000
_MOST_MEGABYTES = 4000
_COPIES_IN_MEMORY = 3  # A job holds its shard so many times while it writes.

# The rest are judgements. A step of ours that is under both of these is not worth a queue's wait.
_BRIEF_SECONDS = 60
_FEW_BYTES = 2e8
# With these, a brief job stays under a debug partition's half hour even on its third attempt.
_SPARE_MINUTES = 7
_TIME_MARGIN = 2
_PILOT_PRICE = Price(seconds=15, bytes=0, basis="hinted")
# This priority is above the seconds of any experiment.
_TOP_PRIORITY = 10**9


def _resources(price_of: Callable[[Any], Price], is_local: bool = False) -> dict[str, Any]:
    """Return a rule's resources, given a function from a job's wildcards to its price.

    Snakemake counts a job's attempts from 1, so each retry gets more time and memory.
    """

    def expected_seconds(wildcards: Any) -> int:
        return math.ceil(price_of(wildcards).seconds)

    def minutes(wildcards: Any, attempt: int) -> int:
        working = math.ceil(_TIME_MARGIN * price_of(wildcards).seconds / 60)
        return attempt * (_SPARE_MINUTES + working)

    def megabytes(wildcards: Any, attempt: int) -> int:
        for_shards = math.ceil(_COPIES_IN_MEMORY * price_of(wildcards).bytes / 1e6)
        return attempt * min(_MOST_MEGABYTES, _LEAST_MEGABYTES + for_shards)

    return {
        "expected_seconds": expected_seconds,
        "runtime": minutes,
        "mem_mb": megabytes,
        "login_node": int(is_local),
    }


def _hinted_price(step: Step) -> Price:
    """Return a step's price from the config alone, without a look at any shard."""
    size = sum(costs.hinted_total(experiment).bytes for experiment in step.experiments)
    return Price(_START_SECONDS + size / _BYTES_A_SECOND + step.stated_seconds, size, "hinted")


def _price(step: Step | None) -> Price:
    """Return a step's price, from the shards that it will read and the last time that it ran.

    A cluster's node plans no step, and so passes None. It has its resources by then.
    """
    if step is None:
        return _PILOT_PRICE
    size = 0.0
    for experiment, plans in step.plans().items():
        for plan in plans:
            size += costs.price(experiment, plan).bytes * plan.replicates
    expected = size / _BYTES_A_SECOND + step.stated_seconds
    last_time = step.stamped().get("seconds", 0)
    return Price(_START_SECONDS + max(expected, last_time), size, "hinted")


def is_local(step: Step) -> bool:
    """Return whether a step may run on a login node, as one of ours may if it is brief."""
    study = getattr(step, "study", None)
    if study and not isinstance(step, Document):
        may_add_replicates = step.experiments and step.run.config[study.name].get("tables")
        if may_add_replicates or not study.is_ours:
            return False
    price = _hinted_price(step)
    return price.seconds < _BRIEF_SECONDS and price.bytes < _FEW_BYTES


def shard_resources(scheduler: Scheduler, experiment: Experiment) -> dict[str, Any]:
    def price_of(wildcards: Any) -> Price:
        path = experiment.store.folder / wildcards.plan / f"{wildcards.replicates}.npz"
        return scheduler.prices.get(str(path), _PILOT_PRICE)

    return _resources(price_of)


def pilot_resources() -> dict[str, Any]:
    return _resources(lambda wildcards: _PILOT_PRICE)


def step_resources(scheduler: Scheduler, step: Step) -> dict[str, Any]:
    # Snakemake asks again once the step's shards exist, and so their size is known.
    planned = step if scheduler.workflow.is_main_process else None
    return _resources(lambda wildcards: _price(planned), is_local(step))


def round_resources(scheduler: Scheduler) -> dict[str, Any]:
    return _resources(lambda wildcards: _price(scheduler.round(wildcards)))


def shard_priority(experiment: Experiment) -> Callable[[Any], int]:
    """Return a priority by which the longest experiments go first.

    Every experiment's first shard goes before any second one, so that the jobs at the start of a
    run do not wait for the same kernels to compile.
    """
    seconds = round(costs.hinted_total(experiment).seconds)

    def priority(wildcards: Any) -> int:
        is_first_shard = wildcards.replicates.startswith("0-")
        return _TOP_PRIORITY + seconds if is_first_shard else seconds

    return priority


def step_priority(step: Step) -> int:
    return round(_hinted_price(step).seconds)
