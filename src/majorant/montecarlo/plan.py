"""A plan for some of an experiment's cells, and how their replicates divide into shards."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Plan:
    """A shard holds a range of replicates of every cell, so all shards cost the same.

    Each `block` of replicates has its own stream. `code` is the simulation's fingerprint. A plan
    with a `test` runs that competitor on the experiment's samples.
    """

    study: str
    experiment: str
    seed: int
    cells: list[dict[str, Any]]
    block: int
    code: str
    replicates: int
    shard: int
    root: str
    test: str = ""

    @property
    def inputs(self) -> dict[str, Any]:
        """Everything that decides the numbers of a replicate."""
        names = [
            "study",
            "experiment",
            "seed",
            "cells",
            "block",
            "code",
            *["test"] * bool(self.test),
        ]
        return {name: getattr(self, name) for name in names}

    @cached_property
    def folder(self) -> Path:
        """Named by the inputs, so that other inputs never find these shards."""
        return Path(self.root, self.experiment, digest(self.inputs))

    def path(self, start: int, stop: int) -> Path:
        return self.folder / f"{start}-{stop}.npz"

    def shards(self) -> list[tuple[Path, int, int]]:
        """Each shard's path, its first replicate, and one past its last."""
        starts = range(0, self.replicates, self.shard)
        ranges = [(start, min(start + self.shard, self.replicates)) for start in starts]
        return [(self.path(start, stop), start, stop) for start, stop in ranges]
