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
_UNKNOWN = {"seconds": 0.005, "bytes": 50}


@dataclass(frozen=True)
class Price:
    """Of one replicate of each of some cells. `basis` is "measured", "hinted" or "unknown"."""

    seconds: float
    bytes: float
    basis: str


def share(experiment: Experiment, cells: Cells) -> float:
    """The cost of some cells over that of the grid, if it grows as n. It is only for a hint."""

    def size(cell: Cell) -> float:
        return cell["n"] if isinstance(cell.get("n"), int) and cell["n"] > 0 else 0

    typical = fmean([size(cell) for cell in experiment.usual_cells if size(cell)] or [1])
    own, usual = (sum(size(c) or typical for c in part) for part in (cells, experiment.usual_cells))
    return own / usual


def _hinted(experiment: Experiment, method: str, cells: Cells) -> Price:
    stated, scale = experiment.settings.get("cost"), share(experiment, cells)
    if stated and (experiment.compared or not method):
        scale /= len(experiment.compared) or 1
        return Price(scale * stated["seconds"], scale * stated["bytes"], "hinted")
    scale *= len(experiment.usual_cells)
    return Price(scale * _UNKNOWN["seconds"], scale * _UNKNOWN["bytes"], "unknown")


def hinted_total(experiment: Experiment) -> Price:
    """Of all its replicates. It reads no shard and takes no fingerprint, since every rule asks."""
    prices = [_hinted(experiment, method, experiment.cells) for method in experiment.methods]
    seconds, size = sum(each.seconds for each in prices), sum(each.bytes for each in prices)
    return Price(experiment.count * seconds, experiment.count * size, "hinted")


def _latest_shards(experiment: Experiment) -> list[Shard]:
    """The newest in each folder of the experiment, at any scale and seed, with the newest last."""
    run = Path(experiment.run.config["results_dir"])
    folders = run.glob(f"*/{experiment.study.name}/shards/{experiment.name}/*")

    def modified(path: Path) -> float:
        return path.stat().st_mtime if path.exists() else 0

    paths = [max(own, key=modified) for own in map(shards_in, folders) if own]
    shards = map(opened, sorted(paths, key=modified))
    return [shard for shard in shards if shard and shard.format > 1]


def price(experiment: Experiment, plan: Plan) -> Price:
    """Of one of a plan's `replicates`. A shard of other code is only a hint."""
    known: dict[tuple[str, bool], Price] = {}
    for shard in _latest_shards(experiment):
        is_same = shard.header["code"] == plan.code
        size = shard.size / sum(stop - start for start, stop in shard.ranges)
        for cell in shard.cells if shard.method == plan.method else []:
            if (cost := shard.cost(cell)).timed:
                basis = "measured" if is_same else "hinted"
                known[key_of(cell), is_same] = Price(cost.seconds / cost.timed, size, basis)

    seconds, size, bases = 0.0, 0.0, set()
    for cell, (start, stop) in zip(plan.cells, plan.ranges(0, plan.replicates)):
        own = known.get((key_of(cell), True)) or known.get((key_of(cell), False))
        own = own or _hinted(experiment, plan.method, [cell])
        seconds += own.seconds * (stop - start) / plan.replicates
        size += own.bytes * (stop - start) / plan.replicates
        bases.add(own.basis)
    return Price(seconds, size, min(bases, key=["unknown", "hinted", "measured"].index))


def duration(seconds: float) -> str:
    if seconds > 7200:
        return f"{seconds / 3600:.0f} h"
    return f"{round(seconds / 60)} min" if seconds > 90 else f"{math.ceil(seconds)} s"
