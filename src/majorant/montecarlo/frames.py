"""Replicates as a DataFrame, `read_replicates`, and the note that says which shards are current."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from majorant.common.files import write_text
from majorant.montecarlo.batches import MARKED, Batch, Messages, join
from majorant.montecarlo.cells import Cell, as_value, key_of
from majorant.montecarlo.comparison import RESERVED
from majorant.montecarlo.shards import Shard
from majorant.montecarlo.store import Cover, shards_in

CURRENT, _CURRENT_FORMAT = "current.json", 2


def note_current(covers: Sequence[Cover]) -> None:
    """Shards of other seeds and code stay beside these, so record which the tables have read, and
    how many replicates of each method's cells."""
    folder = covers[0].plan.folder.parent
    paths = [path.relative_to(folder).as_posix() for cover in covers for path in cover.shards]
    counts: dict[str, dict[str, int]] = defaultdict(dict)
    for plan in (cover.plan for cover in covers):
        for cell, (_, stop) in zip(plan.cells, plan.ranges(0, plan.replicates)):
            own = counts[plan.method]
            own[key_of(cell)] = max(stop, own.get(key_of(cell), 0))
    content = {"format": _CURRENT_FORMAT, "shards": list(dict.fromkeys(paths)), "counts": counts}
    write_text(folder / CURRENT, json.dumps(content) + "\n")


def _texts(messages: Messages, size: int) -> Any:
    """For each replicate its messages, a line each, or None."""
    texts = np.full(size, None, object)
    for message, places in sorted(messages.items()):
        for place in places:
            texts[place] = f"{texts[place]}\n{message}" if texts[place] else message
    return texts


def _outcome_columns(batch: Batch, taken: Sequence[str], blanked: Any) -> dict[str, Any]:
    columns = {}
    for name, values in batch.outcomes.items():
        absent = blanked.reshape(-1, *[1] * (values.ndim - 1))
        if values.dtype.kind == "U":
            values = np.where(absent | (values == ""), None, values.astype(object))
        elif blanked.any():
            values = np.where(absent, np.nan, values)
        column = f"{name} (outcome)" if name in taken else name
        columns[column] = values if values.ndim == 1 else list(values)
    return columns


def _with_keys(frames: Sequence[pd.DataFrame], cells: Sequence[Cell], last: list[str]) -> Any:
    """One frame, which starts with the cells' keys and ends with those of `last` that it has."""
    whole = pd.concat(frames, ignore_index=True)
    lengths = [len(frame) for frame in frames]
    for place, key in enumerate(dict.fromkeys(key for cell in cells for key in cell)):
        values = pd.Series([as_value(cell.get(key)) for cell in cells])
        whole.insert(place, key, values.repeat(lengths).array)
    ending = [name for name in last if name in whole]
    return whole[[*whole.columns.drop(ending), *ending]]


def comparison_frame(cells: Sequence[Cell], results: Sequence[Mapping[str, Batch]]) -> pd.DataFrame:
    """A row for each cell, replicate and method. `results` has each cell's batches."""
    taken, frames = [*RESERVED, *(key for cell in cells for key in cell)], []
    for batches in results:
        parts = []
        for method, batch in batches.items():
            columns = {"replicate": np.arange(batch.size), "method": method}
            columns |= _outcome_columns(batch, taken, batch.failed)
            columns["error"] = pd.Series(_texts(batch.errors, batch.size), dtype=object)
            columns["warnings"] = pd.Series(_texts(batch.warnings, batch.size), dtype=object)
            parts.append(pd.DataFrame(columns))
        frames.append(pd.concat(parts).sort_values("replicate", kind="stable"))
    return _with_keys(frames, cells, ["error", "warnings"])


def _experiment_frame(cell: Cell, batch: Batch, is_competitor: bool) -> pd.DataFrame:
    """A replicate that was only marked as failed shows the numbers that it gave."""
    errors = {message: places for message, places in batch.errors.items() if message != MARKED}
    raised = Batch(batch.size, errors=errors).failed
    messages = {} if is_competitor else {"error": errors, "warnings": batch.warnings}
    columns = _outcome_columns(batch, [*cell, "replicate"], raised)
    if not is_competitor:
        columns["failed"] = batch.failed
    for name, texts in messages.items():
        if texts and name not in [*columns, *cell]:
            columns[name] = _texts(texts, batch.size)
    return pd.DataFrame(columns, pd.RangeIndex(batch.size))


def _stored(cell: Cell, shards: list[Shard], count: float) -> tuple[Batch, Any]:
    """A cell's replicates and their numbers, from shards whose ranges may overlap or leave gaps."""
    batches, numbers, position = [], [], 0
    for shard in sorted(shards, key=lambda shard: shard.range(cell)):
        first, last = shard.range(cell)
        start, stop = max(first, position), int(min(last, count))
        if start < stop:
            batches.append(shard.piece(cell, start, stop).batch)
            numbers.append(np.arange(start, stop))
            position = stop
    return join(batches), np.concatenate(numbers)


def _current_shards(study: Path, experiment: str | None) -> tuple[list[Shard], dict[str, Any]]:
    known = sorted(path.name for path in study.glob("shards/*") if path.is_dir())
    if not known:
        raise ValueError(f"{study} is no study's folder with shards, such as results/quick/gaffke")
    if experiment not in known:
        raise ValueError(f"experiment must be one of {', '.join(known)}, not {experiment!r}")
    folder, run = study / "shards" / str(experiment), study / "summaries" / "run.json"
    if (folder / CURRENT).is_file():
        current = json.loads((folder / CURRENT).read_bytes())
        paths = [folder / name for name in current["shards"]]
        if absent := [path for path in paths if not path.is_file()]:
            raise ValueError(f"the shard {absent[0]} is missing")
        return [Shard(path) for path in paths], current.get("counts", {})

    shards = [Shard(path) for path in sorted(folder.glob("*/*.npz"))]
    if run.is_file():
        record = json.loads(run.read_bytes())
        codes = [each["code"] for each in record["experiments"] if each["experiment"] == experiment]
        recorded = [
            shard
            for shard in shards
            if shard.header["seed"] == record["seed"] and shard.header["code"] in codes
        ]
        shards = recorded or shards
    return shards, {}


def _check_one_run(shards: list[Shard]) -> None:
    inputs = {(s.method, *map(s.header.get, ["seed", "code", "block", "restart"])) for s in shards}
    if len(inputs) > len({each[0] for each in inputs}) or len({each[1] for each in inputs}) > 1:
        folders = ", ".join(sorted({str(shard.path.parent) for shard in shards}))
        raise ValueError(f"the shards are of different seeds or code; pass one of {folders}")
    contents: dict[tuple[str, str], Any] = {}
    for shard in shards:
        reads = shard.origin.reads
        for name, content in (reads.files | reads.modules).items():
            if contents.setdefault((shard.method, name), content) != content:
                raise ValueError(f"the shards were made from different versions of {name}")


def read_replicates(path: Path | str, experiment: str | None = None) -> pd.DataFrame:
    """Every replicate of an experiment, as a row.

    path: a shard, a folder of shards, or a study's results, such as "results/quick/gaffke".
    experiment: with a study's results, which one. Its shards are those that were last read for a
        table, whatever other seeds or code have left beside them.

    Returns the cell's keys, `replicate`, a column for each outcome and each competitor, and
    `failed`; then `error` and `warnings`, if there were any. An outcome with several numbers is a
    column of arrays. A comparison of methods comes as from `simulate`, with a row for each method.

    >>> read_replicates("results/quick/woodroofe_sun", "null").groupby("n").size()  # doctest: +SKIP
    """
    place = Path(path)
    counts: dict[str, dict[str, int]] = {}
    if not place.exists():
        raise ValueError(f"{place} does not exist")
    shards = [Shard(file) for file in ([place] if place.is_file() else shards_in(place))]
    if not shards:
        shards, counts = _current_shards(place, experiment)
    if not shards:
        raise ValueError(f"{place} has no finished shard of {experiment}")
    _check_one_run(shards)

    cells = {}
    # The shards of each cell, by method.
    holding: dict[str, dict[str, list[Shard]]] = defaultdict(lambda: defaultdict(list))
    for shard in shards:
        shard.check({"experiment": experiment} if experiment else {})
        for cell in shard.cells:
            cells[key_of(cell)] = cell
            holding[key_of(cell)][shard.method].append(shard)

    is_comparison, frames = shards[0].header.get("is_comparison"), []
    for key, cell in cells.items():
        parts = []
        for method, own in holding[key].items():
            batch, numbers = _stored(cell, own, counts.get(method, {}).get(key, np.inf))
            if is_comparison:
                part = comparison_frame([cell], [{method: batch}]).drop(columns=list(cell))
                parts.append(part.assign(replicate=numbers))
            else:
                part = _experiment_frame(cell, batch, is_competitor=bool(method))
                parts.append(part.set_axis(pd.Index(numbers, name="replicate")))
        if is_comparison:
            frames.append(pd.concat(parts).sort_values("replicate", kind="stable"))
        else:
            frames.append(pd.concat(parts, axis=1).reset_index())
    return _with_keys(frames, list(cells.values()), ["failed", "error", "warnings"])
