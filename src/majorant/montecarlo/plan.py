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
    """It wants the first `replicates` of each cell, and a shard holds a range of them.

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
        """What decides the numbers of a cell's replicate, beside the files that its job reads."""
        names = ["study", "experiment", "seed", "block", "code", "time_limit"]
        names += ["method", "is_comparison"]
        return {name: getattr(self, name) for name in names}

    @cached_property
    def prefix(self) -> str:
        """The start of the folder's name, which plans of the same identity share."""
        return digest(self.identity)[:12]

    @cached_property
    def folder(self) -> Path:
        name = self.prefix + digest([self.cells, self.extra])[:12]
        return Path(self.root, self.experiment, name)

    def path(self, start: int, stop: int) -> Path:
        return self.folder / f"{start}-{stop}.npz"

    def ranges(self, start: int, stop: int) -> list[Range]:
        """For each cell, the replicates that the shard from `start` to `stop` holds."""
        if not self.extra:
            return [(start, stop)] * len(self.cells)
        ranges = []
        for first, end in self.extra:
            length = end - first
            ranges.append(
                (
                    first + length * start // self.replicates,
                    first + length * stop // self.replicates,
                )
            )
        return ranges

    def blocks(self, start: int, stop: int) -> range:
        """Those that hold any of a range of replicates."""
        return range(start // self.block, (stop + self.block - 1) // self.block)


def range_of(path: Path) -> Range:
    start, stop = path.stem.split("-")
    return int(start), int(stop)
