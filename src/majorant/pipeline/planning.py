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

# Two files may stand in a plan's folder, beside its shards.
PILOT = ".pilot"  # This says that its pilot has run.
_EXTRA_PLAN = "extra.json"  # This describes a plan that adds replicates to another.


def grids(settings: Config) -> Cells:
    """Return an experiment's grids, of which its config may give one or a list."""
    return settings["grid"] if isinstance(settings["grid"], list) else [settings["grid"]]


def cells(settings: Config, scale: str, added: Config) -> Cells:
    """Return every combination of each grid's values, with the `added` values of each key.

    At the scale smoke, the setting `smoke` replaces the values of some keys. The values of a key
    that is listed in `together` make no cells of their own: each cell holds the list of them.
    """
    replacements = settings.get("smoke", {}) if scale == "smoke" else {}
    found = []
    for grid in grids(settings):
        axes = {}
        for key, stated in grid.items():
            values = distinct(axis(replacements.get(key, stated)) + axis(added.get(key, [])))
            if key in settings.get("together", []):
                axes[key] = [values]
            else:
                axes[key] = values
        found += combinations(axes)
    return distinct(found)


def code(study: Folder, kind: str, name: str, *callers: Place) -> Fingerprint:
    """Return the fingerprint of one of a study's functions, and of the code that calls it."""
    places = [(source, name) for source in study.sources(kind)]
    return fingerprint([*places, *callers], study.roots)


@dataclass(eq=False)
class Experiment:
    """An experiment of a study, as its rule file and its config declare it.

    rule: the name of the Snakemake rule that simulates it.
    study: the folder of the study's code.
    folder: the folder of the study's results.
    critical: the experiment that gives it critical values, if one does.
    samples: the function that draws its data, if methods or competing tests share them.
    compared: in a comparison, each method's function, by its name or as `module:function`.
    dependants: the experiments that take their critical values from this one.
    """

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
        """Return each method's function. An experiment's own has the empty name."""
        own = self.compared or {"": self.name}
        return {**own, **self.settings.get("competitors", {})}

    @cached_property
    def grid_cells(self) -> Cells:
        """Return the cells of the grid itself, which share their shards."""
        added = self.settings.get("add", {})
        together = self.settings.get("together", [])
        # A value that is added to a key in `together` joins the grid's cells, and makes no new one.
        variants = {key: values for key, values in added.items() if key in together}
        return cells(self.settings, self.run.config["scale"], variants)

    def _cells_for_critical_values(self) -> Cells:
        """Return each cell of the grid, with its shared keys set as in each dependant's cell."""
        found = []
        for dependant in self.dependants:
            for theirs in dependant.cells:
                for ours in self.grid_cells:
                    shared = {key: theirs[key] for key in ours if key in theirs}
                    if shared:
                        found.append(ours | shared)
        return found

    @cached_property
    def cells(self) -> Cells:
        """Return the grid's cells, the added ones, and those whose critical values others need."""
        with_added = cells(self.settings, self.run.config["scale"], self.settings.get("add", {}))
        return distinct(self.grid_cells + with_added + self._cells_for_critical_values())

    @cached_property
    def cells_of_other_runs(self) -> Cells:
        """Return the cells that this run lacks, but another scale or the study's own config has."""
        before_overrides = self.run.own_configs[self.study.name].get("experiments", {})
        found: Cells = []
        for settings in [self.settings, before_overrides.get(self.name) or self.settings]:
            if "grid" in settings:
                for scale in ["smoke", "paper"]:
                    found += cells(settings, scale, settings.get("add", {}))
        return [cell for cell in distinct(found) if cell not in self.cells]

    @property
    def count(self) -> int:
        """Return the number of replicates that this run wants of each cell."""
        return self.run.at_scale(self.settings["replicates"]) * self.run.config["replicate_factor"]

    @cached_property
    def roots(self) -> list[Path]:
        """Return the folders of its code. A competitor of ours is in the working folder."""
        return self.study.roots or [Path.cwd()]

    @cached_property
    def store(self) -> Store:
        return Store(self.folder / "shards" / self.name, self.roots)

    def matches(self, pattern: str) -> list[Path]:
        """Return the files that an entry of `inputs` names, under any of the `roots`."""
        found: list[Path] = []
        for root in self.roots:
            for name in glob.glob(os.path.expanduser(pattern), root_dir=root, recursive=True):
                path = root / name
                if path.is_file():
                    found.append(path)
                else:
                    found += filter(Path.is_file, path.rglob("*"))
        return sorted(set(found))

    @cached_property
    def inputs(self) -> list[Path]:
        """Return the files that its config declares as `inputs`."""
        return [path for each in self.settings.get("inputs", []) for path in self.matches(each)]

    def code(self, method: str) -> Fingerprint:
        """Return the fingerprint of all the code that makes one method's replicates."""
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
        generator = self.samples if method else ""
        functions = [generator, self.methods[method]]
        return Plan(
            study=self.study.name,
            experiment=self.name,
            seed=self.run.config["seed"],
            cells=self.grid_cells,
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
        """Return, for each method, a plan for the grid and one for each further cell.

        Since each has shards of its own, adding a method or a cell redoes nothing.
        """
        further_cells = self.cells[len(self.grid_cells) :]
        plans = []
        for method in self.methods:
            for_grid = self._plan(method)
            plans.append(for_grid)
            plans += [replace(for_grid, cells=[cell]) for cell in further_cells]
        return plans

    def plan_of(self, method: str) -> Plan:
        """Return a method's plan for the grid."""
        return next(plan for plan in self.plans if plan.method == method)

    def extra_plan(self, method: str, ranges: Mapping[str, Iterable[int]]) -> Plan:
        """Return a plan for further replicates. `ranges` has them for some cells, by `key_of`."""
        chosen = [cell for cell in self.cells if key_of(cell) in ranges]
        extra: list[Range] = []
        for cell in chosen:
            start, stop = ranges[key_of(cell)]
            extra.append((start, stop))
        longest = max(stop - start for start, stop in extra)
        return replace(self.plan_of(method), cells=chosen, extra=extra, replicates=longest)

    def save_extra_plan(self, plan: Plan) -> None:
        """Write down an extra plan, so that its jobs can find it from their shard's path."""
        ranges = {key_of(cell): extra for cell, extra in zip(plan.cells, plan.extra)}
        write_text(plan.folder / _EXTRA_PLAN, json.dumps([plan.method, ranges]))

    def plan_in(self, folder: Path) -> Plan:
        """Return the plan whose shards go in this folder, which is all that a job is told."""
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
