"""The steps that gather others' results: a study's record and document, and the report."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from majorant.montecarlo.plan import Plan
from majorant.pipeline.planning import Experiment
from majorant.pipeline.products import Claims, Table
from majorant.pipeline.steps import Step
from majorant.provenance.digests import file_digest
from majorant.study.folder import Folder


@dataclass(eq=False)
class Document(Step):
    """A study's tables and figures, gathered for pdflatex."""

    JOB = "reporting", "document"
    study: Folder

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / f"{self.study.name}.tex"]

    def recipe(self) -> Any:
        return self.study.about


@dataclass(eq=False)
class Record(Step):
    """Notes what made a study's numbers, and the replicates' failures, warnings and time."""

    JOB = "recording", "record"
    study: Folder

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / "summaries" / "run.json"]

    @property
    def settings(self) -> dict[str, Any]:
        """Those that the user gave, without any for other studies."""
        own = [*self.run.defaults, self.study.name]
        return {key: value for key, value in self.run.overrides.items() if key in own}

    def all_plans(self) -> dict[Experiment, list[Plan]]:
        """With those that were added to meet an `mcse`, or for a second try."""
        found = self.first_plans()
        for step in (step for step in self.needs if isinstance(step, Table | Claims)):
            for experiment, plans in step.plans().items():
                found[experiment] += [plan for plan in plans if plan not in found[experiment]]
        return found

    def first_plans(self) -> dict[Experiment, list[Plan]]:
        """Those from which the tables' estimates come."""
        found = {experiment: list(experiment.plans) for experiment in self.experiments}
        for table in (step for step in self.needs if isinstance(step, Table)):
            for experiment, plans in table.first_plans().items():
                found[experiment] += [plan for plan in plans if plan not in found[experiment]]
        return found

    def recipe(self) -> Any:
        config = self.run.config
        return [config[key] for key in ("scale", "seed", "replicate_factor", self.study.name)]


@dataclass(eq=False)
class Report(Step):
    """`sources` has the folder of each study's tables. Their figures are in its own folder."""

    JOB = "reporting", "report"
    sources: dict[Folder, Path]

    @property
    def outputs(self) -> list[Path]:
        names = "report.html", "scorecard.csv", "claims.csv", "readings.csv"
        return [self.folder / name for name in names]

    def recipe(self) -> Any:
        return [[study.name, study.about, file_digest(study.other_seed)] for study in self.sources]
