"""Shards on disk: NumPy archives with a JSON header, and an array `<cell>/<outcome>` for each.

Format 2 has a range of replicates for each cell, its errors and warnings in `messages/<cell>`, and
what its job read. Format 1 has one range, and its failures in the header.
"""

import hashlib
import json
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from majorant import __version__
from majorant.common.files import atomically
from majorant.montecarlo.batches import MARKED, Batch
from majorant.montecarlo.cells import Cell, key_of
from majorant.montecarlo.plan import Plan, Range
from majorant.provenance.digests import signature
from majorant.provenance.reads import Reads

FORMAT = 2


class ShardError(ValueError):
    def __init__(self, path: Path, problem: str) -> None:
        super().__init__(f"the shard {path} {problem}. Delete it and run again to redo it")


@dataclass
class Cost:
    """The time that a cell's replicates took.

    `seconds` is the wall time of the `timed` ones. They leave out the first that a process ran,
    since that may have had to compile.
    """

    cpu_seconds: float = 0
    seconds: float = 0
    timed: float = 0

    def add(self, other: "Cost", share: float = 1) -> None:
        self.cpu_seconds += share * other.cpu_seconds
        self.seconds += share * other.seconds
        self.timed += share * other.timed


@dataclass
class Piece:
    """The replicates of one cell from `start` on."""

    cell: Cell
    start: int
    batch: Batch
    cost: Cost


@dataclass
class Origin:
    """How a shard was made. `restart` is the mark of the last time that its rule was forced, and
    `notices` say what its job did that a rerun may not repeat."""

    reads: Reads = field(default_factory=Reads)
    restart: str = ""
    processors: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def with_that_of(self, other: "Origin") -> "Origin":
        return Origin(
            self.reads.with_those_of(other.reads),
            self.restart,
            sorted({*self.processors, *other.processors}),
            sorted({*self.notices, *other.notices}),
        )


def checksum(batches: Sequence[Batch]) -> str:
    """Return a digest of the outcomes, and of which replicates failed."""
    found = hashlib.sha256()
    for batch in batches:
        found.update(batch.failed.tobytes())
        for name, values in batch.outcomes.items():
            found.update(name.encode())
            found.update(values.tobytes())
    return found.hexdigest()[:16]


def _as_array(content: Any) -> Any:
    return np.frombuffer(json.dumps(content).encode(), np.uint8)


def write_shard(path: Path, plan: Plan, pieces: Sequence[Piece], origin: Origin) -> None:
    header = plan.identity | asdict(origin)
    header |= {
        "format": FORMAT,
        "version": __version__,
        "cells": [piece.cell for piece in pieces],
        "ranges": [(piece.start, piece.start + piece.batch.size) for piece in pieces],
        "costs": [asdict(piece.cost) for piece in pieces],
        "checksum": checksum([piece.batch for piece in pieces]),
    }
    arrays = {"header": _as_array(header)}
    for index, batch in enumerate(piece.batch for piece in pieces):
        arrays |= {f"{index}/{name}": values for name, values in batch.outcomes.items()}
        if batch.errors or batch.warnings:
            messages = {"errors": batch.errors, "warnings": batch.warnings}
            arrays[f"messages/{index}"] = _as_array(messages)
    with atomically(path) as file:
        np.savez(file, **arrays)


class Shard:
    """One file, of either format. Every read checks the archive's checksums."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._indexed: dict[str, Any] = {}  # The archive, by the signature of its file.
        with self._opened() as archive:
            self.header: dict[str, Any] = json.loads(archive["header"].tobytes())
            self.format, self.size = self.header["format"], path.stat().st_size
        if self.format not in range(1, FORMAT + 1):
            raise ValueError(
                f"the shard {path} has format {self.format}; this version reads 1 to {FORMAT}"
            )
        self.cells: list[dict[str, Any]] = self.header["cells"]
        if self.format == 1:
            self.method = self.header.get("test", "")
            self.ranges = [(self.header["start"], self.header["stop"])] * len(self.cells)
        else:
            self.method = self.header["method"]
            self.ranges = [(start, stop) for start, stop in self.header["ranges"]]

    def __getstate__(self) -> dict[str, Any]:
        """Leave the kept index out of a copy, since a pickle cannot hold its file."""
        return vars(self) | {"_indexed": {}}

    @contextmanager
    def _opened(self, keep_index: bool = False) -> Iterator[Any]:
        """Yield the archive. No file stays open, but the index of its arrays may be kept.

        Reading the index again for each cell would take a time quadratic in the cells.
        """
        try:
            with self.path.open("rb") as file:
                state = str(signature(file.fileno()))
                archive: Any = self._indexed.get(state) or np.lib.npyio.NpzFile(file)
                archive.zip.fp = file
                if keep_index:
                    self._indexed = {state: archive}
                yield archive
        except (OSError, ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile) as error:
            raise ShardError(self.path, f"is damaged ({error})") from error

    @cached_property
    def origin(self) -> Origin:
        if self.format == 1:
            return Origin()
        parts = {name: self.header[name] for name in ("restart", "processors", "notices")}
        return Origin(Reads(**self.header["reads"]), **parts)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {key_of(cell): index for index, cell in enumerate(self.cells)}

    def range(self, cell: Cell) -> Range:
        """Return the replicates that it holds of a cell, which are none if it lacks that."""
        index = self._places.get(key_of(cell))
        return (0, 0) if index is None else self.ranges[index]

    def cost(self, cell: Cell) -> Cost:
        if self.format == 1:
            return Cost(self.header["cpu_seconds"] / len(self.cells))
        return Cost(**self.header["costs"][self._places[key_of(cell)]])

    def check(self, expected: dict[str, Any]) -> None:
        """Raise a ShardError unless the header has each of these values."""
        for name, value in expected.items():
            stored = json.dumps(self.header.get(name), sort_keys=True)
            if stored != json.dumps(value, sort_keys=True):
                raise ShardError(self.path, f"was made from other inputs: its {name} differs")

    def _messages(self, archive: Any, index: int) -> Batch:
        (start, stop), name = self.ranges[index], f"messages/{index}"
        messages = json.loads(archive[name].tobytes()) if name in archive else {}
        return Batch(stop - start, **messages)

    def messages(self) -> list[tuple[Cell, Batch]]:
        """Return each cell's errors and warnings, without its outcomes."""
        with self._opened() as archive:
            return [(cell, self._messages(archive, i)) for i, cell in enumerate(self.cells)]

    def batch(self, cell: Cell) -> Batch:
        index = self._places[key_of(cell)]
        (start, _), prefix = self.ranges[index], f"{index}/"
        with self._opened(keep_index=True) as archive:
            batch = self._messages(archive, index)
            names = [name for name in archive.files if name.startswith(prefix)]
            batch.outcomes = {name.removeprefix(prefix): archive[name] for name in names}
        for failure in self.header.get("failures", []):
            if failure["cell"] == self.cells[index]:
                # Format 1 does not say which failures raised. Their numbers are NaN already.
                batch.errors.setdefault(MARKED, []).append(failure["replicate"] - start)
        return batch

    def piece(self, cell: Cell, start: int, stop: int) -> Piece:
        """Return a range of a cell's replicates, with their share of its cost."""
        first, end = self.range(cell)
        cost = Cost()
        cost.add(self.cost(cell), (stop - start) / (end - first))
        return Piece(cell, start, self.batch(cell).part(start - first, stop - first), cost)
