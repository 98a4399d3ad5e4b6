"""The jobs that write a shard: of a given range, or as a pilot of what a few seconds allow."""

import pickle
import random
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from majorant.common.files import write_text
from majorant.montecarlo.batches import Batch
from majorant.montecarlo.cells import Cell, key_of
from majorant.montecarlo.comparison import Comparison
from majorant.montecarlo.experiments import Runner
from majorant.montecarlo.filling import Filler
from majorant.montecarlo.guard import all_raised
from majorant.montecarlo.plan import Plan, range_of
from majorant.montecarlo.shards import Origin
from majorant.pipeline.planning import Experiment
from majorant.pipeline.runners import runner_of
from majorant.provenance.machine import processor
from majorant.provenance.observing import Observer
from majorant.provenance.packages import PACKAGE, is_installed

# A pilot doubles its replicates until a doubling has taken this long, which is a judgement.
_PILOT_SECONDS = 3
_SECONDS_BETWEEN_LINES = 30


def _own_generators() -> dict[str, str]:
    """Return the state of each generator in the user's modules. No block seeds those."""
    found = {}
    for module in list(sys.modules.values()):
        names = getattr(module, "__dict__", {})
        file = names.get("__file__")
        if isinstance(file, str) and not is_installed(file) and not file.startswith(str(PACKAGE)):
            for name, value in names.items():
                place = f"`{name}` in {Path(file).name}"
                if isinstance(value, np.random.Generator):
                    found[place] = str(value.bit_generator.state)
                elif isinstance(value, np.random.RandomState):
                    found[place] = str(value.get_state())
                elif type(value) is random.Random:
                    found[place] = str(value.getstate())
    return found


def _generates_other_data_each_time(comparison: Comparison, cell: Cell) -> bool:
    """Return whether the same replicate gets two different data sets.

    Each method's job generates the data anew, so they share them only if that is repeatable.
    """
    with suppress(ValueError, TypeError, AttributeError, pickle.PicklingError):
        first, second = (pickle.dumps(comparison.data_set(cell, 0)) for _ in range(2))
        return first != second
    return False  # This data set failed, or is of a kind that cannot be compared.


class _Job:
    """A job runs a plan's code, which it loads only if there is something to simulate."""

    def __init__(self, experiment: Experiment, plan: Plan) -> None:
        self.experiment, self.plan = experiment, plan
        self.restart, self.processor = experiment.store.restart, processor()
        self.observer = Observer(experiment.code(plan.method), experiment.roots, experiment.inputs)
        self._generators: dict[str, str] = {}
        self._cells_seen: set[str] = set()
        self._is_repeatable = True

    @cached_property
    def _runner(self) -> Runner | Comparison:
        runner = runner_of(self.experiment, self.plan)
        self._generators = _own_generators()
        return runner

    def run(self, cell: Cell, start: int, stop: int) -> Batch:
        had_error = self._runner.first_error
        batch = self._runner.run(cell, start, stop)
        if key_of(cell) not in self._cells_seen and all_raised(batch) and not self.plan.extra:
            self._runner.stop_if_it_never_works(cell)
        if not self._cells_seen and self.plan.is_comparison:
            assert isinstance(self._runner, Comparison)
            self._is_repeatable = not _generates_other_data_each_time(self._runner, cell)
        self._cells_seen.add(key_of(cell))
        if self._runner.first_error and not had_error:
            traceback.print_exception(self._runner.first_error)
        return batch

    def _notices(self) -> Iterator[str]:
        if self.observer.programs and "inputs" not in self.experiment.settings:
            program = ", ".join(self.observer.programs)
            yield (
                f"started another program ({program}), and we cannot see which files that reads. "
                "List them as the experiment's `inputs` in the config, or say `inputs: []`."
            )
        if not self._is_repeatable:
            yield (
                f"got two different data sets from `{self.experiment.samples}` for the same "
                "replicate, so the methods may not see the same data. Draw from `rng`."
            )
        now = _own_generators()
        for place, state in self._generators.items():
            if now.get(place) != state:
                yield (
                    f"draws from the generator {place}, so its jobs may repeat each other's "
                    "replicates and its standard errors be too small. Draw from `rng`."
                )

    def origin(self) -> Origin:
        has_simulated = "_runner" in vars(self)  # Otherwise it has only copied replicates.
        processors = [self.processor] if has_simulated else []
        return Origin(self.observer.reads(), self.restart, processors, list(self._notices()))


@contextmanager
def _printing_progress(filler: Filler, total: int) -> Iterator[None]:
    def report() -> None:
        while not is_over.wait(_SECONDS_BETWEEN_LINES):
            done = filler.replicates_done
            print(f"{time.strftime('%H:%M:%S')} {done:,} of {total:,} replicates", flush=True)

    is_over = threading.Event()
    threading.Thread(target=report, daemon=True).start()
    try:
        yield
    finally:
        is_over.set()


@contextmanager
def _filling(experiment: Experiment, plan: Plan, start: int, stop: int) -> Iterator[Any]:
    job = _Job(experiment, plan)
    filler = Filler(plan, start, experiment.store, job.run, job.origin)
    total = sum(end - first for first, end in plan.ranges(start, stop))
    with job.observer, _printing_progress(filler, total):
        yield filler
        filler.finish()


def simulate(experiment: Experiment, path: Path) -> None:
    start, stop = range_of(path)
    with _filling(experiment, experiment.plan_in(path.parent), start, stop) as filler:
        filler.extend(stop)


def pilot(experiment: Experiment, sign: Path) -> None:
    """Simulate for a few seconds to measure a plan's cost, and then write the file `sign`.

    Its replicates are the plan's first, and count like any others. Its first block of each cell is
    not timed, since that may have to compile.
    """
    plan = experiment.plan_in(sign.parent)
    with _filling(experiment, plan, 0, plan.replicates) as filler:
        filler.extend(min(plan.block, plan.replicates))
        seconds = 0.0
        while filler.stop < plan.replicates and seconds < _PILOT_SECONDS:
            began = time.monotonic()
            filler.extend(min(2 * filler.stop, plan.replicates))
            seconds = time.monotonic() - began
    write_text(sign, "")
