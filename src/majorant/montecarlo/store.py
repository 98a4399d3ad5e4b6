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
    """Return a shard, or None if it is damaged. Its header is read again only if it changes."""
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
    """The folder of an experiment's shards.

    `roots` are the study's folders. A shard is current while all that its job read is unchanged,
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
        """Return the mark of the last time that the rule was forced, or "" if it never was."""
        return self.restart_file.read_text() if self.restart_file.is_file() else ""

    def mark_restart(self) -> None:
        """Put every shard out of date, since what changed may be something that we cannot see."""
        write_text(self.restart_file, uuid.uuid4().hex)

    def change(self, shard: Shard) -> str:
        """Return what has changed since a shard was made, or "" if nothing has."""
        if shard.origin.restart != self.restart or shard.origin.restart == self.forced_at:
            return "the mark of a forced run"
        return shard.origin.reads.change(self.roots)

    def cover(self, plan: Plan) -> Cover:
        """Return the current shards that hold a plan's replicates, and the gaps between them.

        A damaged shard counts as present, so that whatever reads it refuses it by name. Only a
        forced run replaces it.
        """
        cover = Cover(plan)
        starts: dict[Path, int] = {}
        stops: dict[Path, int] = {}
        for path in shards_in(plan.folder):
            shard = opened(path)
            if shard and (change := self.change(shard)):
                cover.change = change
            elif shard or self.forced_at != self.restart:
                starts[path], stops[path] = range_of(path)

        wanted = plan.replicates
        position = 0
        while position < wanted:
            holding = [path for path in starts if starts[path] <= position < stops[path]]
            if holding:
                # Of those that reach furthest, the shortest has the least to read.
                best = max(holding, key=lambda path: (min(stops[path], wanted), -stops[path]))
                cover.shards.append(best)
                position = stops[best]
            else:
                later_starts = [start for start in starts.values() if start > position]
                end = min([wanted, *later_starts])
                cover.gaps.append((position, end))
                position = end
        return cover

    def sources(self, plan: Plan) -> Iterator[Shard]:
        """Yield every current shard from which a plan's job may copy.

        It may have been made for any grid, or be a part that an unfinished job has saved.
        """
        for path in sorted(self.folder.glob(f"{plan.prefix}*/**/*.npz")):
            shard = opened(path)
            if shard and plan.identity.items() <= shard.header.items() and not self.change(shard):
                yield shard
