"""Running replicates of an experiment that is one function of (cell, rng, count)."""

import copy
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from typing import Any

import numpy as np

from majorant.montecarlo.batches import Batch, as_array, as_columns, join
from majorant.montecarlo.cells import Cell, Outcomes, Simulation, described
from majorant.montecarlo.failures import Mistake, place_of
from majorant.montecarlo.guard import (
    CALLS_BEFORE_GIVING_UP,
    FAILED,
    Guard,
    all_raised,
    hearing_warnings,
)
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.streams import Streams


@dataclass
class _Block:
    guard: Guard
    size: int


class _NothingLeft(BaseException):
    """Every replicate of the block has failed, so the code around them has nothing to work on."""


# The block that is running. Failures go to it directly, whatever is then done with the outcomes.
_running: ContextVar[_Block | None] = ContextVar("block", default=None)


def one_at_a_time(replicate: Callable[[Cell, np.random.Generator], Outcomes]) -> Simulation:
    """Make an experiment of a function that returns the numbers of a single replicate.

    A replicate that raises then fails alone, and not with its whole block.
    """

    @wraps(replicate)
    def simulate(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
        block, token = _running.get(), _running.set(None)
        try:
            if block is None or block.size != count:  # These are not the experiment's replicates.
                rows = [replicate(cell, rng) for _ in range(count)]
            else:
                rows = [block.guard.call(i, 1, replicate, cell, rng) for i in range(count)]
        finally:
            _running.reset(token)
        sound = [row for row in rows if row is not FAILED]
        if rows and not sound:
            raise _NothingLeft
        for row in sound:
            if not isinstance(row, Mapping):
                raise Mistake(f"must return a dict for each replicate, not {row!r:.60}")
        return as_columns([None if row is FAILED else row for row in rows])

    return simulate


def _checked(outcomes: Any, count: int) -> Outcomes:
    if not isinstance(outcomes, Mapping) or not outcomes:
        raise Mistake(f"must return a dict of outcomes, not {outcomes!r:.60}")
    arrays = {str(name): as_array(name, values) for name, values in outcomes.items()}
    for name, values in arrays.items():
        if values.shape[:1] != (count,):
            length = f"length {len(values)}" if values.ndim else "no length"
            raise Mistake(f"gave {name!r} {length}, where {count} replicates were asked for")
    return arrays


class Runner:
    """A runner simulates any range of a cell's replicates.

    Blocks are always run whole, so that a replicate's numbers do not depend on the range that is
    asked for.
    """

    def __init__(self, plan: Plan, simulation: Simulation) -> None:
        self.plan, self.simulation = plan, simulation
        self.guard = Guard()
        self.first_error: Exception | None = None

    def _block(self, cell: Cell, streams: Streams, block: int) -> Batch:
        size = self.plan.block
        self.guard = guard = Guard(self.plan.time_limit)
        streams.seed_globals(block)
        token = _running.set(_Block(guard, size))
        try:
            given = copy.deepcopy(dict(cell)), streams.generator(block), size
            result = guard.call(0, size, self.simulation, *given)
        except _NothingLeft:
            result = FAILED
        except Exception as error:
            if not isinstance(error, Mistake):
                where = f"at {described(cell)}, replicate {block * size + guard.place}"
                error.add_note(f"{place_of(self.simulation)}, {where}")
            raise
        finally:
            _running.reset(token)
        self.first_error = self.first_error or guard.first_error
        outcomes = {} if result is FAILED else _checked(result, size)
        return Batch.of(size, outcomes, guard.errors, guard.warnings)

    def _note_warning(self, *warning: Any) -> None:
        self.guard.note_warning(*warning)

    def run(self, cell: Cell, start: int, stop: int) -> Batch:
        plan = self.plan
        streams = Streams(plan.seed, plan.study, plan.experiment, cell)
        try:
            with hearing_warnings(self._note_warning):
                batches = [self._block(cell, streams, each) for each in plan.blocks(start, stop)]
                whole = join(batches)
        except Mistake as error:
            raise Mistake(f"{place_of(self.simulation)} {error}") from None
        offset = start % plan.block
        return whole.part(offset, offset + stop - start)

    def stop_if_it_never_works(self, cell: Cell) -> None:
        """Raise the first error if the experiment raises in every replicate that is tried.

        It looks at the cell's first replicates, so that every job of a run decides alike.
        """
        calls, done = 0, 0
        while calls < CALLS_BEFORE_GIVING_UP and done < self.plan.replicates:
            if not all_raised(self.run(cell, done, done + self.plan.block)):
                return
            calls += self.guard.calls_that_raised
            done += self.plan.block
        assert self.guard.first_error is not None
        where = f"{place_of(self.simulation)}, at {described(cell)}"
        self.guard.first_error.add_note(f"{where}: it raised in each of {done:,} replicates")
        raise self.guard.first_error
