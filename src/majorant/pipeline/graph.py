"""The graph of a run: every study's experiments and steps, the reports, and the targets."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

from majorant.pipeline.configuration import Settings
from majorant.pipeline.declaring import Study
from majorant.pipeline.gathering import Report
from majorant.pipeline.products import Claims, Figure, FirstTry, Stored, Table
from majorant.pipeline.steps import Step

REFERENCE = Path("results/reference")


class Pipeline:
    """A whole run, as it is planned. Planning writes nothing but the cache of fingerprints.

    `folder` is given only for a run that has been moved from where its config puts it.
    """

    def __init__(self, run: Settings, folder: Path | None = None) -> None:
        self.run, config = run, run.config
        self.folder = folder or Path(config["results_dir"], config["scale"])
        self.studies = {name: Study(run, name, self.folder / name) for name in run.sources}
        self.chosen = [self.studies[name] for name in run.chosen]
        self.experiments = [
            e for study in self.studies.values() for e in study.experiments.values()
        ]
        sources = {study.source.folder: study.folder for study in self.chosen}
        self.report = Report("write_report", run, self.folder, sources)
        self.report.needs = [step for study in self.chosen for step in study.steps]

    @cached_property
    def reference(self) -> Path:
        """Return the working folder's reference run, or else the workflow's."""
        return REFERENCE if REFERENCE.is_dir() else self.run.workflow / REFERENCE

    def stored_results(self, study: Study) -> Path:
        """Return what `redraw` draws from: the reference, or a user's own last run."""
        return self.reference / study.name if study.source.folder.is_ours else study.folder

    def _as_stored(self, study: Study, step: Step) -> Stored:
        """Return the files that this step left among the study's stored results."""
        source = self.stored_results(study)
        first, *more = (source / path.relative_to(study.folder) for path in step.outputs)
        paths = [first, *filter(Path.exists, more)]  # An earlier release wrote fewer.
        name = getattr(step, "name", "run")  # Only the record has no name, and it writes run.json.
        return Stored(step.rule, self.run, source, study.source.folder, name, paths)

    @cached_property
    def redrawn(self) -> Report:
        """Return the report of stored results, which needs each figure that can be redrawn."""
        folder = Path(self.run.config["results_dir"], "redrawn")
        report = Report("rewrite_report", self.run, folder, {})
        for study in self.chosen:
            record = self._as_stored(study, study.record)
            if not record.is_current:
                continue
            report.sources[study.source.folder] = self.stored_results(study)
            stored = [self._as_stored(study, s) for s in [*study.stored.values(), *study.claims]]
            report.needs += [step for step in [*stored, record] if step.is_current]
            for figure in study.figures.values():
                needs: list[Step] = [self._as_stored(study, step) for step in figure.needs]
                if all(step.is_current for step in needs):
                    redrawn = replace(
                        figure, rule=f"re{figure.rule}", folder=folder / study.name, needs=needs
                    )
                    report.needs.append(redrawn)
        return report

    @cached_property
    def steps(self) -> list[Step]:
        made = [step for study in self.studies.values() for step in study.steps]
        redraws = [step for step in self.redrawn.needs if isinstance(step, Figure)]
        return [*made, self.report, *redraws, self.redrawn]

    @cached_property
    def first_tries(self) -> list[FirstTry]:
        tried = [step for step in self.steps if isinstance(step, Table | Claims)]
        return [step.first_try for step in tried if step.first_try]

    @cached_property
    def targets(self) -> list[tuple[str, list[Step]]]:
        """Return each target's name and its steps. A step's own rule is a target too."""
        needs = self.report.needs
        found: list[tuple[str, list[Step]]] = [
            ("tables", [step for step in needs if isinstance(step, Table)]),
            ("figures", [step for step in needs if isinstance(step, Figure)]),
        ]
        by_rule = {step.rule: step for step in self.steps}
        for name, study in self.studies.items():
            found.append((name, study.steps))
            for target, steps in study.targets.items():
                if [step.rule for step in steps] == [target]:
                    continue  # The step's own rule has this name already.
                found.append((target, steps))
                redraw_rules = [f"re{step.rule}" for step in steps]
                redraws = [by_rule[rule] for rule in redraw_rules if rule in by_rule]
                if redraws and not target.startswith(f"{name}_"):
                    found.append((f"re{target}", redraws))
        return found
