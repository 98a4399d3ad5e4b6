"""`simulate`: a comparison of methods in memory, on one core or several."""

from __future__ import annotations

import math
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from tqdm.auto import tqdm

from majorant.common import checks
from majorant.common.threads import worker_count
from majorant.montecarlo.batches import Batch, join, lacking
from majorant.montecarlo.cells import (
    Cell,
    Cells,
    as_value,
    combinations,
    described,
    distinct,
    key_of,
)
from majorant.montecarlo.comparison import Comparison, Generate, Method, check_keys
from majorant.montecarlo.failures import Mistake
from majorant.montecarlo.frames import comparison_frame
from majorant.montecarlo.guard import all_raised
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.streams import keeping_globals
from majorant.montecarlo.workers import in_order

_MOST = 10**9
# With this many tasks each, the workers finish together and the progress bar moves smoothly.
_TASKS_A_WORKER = 50
# A task's results are Python objects until it ends, which take more memory than arrays.
_LARGEST_TASK = 1000
Grid = Mapping[str, Any] | Sequence[Mapping[str, Any]]


def _plain(value: Any, key: str) -> Any:
    """Return a grid's value as plain numbers, texts and tuples.

    A stream is named by its cell, so a cell's values must have one spelling as text.
    """
    value = as_value(value.tolist() if hasattr(value, "tolist") else value)
    if isinstance(value, tuple):
        return tuple(_plain(item, key) for item in value)
    if value is not None and not isinstance(value, int | float | str):
        raise ValueError(
            f"grid[{key!r}] must hold numbers, texts or vectors, not {value!r:.60}; give such a "
            "thing a name in the grid, and look that up in `generate`"
        )
    return value


def _cells(grid: Grid) -> Cells:
    found = []
    for part in grid if isinstance(grid, list | tuple) else [grid]:
        if not isinstance(part, Mapping) or not all(isinstance(key, str) for key in part):
            raise ValueError(f"grid must be a dict of names and values, not {part!r:.60}")
        axes = {}
        for key, values in part.items():
            listed = _plain(list(values) if isinstance(values, range) else values, key)
            axes[key] = listed if isinstance(listed, tuple) else [listed]
            if not axes[key]:
                raise ValueError(f"grid[{key!r}] is empty")
        found += combinations(axes)
    if not found:
        raise ValueError("grid is empty")
    check_keys(found)
    return distinct(found)


def _seed(rng: Any) -> int:
    return int(np.random.default_rng(rng).integers(2**63))


@dataclass
class _Work:
    """All that a worker needs. `filters` are the caller's choices about warnings."""

    comparison: Comparison
    filters: list[Any]
    working: set[tuple[str, str]] = field(default_factory=set)

    def __call__(
        self, cell: Cell, start: int, stop: int
    ) -> tuple[dict[str, Batch], dict[str, float]]:
        self.comparison.seconds.clear()
        with warnings.catch_warnings():
            warnings.filters[:] = self.filters  # type: ignore[index]
            batches = self.comparison.run_all(cell, start, stop)
            seconds = dict(self.comparison.seconds)
            for name, batch in batches.items():
                if (name, key_of(cell)) not in self.working and all_raised(batch):
                    self.comparison.stop_if_it_never_works(cell, name)
                self.working.add((name, key_of(cell)))
        return batches, seconds


def _whole(method: str, cell: Cell, batches: list[Batch]) -> Batch:
    """Join a method's batches of one cell, which must all have the same outcomes."""
    names = [set(batch.outcomes) for batch in batches if not batch.failed.all()]
    try:
        for of_batch in names:
            if not_in_both := of_batch ^ names[0]:
                raise Mistake(lacking(min(not_in_both)))
        return join(batches)
    except Mistake as error:
        raise Mistake(f"the method {method!r}, at {described(cell)}, {error}") from None


def simulate(
    generate: Generate,
    methods: Mapping[str, Method],
    grid: Grid,
    *,
    replicates: int = 1000,
    rng: Any = None,
    workers: int = 1,
    time_limit: float | None = None,
) -> pd.DataFrame:
    """Apply several methods to the same simulated data sets, in each cell of a grid.

    generate: a function of (cell, rng) that returns one data set, of any kind.
    methods: names, and for each a function of a data set that returns a dict, such as
        {"estimate": …, "se": …}. One with an argument `rng` or `cell` is given that too. Each gets
        its own copy of the data.
    grid: a dict of names and values, of which every combination is a cell; or a list of such dicts.
        A list among the values is a vector, which reaches the cell as a tuple.
    replicates: the data sets in each cell.
    rng: a seed or a generator. With the same seed, more methods, cells or replicates change no
        other number, and neither does `workers`.
    workers: the number of processes, or -1 for one on each core.
    time_limit: the seconds after which a method has failed on a data set.

    Returns a row for each cell, replicate and method: the cell's keys, replicate, method, a column
    for each outcome, error and warnings. The last two are None if there were none. The frame's
    `attrs["seconds"]` has each method's CPU time. Pass it to `performance`.

    >>> draw = lambda cell, rng: rng.normal(size=cell["n"])
    >>> frame = simulate(draw, {"mean": lambda x: {"estimate": x.mean()}}, {"n": [5, 9]}, rng=1)
    >>> list(frame), len(frame)
    (['n', 'replicate', 'method', 'estimate', 'error', 'warnings'], 2000)
    """
    if not callable(generate):
        raise ValueError(f"generate must be a function of (cell, rng), not {generate!r:.60}")
    if not isinstance(methods, Mapping) or not methods:
        raise ValueError("methods must be a dict that gives at least one a name")
    for name, method in methods.items():
        if not isinstance(name, str) or not name or not callable(method):
            raise ValueError(f"methods[{name!r}] must be a function of a data set, named by a text")
    cells, count = _cells(grid), checks.whole(replicates, "replicates", 1, _MOST)
    workers = worker_count(workers)
    if time_limit is not None and not checks.number(time_limit, "time_limit") > 0:
        raise ValueError(f"time_limit must be positive, not {time_limit}")

    plan = Plan(
        study="",
        experiment="",
        seed=_seed(rng),
        cells=cells,
        replicates=count,
        time_limit=time_limit or 0,
    )
    size = math.ceil(count * len(cells) / (_TASKS_A_WORKER * workers))
    size = min(size, _LARGEST_TASK)
    starts = range(0, count, size)
    tasks = [(cell, start, min(start + size, count)) for cell in cells for start in starts]
    comparison = Comparison(plan, generate, dict(methods), cells)
    work = _Work(comparison, list(warnings.filters))

    parts: list[dict[str, list[Batch]]] = [defaultdict(list) for _ in cells]
    seconds = dict.fromkeys(methods, 0.0)
    bar = tqdm(total=count * len(cells), unit=" data sets", delay=2, leave=False, disable=None)
    with keeping_globals(), bar:
        for task, (batches, spent) in enumerate(in_order(work, tasks, workers)):
            _, start, stop = tasks[task]
            for name, batch in batches.items():
                parts[task // len(starts)][name].append(batch)
                seconds[name] += spent[name]
            bar.update(stop - start)

    results = [
        {name: _whole(name, cell, batches) for name, batches in part.items()}
        for cell, part in zip(cells, parts)
    ]
    frame = comparison_frame(cells, results)
    frame.attrs["seconds"] = seconds
    return frame


def data_set(generate: Generate, cell: Cell, replicate: int, *, rng: Any) -> Any:
    """Return the data set that `simulate` made for one replicate of a cell.

    generate, rng: the function and the seed that `simulate` was given.
    cell: a dict with a value for each name in the grid.
    replicate: counted from 0, as in the column of that name.

    >>> draw = lambda cell, rng: rng.normal(size=cell["n"])
    >>> frame = simulate(draw, {"sum": lambda x: {"sum": x.sum()}}, {"n": 5}, replicates=9, rng=1)
    >>> bool(data_set(draw, {"n": 5}, 7, rng=1).sum() == frame["sum"][7])
    True
    """
    own = {key: _plain(value, key) for key, value in dict(cell).items()}
    plan = Plan(study="", experiment="", seed=_seed(rng), cells=[own], replicates=1)
    comparison = Comparison(plan, generate, methods={}, cells=[own])
    with keeping_globals():
        return comparison.data_set(own, checks.whole(replicate, "replicate", 0, _MOST))
