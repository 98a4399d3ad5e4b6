"""Running several methods on the same data sets. Each has its own stream, failures and time."""

import copy
import inspect
import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from majorant.montecarlo.batches import Batch, as_columns, lacking
from majorant.montecarlo.cells import Cell, Cells, described, key_of
from majorant.montecarlo.failures import Mistake
from majorant.montecarlo.guard import (
    CALLS_BEFORE_GIVING_UP,
    FAILED,
    Guard,
    all_raised,
    hearing_warnings,
)
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.streams import Streams

Generate = Callable[[Cell, np.random.Generator], Any]
Method = Callable[..., Mapping[str, Any]]
# The columns that a frame of replicates has beside the cell's keys and the outcomes.
RESERVED = ["replicate", "method", "error", "warnings"]
# A method that always raises in one cell is given this many replicates of each other cell.
_TRIES_ELSEWHERE = 5


def check_keys(cells: Cells) -> None:
    for cell in cells:
        for key in cell:
            if key in RESERVED:
                raise ValueError(
                    f"rename the grid's key {key!r}, since the results have such a column"
                )


def _arguments_of(method: Method) -> set[str]:
    """Return which of `rng` and `cell` a method takes, after the data."""
    try:
        _, *later = inspect.signature(method).parameters
    except (ValueError, TypeError):
        return set()
    return {"rng", "cell"} & {*later}


class Comparison:
    """A comparison runs several methods on the same data sets.

    `cells` are all those of the experiment, of which the plan may have only some. `guard` is that
    of the code that is running now, and is given any warning. A replicate's `place` is counted from
    the first block of a run.
    """

    lenient = False

    def __init__(
        self, plan: Plan, generate: Generate, methods: Mapping[str, Method], cells: Cells
    ) -> None:
        self.plan, self.generate, self.methods, self.cells = plan, generate, methods, cells
        self.seconds: dict[str, float] = defaultdict(float)
        self.guard = Guard()
        self._arguments = {name: _arguments_of(method) for name, method in methods.items()}
        self.first_error: Exception | None = None
        self._names: dict[tuple[str, str], set[str]] = {}

    def _streams(self, cell: Cell, method: str = "") -> Streams:
        return Streams(self.plan.seed, self.plan.study, self.plan.experiment, cell, method)

    def _generated(self, cell: Cell, rng: np.random.Generator, first: int) -> list[Any]:
        places = range(first, first + self.plan.block)
        return [self.guard.call(place, 1, self.generate, dict(cell), rng) for place in places]

    def _generator(self, streams: Streams, block: int) -> np.random.Generator:
        return streams.generator(block)

    def _data_sets(self, cell: Cell, streams: Streams, block: int, first: int) -> list[Any]:
        """Return the data sets of one block, whose first replicate has the place `first`.

        They are all made before a method runs, so that no method can affect them.
        """
        streams.seed_globals(block)
        return self._generated(cell, streams.generator(block), first)

    def data_set(self, cell: Cell, replicate: int) -> Any:
        block, place = divmod(replicate, self.plan.block)
        self.guard = Guard(self.plan.time_limit)
        data = self._data_sets(cell, self._streams(cell), block, 0)[place]
        if data is FAILED:
            (message,) = (text for text, places in self.guard.errors.items() if place in places)
            raise ValueError(f"that data set could not be generated: {message}")
        return data

    def _apply(self, name: str, data: Any, options: dict[str, Any]) -> dict[str, Any]:
        row = self.methods[name](data, **options)
        if not isinstance(row, Mapping) or not row:
            raise Mistake(f"must return a dict, such as {{'estimate': …}}, not {row!r:.60}")
        # A method may use the same dict or array again for its next result.
        return {str(k): v.copy() if isinstance(v, np.ndarray) else v for k, v in row.items()}

    def _run(self, cell: Cell, blocks: range, names: list[str]) -> dict[str, tuple[Batch, Guard]]:
        """Run some methods on whole blocks of a cell, and return each one's batch and guard."""
        size = self.plan.block
        limit = self.plan.time_limit
        offset = blocks[0] * size
        of_data = Guard(limit)
        data_streams = self._streams(cell)
        guards = {name: Guard(limit, self.lenient) for name in names}
        streams = {name: self._streams(cell, name) for name in names}
        rows: dict[str, list[Any]] = {name: [] for name in names}
        in_generate = _Naming("generate", cell, of_data, offset)
        within = {
            name: _Naming(f"the method {name!r}", cell, guards[name], offset) for name in names
        }
        for block in blocks:
            first = block * size - offset
            self.guard = of_data
            with in_generate:
                data_sets = self._data_sets(cell, data_streams, block, first)
            for name in names:
                try:
                    copies = [each if each is FAILED else copy.deepcopy(each) for each in data_sets]
                except (TypeError, copy.Error):  # What cannot be copied is generated again.
                    self.guard = Guard(limit)
                    copies = self._data_sets(cell, data_streams, block, first)
                self.guard = guards[name]
                began = time.process_time()
                with within[name]:
                    rows[name] += self._results(name, cell, copies, streams[name], block, first)
                self.seconds[name] += time.process_time() - began

        found = {}
        for name, guard in guards.items():
            _pass_on_failures(of_data, guard)
            with within[name]:
                columns = as_columns(rows[name])
            found[name] = Batch.of(len(rows[name]), columns, guard.errors, guard.warnings), guard
        return found

    def _results(
        self, name: str, cell: Cell, data_sets: list[Any], streams: Streams, block: int, first: int
    ) -> list[Any]:
        """Return a method's dict for each data set of a block, or None where it failed."""
        streams.seed_globals(block)
        options: dict[str, Any] = {}
        if "rng" in self._arguments[name]:
            options["rng"] = self._generator(streams, block)
        rows = []
        for place, data in enumerate(data_sets, first):
            if "cell" in self._arguments[name]:
                options["cell"] = dict(cell)
            row = FAILED
            if data is not FAILED:
                row = self.guard.call(place, 1, self._apply, name, data, options)
            rows.append(None if row is FAILED else row)
        return rows

    def _note_warning(self, *warning: Any) -> None:
        self.guard.note_warning(*warning)

    def stop_if_it_never_works(self, cell: Cell, method: str = "") -> None:
        """Raise a method's first error if it raises in this cell's first replicates, and elsewhere.

        A method may be out of its depth in one cell. One that works in none is a mistake.
        """
        name, size = method or self.plan.method, self.plan.block
        tries = min(CALLS_BEFORE_GIVING_UP, self.plan.replicates)
        elsewhere = [(other, _TRIES_ELSEWHERE) for other in self.cells if other != cell]
        for each, count in [*elsewhere, (cell, tries)]:
            for block in self.plan.blocks(0, count):
                with hearing_warnings(self._note_warning):
                    batch, guard = self._run(each, range(block, block + 1), [name])[name]
                if not all_raised(batch):
                    return
        assert guard.first_error is not None
        guard.first_error.add_note(
            f"the method {name!r}, at {described(cell)}: it raised in each of "
            f"{max(tries, size):,} replicates, and in every other cell"
        )
        raise guard.first_error

    def _check_outcomes(self, name: str, cell: Cell, batch: Batch) -> None:
        if not batch.failed.all():
            earlier = self._names.setdefault((name, key_of(cell)), {*batch.outcomes})
            if not_in_both := earlier ^ set(batch.outcomes):
                raise Mistake(f"the method {name!r} {lacking(min(not_in_both))}")

    def run_all(self, cell: Cell, start: int, stop: int) -> dict[str, Batch]:
        offset, found = start % self.plan.block, {}
        with hearing_warnings(self._note_warning):
            results = self._run(cell, self.plan.blocks(start, stop), list(self.methods))
            for name, (batch, guard) in results.items():
                self._check_outcomes(name, cell, batch)
                self.first_error = self.first_error or guard.first_error
                found[name] = batch.part(offset, offset + stop - start)
        return found

    def run(self, cell: Cell, start: int, stop: int) -> Batch:
        """Return the replicates of the plan's own method."""
        return self.run_all(cell, start, stop)[self.plan.method]


class Competition(Comparison):
    """Competing tests, on the samples with which an experiment starts each block.

    `generate` then draws a whole block. A test goes on with the samples' stream, and any error of
    its own is a failure.
    """

    lenient = True

    def _generated(self, cell: Cell, rng: np.random.Generator, first: int) -> list[Any]:
        draw: Any = self.generate
        size, self._rng = self.plan.block, rng
        samples = self.guard.call(first, size, lambda: list(draw(dict(cell), rng, size)))
        if samples is FAILED:
            return [FAILED] * size
        # Our samples are sorted, and a user's test may look at their order.
        return [rng.permutation(sample) for sample in samples]

    def _generator(self, streams: Streams, block: int) -> np.random.Generator:
        return self._rng


def _pass_on_failures(of_data: Guard, of_method: Guard) -> None:
    """Give a method the errors and warnings that came from generating its data."""
    for message, places in of_data.errors.items():
        of_method.errors[f"{message}, in generating the data"] = places
    for message, places in of_data.warnings.items():
        of_method.warnings[f"{message}, in generating the data"] = places
    of_method.first_error = of_method.first_error or of_data.first_error


class _Naming(NamedTuple):
    """A `with` block that says whose code it was that stopped the run, and on which replicate."""

    who: str
    cell: Cell
    guard: Guard
    offset: int

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, Mistake):
            raise Mistake(f"{self.who} {error}") from None
        if isinstance(error, Exception):
            replicate = self.offset + self.guard.place
            error.add_note(f"{self.who}, at {described(self.cell)}, replicate {replicate}")
