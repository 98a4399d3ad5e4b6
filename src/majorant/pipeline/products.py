"""The steps that run one of a study's own functions: summaries, tables, claims and figures.

A table may take up to three kinds of job, in this order:

1. If the config gives it an `mcse`, each `Round` asks for more replicates, until one asks for none.
2. If it has printed cells, a `FirstTry` asks for fresh replicates of those that differ.
3. The `Table` itself is written.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from majorant.datasets.sources import path_of
from majorant.pipeline import planning
from majorant.pipeline.extra_plans import Added, added_plans, with_added
from majorant.pipeline.planning import Experiment
from majorant.pipeline.steps import Job, Plans, Step
from majorant.provenance.digests import file_digest
from majorant.provenance.fingerprint import Fingerprint, combined
from majorant.study.folder import Folder
from majorant.study.keys import Scales

# This rough figure only sizes a job on a cluster.
_SECONDS_A_RESAMPLE = 2e-3
ROUND_RULE = "add_replicates"


@dataclass(eq=False)
class Product(Step):
    """A step that runs the study's function `name`, which is in its file or folder `KIND`."""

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
        """Return the file of each table and summary that it may read, by name."""
        return {
            step.name: str(step.main_output) for step in self.needs if isinstance(step, Product)
        }


@dataclass(eq=False)
class Summary(Product):
    """A DataFrame that is stored for later steps.

    data: the names of the data sets that it reads.
    seconds: how long its rule file says that it takes, or 0.
    """

    JOB = Job("summarising", "summarise")
    KIND = "summaries"
    data: Sequence[str] = ()
    seconds: float = 0

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / self.KIND / f"{self.name}.csv"]

    @cached_property
    def sources(self) -> dict[str, Any]:
        """Return what its function is given beside the replicates, as fields of `Inputs`.

        Data sets are not inputs to Snakemake, which would then download the absent ones.
        """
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
        if self.seconds:
            return self.seconds
        if self.data:
            return self.sources["resamples"] * _SECONDS_A_RESAMPLE
        return 0

    def recipe(self) -> Any:
        return self.sources

    def first_plans(self) -> Plans:
        """Return the plans from which its estimates come, without any for a second try."""
        return self.plans()


@dataclass(eq=False)
class Round(Summary):
    """A step that decides which replicates a table with an `mcse` needs after `earlier` rounds.

    A round that adds none is the last.
    """

    JOB = Job("summarising", "refine")
    KIND = "tables"
    target: dict[str, Any] = field(default_factory=dict)
    earlier: list["Round"] = field(default_factory=list)

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / ".rounds" / self.name / f"{len(self.earlier)}.json"]

    @property
    def stamp(self) -> Path:
        return self.main_output.with_suffix(".stamp")

    @cached_property
    def added(self) -> Added:
        return json.loads(self.main_output.read_bytes())

    def earlier_steps(self) -> list[Step]:
        return [self.earlier[-1]] if self.earlier else self.needs

    def plans(self) -> Plans:
        return with_added(self.experiments, [each.added for each in self.earlier])

    def recipe(self) -> Any:
        return [super().recipe(), self.target]


@dataclass(eq=False)
class FirstTry(Step):
    """A step that finds the printed cells that differ, or the claims that fail.

    Its output names the fresh replicates on which to try those again. If none is needed, its job
    goes on to do the step that it is `of`.
    """

    JOB = Job("retrying", "first_try")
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
        """Return the replicates of the second try. There are none until this step is done."""
        return json.loads(self.main_output.read_bytes()) if self.is_current else {}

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
    return FirstTry(
        rule, step.run, step.folder, of=step, needs=step.needs, experiments=step.experiments
    )


@dataclass(eq=False)
class Table(Summary):
    """A table of estimates, which are judged against any printed cells."""

    JOB = Job("summarising", "tabulate")
    KIND = "tables"

    @property
    def readings(self) -> dict[str, Any]:
        """Return the study's readings on which some of its printed cells depend."""
        return {
            name: reading
            for name, reading in self.study.about["readings"].items()
            if any(cells["table"] == self.name for cells in reading["cells"])
        }

    @property
    def details_file(self) -> Path:
        """Return the JSON file with all that the report needs beside the table's own columns."""
        return self.folder / "summaries" / f"{self.name}.json"

    @property
    def outputs(self) -> list[Path]:
        (table,) = super().outputs
        paths = [table, table.with_suffix(".tex"), self.details_file]
        if self.readings:
            paths.append(table.with_stem(f"{self.name}_readings"))
        return paths

    @property
    def target(self) -> dict[str, Any]:
        """Return its `mcse` and `max_replicates`, if the config gives them."""
        return self.run.config[self.study.name].get("tables", {}).get(self.name, {})

    def _round_after(self, earlier: list[Round]) -> Round:
        return Round(
            rule=ROUND_RULE,
            run=self.run,
            folder=self.folder,
            study=self.study,
            name=self.name,
            data=self.data,
            seconds=self.seconds,
            needs=self.needs,
            experiments=self.experiments,
            target=self.target,
            earlier=list(earlier),
        )

    def rounds(self) -> list[Round]:
        """Return the rounds so far. The last of them is yet to be done, or has added nothing."""
        if not self.target:
            return []
        rounds = [self._round_after([])]
        while rounds[-1].is_current and rounds[-1].added:
            rounds.append(self._round_after(rounds))
        return rounds

    def added(self) -> list[Added]:
        """Return the replicates that each finished round has added."""
        return [each.added for each in self.rounds()[:-1]]

    @cached_property
    def first_try(self) -> FirstTry | None:
        """Return its first try, if it has simulated cells that the scorecard counts."""
        design = self.study.about["tables"].get(self.name)
        if not self.experiments or design is None or "rereads" in design:
            return None
        return _first_try(self) if self.study.published_file(self.name) else None

    def fresh(self) -> Added:
        return self.first_try.fresh if self.first_try else {}

    def earlier_steps(self) -> list[Step]:
        if self.first_try:
            return [self.first_try]
        return [*self.needs, *self.rounds()[-1:]]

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
        """Return all that the study's folder says of this table, for its digest."""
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
    """All the claims of a study, which are weighed in one job."""

    JOB = Job("weighing", "weigh")
    KIND = "claims"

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
        """Return a fingerprint that covers the tables' code too, since a second try runs it."""
        return combined(super().code, *(step.code for step in self.needs))

    @cached_property
    def first_try(self) -> FirstTry:
        return _first_try(self)

    @property
    def simulated(self) -> list[Experiment]:
        """Return the experiments behind the tables that the claims read."""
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
    JOB = Job("drawing", "draw")
    KIND = "figures"

    @property
    def png(self) -> Path:
        """Return the PNG for the report, which is out of sight if `formats` asks for none."""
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
