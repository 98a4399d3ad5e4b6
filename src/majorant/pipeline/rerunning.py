"""Simulating a random sample of a finished run's replicates again, and comparing them."""

import random
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from majorant import __version__
from majorant.montecarlo.batches import Batch
from majorant.montecarlo.cells import Cell, described, key_of
from majorant.montecarlo.failures import cause
from majorant.montecarlo.guard import TOO_SLOW
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Shard
from majorant.pipeline.planning import Experiment
from majorant.pipeline.runners import runner_of
from majorant.provenance.machine import processor

# Sums in another order differ near 1e-16 of their size, and an iteration may stop a step sooner.
# This allows for both, and is far below any Monte Carlo error.
_LAST_DIGITS = 1e-8
# So many blocks are sampled from a cell of a shard. This only bounds the memory that they take.
_MOST_BLOCKS = 200


@dataclass
class Verification:
    """What was found in checking one study. `faults` make it fail, and `notes` do not."""

    study: str
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    shards: int = 0
    tables: int = 0
    replicates: int = 0


@dataclass
class StoredSeries:
    """One method of an experiment, with its sound shards."""

    experiment: Experiment
    plan: Plan
    shards: list[Shard]

    @property
    def name(self) -> str:
        of_method = f"the method {self.plan.method!r} of " if self.plan.method else ""
        return f"{of_method}the experiment {self.plan.experiment!r}"

    def check_sources(self, code_now: str, found: Verification) -> None:
        if code_now != self.plan.code:
            is_same_release = all(shard.header["version"] == __version__ for shard in self.shards)
            said = found.faults if is_same_release else found.notes
            said.append(f"the code of {self.name} has changed since the run")
        roots = self.experiment.roots
        for changed in {shard.origin.reads.changed_input(roots) for shard in self.shards} - {""}:
            found.faults.append(f"{changed}, which {self.name} read, has changed since the run")

    def _blocks(self) -> Iterator[tuple[Shard, Cell, int, int]]:
        """Yield the ranges of blocks drawn at random, from each cell of each shard in turn."""
        cells = {key_of(cell): cell for cell in self.experiment.cells}
        size = self.plan.block
        rng = random.Random()  # The global generator is seeded by each block.
        waiting = []
        for shard in self.shards:
            for key in map(key_of, shard.cells):
                if key in cells:
                    held = self.plan.blocks(*shard.range(cells[key]))
                    sample = rng.sample(held, min(len(held), _MOST_BLOCKS))
                    waiting.append((shard, cells[key], sample))
        while waiting := [(shard, cell, blocks) for shard, cell, blocks in waiting if blocks]:
            for shard, cell, blocks in rng.sample(waiting, len(waiting)):
                block = blocks.pop()
                start, stop = shard.range(cell)
                yield shard, cell, max(start, block * size), min(stop, (block + 1) * size)

    def reruns(self, found: Verification) -> Iterator[None]:
        """Rerun one block at each step of the iterator, until one differs."""
        try:
            runner = runner_of(self.experiment, self.plan)
            for shard, cell, start, stop in self._blocks():
                stored, again = shard.piece(cell, start, stop).batch, runner.run(cell, start, stop)
                found.replicates += stop - start
                if fault := self._compare(shard, stored, again, start, found):
                    found.faults.append(f"{self.name} differs at {described(cell)}, {fault}")
                    return
                yield
        except Exception as error:
            found.faults.append(f"{self.name} cannot be run again: {cause(error)}")

    def _compare(
        self, shard: Shard, stored: Batch, again: Batch, start: int, found: Verification
    ) -> str:
        """Describe the first real difference between two batches, or return "" if none is."""
        # Whether a replicate meets a time limit may always differ.
        is_compared = np.ones(stored.size, bool)
        for message, places in [*stored.errors.items(), *again.errors.items()]:
            if TOO_SLOW in message:
                is_compared[places] = False
        fails_once = (stored.failed != again.failed) & is_compared
        if fails_once.any():
            place = fails_once.argmax()
            when = "in the run" if stored.failed[place] else "now"
            return f"replicate {start + place}: it fails only {when}"
        is_compared &= ~stored.failed
        if not is_compared.any():
            return ""

        # Another processor or another version of a package excuses the last digits.
        excuse = shard.origin.reads.changed_package()
        if shard.origin.processors != [processor()]:
            excuse = "the processor"
        tolerance = _LAST_DIGITS if excuse else 0
        for name in [*stored.outcomes, *again.outcomes]:
            old, new = stored.outcomes.get(name), again.outcomes.get(name)
            if new is None and old is not None and old.dtype.kind == "f":
                new = np.full(old.shape, np.nan)
            if old is None or new is None or old.shape != new.shape:
                return f"replicate {start}: the outcome {name!r} is absent, or has another shape"
            differs = _differ(old, new, tolerance) & is_compared
            if differs.any():
                place = differs.argmax()
                also = f" ({excuse} differs too)" if excuse else ""
                return (
                    f"replicate {start + place}: {name} was {old[place]}, and is {new[place]}{also}"
                )
            note = f"{self.name} differs in its last digits only, as it may since {excuse} differs"
            if (_differ(old, new, 0) & is_compared).any() and note not in found.notes:
                found.notes.append(note)
        return ""


def _differ(old: Any, new: Any, tolerance: float) -> Any:
    """Return which replicates differ by over `tolerance` times the largest value, or 1 if none."""
    if "U" in (old.dtype.kind, new.dtype.kind):
        return (old.astype(str) != new.astype(str)).reshape(len(old), -1).any(axis=1)
    old, new = old.astype(float), new.astype(float)
    size = np.abs(old[np.isfinite(old)]).max(initial=0) or 1
    are_close = np.isclose(new, old, rtol=0, atol=tolerance * size, equal_nan=True)
    return ~are_close.reshape(len(old), -1).all(axis=1)


def rerun_for(seconds: float, series: list[StoredSeries], found: Verification) -> None:
    """Rerun one block of each series, however long that takes, and then share the time evenly."""
    spent = {each.reruns(found): 0.0 for each in series}
    while spent and (seconds > 0 or 0 in spent.values()):
        reruns = min(spent, key=lambda each: spent[each])
        began = time.perf_counter()
        is_over = next(reruns, "over") == "over"
        spent[reruns] += time.perf_counter() - began
        seconds -= time.perf_counter() - began
        if is_over:
            del spent[reruns]
