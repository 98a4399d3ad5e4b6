"""The jobs after the simulations. Each makes one table, summary, figure or report.

A step's digest covers all that decides its outputs, and its job ends by writing that digest in a
stamp. A step is current only if its stamp says so, whatever Snakemake remembers or has touched.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar

from majorant.common.files import write_text
from majorant.datasets.sources import path_of
from majorant.montecarlo.fingerprint import PACKAGE, file_digest, fingerprint
from majorant.montecarlo.plan import digest
from majorant.pipeline import planning
from majorant.pipeline.configuration import Settings
from majorant.pipeline.planning import Experiment
from majorant.study.folder import Folder

_START_SECONDS, _BYTES_A_SECOND, _SECONDS_A_RESAMPLE = 2, 5e7, 2e-3


@dataclass(eq=False)
class Step(ABC):
    """`JOB` names its module in jobs/ and its function there, which takes the step."""

    JOB: ClassVar[tuple[str, str]]
    rule: str
    run: Settings
    folder: Path
    needs: list["Step"] = field(default_factory=list, kw_only=True)
    experiments: list[Experiment] = field(default_factory=list, kw_only=True)

    @property
    @abstractmethod
    def outputs(self) -> list[Path]: ...

    @abstractmethod
    def recipe(self) -> Any:
        """What decides the outputs, beside the job's code, the steps needed and the shards."""

    @property
    def inputs(self) -> list[Path]:
        plans = (plan for experiment in self.experiments for plan in experiment.plans)
        shards = [path for plan in plans for path, _, _ in plan.shards()]
        return shards + [path for step in self.needs for path in step.outputs]

    @property
    def bytes_read(self) -> float:
        return sum(experiment.total("bytes") for experiment in self.experiments)

    @property
    def seconds(self) -> float:
        return _START_SECONDS + self.bytes_read / _BYTES_A_SECOND

    @cached_property
    def digest(self) -> str:
        module, function = self.JOB
        job = fingerprint([(PACKAGE / f"pipeline/jobs/{module}.py", function)])
        plans = [[plan.inputs, plan.replicates] for each in self.experiments for plan in each.plans]
        return digest([job, self.recipe(), plans, [step.digest for step in self.needs]])

    @property
    def stamp(self) -> Path:
        return self.folder / ".stamps" / self.rule

    @property
    def is_current(self) -> bool:
        whole = all(path.is_file() for path in [self.stamp, *self.outputs])
        return whole and self.stamp.read_bytes() == self.digest.encode()

    def make(self) -> None:
        wanted = self.digest
        for step in self.needs:
            if not step.is_current:
                raise ValueError(f"{step.outputs[0]} is out of date; start the run again")
        self.stamp.unlink(missing_ok=True)
        module, function = self.JOB
        getattr(import_module(f"majorant.pipeline.jobs.{module}"), function)(self)
        write_text(self.stamp, wanted)


@dataclass(eq=False)
class Product(Step):
    """A step that runs one of a study's own functions, which is of the kind `KIND`."""

    KIND: ClassVar[str]
    study: Folder
    name: str

    def recipe(self) -> Any:
        return planning.code(self.study, self.KIND, self.name)

    @property
    def files(self) -> dict[str, str]:
        """The tables and summaries that it may read."""
        return {step.name: str(step.outputs[0]) for step in self.needs if isinstance(step, Product)}


@dataclass(eq=False)
class Summary(Product):
    JOB, KIND = ("summarising", "summarise"), "summaries"
    data: Sequence[str] = ()
    stated_seconds: float = 0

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
    def seconds(self) -> float:
        resampling = self.sources["resamples"] * _SECONDS_A_RESAMPLE if self.data else 0
        return super().seconds + (self.stated_seconds or resampling)

    def recipe(self) -> Any:
        return [super().recipe(), self.sources]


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
        return paths + [table.with_stem(f"{self.name}_readings")] * bool(self.readings)

    def recipe(self) -> Any:
        study, name = self.study, self.name
        design = study.about["tables"][name]
        printed = study.published(name), study.errata(name), study.errata(design.get("rereads", ""))
        return [super().recipe(), design, study.about["symbols"], self.readings, printed]


@dataclass(eq=False)
class Claims(Product):
    JOB, KIND = ("summarising", "weigh"), "claims"

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / "summaries" / "claims.json"]

    def recipe(self) -> Any:
        return {
            name: planning.code(self.study, self.KIND, name) for name in self.study.about["claims"]
        }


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
        return [super().recipe(), self.run.config["figures"]]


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
    """Notes the seed, versions, replicates, failures and time of a study's run."""

    JOB = "recording", "record"

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / "summaries" / "run.json"]

    def recipe(self) -> Any:
        return [self.run.config["scale"], self.run.config["seed"]]


@dataclass(eq=False)
class Report(Step):
    """Of the studies whose tables are in `source`, and whose figures are in its own folder."""

    JOB = "reporting", "report"
    studies: list[Folder]
    source: Path

    @property
    def outputs(self) -> list[Path]:
        return [self.folder / name for name in ("report.html", "scorecard.csv", "claims.csv")]

    def recipe(self) -> Any:
        return [[study.name, study.about] for study in self.studies]


@dataclass(eq=False)
class Stored(Product):
    """A step as the reference has it. It has no job."""

    paths: list[Path]

    @property
    def outputs(self) -> list[Path]:
        return self.paths

    @cached_property
    def digest(self) -> str:
        return digest([file_digest(path) for path in self.paths])

    @property
    def is_current(self) -> bool:
        return all(path.is_file() for path in self.paths)
