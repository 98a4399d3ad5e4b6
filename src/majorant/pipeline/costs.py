"""What an experiment's replicates cost: as measured in shards, or else as its config hints."""

import math
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from majorant.montecarlo.cells import Cell, Cells, key_of
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Shard
from majorant.montecarlo.store import opened, shards_in
from majorant.pipeline.planning import Experiment

# With neither a measurement nor a hint, these only put the jobs in some order.
_UNKNOWN_SECONDS = 0.005
_UNKNOWN_BYTES = 50
# This rough allowance for starting a job only enters forecasts and time limits.
_START_SECONDS = 1
_BASES_FROM_WEAKEST = ["unknown", "hinted", "measured"]


@dataclass(frozen=True)
class Price:
    """The time and the space that some work takes. `basis` says how well they are known."""

    seconds: float
    bytes: float
    basis: str


def of_job(price: Price, replicates: int) -> Price:
    """Return the price of a job of so many replicates, from that of one."""
    return Price(_START_SECONDS + replicates * price.seconds, replicates * price.bytes, price.basis)


def _sample_size(cell: Cell) -> int:
    """Return a cell's n, or 0 if it has none."""
    n = cell.get("n")
    return n if isinstance(n, int) and n > 0 else 0


def share_of_grid(experiment: Experiment, cells: Cells) -> float:
    """Return the cost of some cells over that of the grid, on the guess that it grows as n."""
    sizes = [_sample_size(cell) for cell in experiment.grid_cells if _sample_size(cell)]
    typical = fmean(sizes or [1])
    of_cells = sum(_sample_size(cell) or typical for cell in cells)
    of_grid = sum(_sample_size(cell) or typical for cell in experiment.grid_cells)
    return of_cells / of_grid


def _hinted(experiment: Experiment, method: str, cells: Cells) -> Price:
    """Return the price of one replicate of these cells, from the config's `cost`.

    That is stated for the whole grid and for all compared methods together, but for no competitor.
    """
    stated, scale = experiment.settings.get("cost"), share_of_grid(experiment, cells)
    if stated and (experiment.compared or not method):
        scale /= len(experiment.compared) or 1
        return Price(scale * stated["seconds"], scale * stated["bytes"], "hinted")
    scale *= len(experiment.grid_cells)
    return Price(scale * _UNKNOWN_SECONDS, scale * _UNKNOWN_BYTES, "unknown")


def hinted_total(experiment: Experiment) -> Price:
    """Return the price of all its replicates.

    It reads no shard and takes no fingerprint, since every rule asks.
    """
    prices = [_hinted(experiment, method, experiment.cells) for method in experiment.methods]
    seconds, size = sum(each.seconds for each in prices), sum(each.bytes for each in prices)
    return Price(experiment.count * seconds, experiment.count * size, "hinted")


def _latest_shards(experiment: Experiment) -> list[Shard]:
    """Return the newest shard of each plan, at any scale and seed, with the newest last."""
    run = Path(experiment.run.config["results_dir"])
    folders = run.glob(f"*/{experiment.study.name}/shards/{experiment.name}/*")

    def modified(path: Path) -> float:
        return path.stat().st_mtime if path.exists() else 0

    paths = [max(own, key=modified) for own in map(shards_in, folders) if own]
    shards = map(opened, sorted(paths, key=modified))
    return [shard for shard in shards if shard and shard.format > 1]


def _timed_prices(experiment: Experiment, plan: Plan) -> dict[str, Price]:
    """Return the price of one replicate of each cell that a shard has timed, by `key_of`.

    A shard of the plan's own code is a measurement. One of other code is only a hint.
    """
    measured, hinted = {}, {}
    for shard in _latest_shards(experiment):
        if shard.method != plan.method:
            continue
        size = shard.size / sum(stop - start for start, stop in shard.ranges)
        for cell in shard.cells:
            cost = shard.cost(cell)
            if not cost.timed:
                continue
            seconds = cost.seconds / cost.timed
            if shard.header["code"] == plan.code:
                measured[key_of(cell)] = Price(seconds, size, "measured")
            else:
                hinted[key_of(cell)] = Price(seconds, size, "hinted")
    return hinted | measured


def price(experiment: Experiment, plan: Plan) -> Price:
    """Return the price of a plan, divided by its `replicates`."""
    timed = _timed_prices(experiment, plan)
    seconds = size = 0.0
    bases = set()
    for cell, (start, stop) in zip(plan.cells, plan.ranges(0, plan.replicates)):
        of_cell = timed.get(key_of(cell)) or _hinted(experiment, plan.method, [cell])
        seconds += of_cell.seconds * (stop - start) / plan.replicates
        size += of_cell.bytes * (stop - start) / plan.replicates
        bases.add(of_cell.basis)
    return Price(seconds, size, basis=min(bases, key=_BASES_FROM_WEAKEST.index))


def duration(seconds: float) -> str:
    if seconds > 7200:
        return f"{seconds / 3600:.0f} h"
    if seconds > 90:
        return f"{round(seconds / 60)} min"
    return f"{math.ceil(seconds)} s"
