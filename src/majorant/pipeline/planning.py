"""From an experiment's settings to its cells, and to the plans of its shards."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from statistics import fmean
from typing import Any

from majorant.montecarlo.fingerprint import PACKAGE, Place, fingerprint
from majorant.montecarlo.plan import Plan
from majorant.pipeline import competitors
from majorant.pipeline.configuration import Config, Settings
from majorant.study.folder import Folder

_PRECISE_JOB_MINUTES = 20
WORTH_QUEUEING_SECONDS = 60
# What is assumed of one replicate of one cell, if no cost was measured.
_UNMEASURED = {"seconds": 0.005, "bytes": 50}

Cells = list[dict[str, Any]]


def grids(settings: Config) -> Cells:
    return settings["grid"] if isinstance(settings["grid"], list) else [settings["grid"]]


def _listed(values: Any) -> list[Any]:
    return values if isinstance(values, list) else [values]


def _distinct(items: Sequence[Any]) -> list[Any]:
    return [item for index, item in enumerate(items) if item not in items[:index]]


def cells(settings: Config, scale: str, added: Config) -> Cells:
    """Every combination of each grid's values. At scale=smoke, `smoke` replaces some of them."""
    found, cut = [], settings.get("smoke", {}) if scale == "smoke" else {}
    for grid in grids(settings):
        axes = {}
        for key, values in grid.items():
            axis = _distinct(_listed(cut.get(key, values)) + _listed(added.get(key, [])))
            axes[key] = [axis] if key in settings.get("together", []) else axis
        found += [dict(zip(axes, values)) for values in itertools.product(*axes.values())]
    return _distinct(found)


def code(study: Folder, kind: str, name: str, *more: Place) -> str:
    """The fingerprint of one of a study's functions, and of whatever runs it."""
    roots = [] if study.is_ours else [study.path, Path.cwd()]
    return fingerprint([*((source, name) for source in study.sources(kind)), *more], roots)


@dataclass
class Experiment:
    """`critical` names the experiment that gives it critical values, and `samples` the function
    with which it draws its samples, if competing tests may share them."""

    rule: str
    name: str
    study: Folder
    run: Settings
    folder: Path
    critical: str = ""
    samples: str = ""
    dependants: list["Experiment"] = field(default_factory=list)

    @cached_property
    def settings(self) -> Config:
        return self.run.config[self.study.name]["experiments"][self.name]

    @cached_property
    def _usual(self) -> Cells:
        """The cells of the grid itself, which share their shards."""
        added, together = self.settings.get("add", {}), self.settings.get("together", [])
        variants = {key: added[key] for key in added if key in together}
        return cells(self.settings, self.run.config["scale"], variants)

    @cached_property
    def cells(self) -> Cells:
        """Those of the grid, those added to it, and those whose critical values others need."""
        own = self._usual + cells(
            self.settings, self.run.config["scale"], self.settings.get("add", {})
        )
        for cell in (cell for other in self.dependants for cell in other.cells):
            shared = [{key: cell[key] for key in usual if key in cell} for usual in self._usual]
            own += [usual | keys for usual, keys in zip(self._usual, shared) if keys]
        return _distinct(own)

    def _share(self, some: Cells) -> float:
        """The cost of some cells over that of the grid, taken to grow as n."""

        def size(cell: Config) -> float:
            return cell["n"] if isinstance(cell.get("n"), int) and cell["n"] > 0 else 0

        typical = fmean([size(cell) for cell in self._usual if size(cell)] or [1])
        ours, usual = (sum(size(c) or typical for c in part) for part in (some, self._usual))
        return ours / usual

    def _cost_of_grid(self, what: str, competitor: str) -> float:
        unmeasured = _UNMEASURED[what] * len(self._usual)
        return unmeasured if competitor else self.settings.get("cost", {}).get(what, unmeasured)

    def cost(self, plan: Plan, what: str = "seconds") -> float:
        """Of one replicate of a plan's cells."""
        return self._cost_of_grid(what, plan.test) * self._share(plan.cells)

    @property
    def _count(self) -> int:
        return self.run.at_scale(self.settings["replicates"]) * self.run.config["replicate_factor"]

    @property
    def _job_seconds(self) -> float:
        default = _PRECISE_JOB_MINUTES if self.run.config["scale"] == "precise" else 0
        return 60 * (self.run.config["job_minutes"] or default)

    def _sharded(self, plan: Plan) -> Plan:
        """The shard size ignores `replicate_factor`, so that raising it only adds shards."""
        base = self.run.at_scale(self.settings["replicates"])
        shard = self.settings.get("shard", self.settings["replicates"]["paper"])
        if self._job_seconds:
            jobs = math.ceil(base * self.cost(plan) / self._job_seconds)
            shard *= math.ceil(base / jobs / shard)
        else:
            shard *= max(1, math.floor(1 / self._share(plan.cells)))
        return replace(plan, shard=min(shard, base))

    @cached_property
    def plans(self) -> list[Plan]:
        """A plan for the grid, and one for each further cell, so that adding one redoes nothing;
        and the same again for each competitor."""
        runner = PACKAGE / "montecarlo/simulate.py"
        codes = {"": code(self.study, "experiments", self.name, (runner, "run_cell"))}
        for test, text in self.settings.get("competitors", {}).items():
            drawn = code(self.study, "experiments", self.samples, (runner, "*"))
            codes[test] = competitors.code(text, self.study, drawn)
        batches = [self._usual, *([cell] for cell in self.cells[len(self._usual) :])]
        name, block = (self.study.name, self.name), self.settings.get("block", 1)
        seed, root, count = self.run.config["seed"], str(self.folder / "shards"), self._count
        return [
            self._sharded(Plan(*name, seed, batch, block, digest, count, count, root, test))
            for test, digest in codes.items()
            for batch in batches
        ]

    def total(self, what: str) -> float:
        """Without the plans, since every rule asks and their fingerprints are slow to take."""
        tests = ["", *self.settings.get("competitors", {})]
        return (
            self._count * self._share(self.cells) * sum(self._cost_of_grid(what, t) for t in tests)
        )

    @property
    def is_local(self) -> bool:
        return bool(self._job_seconds) and self.total("seconds") < WORTH_QUEUEING_SECONDS

    def shard(self, path: str) -> tuple[Plan, int, int]:
        """The plan and the range of replicates that a shard's path stands for."""
        file = Path(path)
        for plan in self.plans:
            if plan.folder.name == file.parent.name:
                start, stop = map(int, file.stem.split("-"))
                return plan, start, stop
        raise ValueError(f"the code or config behind {path} has changed; start the run again")
