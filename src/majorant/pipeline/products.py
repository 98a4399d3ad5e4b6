"""The steps that run one of a study's own functions: summaries, tables, claims and figures."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from majorant.datasets.sources import path_of
from majorant.montecarlo.plan import Plan
from majorant.pipeline import planning
from majorant.pipeline.planning import Experiment
from majorant.pipeline.steps import Step
from majorant.provenance.digests import file_digest
from majorant.provenance.fingerprint import Fingerprint, combined
from majorant.study.folder import Folder
from majorant.study.keys import Scales

_SECONDS_A_RESAMPLE = 2e-3
ROUND_RULE = "add_replicates"
# For each experiment, method and cell, the range of replicates that a round adds.
Added = dict[str, dict[str, dict[str, list[int]]]]
Plans = dict[Experiment, list[Plan]]


@dataclass(eq=False)
class Product(Step):
    """Its function is of the kind `KIND`."""

    KIND: ClassVar[str]
    study: Folder
    name: str

    @property
    def functions(self) -> list[str]:
        return [self.name]

    @cached_property
    def code(self) -> Fingerprint:
        own = (planning.code(self.study, self.KIND, name) for name in self.functions)
        return combined(super().code, *own)

    @property
    def roots(self) -> list[Path]:
        return self.study.roots

    def recipe(self) -> Any:
        return self.functions

    @property
    def files(self) -> dict[str, str]:
        """The tables and summaries that it may read."""
        return {step.name: str(step.outputs[0]) for step in self.needs if isinstance(step, Product)}


@dataclass(eq=False)
class Summary(Product):
    JOB, KIND = ("summarising", "summarise"), "summaries"
    data: Sequence[str] = ()
    seconds: float = 0

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / self.KIND / f"{self.name}.csv"]

    @cached_property
    def sources(self) -> dict[str, Any]:
        """Data sets are not inputs to Snakemake, which would then download the absent ones."""
        config = self.run.config
        counts = config[self.study.name].get("resamples")
        return {
            "seed": config["seed"],
            "data_sets": {
                name: file_digest(path_of(name, Path(config["data_dir"]))) for name in self.data
            },
            "resamples": self.run.at_scale(counts) if counts else 0,
            "rules": {k: str(v["adopted"]) for k, v in self.study.about["readings"].items()},
            "hypotheses": {e.name: e.settings.get("hypotheses", {}) for e in self.experiments},
        }

    @property
    def stated_seconds(self) -> float:
        resampling = self.sources["resamples"] * _SECONDS_A_RESAMPLE if self.data else 0
        return self.seconds or resampling

    def recipe(self) -> Any:
        return self.sources

    def first_plans(self) -> Plans:
        """Those from which its estimates come, without any for a second try."""
        return self.plans()


def with_added(experiments: list[Experiment], rounds: list[Added]) -> Plans:
    plans = {experiment: list(experiment.plans) for experiment in experiments}
    for added in rounds:
        for experiment in experiments:
            for method, ranges in added.get(experiment.name, {}).items():
                plans[experiment].append(experiment.extra_plan(method, ranges))
    return plans


def added_plans(experiments: list[Experiment], added: Added) -> Plans:
    """The extra plans alone."""
    plans = with_added([each for each in experiments if each.name in added], [added])
    return {each: own[len(each.plans) :] for each, own in plans.items()}


def publish_added(experiments: list[Experiment], added: Added) -> None:
    for experiment, plans in added_plans(experiments, added).items():
        for plan in plans:
            experiment.publish(plan)


@dataclass(eq=False)
class Round(Summary):
    """For a table with an `mcse`: which replicates to add to those of the `earlier` rounds.

    A round that adds none is the last.
    """

    JOB, KIND = ("summarising", "refine"), "tables"
    target: dict[str, Any] = field(default_factory=dict)
    earlier: list["Round"] = field(default_factory=list)

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / ".rounds" / self.name / f"{len(self.earlier)}.json"]

    @property
    def stamp(self) -> Path:
        return self.outputs[0].with_suffix(".stamp")

    @cached_property
    def added(self) -> Added:
        return json.loads(self.outputs[0].read_bytes())

    def earlier_steps(self) -> list[Step]:
        return [self.earlier[-1]] if self.earlier else self.needs

    def plans(self) -> Plans:
        return with_added(self.experiments, [each.added for each in self.earlier])

    def recipe(self) -> Any:
        return [super().recipe(), self.target]


@dataclass(eq=False)
class FirstTry(Step):
    """For a printed table or for claims: the fresh replicates on which to try again what differs or
    fails. If none is needed, its job goes on to do the step that it is `of`."""

    JOB = "retrying", "first_try"
    of: "Table | Claims"

    @property
    def study(self) -> Folder:
        return self.of.study

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / ".rounds" / f"{self.of.name}.fresh"]

    @cached_property
    def code(self) -> Fingerprint:
        return combined(super().code, self.of.code)

    @property
    def roots(self) -> list[Path]:
        return self.of.roots

    @property
    def stated_seconds(self) -> float:
        return self.of.stated_seconds

    @property
    def fresh(self) -> Added:
        """Empty until it is done."""
        return json.loads(self.outputs[0].read_bytes()) if self.is_current else {}

    def rounds(self) -> list[Round]:
        return self.of.rounds() if isinstance(self.of, Table) else []

    def earlier_steps(self) -> list[Step]:
        return [*self.needs, *self.rounds()[-1:]]

    def plans(self) -> Plans:
        return self.of.first_plans() if isinstance(self.of, Table) else {}

    def recipe(self) -> Any:
        return self.of.recipe()


def _first_try(step: "Table | Claims") -> FirstTry:
    rule = f"try_{step.study.name}_{step.name}_first"
    sources: dict[str, Any] = {"needs": step.needs, "experiments": step.experiments}
    return FirstTry(rule, step.run, step.folder, step, **sources)


@dataclass(eq=False)
class Table(Summary):
    JOB, KIND = ("summarising", "tabulate"), "tables"

    @property
    def readings(self) -> dict[str, Any]:
        """Those of the study on which some of its cells depend."""
        return {
            name: reading
            for name, reading in self.study.about["readings"].items()
            if any(cells["table"] == self.name for cells in reading["cells"])
        }

    @property
    def outputs(self) -> list[Path]:
        (table,) = super().outputs
        paths = [table, table.with_suffix(".tex"), self.folder / "summaries" / f"{self.name}.json"]
        if self.readings:
            paths.append(table.with_stem(f"{self.name}_readings"))
        return paths

    @property
    def target(self) -> dict[str, Any]:
        """Its `mcse` and `max_replicates`, if the config gives them."""
        return self.run.config[self.study.name].get("tables", {}).get(self.name, {})

    def rounds(self) -> list[Round]:
        """Those that are done, and then the next, if there is one."""
        found: list[Round] = []
        while self.target and (not found or (found[-1].is_current and found[-1].added)):
            own = ROUND_RULE, self.run, self.folder, self.study, self.name, self.data, self.seconds
            sources: dict[str, Any] = {"needs": self.needs, "experiments": self.experiments}
            found.append(Round(*own, target=self.target, earlier=list(found), **sources))
        return found

    def added(self) -> list[Added]:
        return [each.added for each in self.rounds()[:-1]]

    @cached_property
    def first_try(self) -> FirstTry | None:
        """Only if it has simulated cells that the scorecard counts."""
        design = self.study.about["tables"].get(self.name)
        if not self.experiments or design is None or "rereads" in design:
            return None
        return _first_try(self) if self.study.published_file(self.name) else None

    def fresh(self) -> Added:
        return self.first_try.fresh if self.first_try else {}

    def earlier_steps(self) -> list[Step]:
        return [self.first_try] if self.first_try else [*self.needs, *self.rounds()[-1:]]

    @property
    def own_files(self) -> list[Path]:
        return [*super().own_files, *(path for step in self.needs for path in step.outputs)]

    def first_plans(self) -> Plans:
        return with_added(self.experiments, self.added())

    def plans(self) -> Plans:
        return with_added(self.experiments, [*self.added(), self.fresh()])

    @property
    def simulated(self) -> list[Experiment]:
        return self.experiments

    @cached_property
    def _design(self) -> Any:
        study, name = self.study, self.name
        design, file = study.about["tables"][name], study.published_file(name)
        errata = study.errata(name), study.errata(design.get("rereads", ""))
        printed = [file_digest(file), self.scales.elsewhere] if file else None
        return [design, study.about["symbols"], self.readings, printed, errata]

    @cached_property
    def scales(self) -> Scales:
        here = [cell for experiment in self.experiments for cell in experiment.cells]
        elsewhere = [cell for each in self.experiments for cell in each.cells_of_other_runs]
        return Scales(list(here), list(elsewhere))

    def recipe(self) -> Any:
        return [super().recipe(), self._design, self.target]


@dataclass(eq=False)
class Claims(Product):
    JOB, KIND = ("weighing", "weigh"), "claims"

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / "summaries" / "claims.json"]

    @property
    def functions(self) -> list[str]:
        return list(self.study.about["claims"])

    @property
    def sources(self) -> dict[str, Summary]:
        return {step.name: step for step in self.needs if isinstance(step, Summary)}

    @cached_property
    def code(self) -> Fingerprint:
        """A second try runs the tables' code too."""
        return combined(super().code, *(step.code for step in self.needs))

    @cached_property
    def first_try(self) -> FirstTry:
        return _first_try(self)

    @property
    def simulated(self) -> list[Experiment]:
        return list(dict.fromkeys(each for step in self.needs for each in step.experiments))

    def earlier_steps(self) -> list[Step]:
        return [self.first_try]

    @property
    def own_files(self) -> list[Path]:
        read = [*self.needs, *(need for step in self.needs for need in step.needs)]
        return [*super().own_files, *(path for step in read for path in step.outputs)]

    def plans(self) -> Plans:
        return added_plans(self.simulated, self.first_try.fresh)

    def recipe(self) -> Any:
        return [self.functions, [step.stamped().get("digest") for step in self.needs]]


@dataclass(eq=False)
class Figure(Product):
    JOB, KIND = ("drawing", "draw"), "figures"

    @property
    def png(self) -> Path:
        """The report needs one, so it is kept out of sight if `formats` asks for none."""
        is_wanted = "png" in self.run.config["figures"]["formats"]
        return self.folder / ("figures" if is_wanted else ".figures") / f"{self.name}.png"

    @property
    def outputs(self) -> list[Path]:
        formats = self.run.config["figures"]["formats"]
        paths = [self.folder / "figures" / f"{self.name}.{kind}" for kind in formats]
        return list(dict.fromkeys([*paths, self.png]))

    def recipe(self) -> Any:
        return self.run.config["figures"]


@dataclass(eq=False)
class Stored(Product):
    """A step as an earlier run left it, for `redraw`. It has no job."""

    paths: list[Path]

    @property
    def outputs(self) -> list[Path]:
        return self.paths

    @property
    def is_current(self) -> bool:
        return all(path.is_file() for path in self.paths)
