"""Shards on disk: NumPy archives with a JSON header, and an array `<cell>/<outcome>` for each."""

import json
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from majorant import __version__
from majorant.common.files import atomically
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.simulate import join, run_cell
from majorant.montecarlo.streams import Cell, Outcomes, Simulation

FORMAT = 1


class ShardError(ValueError):
    def __init__(self, path: Path, problem: str) -> None:
        super().__init__(f"the shard {path} {problem}. Delete it and run again to redo it")


def write_shard(path: Path, plan: Plan, simulation: Simulation, start: int, stop: int) -> None:
    began = time.process_time()
    arrays: Outcomes = {}
    failures = []
    for index, cell in enumerate(plan.cells):
        outcomes = run_cell(plan, simulation, cell, start, stop)
        failed = np.flatnonzero(outcomes.pop("failed", []))
        failures += [{"cell": cell, "replicate": start + int(i)} for i in failed]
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
    """An experiment's results, read a cell at a time. Every read checks the archive's checksums."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.headers = [self._header(*shard) for shard in plan.shards()]

    @contextmanager
    def _opened(self, path: Path) -> Iterator[Any]:
        try:
            with path.open("rb") as file, np.lib.npyio.NpzFile(file) as archive:
                yield archive
        except (OSError, ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile) as error:
            raise ShardError(path, f"is damaged ({error})") from error

    def _header(self, path: Path, start: int, stop: int) -> dict[str, Any]:
        with self._opened(path) as archive:
            damaged = archive.zip.testzip()
            if damaged:
                raise ValueError(f"{damaged} fails its checksum")
            header = json.loads(archive["header"].tobytes())
        expected = {"format": FORMAT, **self.plan.inputs, "start": start, "stop": stop}
        for name, value in expected.items():
            if header.get(name) != value:
                raise ShardError(path, f"was made from other inputs: its {name} differs")
        return header

    def chunks(self, cell: Cell) -> Iterator[Outcomes]:
        """One cell's outcomes a shard at a time, for summaries too large to hold whole."""
        prefix = f"{self.plan.cells.index(dict(cell))}/"
        for path, _, _ in self.plan.shards():
            with self._opened(path) as archive:
                names = [name for name in archive.files if name.startswith(prefix)]
                chunk = {name.removeprefix(prefix): archive[name] for name in names}
            yield chunk

    def of(self, cell: Cell) -> Outcomes:
        sizes = [stop - start for _, start, stop in self.plan.shards()]
        outcomes = join(list(self.chunks(cell)), sizes)
        if not outcomes:
            raise ValueError(f"every replicate of {self.plan.experiment} failed in the cell {cell}")
        return outcomes

    def __iter__(self) -> Iterator[tuple[Cell, Outcomes]]:
        return ((cell, self.of(cell)) for cell in self.plan.cells)
