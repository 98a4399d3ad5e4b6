"""How the replicates that a plan lacks are cut into shards, each of which is one job."""

import math
from itertools import pairwise

from majorant.montecarlo.plan import Plan, Range
from majorant.pipeline import costs
from majorant.pipeline.costs import Price
from majorant.pipeline.planning import Experiment

# A job holds its shard in memory, and three times that while it writes. The limit is a judgement,
# which keeps a job well inside the memory that `resources` asks for.
_LARGEST_SHARD_BYTES = 4e8


def cut_by_cost(plan: Plan, gap: Range, price: Price, job_seconds: float) -> list[Range]:
    """Return nearly equal ranges, each of which takes about `job_seconds` to simulate.

    `price` is that of one replicate. The cuts fall between blocks, so that no block is run twice.
    """
    start, stop = gap
    size = min(job_seconds / price.seconds, _LARGEST_SHARD_BYTES / price.bytes)
    jobs = max(1, round((stop - start) / size))
    edges = {start, stop}
    for job in range(1, jobs):
        edge = start + (stop - start) * job // jobs
        start_of_block = edge - edge % plan.block
        edges.add(max(start, start_of_block))
    return list(pairwise(sorted(edges)))


def _configured_size(experiment: Experiment, plan: Plan) -> int:
    """Return the number of replicates that the config gives one of this plan's shards."""
    settings = experiment.settings
    size = settings.get("shard", settings["replicates"]["paper"])
    # The config's size is for the whole grid, so a plan of a few cells can have longer shards.
    size *= max(1, math.floor(1 / costs.share_of_grid(experiment, plan.cells)))
    if plan.extra:
        return size
    return min(size, experiment.run.at_scale(settings["replicates"]))


def cut_as_configured(experiment: Experiment, plan: Plan, gap: Range) -> list[Range]:
    """Return ranges that end at multiples of the config's size.

    A run that asks for more replicates then keeps the earlier shards.
    """
    size = _configured_size(experiment, plan)
    start, stop = gap
    ranges = []
    while start < stop:
        next_multiple = (start // size + 1) * size
        end = min(next_multiple, stop)
        ranges.append((start, end))
        start = end
    return ranges
