"""`read_replicates`, and the list of current shards from which it reads a study's results."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from majorant.common.files import write_text
from majorant.montecarlo.batches import Batch, join
from majorant.montecarlo.cells import Cell, key_of
from majorant.montecarlo.frames import comparison_frame, experiment_frame, with_keys
from majorant.montecarlo.shards import Shard
from majorant.montecarlo.store import Cover, shards_in

CURRENT = "current.json"
_CURRENT_FORMAT = 2


def note_current(covers: Sequence[Cover]) -> None:
    """Write down which shards the tables have read, and how many replicates of each cell.

    Shards of other seeds and code stay beside these, so `read_replicates` needs the list.
    """
    folder = covers[0].plan.folder.parent
    paths = [path.relative_to(folder).as_posix() for cover in covers for path in cover.shards]
    counts: dict[str, dict[str, int]] = defaultdict(dict)
    for plan in (cover.plan for cover in covers):
        for cell, (_, stop) in zip(plan.cells, plan.ranges(0, plan.replicates)):
            own = counts[plan.method]
            own[key_of(cell)] = max(stop, own.get(key_of(cell), 0))
    content = {"format": _CURRENT_FORMAT, "shards": list(dict.fromkeys(paths)), "counts": counts}
    write_text(folder / CURRENT, json.dumps(content) + "\n")


def _stored(cell: Cell, shards: list[Shard], count: float) -> tuple[Batch, Any]:
    """Return a cell's replicates and their numbers. The shards may overlap or leave gaps."""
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
    """Return an experiment's current shards, and the replicates used of each method's cells.

    A run that left no list of them has its shards found by the seed and code in its record.
    """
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
    """Refuse shards of several seeds, and those of one method that differ in code or inputs."""
    seeds = {shard.header.get("seed") for shard in shards}
    versions = defaultdict(set)
    for shard in shards:
        versions[shard.method].add(tuple(map(shard.header.get, ["code", "block", "restart"])))
    if len(seeds) > 1 or any(len(of_method) > 1 for of_method in versions.values()):
        folders = ", ".join(sorted({str(shard.path.parent) for shard in shards}))
        raise ValueError(f"the shards are of different seeds or code; pass one of {folders}")
    contents: dict[tuple[str, str], Any] = {}
    for shard in shards:
        reads = shard.origin.reads
        for name, content in (reads.files | reads.modules).items():
            if contents.setdefault((shard.method, name), content) != content:
                raise ValueError(f"the shards were made from different versions of {name}")


def read_replicates(path: Path | str, experiment: str | None = None) -> pd.DataFrame:
    """Return every replicate of an experiment, as a row.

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
                part = experiment_frame(cell, batch, is_competitor=bool(method))
                parts.append(part.set_axis(pd.Index(numbers, name="replicate")))
        if is_comparison:
            frames.append(pd.concat(parts).sort_values("replicate", kind="stable"))
        else:
            frames.append(pd.concat(parts, axis=1).reset_index())
    return with_keys(frames, list(cells.values()), ["failed", "error", "warnings"])
