"""The job that writes a shard."""

from typing import Any

from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import write_shard
from majorant.montecarlo.streams import Outcomes
from majorant.pipeline.configuration import code_of
from majorant.pipeline.kernel_cache import restart_if_compiled
from majorant.studies import catalogue


def simulate(plan: dict[str, Any], start: int, stop: int) -> None:
    planned = Plan(**plan)
    path = planned.path(start, stop)
    simulation = catalogue.function_of(planned.study, "experiments", planned.experiment)
    if code_of(planned.study, planned.experiment) != planned.code:
        raise ValueError(f"the code behind {path} changed during this run; start it again")

    def from_the_cache(*arguments: Any) -> Outcomes:
        outcomes = simulation(*arguments)
        restart_if_compiled()
        return outcomes

    write_shard(path, planned, from_the_cache, start, stop)
