"""From an experiment's settings to its cells, and to the plans of its shards."""

import glob
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from majorant.common.files import write_text
from majorant.montecarlo.cells import Cells, axis, combinations, distinct, key_of
from majorant.montecarlo.plan import Plan, Range
from majorant.montecarlo.store import Store
from majorant.pipeline.configuration import Config, Settings
from majorant.provenance.digests import digest
from majorant.provenance.fingerprint import (
    Fingerprint,
    Place,
    combined,
    fingerprint,
    fingerprint_of_import,
)
from majorant.provenance.packages import PACKAGE
from majorant.study.folder import Folder

# In a plan's folder: the sign that its pilot has run, and the description of an extra plan.
PILOT, _EXTRA_PLAN = ".pilot", "extra.json"


def grids(settings: Config) -> Cells:
    return settings["grid"] if isinstance(settings["grid"], list) else [settings["grid"]]


def cells(settings: Config, scale: str, added: Config) -> Cells:
    """Every combination of each grid's values. At scale=smoke, `smoke` replaces some of them."""
    found, cut = [], settings.get("smoke", {}) if scale == "smoke" else {}
    for grid in grids(settings):
        axes = {}
        for key, values in grid.items():
            own = distinct(axis(cut.get(key, values)) + axis(added.get(key, [])))
            axes[key] = [own] if key in settings.get("together", []) else own
        found += combinations(axes)
    return distinct(found)


def code(study: Folder, kind: str, name: str, *more: Place) -> Fingerprint:
    """The fingerprint of one of a study's functions, and of whatever runs it."""
    return fingerprint([*((source, name) for source in study.sources(kind)), *more], study.roots)


@dataclass(eq=False)
class Experiment:
    """`critical` names the experiment that gives it critical values. `samples` names the function
    that draws its data, if methods or competing tests share them. A comparison has `compared`: for
    each method's name, a function of the study or `module:function`."""

    rule: str
    name: str
    study: Folder
    run: Settings
    folder: Path
    critical: str = ""
    samples: str = ""
    compared: Mapping[str, str] = field(default_factory=dict)
    dependants: list["Experiment"] = field(default_factory=list)

    @cached_property
    def settings(self) -> Config:
        return self.run.config[self.study.name]["experiments"][self.name]

    @cached_property
    def methods(self) -> dict[str, str]:
        """The function of each. An experiment's own function is the method with no name."""
        own = self.compared or {"": self.name}
        return {**own, **self.settings.get("competitors", {})}

    @cached_property
    def usual_cells(self) -> Cells:
        """The cells of the grid itself, which share their shards."""
        added, together = self.settings.get("add", {}), self.settings.get("together", [])
        variants = {key: added[key] for key in added if key in together}
        return cells(self.settings, self.run.config["scale"], variants)

    @cached_property
    def cells(self) -> Cells:
        """Those of the grid, those added to it, and those whose critical values others need."""
        usual = self.usual_cells
        own = usual + cells(self.settings, self.run.config["scale"], self.settings.get("add", {}))
        for cell in (cell for other in self.dependants for cell in other.cells):
            shared = [{key: cell[key] for key in each if key in cell} for each in usual]
            own += [each | keys for each, keys in zip(usual, shared) if keys]
        return distinct(own)

    @cached_property
    def cells_of_other_runs(self) -> Cells:
        """Those that this run lacks, but another scale has, or the study's own config."""
        own = self.run.own_configs[self.study.name].get("experiments", {}).get(self.name)
        found: Cells = []
        for settings in self.settings, own or self.settings:
            for scale in "smoke", "paper":
                found += (
                    cells(settings, scale, settings.get("add", {})) if "grid" in settings else []
                )
        return [cell for cell in distinct(found) if cell not in self.cells]

    @property
    def count(self) -> int:
        return self.run.at_scale(self.settings["replicates"]) * self.run.config["replicate_factor"]

    @cached_property
    def roots(self) -> list[Path]:
        """Where its code is found. A competitor of one of our studies is in the working folder."""
        return self.study.roots or [Path.cwd()]

    @cached_property
    def store(self) -> Store:
        return Store(self.folder / "shards" / self.name, self.roots)

    def matches(self, pattern: str) -> list[Path]:
        """The files that an entry of `inputs` names, in the study's folder and the working one."""
        found: list[Path] = []
        for root in self.roots:
            for name in glob.glob(os.path.expanduser(pattern), root_dir=root, recursive=True):
                path = root / name
                found += [path] if path.is_file() else filter(Path.is_file, path.rglob("*"))
        return sorted(set(found))

    @cached_property
    def inputs(self) -> list[Path]:
        return [path for each in self.settings.get("inputs", []) for path in self.matches(each)]

    def code(self, method: str) -> Fingerprint:
        function = self.methods[method]
        if not method:
            runner = PACKAGE / "montecarlo/experiments.py", "Runner"
            return code(self.study, "experiments", function, runner)
        comparison = PACKAGE / "montecarlo/comparison.py", "*"
        as_method = PACKAGE / "montecarlo/pvalues.py", "as_method"
        own = (self._function_code(each) for each in (self.samples, function))
        return combined(fingerprint([comparison, as_method]), *own)

    def _function_code(self, function: str) -> Fingerprint:
        if ":" in function:
            return fingerprint_of_import(function.replace(":", "."), self.roots)
        return code(self.study, "experiments", function)

    def _plan(self, method: str) -> Plan:
        # The contents of the declared inputs are in each shard, like those of any file it read.
        declared = [os.path.relpath(path) for path in self.inputs]
        functions = self.samples if method else "", self.methods[method]
        return Plan(
            study=self.study.name,
            experiment=self.name,
            seed=self.run.config["seed"],
            cells=self.usual_cells,
            replicates=self.count,
            block=self.settings.get("block", 1),
            code=digest([self.code(method).digest, functions, declared]),
            root=str(self.folder / "shards"),
            method=method,
            is_comparison=bool(self.compared),
            time_limit=self.settings.get("time_limit", 0),
        )

    @cached_property
    def plans(self) -> list[Plan]:
        """For each method, a plan for the grid and one for each further cell, so that adding a
        method or a cell redoes nothing."""
        batches = [self.usual_cells, *([cell] for cell in self.cells[len(self.usual_cells) :])]
        return [
            replace(plan, cells=batch)
            for plan in map(self._plan, self.methods)
            for batch in batches
        ]

    def plan_of(self, method: str) -> Plan:
        return next(plan for plan in self.plans if plan.method == method)

    def extra_plan(self, method: str, ranges: Mapping[str, Iterable[int]]) -> Plan:
        """For a further range of some cells, each given by its `key_of`."""
        own = [cell for cell in self.cells if key_of(cell) in ranges]
        extra: list[Range] = [(start, stop) for start, stop in (ranges[key_of(c)] for c in own)]
        longest = max(stop - start for start, stop in extra)
        return replace(self.plan_of(method), cells=own, extra=extra, replicates=longest)

    def publish(self, plan: Plan) -> None:
        """Write down an extra plan, so that its jobs can find it from their shard's path."""
        ranges = {key_of(cell): extra for cell, extra in zip(plan.cells, plan.extra)}
        write_text(plan.folder / _EXTRA_PLAN, json.dumps([plan.method, ranges]))

    def plan_in(self, folder: Path) -> Plan:
        plans = list(self.plans)
        if (folder / _EXTRA_PLAN).is_file():
            method, ranges = json.loads((folder / _EXTRA_PLAN).read_bytes())
            if method in self.methods and ranges.keys() <= {*map(key_of, self.cells)}:
                plans.append(self.extra_plan(method, ranges))
        for plan in plans:
            if plan.folder.name == folder.name:
                return plan
        raise ValueError(
            f"the code or config of {self.study.name}'s {self.name} was edited after the run "
            "began; start the run again"
        )
