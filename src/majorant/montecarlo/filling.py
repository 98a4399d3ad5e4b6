"""Making a shard: copying the replicates that exist, simulating the rest, and saving on the way."""

import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from majorant.montecarlo.batches import Batch, join
from majorant.montecarlo.cells import Cell, described
from majorant.montecarlo.failures import Mistake
from majorant.montecarlo.plan import Plan, Range
from majorant.montecarlo.shards import Cost, Origin, Piece, Shard, ShardError, write_shard
from majorant.montecarlo.store import Store
from majorant.provenance.observing import unobserved

# A job that is killed outright loses at most this much work, and the step that it was in.
SECONDS_BETWEEN_SAVES = 20
# Steps double in length until one takes this long, so that a cheap block has little overhead.
_SECONDS_IN_A_STEP = 0.5

Run = Callable[[Cell, int, int], Batch]


def _joined(pieces: list[Piece]) -> Piece:
    cost = Cost()
    for piece in pieces:
        cost.add(piece.cost)
    return Piece(pieces[0].cell, pieces[0].start, join([piece.batch for piece in pieces]), cost)


def _contains(outer: Range, inner: Range) -> bool:
    outer_start, outer_stop = outer
    inner_start, inner_stop = inner
    return outer_start <= inner_start and inner_stop <= outer_stop


class Filler:
    """A filler makes a plan's shard from the replicate `start` on.

    `run` simulates a range of a cell, and `origin` says what the job has read. A cell is known here
    by its index in the plan.
    """

    def __init__(
        self, plan: Plan, start: int, store: Store, run: Run, origin: Callable[[], Origin]
    ) -> None:
        self.plan = plan
        self.start = start
        self.stop = start  # Every cell has its replicates up to this one.
        self.run = run
        self.origin = origin
        with unobserved():
            self._sources = list(store.sources(plan))
        self._copied: set[Shard] = set()
        self._pieces: list[list[Piece]] = [[] for _ in plan.cells]
        self._unsaved: dict[int, list[Piece]] = {}
        self._blocks_in_a_step: dict[int, int] = {}
        self._saved_at = time.monotonic()
        self._parts = plan.folder / f"parts-{start}"

    @property
    def replicates_done(self) -> int:
        return sum(piece.batch.size for pieces in self._pieces for piece in pieces)

    def extend(self, stop: int) -> None:
        """Have the replicates of every cell up to `stop`. If it is stopped, keep what is done."""
        try:
            for index, (position, end) in enumerate(self.plan.ranges(self.stop, stop)):
                while position < end:
                    piece = self._copy(index, position, end) or self._simulate(index, position, end)
                    self._pieces[index].append(piece)
                    position += piece.batch.size
                    if time.monotonic() - self._saved_at > SECONDS_BETWEEN_SAVES:
                        self._save_part()
        except BaseException:
            with suppress(ValueError, OSError):  # The first error is the one to report.
                self._save_part()
            raise
        self.stop = stop

    def _copy(self, index: int, start: int, end: int) -> Piece | None:
        """Return replicates from `start` on out of an earlier shard, or None if none has them."""
        cell = self.plan.cells[index]
        for source in list(self._sources):
            first, stop = source.range(cell)
            if first <= start < stop:
                try:
                    with unobserved():
                        piece = source.piece(cell, start, min(stop, end))
                except ShardError:  # Its replicates are simulated again.
                    self._sources.remove(source)
                    continue
                self._copied.add(source)
                if index in self._unsaved:  # A part holds one unbroken range of a cell.
                    self._save_part()
                return piece
        return None

    def _simulate(self, index: int, start: int, end: int) -> Piece:
        """Simulate one step of a cell from `start` on, and time it."""
        cell = self.plan.cells[index]
        block = self.plan.block
        is_first_step = index not in self._blocks_in_a_step
        blocks = self._blocks_in_a_step.get(index, 1)
        stop = min(end, (start // block + blocks) * block)
        for source in self._sources:  # The step ends where stored replicates begin.
            first_stored, _ = source.range(cell)
            if first_stored > start:
                stop = min(stop, first_stored)

        began, cpu_began = time.perf_counter(), time.process_time()
        batch = self.run(cell, start, stop)
        seconds = time.perf_counter() - began
        cost = Cost(cpu_seconds=time.process_time() - cpu_began)
        if not is_first_step:  # That one may have had to compile.
            cost.seconds = seconds
            cost.timed = block * len(self.plan.blocks(start, stop))

        was_full_step = stop - start > (blocks - 1) * block
        if was_full_step and seconds < _SECONDS_IN_A_STEP:
            blocks *= 2
        self._blocks_in_a_step[index] = blocks

        piece = Piece(cell, start, batch, cost)
        self._unsaved.setdefault(index, []).append(piece)
        return piece

    def _write(self, path: Path, runs: list[list[Piece]], origin: Origin) -> None:
        pieces = []
        for run in runs:
            try:
                pieces.append(_joined(run))
            except Mistake as error:
                who = self.plan.method or self.plan.experiment
                raise Mistake(f"{who}, at {described(run[0].cell)}, {error}") from None
        with unobserved():
            write_shard(path, self.plan, pieces, origin)

    def _save_part(self) -> None:
        """Write what has been simulated since the last save, for a later attempt to copy."""
        if self._unsaved:
            path = self._parts / f"{uuid.uuid4().hex}.npz"
            self._write(path, list(self._unsaved.values()), self.origin())
        self._unsaved, self._saved_at = {}, time.monotonic()

    def finish(self) -> Path:
        origin, path = self.origin(), self.plan.path(self.start, self.stop)
        for source in self._copied:
            origin = origin.with_that_of(source.origin)
        self._write(path, [pieces for pieces in self._pieces if pieces], origin)
        with unobserved():
            self._remove_parts(Shard(path))
        return path

    def _remove_parts(self, finished: Shard) -> None:
        """Remove the parts that a shard makes needless. Others may serve a job yet to run."""
        for path in self.plan.folder.glob("parts-*/*.npz"):
            with suppress(ShardError, OSError):  # Another job may be removing it too.
                part = Shard(path)
                held = [finished.range(cell) for cell in part.cells]
                if all(map(_contains, held, part.ranges)):
                    path.unlink()
        with suppress(OSError):
            self._parts.rmdir()
