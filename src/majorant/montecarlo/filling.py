"""Making a shard: copying the replicates that exist, simulating the rest, and saving on the way."""

import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from majorant.montecarlo.batches import Batch, join
from majorant.montecarlo.cells import Cell, described
from majorant.montecarlo.failures import Mistake
from majorant.montecarlo.plan import Plan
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


class Filler:
    """Fills a plan's shard from `start` on. `run` simulates, and `origin` says what it has read."""

    def __init__(
        self, plan: Plan, start: int, store: Store, run: Run, origin: Callable[[], Origin]
    ) -> None:
        self.plan, self.start, self.stop, self.run, self.origin = plan, start, start, run, origin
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
        cell, block = self.plan.cells[index], self.plan.block
        is_warm, blocks = index in self._blocks_in_a_step, self._blocks_in_a_step.get(index, 1)
        stored = (first for first, _ in (source.range(cell) for source in self._sources))
        stop = min(end, (start // block + blocks) * block, *(at for at in stored if at > start))

        began, cpu = time.perf_counter(), time.process_time()
        batch = self.run(cell, start, stop)
        seconds, cost = time.perf_counter() - began, Cost(time.process_time() - cpu)
        if is_warm:
            cost.seconds, cost.timed = seconds, block * len(self.plan.blocks(start, stop))
        is_brief = seconds < _SECONDS_IN_A_STEP and stop - start > (blocks - 1) * block
        self._blocks_in_a_step[index] = 2 * blocks if is_brief else blocks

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
        """Those that the shard makes needless. Others may serve a job that is yet to run."""
        for path in self.plan.folder.glob("parts-*/*.npz"):
            with suppress(ShardError, OSError):  # Another job may be removing it too.
                part = Shard(path)
                held = [finished.range(cell) for cell in part.cells]
                if all(a <= c and d <= b for (a, b), (c, d) in zip(held, part.ranges)):
                    path.unlink()
        with suppress(OSError):
            self._parts.rmdir()
