"""`read_replicates`, and the note that tells it which shards are current."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from majorant.common.files import write_text
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import FORMAT, Shard
from majorant.montecarlo.simulate import join
from majorant.montecarlo.streams import Cell

_CURRENT = "current.json"


def note_current(plans: Sequence[Plan]) -> None:
    """Shards of other seeds and code stay beside these, so record which the tables have read."""
    folder = plans[0].folder.parent
    paths = [path.relative_to(folder).as_posix() for plan in plans for path, _, _ in plan.shards()]
    write_text(folder / _CURRENT, json.dumps({"format": FORMAT, "shards": paths}) + "\n")


def _current_shards(study: Path, experiment: str | None) -> list[Shard]:
    known = sorted(path.name for path in study.glob("shards/*") if path.is_dir())
    if not known:
        raise ValueError(f"{study} is no study's folder with shards, such as results/quick/gaffke")
    if experiment not in known:
        raise ValueError(f"experiment must be one of {', '.join(known)}, not {experiment!r}")
    folder, run = study / "shards" / str(experiment), study / "summaries" / "run.json"
    if (folder / _CURRENT).is_file():
        paths = [folder / name for name in json.loads((folder / _CURRENT).read_bytes())["shards"]]
        if absent := [path for path in paths if not path.is_file()]:
            raise ValueError(f"the shard {absent[0]} is missing")
        return [Shard(path) for path in paths]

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
    return shards


def _frame(cell: Cell, shards: list[Shard]) -> pd.DataFrame:
    """One cell, from shards whose ranges may overlap, since a short one is redone in full."""
    ranges = [np.arange(shard.start, shard.stop) for shard in shards]
    replicates, first = np.unique(np.concatenate(ranges), return_index=True)
    outcomes = join([shard.outcomes(cell) for shard in shards], [len(each) for each in ranges])
    columns = {
        f"{name} (outcome)" if name in [*cell, "replicate"] else name: (
            values[first] if values.ndim == 1 else list(values[first])
        )
        for name, values in outcomes.items()
    }
    if not shards[0].header.get("test"):
        failed = [failure["replicate"] for shard in shards for failure in shard.failures(cell)]
        columns["failed"] = np.isin(replicates, failed)
    return pd.DataFrame(columns, pd.Index(replicates, name="replicate"))


def read_replicates(path: Path | str, experiment: str | None = None) -> pd.DataFrame:
    """Every replicate of an experiment, as a row.

    path: a shard, a folder of shards, or a study's results, such as "results/quick/gaffke".
    experiment: with a study's results, which one. Its shards are those that were last read for a
        table, whatever other seeds or code have left beside them.

    Returns the cell's keys, `replicate`, a column for each outcome and each competitor, and
    `failed`. An outcome with several numbers is a column of arrays.

    >>> read_replicates("results/quick/woodroofe_sun", "null").groupby("n").size()  # doctest: +SKIP
    """
    place = Path(path)
    if not place.exists():
        raise ValueError(f"{place} does not exist")
    files = [place] if place.is_file() else sorted(place.glob("*.npz"))
    shards = [Shard(file) for file in files] or _current_shards(place, experiment)
    if not shards:
        raise ValueError(f"{place} has no finished shard of {experiment}")

    runs: dict[str, dict[str, list[Shard]]] = {}  # by cell, and then by competitor
    for shard in shards:
        shard.verify({"experiment": experiment} if experiment else {})
        for cell in shard.header["cells"]:
            by_test = runs.setdefault(json.dumps(cell), {})
            by_test.setdefault(shard.header.get("test", ""), []).append(shard)
    inputs = {(s.header.get("test"), *map(s.header.get, ["seed", "code", "block"])) for s in shards}
    if len(inputs) > len({each[0] for each in inputs}) or len({each[1] for each in inputs}) > 1:
        folders = ", ".join(sorted({str(shard.path.parent) for shard in shards}))
        raise ValueError(f"the shards are of different seeds or code; pass one of {folders}")

    cells = [json.loads(text) for text in runs]
    frames = []
    for cell, by_test in zip(cells, runs.values()):
        frame = pd.concat([_frame(cell, own) for own in by_test.values()], axis=1).reset_index()
        keys = {k: [tuple(v)] * len(frame) if isinstance(v, list) else v for k, v in cell.items()}
        frames.append(frame.assign(**keys))
    whole = pd.concat(frames, ignore_index=True)
    leading = list(dict.fromkeys(key for cell in cells for key in cell))
    return whole[leading + sorted(whole.columns.drop(leading), key="failed".__eq__)]
