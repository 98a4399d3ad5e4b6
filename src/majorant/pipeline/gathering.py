"""The steps that gather others' results: a study's record and document, and the report."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from majorant.pipeline.products import Claims, Summary, Table
from majorant.pipeline.steps import Job, Plans, Step
from majorant.provenance.digests import file_digest
from majorant.study.folder import Folder


@dataclass(eq=False)
class Document(Step):
    """A study's tables and figures, gathered for pdflatex."""

    JOB = Job("reporting", "document")
    study: Folder

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / f"{self.study.name}.tex"]

    def recipe(self) -> Any:
        return self.study.about


@dataclass(eq=False)
class Record(Step):
    """The record of what made a study's numbers, and of the failures, warnings and time."""

    JOB = Job("recording", "record")
    study: Folder

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / "summaries" / "run.json"]

    @property
    def settings(self) -> dict[str, Any]:
        """Return the settings that the user gave, without any for other studies."""
        own = [*self.run.defaults, self.study.name]
        return {key: value for key, value in self.run.overrides.items() if key in own}

    @property
    def data_sets(self) -> dict[str, str | None]:
        """Return the digest of each data set that the study reads, or None for an absent one."""
        found: dict[str, str | None] = {}
        for step in self.needs:
            if isinstance(step, Summary):
                found |= step.sources["data_sets"]
        return found

    def all_plans(self) -> Plans:
        """Return the first plans, and those that were added for a second try."""
        found = self.first_plans()
        for step in (step for step in self.needs if isinstance(step, Table | Claims)):
            for experiment, plans in step.plans().items():
                found[experiment] += [plan for plan in plans if plan not in found[experiment]]
        return found

    def first_plans(self) -> Plans:
        """Return the plans from which the tables' estimates come."""
        found = {experiment: list(experiment.plans) for experiment in self.experiments}
        for table in (step for step in self.needs if isinstance(step, Table)):
            for experiment, plans in table.first_plans().items():
                found[experiment] += [plan for plan in plans if plan not in found[experiment]]
        return found

    def recipe(self) -> Any:
        keys = "scale", "seed", "replicate_factor", self.study.name
        return [[self.run.config[key] for key in keys], self.data_sets]


@dataclass(eq=False)
class Report(Step):
    """The HTML report of a run, and the CSV files that sum it up.

    `sources` has the folder of each study's tables. Their figures are in its own folder.
    """

    JOB = Job("reporting", "report")
    sources: dict[Folder, Path]

    @property
    def scorecard_file(self) -> Path:
        return self.folder / "scorecard.csv"

    @property
    def claims_file(self) -> Path:
        return self.folder / "claims.csv"

    @property
    def outputs(self) -> list[Path]:
        page = self.folder / "report.html"
        return [page, self.scorecard_file, self.claims_file, self.folder / "readings.csv"]

    def recipe(self) -> Any:
        return [[study.name, study.about, file_digest(study.other_seed)] for study in self.sources]
