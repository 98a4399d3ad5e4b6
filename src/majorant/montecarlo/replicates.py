"""An experiment's replicates as a table's function gets them, with the failed ones masked."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from majorant.montecarlo.batches import Batch, blank, join
from majorant.montecarlo.cells import Cell, Outcomes, described, key_of
from majorant.montecarlo.guard import WHOLE_BLOCK
from majorant.montecarlo.masks import Mask, Masked
from majorant.montecarlo.plan import range_of
from majorant.montecarlo.shards import Piece, Shard
from majorant.montecarlo.store import Cover


class Series(NamedTuple):
    """The replicates of one method in one cell, which is given by its `key_of`."""

    experiment: str
    method: str
    cell: str


class Outcome(NamedTuple):
    """One named outcome of one method, in all the cells of an experiment."""

    experiment: str
    method: str
    name: str


class _Stretch(NamedTuple):
    """The replicates of a series from `start` to `stop`, and the shard that holds them."""

    shard: Shard
    start: int
    stop: int


class CellOutcomes(dict[str, Any]):
    """The outcomes of one cell, each an array by its name.

    `outcomes["failed"]` says which replicates failed, but a loop does not meet it.
    """

    def __init__(self, outcomes: Outcomes, failed: Mask) -> None:
        super().__init__(outcomes)
        self.failed = failed

    def __missing__(self, name: str) -> Any:
        if name == "failed":
            return self.failed
        if self.failed.all():  # No replicate is left to say what the outcomes are.
            return Masked(np.full(len(self.failed), np.nan), True)
        raise KeyError(name)


@dataclass
class View:
    """Changes to what a table sees, by which we learn what each of its rows rests on.

    `halved` series lose their second half. In `disguised` outcomes, each failed value is replaced
    by the sound one at the quantile `fill`. Where a `dropped` outcome failed, the replicate is
    taken out of its cell altogether.
    """

    halved: frozenset[Series] = frozenset()
    disguised: frozenset[Outcome] = frozenset()
    fill: float = 0.5
    dropped: frozenset[Outcome] = frozenset()
    # What was seen: for each outcome with failures, a mark of where they are in each cell.
    failing: dict[Outcome, set[str]] = field(default_factory=lambda: defaultdict(set))
    has_lost_blocks: bool = False


def _absent(values: NDArray[Any], failed: Mask) -> Mask:
    """Return where an outcome has no value: its replicate failed, or it is NaN or empty."""
    absent = np.zeros(values.shape, bool)
    if values.dtype.kind == "f":
        absent = np.isnan(values)
    elif values.dtype.kind == "U":
        absent = values == ""
    absent[failed] = True
    return absent


class Holdings:
    """Where each series of an experiment is stored. The shards are checked against their plans."""

    def __init__(self, covers: Sequence[Cover]) -> None:
        self.experiment = covers[0].plan.experiment
        self.methods = list(dict.fromkeys(cover.plan.method for cover in covers))
        cells = {key_of(cell): cell for cover in covers for cell in cover.plan.cells}
        self.cells = list(cells.values())
        self.shards: dict[str, list[Shard]] = defaultdict(list)
        self._stretches: dict[Series, list[_Stretch]] = defaultdict(list)
        for cover in covers:
            self._add(cover)

    def _add(self, cover: Cover) -> None:
        """Check the shards of one plan, and note which replicates of each cell they give."""
        plan = cover.plan
        if cover.gaps:
            why = f"{cover.change} has changed" if cover.change else "a shard is missing"
            raise ValueError(f"{plan.experiment} is out of date, since {why}; start the run again")
        position = 0
        for path in cover.shards:
            shard = Shard(path)
            first, last = range_of(path)
            shard.check(plan.expected_header(first, last))
            self.shards[plan.method].append(shard)
            end = min(last, plan.replicates)
            for cell, (start, stop) in zip(plan.cells, plan.ranges(position, end)):
                stretches = self._stretches[self.series(plan.method, cell)]
                if stretches:  # Two tables may have added the same replicates.
                    start = max(start, stretches[-1].stop)
                if start < stop:
                    stretches.append(_Stretch(shard, start, stop))
            position = end

    def series(self, method: str, cell: Cell) -> Series:
        return Series(self.experiment, method, key_of(cell))

    def count(self, method: str, cell: Cell) -> int:
        return self._stretches[self.series(method, cell)][-1].stop

    def ranges(self, method: str, cell: Cell) -> list[tuple[int, int]]:
        return [(start, stop) for _, start, stop in self._stretches[self.series(method, cell)]]

    def pieces(self, method: str, cell: Cell, start: int, stop: int) -> list[Piece]:
        return [
            shard.piece(cell, max(start, first), min(stop, end))
            for shard, first, end in self._stretches[self.series(method, cell)]
            if max(start, first) < min(stop, end)
        ]

    def batch(self, method: str, cell: Cell, start: int, stop: int) -> Batch:
        return join([piece.batch for piece in self.pieces(method, cell, start, stop)])


class Replicates:
    """An experiment's results: iterate over its cells and their outcomes, read one at a time.

    For a comparison, `methods` has the names, and `method(name)` gives the results of one.
    """

    def __init__(self, holdings: Holdings, method: str = "", view: View | None = None) -> None:
        self._holdings, self._method, self._view = holdings, method, view or View()
        self.experiment, self.cells = holdings.experiment, holdings.cells
        self.methods = [name for name in holdings.methods if name]

    def method(self, name: str) -> "Replicates":
        if name not in self._holdings.methods:
            known = ", ".join(self.methods) or "none"
            raise ValueError(f"{self.experiment} has no method {name!r}; it has {known}")
        return Replicates(self._holdings, name, self._view)

    @property
    def is_comparison(self) -> bool:
        """Return whether these are the results of several methods, of which none is chosen yet."""
        return self._method not in self._holdings.methods

    @property
    def count(self) -> int:
        """Return the replicates of a cell, or of the cell that has most."""
        methods = self.methods if self.is_comparison else [self._method]
        return max(self.method(name)._count(cell) for name in methods for cell in self.cells)

    def _count(self, cell: Cell) -> int:
        count = self._holdings.count(self._method, cell)
        is_halved = self._holdings.series(self._method, cell) in self._view.halved
        return max(count // 2, 1) if is_halved else count

    def _own(self, cell: Cell) -> Cell:
        """Return the experiment's own copy of a cell, whose values have their stored spelling."""
        if self.is_comparison:
            raise ValueError(
                f"{self.experiment} compares methods, so name one, as in "
                f"inputs.replicates({self.experiment!r}, {self.methods[0]!r})"
            )
        if cell not in self.cells:
            raise ValueError(f"the experiment {self.experiment} has no cell {described(cell)}")
        return self.cells[self.cells.index(dict(cell))]

    def batch(self, cell: Cell) -> Batch:
        """Return a cell's outcomes as they are stored, with its errors and warnings."""
        own = self._own(cell)
        return self._holdings.batch(self._method, own, 0, self._count(own))

    def _kept(self, cell: Cell, start: int, stop: int) -> Mask:
        """Return which replicates of a range have a value in every outcome that the view drops."""
        kept = np.ones(stop - start, bool)
        for experiment, method, name in self._view.dropped:
            if experiment == self.experiment and start < self._holdings.count(method, cell):
                batch = self._holdings.batch(method, cell, start, stop)
                values = batch.outcomes.get(name, np.zeros(batch.size))
                absent = _absent(values, batch.failed).reshape(batch.size, -1).any(axis=1)
                kept[: batch.size] &= ~absent
        return kept

    def _masked(self, cell: Cell, start: int, stop: int) -> CellOutcomes:
        """Return a range of a cell's outcomes as the view shows them, and note their failures."""
        batch, view = self._holdings.batch(self._method, cell, start, stop), self._view
        if not self._method and not batch.outcomes and batch.size == self._count(cell):
            raise ValueError(
                f"every replicate of {self.experiment} failed at {described(cell)}: "
                + next(iter(batch.errors))
            )
        view.has_lost_blocks |= any(message.startswith(WHOLE_BLOCK) for message in batch.errors)
        failed, outcomes = batch.failed, {}
        kept = self._kept(cell, start, stop) if view.dropped else slice(None)
        for name, stored in batch.outcomes.items():
            outcome = Outcome(self.experiment, self._method, name)
            values, absent = stored[kept], _absent(stored, failed)[kept]
            if absent.any():
                places = hashlib.sha256(absent.tobytes()).hexdigest()
                view.failing[outcome].add(key_of(cell) + places)
                values[absent] = blank(values)
                if outcome in view.disguised:
                    values = Masked.disguised(values, absent, view.fill)
                else:
                    values = Masked(values, absent)
            outcomes[name] = values
        return CellOutcomes(outcomes, failed[kept])

    def chunks(self, cell: Cell) -> Iterator[Outcomes]:
        """Yield one cell's outcomes a shard at a time, for summaries too large to hold whole."""
        own = self._own(cell)
        for start, stop in self._holdings.ranges(self._method, own):
            if start < self._count(own):
                yield self._masked(own, start, min(stop, self._count(own)))

    def of(self, cell: Cell) -> Outcomes:
        own = self._own(cell)
        return self._masked(own, 0, self._count(own))

    def __iter__(self) -> Iterator[tuple[Cell, Outcomes]]:
        return ((cell, self.of(cell)) for cell in self.cells)
