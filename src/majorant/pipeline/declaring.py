"""A rule file's calls: `study.simulate`, `compare`, `summarise`, `tabulate`, `draw` and `weigh`."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from majorant.common.files import read_text
from majorant.montecarlo.failures import shown_path
from majorant.pipeline.configuration import Settings
from majorant.pipeline.gathering import Document, Record
from majorant.pipeline.planning import Experiment
from majorant.pipeline.products import Claims, Figure, Product, Summary, Table
from majorant.pipeline.steps import Step


class Study:
    """What a rule file knows as `study`. It collects the experiments and steps that are declared.

    Each table, summary and figure is a job of its own. The `rule` under which it is declared is a
    target for all that are declared under that name.

    `shards` names experiments, `needs` tables or summaries, and `data` data sets. Each must be
    declared before what reads it. `seconds` is how long a slow function takes, for a cluster.
    """

    def __init__(self, run: Settings, name: str, folder: Path) -> None:
        self.run, self.name, self.folder = run, name, folder
        self.source = run.sources[name]
        self.experiments: dict[str, Experiment] = {}
        self.stored: dict[str, Summary] = {}
        self.figures: dict[str, Figure] = {}
        self.claims: list[Claims] = []
        self.targets: dict[str, list[Step]] = defaultdict(list)

        rules = self.source.rules
        if not rules.is_file():
            raise ValueError(f"{shown_path(rules)} does not exist")
        exec(compile(read_text(rules), rules, "exec"), {"study": self})

        self.record = Record(
            f"record_{name}",
            run,
            folder,
            study=self.source.folder,
            needs=[*self.stored.values(), *self.claims],
            experiments=list(self.experiments.values()),
        )
        tables = [step for step in self.stored.values() if isinstance(step, Table)]
        figures = list(self.figures.values())
        document = Document(
            f"gather_{name}", run, folder, study=self.source.folder, needs=[*tables, *figures]
        )
        self.steps: list[Step] = [
            *self.stored.values(),
            *figures,
            *self.claims,
            self.record,
            document,
        ]

    def simulate(self, rule: str, experiment: str, critical: str = "", samples: str = "") -> None:
        """Declare an experiment, which is a function of the study's with a grid in its config.

        `critical` names an experiment that must have a cell for each n, say, that this one has.
        `samples` names the function with which this one starts, so that competitors can share it.
        """
        self._add_experiment(rule, experiment, critical, samples, {})

    def compare(
        self,
        rule: str,
        name: str,
        generate: str,
        methods: Sequence[str] | Mapping[str, str],
        critical: str = "",
    ) -> None:
        """Declare a comparison of several methods on the same data sets.

        `generate` and each method name a function of the study's experiments, or `module:function`.
        A dict gives the methods other names to show.
        """
        listed = [methods] if isinstance(methods, str) else methods
        functions = list(listed.values() if isinstance(listed, Mapping) else listed)
        names = [generate, *functions, *listed]
        if not functions or not all(isinstance(each, str) and each for each in names):
            raise ValueError(
                'give the names of functions, as in generate="draw", methods=["ols", "huber"]'
            )
        if len({*listed}) < len(functions):
            raise ValueError("a method is named twice")
        self._add_experiment(rule, name, critical, generate, dict(zip(listed, functions)))

    def _add_experiment(
        self, rule: str, name: str, critical: str, samples: str, compared: dict[str, str]
    ) -> None:
        self._check_new(name, self.experiments)
        if name not in self.run.config[self.name]["experiments"]:
            raise ValueError(f"{shown_path(self.source.config)} has no experiment {name!r}")
        declared = Experiment(
            rule=rule,
            name=name,
            study=self.source.folder,
            run=self.run,
            folder=self.folder,
            critical=critical,
            samples=samples,
            compared=compared,
        )
        if critical:
            for provider in self._look_up(self.experiments, critical, "experiment"):
                provider.dependants.append(declared)
        self.experiments[name] = declared

    def summarise(self, rule: str, *summaries: str, **sources: Any) -> None:
        """Declare small files that later steps read, from `shards`, `needs` and `data`."""
        for name in summaries:
            self._add_summary(Summary, "summarise", rule, name, **sources)

    def tabulate(self, rule: str, *tables: str, **sources: Any) -> None:
        """Declare judged tables, from `shards`, `needs` and `data`."""
        for name in tables:
            self._add_summary(Table, "tabulate", rule, name, **sources)

    def draw(self, rule: str, *figures: str, needs: Sequence[str] = ()) -> None:
        for name in figures:
            self._check_new(name, self.figures)
            read = self._look_up(self.stored, needs, "table or summary")
            self.figures[name] = Figure(**self._common_fields("draw", name), needs=read)
            self._add_to_targets(rule, self.figures[name])

    def weigh(self, needs: Sequence[str]) -> None:
        """Declare that all the claims of about.yaml are weighed from these tables."""
        read = self._look_up(self.stored, needs, "table or summary")
        self.claims = [Claims(**self._common_fields("weigh", "claims"), needs=read)]
        self._add_to_targets(f"{self.name}_claims", self.claims[0])

    def _add_summary(
        self,
        kind: type[Summary],
        verb: str,
        rule: str,
        name: str,
        shards: Sequence[str] = (),
        needs: Sequence[str] = (),
        data: Sequence[str] = (),
        seconds: float = 0,
    ) -> None:
        self._check_new(name, self.stored)
        self.stored[name] = kind(
            **self._common_fields(verb, name),
            data=data,
            seconds=seconds,
            needs=self._look_up(self.stored, needs, "table or summary"),
            experiments=self._look_up(self.experiments, shards, "experiment"),
        )
        self._add_to_targets(rule, self.stored[name])

    def _common_fields(self, verb: str, name: str) -> dict[str, Any]:
        """Return the fields that every `Product` has."""
        return {
            "rule": f"{verb}_{self.name}_{name}",
            "run": self.run,
            "folder": self.folder,
            "study": self.source.folder,
            "name": name,
        }

    def _add_to_targets(self, rule: str, step: Product) -> None:
        """Make a step part of the target `rule`, and of one that is named for the step."""
        for target in dict.fromkeys([rule, f"{self.name}_{step.name}"]):
            self.targets[target].append(step)

    @staticmethod
    def _check_new(name: str, declared: dict[str, Any]) -> None:
        if not re.fullmatch(r"\w+", name) or name in declared:
            raise ValueError(f"{name!r} must be the name of a function, and be declared once")

    @staticmethod
    def _look_up(declared: dict[str, Any], names: Sequence[str], what: str) -> list[Any]:
        names = [names] if isinstance(names, str) else names
        for name in names:
            if name not in declared:
                raise ValueError(f"no {what} {name!r} is declared above this line")
        return [declared[name] for name in names]
