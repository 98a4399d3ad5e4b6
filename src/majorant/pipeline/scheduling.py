"""Which jobs a run needs. This is Snakemake's side of a pipeline.

Stamps and shards decide what is out of date, and Snakemake is told to redo that. Three kinds of job
are checkpoints, after which it asks again: a pilot that measures a plan's cost, a round that adds
replicates to a table, and a first try of what may need a second. Nothing here changes a number.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from majorant.montecarlo.plan import Plan, range_of
from majorant.pipeline import cluster, costs, narrating, preloader, sharding
from majorant.pipeline.costs import Price
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.planning import PILOT, Experiment
from majorant.pipeline.products import Claims, FirstTry, Round, Stored, Table
from majorant.pipeline.steps import Step, one_look
from majorant.provenance.digests import Signature, signature

# This is a judgement: long beside a wait in a queue, and short enough to lose to a pre-emption.
_USUAL_JOB_MINUTES = 20


def _rounds_before(step: Step) -> list[Round]:
    """Return the rounds of added replicates that must be done before a step."""
    if isinstance(step, Table | FirstTry):
        return step.rounds()
    if isinstance(step, Round):
        return step.earlier
    return []


class Scheduler:
    """The scheduler answers Snakemake when that asks for a job's inputs.

    It remembers each choice, so that all the steps that read a plan ask for the same shards.
    """

    def __init__(self, pipeline: Pipeline, workflow: Any) -> None:
        self.pipeline = pipeline
        self.workflow = workflow
        # What each shard that is to be made should cost, by its path.
        self.prices: dict[str, Price] = {}
        # The shards that were chosen for each plan, by the plan's folder.
        self._shards: dict[Path, list[Path]] = {}
        # The pilots of this run, each with the signature of what an earlier run left in its place.
        self._pilots: dict[Path, Signature] = {}
        # The rounds that have been planned so far, by their outputs.
        self._rounds: dict[Path, Round] = {}
        self._forced_experiments: set[Experiment] = set()
        self._stale_steps: set[Step] = set()

    @cached_property
    def _job_seconds(self) -> float:
        """Return how long a simulation's job should take, or 0 to keep the config's shard sizes."""
        config = self.pipeline.run.config
        if config["job_minutes"]:
            return 60 * config["job_minutes"]
        if config["scale"] == "precise" or not self.workflow.local_exec:
            return 60 * _USUAL_JOB_MINUTES
        return 0

    @cached_property
    def _is_in_charge(self) -> bool:
        """Return whether this process runs the workflow, and not one job on a cluster's node.

        The first call also prepares the run, since it is the earliest moment at which the executor
        and the forced rules are known. Snakemake's `onstart` would not do: a module's is ignored.
        """
        if not self.workflow.is_main_process:
            return False
        cluster.prepare(self.workflow)
        self._restart_forced_experiments()
        return True

    def _restart_forced_experiments(self) -> None:
        """Put all the shards of an experiment out of date, if the user has forced any of them."""
        dag = self.workflow.dag
        forced = [Path(str(path)) for path in dag.forcefiles]
        for rule in dag.forcerules:
            forced += [Path(str(path)) for path in rule.output]
        for experiment in self.pipeline.experiments:
            store = experiment.store
            if any(path.is_relative_to(store.folder) for path in forced):
                store.forced_at = store.restart
                self._forced_experiments.add(experiment)
                self._redo(store.restart_file)

    def start_preloaders(self) -> None:
        """Start the processes from which a local run forks its jobs; see `handover`.

        A user's simulations are left out, and so always get a new process of their own.
        """
        if not self.workflow.local_exec:
            return
        jobs = Counter(job.rule.name for job in self.workflow.dag.needrun_jobs())
        simulations = [
            experiment
            for experiment in self.pipeline.experiments
            if jobs[experiment.rule] and experiment.study.is_ours
        ]
        steps = [step for step in self.pipeline.steps if jobs[step.rule]]
        by_kind: dict[str, Sequence[Experiment | Step]] = {
            preloader.SIMULATIONS: simulations,
            preloader.STEPS: steps,
        }
        for kind, served in by_kind.items():
            studies = {each.study for each in served if hasattr(each, "study")}
            our_studies = [study.name for study in studies if study.is_ours]
            jobs_by_rule = {each.rule: jobs[each.rule] for each in served}
            preloader.start(kind, jobs_by_rule, our_studies)

    def _redo(self, *paths: Path) -> None:
        """Tell Snakemake to make these files, even if they exist and look new."""
        self.workflow.dag.forcefiles.update(map(str, paths))

    def _waits_for_pilot(self, plan: Plan, price: Price) -> bool:
        """Ask for a pilot if the plan needs one, and return whether that has yet to finish."""
        pilot = plan.folder / PILOT
        needs_pilot = self._job_seconds and price.basis != "measured" and not plan.extra
        if needs_pilot and pilot not in self._pilots:
            self._pilots[pilot] = signature(pilot)
            self._redo(pilot)
        if pilot not in self._pilots:
            return False
        now = signature(pilot)
        return now is None or now == self._pilots[pilot]

    def _choose_shards(self, experiment: Experiment, plan: Plan) -> list[Path] | None:
        """Return a plan's shards, old and new, or None if its cost must be measured first."""
        cover = experiment.store.cover(plan)
        if not cover.gaps:
            return cover.shards
        price = costs.price(experiment, plan)
        if self._waits_for_pilot(plan, price):
            return None

        new_prices = {}
        for gap in cover.gaps:
            if self._job_seconds:
                ranges = sharding.cut_by_cost(plan, gap, price, self._job_seconds)
            else:
                ranges = sharding.cut_as_configured(experiment, plan, gap)
            for start, stop in ranges:
                new_prices[str(plan.path(start, stop))] = costs.of_job(price, stop - start)
        self.prices |= new_prices
        new_shards = [Path(name) for name in new_prices]
        self._redo(*new_shards)

        # The forecast at the start of the run could not count these jobs.
        if plan.folder / PILOT in self._pilots or plan.extra:
            narrating.announce(plan, new_prices)
        return sorted([*cover.shards, *new_shards], key=range_of)

    def _files_of_plan(self, experiment: Experiment, plan: Plan) -> list[Path]:
        """Return a plan's pilot, if it has one, and its shards, once they are chosen."""
        if plan.folder not in self._shards:
            shards = self._choose_shards(experiment, plan)
            if shards:
                self._shards[plan.folder] = shards
        files = self._shards.get(plan.folder, [])
        # A pilot stays among the inputs, since Snakemake redoes a job whose inputs are others.
        pilot = plan.folder / PILOT
        if pilot in self._pilots or pilot.exists():
            return [pilot, *files]
        return files

    def _redo_if_stale(self, step: Step) -> None:
        """Force a step's job unless its stamp says that it is current.

        Snakemake looks only at the outputs that were asked for, so a stamp among them would not
        protect a table that is asked for by its path.
        """
        if not step.is_current:
            self._redo(*step.outputs)
            self._stale_steps.add(step)
        elif step in self._stale_steps:  # The job of its first try has done it meanwhile.
            self.workflow.dag.forcefiles.difference_update(map(str, step.outputs))

    @one_look()
    def inputs_of(self, step: Step) -> list[str]:
        """Return the files that a step waits for, and force its job if it is out of date."""
        if not self._is_in_charge:
            return []
        self._redo_if_stale(step)

        paths: list[Path] = []
        for need in step.needs:
            # Stored results are drawn as they are, so Snakemake must not offer to make them again.
            if not isinstance(need, Stored):
                paths += need.outputs
        for experiment, plans in step.plans().items():
            for plan in plans:
                paths += self._files_of_plan(experiment, plan)
        for each in _rounds_before(step):
            self._rounds[each.main_output] = each
            paths.append(each.main_output)

        files = [str(path) for path in paths]
        if isinstance(step, Table | Claims) and step.first_try:
            # Snakemake touches this after its job, which may have written the step's outputs too.
            files.append(ancient(str(step.first_try.main_output)))
        return files

    def round(self, wildcards: Any) -> Round | None:
        """Return the round that a job's wildcards name.

        It is None on a cluster's node, whose process has planned no table.
        """
        folder = self.pipeline.folder / wildcards.study / ".rounds" / wildcards.table
        return self._rounds.get(folder / f"{wildcards.round}.json")

    def inputs_of_round(self, wildcards: Any) -> list[str]:
        found = self.round(wildcards)
        return self.inputs_of(found) if found else []

    def inputs_of_shard(self, study: str, name: str) -> list[str]:
        """Return the experiment's mark of a forced run, if it has one or is about to get one.

        Each shard records the mark, so that must be written before any of them.
        """
        if not self._is_in_charge:
            return []
        experiment = self.pipeline.studies[study].experiments[name]
        mark = experiment.store.restart_file
        if experiment in self._forced_experiments or mark.exists():
            return [str(mark)]
        return []
