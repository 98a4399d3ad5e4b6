"""Shards on disk: NumPy archives with a JSON header, and an array `<cell>/<outcome>` for each."""

import json
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from majorant import __version__
from majorant.common.files import atomically
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.simulate import join, run_cell
from majorant.montecarlo.streams import Cell, Outcomes, Simulation, described

FORMAT = 1


class ShardError(ValueError):
    def __init__(self, path: Path, problem: str) -> None:
        super().__init__(f"the shard {path} {problem}. Delete it and run again to redo it")


class Shard:
    """One file. Every read checks the archive's checksums."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._opened() as archive:
            self.header: dict[str, Any] = json.loads(archive["header"].tobytes())
            stored = self.header["format"]
        if stored != FORMAT:
            raise ValueError(f"the shard {path} has format {stored}; this version reads {FORMAT}")
        self.start, self.stop = self.header["start"], self.header["stop"]

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        try:
            with self.path.open("rb") as file, np.lib.npyio.NpzFile(file) as archive:
                yield archive
        except (OSError, ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile) as error:
            raise ShardError(self.path, f"is damaged ({error})") from error

    def verify(self, expected: dict[str, Any]) -> "Shard":
        with self._opened() as archive:
            if damaged := archive.zip.testzip():
                raise ValueError(f"{damaged} fails its checksum")
        for name, value in expected.items():
            if self.header.get(name) != value:
                raise ShardError(self.path, f"was made from other inputs: its {name} differs")
        return self

    def outcomes(self, cell: Cell) -> Outcomes:
        prefix = f"{self.header['cells'].index(cell)}/"
        with self._opened() as archive:
            names = [name for name in archive.files if name.startswith(prefix)]
            return {name.removeprefix(prefix): archive[name] for name in names}

    def failures(self, cell: Cell) -> list[dict[str, Any]]:
        return [failure for failure in self.header["failures"] if failure["cell"] == cell]


def _earlier_shards(plan: Plan, start: int, stop: int) -> list[Shard]:
    """Those of other grids that hold the same replicates, from the same seed and code."""
    inputs, found = plan.inputs, []
    del inputs["cells"]
    for path in sorted(plan.folder.parent.glob(f"*/{start}-{stop}.npz")):
        with suppress(ValueError):  # a damaged one is simulated again
            shard = Shard(path)
            if path.parent != plan.folder and shard.header["code"] == plan.code:
                found.append(shard.verify(inputs | {"start": start, "stop": stop}))
    return found


def write_shard(path: Path, plan: Plan, simulation: Simulation, start: int, stop: int) -> None:
    """Cells that an earlier grid had too are copied, so that an edit simulates only its own."""
    earlier, failures = _earlier_shards(plan, start, stop), []
    arrays: Outcomes = {}
    began = time.process_time()
    for index, cell in enumerate(plan.cells):
        source = next((shard for shard in earlier if cell in shard.header["cells"]), None)
        if source:
            outcomes = source.outcomes(cell)
            failures += source.failures(cell)
            began -= source.header["cpu_seconds"] / len(source.header["cells"])
        else:
            outcomes, why = run_cell(plan, simulation, cell, start, stop)
            for count, i in enumerate(np.flatnonzero(outcomes.pop("failed", [])).tolist()):
                failure = {"cell": cell, "replicate": start + i}
                failures.append(failure | {"cause": why} if why and not count else failure)
        arrays |= {f"{index}/{name}": values for name, values in outcomes.items()}
    header = plan.inputs | {
        "format": FORMAT,
        "version": __version__,
        "start": start,
        "stop": stop,
        "failures": failures,
        "cpu_seconds": time.process_time() - began,
    }
    with atomically(path) as file:
        np.savez(file, header=np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays)


class Replicates:
    """An experiment's results: iterate over its cells and their outcomes, read one at a time."""

    def __init__(self, *plans: Plan) -> None:
        self.experiment, self.count = plans[0].experiment, plans[0].replicates
        self.cells = [cell for plan in plans for cell in plan.cells]
        self.shards = [
            Shard(path).verify(plan.inputs | {"start": start, "stop": stop})
            for plan in plans
            for path, start, stop in plan.shards()
        ]

    def _holding(self, cell: Cell) -> list[Shard]:
        if cell not in self.cells:
            raise ValueError(f"the experiment {self.experiment} has no cell {described(cell)}")
        return [shard for shard in self.shards if cell in shard.header["cells"]]

    def chunks(self, cell: Cell) -> Iterator[Outcomes]:
        """One cell's outcomes a shard at a time, for summaries too large to hold whole."""
        return (shard.outcomes(cell) for shard in self._holding(cell))

    def of(self, cell: Cell) -> Outcomes:
        shards = self._holding(cell)
        failures = [failure for shard in shards for failure in shard.failures(cell)]
        if len(failures) == self.count and "cause" in failures[0]:
            raise ValueError(
                f"every replicate of {self.experiment} failed at {described(cell)}: "
                + failures[0]["cause"]
            )
        return join(list(self.chunks(cell)), [shard.stop - shard.start for shard in shards])

    def __iter__(self) -> Iterator[tuple[Cell, Outcomes]]:
        return ((cell, self.of(cell)) for cell in self.cells)
