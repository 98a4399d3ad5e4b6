"""The graph of a run: every study's experiments and steps, the reports, and the targets."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from majorant.pipeline.configuration import Settings
from majorant.pipeline.declaring import Study
from majorant.pipeline.steps import Figure, Report, Step, Stored, Table

REFERENCE = Path("results/reference")


class Pipeline:
    """Planning reads files, and writes none."""

    def __init__(self, run: Settings) -> None:
        self.run, config = run, run.config
        self.folder = Path(config["results_dir"], config["scale"])
        self.studies = {name: Study(run, name, self.folder / name) for name in run.sources}
        self.chosen = [self.studies[name] for name in run.chosen]
        self.experiments = [
            e for study in self.studies.values() for e in study.experiments.values()
        ]
        self.report = self._report("write_report", self.folder, self.folder, self.chosen)
        self.report.needs = [step for study in self.chosen for step in study.steps]

    def _report(self, rule: str, folder: Path, source: Path, studies: Iterable[Study]) -> Report:
        return Report(rule, self.run, folder, [study.source.folder for study in studies], source)

    @cached_property
    def reference(self) -> Path:
        """The working folder's own, or else the one that came with the workflow."""
        return REFERENCE if REFERENCE.is_dir() else self.run.workflow / REFERENCE

    def _in_reference(self, study: Study, step: Step) -> Stored:
        first, *more = (self.reference / path.relative_to(self.folder) for path in step.outputs)
        paths = [first, *filter(Path.exists, more)]  # an earlier release wrote fewer
        name = getattr(step, "name", "run")
        return Stored(step.rule, self.run, self.reference, study.source.folder, name, paths)

    @cached_property
    def redrawn(self) -> Report:
        """The report of the reference. It needs a step for each figure that can be drawn again."""
        folder = Path(self.run.config["results_dir"], "redrawn")
        studies = [study for study in self.chosen if (self.reference / study.name).is_dir()]
        report = self._report("rewrite_report", folder, self.reference, studies)
        for study in studies:
            stored = [
                self._in_reference(study, step) for step in [*study.stored.values(), *study.claims]
            ]
            report.needs += [step for step in stored if step.is_current]
            report.needs.append(self._in_reference(study, study.record))
            for figure in study.figures.values():
                needs: list[Step] = [self._in_reference(study, step) for step in figure.needs]
                if all(step.is_current for step in needs):
                    rule, own = f"re{figure.rule}", folder / study.name
                    report.needs.append(replace(figure, rule=rule, folder=own, needs=needs))
        return report

    @cached_property
    def steps(self) -> list[Step]:
        made = [step for study in self.studies.values() for step in study.steps]
        redraws = [step for step in self.redrawn.needs if isinstance(step, Figure)]
        return [*made, self.report, *redraws, self.redrawn]

    @cached_property
    def targets(self) -> list[tuple[str, list[Step]]]:
        """Names for sets of steps. A step's own rule is a target too."""
        needs = self.report.needs
        found: list[tuple[str, list[Step]]] = [
            ("tables", [step for step in needs if isinstance(step, Table)]),
            ("figures", [step for step in needs if isinstance(step, Figure)]),
        ]
        by_rule = {step.rule: step for step in self.steps}
        for name, study in self.studies.items():
            found.append((name, study.steps))
            for target, steps in study.targets.items():
                if [target] != [step.rule for step in steps]:
                    found.append((target, steps))
                    redraws = [by_rule[r] for step in steps if (r := f"re{step.rule}") in by_rule]
                    if redraws and not target.startswith(f"{name}_"):
                        found.append((f"re{target}", redraws))
        return found
