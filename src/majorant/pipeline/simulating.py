"""The job that writes a shard."""

from typing import Any

from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import write_shard
from majorant.pipeline.configuration import code_of
from majorant.studies import catalogue


def simulate(plan: dict[str, Any], start: int, stop: int) -> None:
    planned = Plan(**plan)
    path = planned.path(start, stop)
    simulation = catalogue.function_of(planned.study, "experiments", planned.experiment)
    if code_of(planned.study, planned.experiment) != planned.code:
        raise ValueError(f"the code behind {path} changed during this run; start it again")
    write_shard(path, planned, simulation, start, stop)
