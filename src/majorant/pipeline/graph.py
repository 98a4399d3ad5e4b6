"""The graph of a run. Each study's rule file declares its part; common.smk makes the rules.

Snakemake forgets why a file was made once .snakemake/ is gone, so nothing here relies on its
memory. A shard's path holds a digest of its inputs. Every other job depends on a recipe, a small
file with such a digest, which is rewritten only when the digest changes.
"""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from majorant.common.files import write_text
from majorant.datasets.sources import path_of
from majorant.montecarlo.fingerprint import file_digest, fingerprint
from majorant.montecarlo.plan import Plan, digest
from majorant.pipeline import configuration
from majorant.pipeline.configuration import Config
from majorant.studies import catalogue

# Measured peaks, with room to spare: a process that compiles kernels, and the largest summary.
_BASE_MB, _MOST_MB = 1000, 4000
_WORTH_QUEUEING_SECONDS = 60


def call(module: str, function: str, /, **arguments: Any) -> str:
    """A job's one argument: a call to a function in a module of this package, as JSON."""
    return json.dumps({"module": module, "function": function, "arguments": arguments})


@dataclass
class Simulation:
    """A rule with a job for each shard. `seconds` and `bytes` are a replicate's measured cost."""

    rule: str
    plan: Plan
    seconds: float
    bytes: float
    local: bool

    def job(self, wildcards: Any) -> str:
        # Only this shard is described, so that the call stays the same when replicates are added.
        start, stop = int(wildcards.start), int(wildcards.stop)
        plan = asdict(replace(self.plan, replicates=stop, shard=stop - start))
        return call("simulating", "simulate", plan=plan, start=start, stop=stop)

    def mem_mb(self, wildcards: Any, attempt: int) -> int:
        return attempt * (_BASE_MB + math.ceil(3 * self.plan.shard * self.bytes / 1e6))

    def runtime(self, wildcards: Any, attempt: int) -> int:
        return attempt * (10 + math.ceil(2 * self.plan.shard * self.seconds / 60))


@dataclass
class Step:
    """A rule with one job, which calls `function` in a `module` of this package."""

    rule: str
    group: str
    module: str
    function: str
    arguments: dict[str, Any]
    inputs: list[str]
    outputs: list[str]
    code: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    bytes_read: float = 0

    def job(self, wildcards: Any = None) -> str:
        return call(self.module, self.function, **self.arguments)

    def digest(self, wildcards: Any = None) -> str:
        code = fingerprint(f"majorant.pipeline.{self.module}", *self.code)
        return digest([self.job(), code, [file_digest(path) for path in self.files]])

    def mem_mb(self, wildcards: Any, attempt: int) -> int:
        return attempt * min(_MOST_MB, _BASE_MB + math.ceil(3 * self.bytes_read / 1e6))

    def runtime(self, wildcards: Any, attempt: int) -> int:
        return attempt * (5 + math.ceil(self.bytes_read / 2e8))


class Study:
    """One study's rules. `shards` names experiments, and `needs` tables or summaries."""

    def __init__(self, config: Config, name: str, folder: Path) -> None:
        self.config, self.name, self.folder = config, name, folder
        self.simulations: dict[str, Simulation] = {}
        self.steps: list[Step] = []
        self.stored: dict[str, str] = {}  # each table and summary, and its path within a study
        self.drawings: list[tuple[str, Sequence[str], Sequence[str]]] = []

    def simulate(self, rule: str, experiment: str) -> None:
        plan = configuration.plan(self.config, self.name, experiment, self.folder / "shards")
        cost = self.config[self.name]["experiments"][experiment]["cost"]
        brief = plan.replicates * cost["seconds"] < _WORTH_QUEUEING_SECONDS
        local = brief and bool(configuration.job_seconds(self.config))
        self.simulations[experiment] = Simulation(rule, plan, cost["seconds"], cost["bytes"], local)

    def tabulate(self, rule: str, *tables: str, **sources: Sequence[str]) -> None:
        """Judged tables, from `shards`, `needs` and `data`."""
        step = self._analysis(rule, "tabulate", "tables", tables, **sources)
        step.outputs += [f"{self.folder}/tables/{table}.tex" for table in tables]
        step.outputs += [f"{self.folder}/summaries/{table}.json" for table in tables]
        step.files += [catalogue.published_path(self.name, table) for table in tables]
        step.files += sorted((catalogue.FOLDER / self.name).glob("*.yaml"))

    def summarise(self, rule: str, *summaries: str, **sources: Sequence[str]) -> None:
        """Small files that later steps read, from `shards`, `needs` and `data`."""
        self._analysis(rule, "summarise", "summaries", summaries, **sources)

    def draw(self, rule: str, *figures: str, needs: Sequence[str] = ()) -> None:
        self.drawings.append((rule, figures, needs))
        self.steps.append(self.drawing(rule, figures, needs, self.folder, self.folder))

    def drawing(
        self, rule: str, figures: Sequence[str], needs: Sequence[str], source: Path, target: Path
    ) -> Step:
        files = {name: f"{source}/{self.stored[name]}" for name in needs}
        arguments = {"study": self.name, "names": figures, "files": files, "folder": str(target)}
        outputs = [f"{target}/figures/{name}.{kind}" for name in figures for kind in ("png", "pdf")]
        code = [catalogue.module_of(self.name, "figures", name) for name in figures]
        return Step(rule, self.name, "drawing", "draw", arguments, [*files.values()], outputs, code)

    def recording(self) -> Step:
        """The step that notes the seed, versions, replicates, failures and time of the run."""
        plans = [simulation.plan for simulation in self.simulations.values()]
        path = f"{self.folder}/summaries/run.json"
        arguments = {"plans": list(map(asdict, plans)), "scale": self.config["scale"], "path": path}
        shards = [str(path) for plan in plans for path, _, _ in plan.shards()]
        return Step(
            f"record_{self.name}", self.name, "recording", "record", arguments, shards, [path]
        )

    def _analysis(
        self,
        rule: str,
        function: str,
        kind: str,
        names: Sequence[str],
        shards: Sequence[str] = (),
        needs: Sequence[str] = (),
        data: Sequence[str] = (),
    ) -> Step:
        simulations = [self.simulations[name] for name in shards]
        files = {name: f"{self.folder}/{self.stored[name]}" for name in needs}
        data_dir, counts = Path(self.config["data_dir"]), self.config[self.name].get("resamples")
        # Data sets are not inputs to Snakemake, which would then download those that are absent.
        sources = {
            "files": files,
            "study": self.name,
            "seed": self.config["seed"],
            "plans": {s.plan.experiment: asdict(s.plan) for s in simulations},
            "data_sets": {name: file_digest(path_of(name, data_dir)) for name in data},
            "data_dir": str(data_dir) if data else "",
            "resamples": configuration.at_scale(counts, self.config["scale"]) if counts else 0,
        }
        self.stored |= {name: f"{kind}/{name}.csv" for name in names}
        step = Step(
            rule=rule,
            group=self.name,
            module="summarising",
            function=function,
            arguments={"names": names, "folder": str(self.folder), "sources": sources},
            inputs=[str(p) for s in simulations for p, _, _ in s.plan.shards()] + [*files.values()],
            outputs=[f"{self.folder}/{self.stored[name]}" for name in names],
            code=[catalogue.module_of(self.name, kind, name) for name in names],
            bytes_read=sum(s.plan.replicates * s.bytes for s in simulations),
        )
        self.steps.append(step)
        return step


class Pipeline:
    """All studies, and the steps that span them."""

    def __init__(self, config: Config, reference: Path) -> None:
        self.config, self.reference = config, reference
        self.folder = Path(config["results_dir"], config["scale"])
        self.redrawn = Path(config["results_dir"], "redrawn")
        self.studies: dict[str, Study] = {}

    def study(self, name: str) -> Study:
        self.studies[name] = Study(self.config, name, self.folder / name)
        return self.studies[name]

    @property
    def simulations(self) -> list[Simulation]:
        return [each for study in self.studies.values() for each in study.simulations.values()]

    def outputs(self, studies: Sequence[str], part: str = "") -> list[str]:
        """What these studies write, or only what they write in their folder `part`."""
        steps = [step for name in studies for step in self.studies[name].steps]
        return [p for step in steps for p in step.outputs if part in ("", Path(p).parent.name)]

    def finish(self, write_recipes: bool) -> list[Step]:
        """Add the steps that span studies, give each step its recipe, and return them all."""
        for study in self.studies.values():
            study.steps.append(study.recording())
        chosen = self.config["studies"]
        redraws = [
            study.drawing(f"re{rule}", figures, needs, self.reference / name, self.redrawn / name)
            for name, study in self.studies.items()
            if name in chosen
            for rule, figures, needs in study.drawings
        ]
        redrawn = [path for step in redraws for path in step.outputs]
        stored = [p.replace(str(self.folder), str(self.reference), 1) for p in self._stored(chosen)]
        steps = [step for study in self.studies.values() for step in study.steps]
        steps += redraws
        steps.append(self._report("write_report", self.folder, self.folder, self.outputs(chosen)))
        steps.append(self._report("rewrite_report", self.reference, self.redrawn, stored + redrawn))
        for step in steps:
            recipe, wanted = self.folder / ".recipes" / step.rule, step.digest()
            if write_recipes and (not recipe.is_file() or recipe.read_text() != wanted):
                write_text(recipe, wanted)
            if recipe.is_file():
                step.inputs.append(str(recipe))
        return steps

    def _stored(self, studies: Sequence[str]) -> list[str]:
        return self.outputs(studies, "tables") + self.outputs(studies, "summaries")

    def _report(self, rule: str, source: Path, target: Path, inputs: list[str]) -> Step:
        studies = self.config["studies"]
        arguments = {"studies": studies, "source": str(source), "target": str(target)}
        outputs = [f"{target}/report.html", f"{target}/scorecard.csv"]
        prose = [catalogue.FOLDER / name / "about.yaml" for name in studies]
        return Step(rule, "report", "reporting", "report", arguments, inputs, outputs, files=prose)
