"""A plan for some of an experiment's cells: which replicates it wants, and where they are kept."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from majorant.montecarlo.cells import Cells
from majorant.provenance.digests import digest

Range = tuple[int, int]  # The first replicate, and one past the last.


@dataclass(frozen=True)
class Plan:
    """One method of an experiment on some cells. It wants the first `replicates` of each.

    Each `block` of replicates has its own stream. `code` is the simulation's fingerprint. A plan
    with a `method` runs that one if it `is_comparison`, and else that competitor. `time_limit` is
    in seconds.

    A plan with `extra` adds to another, and wants that range of each cell. Its `replicates` is then
    the length of the longest, and a shard holds the same share of each.
    """

    study: str
    experiment: str
    seed: int
    cells: Cells
    replicates: int
    block: int = 1
    code: str = ""
    root: str = ""
    method: str = ""
    is_comparison: bool = False
    time_limit: float = 0
    extra: list[Range] = field(default_factory=list)

    @property
    def identity(self) -> dict[str, Any]:
        """Return what decides a replicate's numbers, beside the files that its job reads."""
        names = ["study", "experiment", "seed", "block", "code", "time_limit"]
        names += ["method", "is_comparison"]
        return {name: getattr(self, name) for name in names}

    @cached_property
    def prefix(self) -> str:
        """Return the start of the folder's name, which plans of the same identity share."""
        return digest(self.identity)[:12]

    @cached_property
    def folder(self) -> Path:
        name = self.prefix + digest([self.cells, self.extra])[:12]
        return Path(self.root, self.experiment, name)

    def path(self, start: int, stop: int) -> Path:
        return self.folder / f"{start}-{stop}.npz"

    def ranges(self, start: int, stop: int) -> list[Range]:
        """Return each cell's replicates in the shard from `start` to `stop`."""
        if not self.extra:
            return [(start, stop)] * len(self.cells)
        ranges = []
        for first, end in self.extra:
            length = end - first
            own_start = first + length * start // self.replicates
            own_stop = first + length * stop // self.replicates
            ranges.append((own_start, own_stop))
        return ranges

    def blocks(self, start: int, stop: int) -> range:
        """Return the blocks that hold any of a range of replicates."""
        return range(start // self.block, (stop + self.block - 1) // self.block)

    def expected_header(self, start: int, stop: int) -> dict[str, Any]:
        """Return what the header of the shard from `start` to `stop` must say."""
        cells, ranges = [], []
        for cell, (first, end) in zip(self.cells, self.ranges(start, stop)):
            if first < end:
                cells.append(cell)
                ranges.append((first, end))
        return self.identity | {"cells": cells, "ranges": ranges}


def range_of(path: Path) -> Range:
    start, stop = path.stem.split("-")
    return int(start), int(stop)
