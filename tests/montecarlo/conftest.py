from dataclasses import replace
from functools import partial

import pytest

from majorant.montecarlo.experiments import Runner
from majorant.montecarlo.filling import Filler
from majorant.montecarlo.guard import all_raised
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.replicates import Holdings, Replicates
from majorant.montecarlo.shards import Origin
from majorant.montecarlo.store import Store


def checked(runner, cell, start, stop):
    batch = runner.run(cell, start, stop)
    if all_raised(batch):
        runner.stop_if_it_never_works(cell)
    return batch


class Bench:
    """An experiment's shards, made in this process as its jobs would make them."""

    def __init__(self, folder):
        cells = [{"n": 1}, {"n": 2}]
        self.plan = Plan("study", "experiment", 1, cells, 20, 4, "code", str(folder / "shards"))
        self.store = Store(folder / "shards/experiment")

    def fill(self, simulation, shard=8, **changes):
        plan = replace(self.plan, **changes)
        for first, last in self.store.cover(plan).gaps:
            for start in range(first, last, shard):
                filler = Filler(
                    plan, start, self.store, partial(checked, Runner(plan, simulation)), Origin
                )
                filler.extend(min(start + shard, last))
                filler.finish()
        return self.store.cover(plan)

    def run(self, simulation, shard=8, **changes):
        return Replicates(Holdings([self.fill(simulation, shard, **changes)]))


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)
