"""An experiment's folder of shards: which of them are current, and what a plan still lacks."""

import re
import uuid
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from majorant.common.files import write_text
from majorant.montecarlo.plan import Plan, Range, range_of
from majorant.montecarlo.shards import Shard
from majorant.provenance.digests import signature


@cache
def _opened(path: Path, when: str) -> Shard | None:
    try:
        return Shard(path)
    except ValueError:
        return None


def opened(path: Path) -> Shard | None:
    """None if it is damaged. A header is read once in each of the file's states."""
    return _opened(path, str(signature(path)))


def shards_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*.npz") if re.fullmatch(r"\d+-\d+", path.stem))


@dataclass
class Cover:
    """The shards that hold a plan's replicates, in order, and the ranges that none holds.

    `change` says why a shard that would have served is out of date.
    """

    plan: Plan
    shards: list[Path] = field(default_factory=list)
    gaps: list[Range] = field(default_factory=list)
    change: str = ""

    @property
    def checksums(self) -> list[str | None]:
        return [each.header.get("checksum") if each else None for each in map(opened, self.shards)]


@dataclass
class Store:
    """`roots` are the study's folders. A shard is current while all that its job read is unchanged,
    and its rule has not been forced since. `forced_at` is the mark that a forced run will replace.
    """

    folder: Path
    roots: list[Path] = field(default_factory=list)
    forced_at: str | None = None

    @property
    def restart_file(self) -> Path:
        return self.folder / ".restart"

    @property
    def restart(self) -> str:
        return self.restart_file.read_text() if self.restart_file.is_file() else ""

    def mark_restart(self) -> None:
        """Put every shard out of date, since what changed may be something that we cannot see."""
        write_text(self.restart_file, uuid.uuid4().hex)

    def change(self, shard: Shard) -> str:
        """What has changed since the shard was made, or nothing."""
        if shard.origin.restart != self.restart or shard.origin.restart == self.forced_at:
            return "the mark of a forced run"
        return shard.origin.reads.change(self.roots)

    def cover(self, plan: Plan) -> Cover:
        """A damaged shard counts as present, so that whatever reads it refuses it by name."""
        found, usable = Cover(plan), {}
        for path in shards_in(plan.folder):
            shard = opened(path)
            if shard and (change := self.change(shard)):
                found.change = change
            elif shard or self.forced_at != self.restart:
                usable[path] = range_of(path)

        position, wanted = 0, plan.replicates
        while position < wanted:
            holding = [path for path, (start, stop) in usable.items() if start <= position < stop]
            if holding:
                # Of those that reach furthest, the shortest has the least to read.
                best = max(holding, key=lambda p: (min(usable[p][1], wanted), -usable[p][1]))
                found.shards.append(best)
                position = usable[best][1]
            else:
                end = min([wanted, *(start for start, _ in usable.values() if start > position)])
                found.gaps.append((position, end))
                position = end
        return found

    def sources(self, plan: Plan) -> Iterator[Shard]:
        """Every current shard from which a plan's job may copy, whatever grid it was made for, and
        the parts that unfinished jobs have saved."""
        for path in sorted(self.folder.glob(f"{plan.prefix}*/**/*.npz")):
            shard = opened(path)
            if shard and plan.identity.items() <= shard.header.items() and not self.change(shard):
                yield shard
