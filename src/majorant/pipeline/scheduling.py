"""Which jobs a run needs, and how large each should be. It is Snakemake's side of a pipeline.

Stamps and shards decide what is out of date, and Snakemake is told to redo that. Three kinds of job
are checkpoints, after which it asks again: a pilot that measures a plan's cost, a round that adds
replicates to a table, and a first try of what may need a second. Nothing here changes a number.
"""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from majorant.montecarlo.plan import Plan, Range, range_of
from majorant.pipeline import cluster, costs, narrating, preloader
from majorant.pipeline.costs import Price
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.planning import PILOT, Experiment
from majorant.pipeline.products import Claims, FirstTry, Round, Stored, Table
from majorant.pipeline.steps import Step
from majorant.provenance.digests import Signature, signature

_USUAL_JOB_MINUTES = 20
# A job holds its shard in memory, and three times that while it writes.
_LARGEST_SHARD_BYTES = 4e8


def _cut(gap: Range, size: int) -> Iterator[Range]:
    """At multiples of the size, so that a larger count of replicates keeps the earlier shards."""
    start, stop = gap
    while start < stop:
        end = min((start // size + 1) * size, stop)
        yield start, end
        start = end


def _cut_evenly(gap: Range, size: float, block: int) -> Iterator[Range]:
    start, stop = gap
    jobs = max(1, round((stop - start) / size))
    inner = (start + (stop - start) * job // jobs for job in range(1, jobs))
    edges = sorted({start, stop, *(max(start, edge - edge % block) for edge in inner)})
    return pairwise(edges)


class Scheduler:
    """It remembers each choice, so that all the steps that read a plan ask for the same shards."""

    def __init__(self, pipeline: Pipeline, workflow: Any) -> None:
        self.pipeline, self.workflow = pipeline, workflow
        # What each shard that is to be made should cost, by its path.
        self.prices: dict[str, Price] = {}
        self._shards: dict[Path, list[Path]] = {}
        # The pilots of this run, each with the signature of what an earlier run left in its place.
        self._piloted: dict[Path, Signature] = {}
        self._rounds: dict[Path, Round] = {}
        self._restarted: set[Experiment] = set()
        self._stale: set[Step] = set()

    @cached_property
    def _job_seconds(self) -> float:
        """0 if shards keep the size that the config gives them."""
        config = self.pipeline.run.config
        is_large = config["scale"] == "precise" or not self.workflow.local_exec
        return 60 * (config["job_minutes"] or (_USUAL_JOB_MINUTES if is_large else 0))

    @cached_property
    def _is_in_charge(self) -> bool:
        """Whether this process runs the workflow, and not one job of it on a cluster's node.

        The first call is the earliest moment at which the executor and the forced rules are known.
        A module gets here too, although its `onstart` is ignored.
        """
        if not self.workflow.is_main_process:
            return False
        cluster.prepare(self.workflow)
        dag = self.workflow.dag
        forced = [*map(str, dag.forcefiles)]
        forced += [str(path) for rule in dag.forcerules for path in rule.output]
        for experiment in self.pipeline.experiments:
            if any(Path(path).is_relative_to(experiment.store.folder) for path in forced):
                experiment.store.forced_at = experiment.store.restart
                self._restarted.add(experiment)
                self._redo(experiment.store.restart_file)
        return True

    def start_preloaders(self) -> None:
        """For a local run. A user's simulations always get a new process of their own."""
        if not self.workflow.local_exec:
            return
        jobs = Counter(job.rule.name for job in self.workflow.dag.needrun_jobs())
        simulations = [e for e in self.pipeline.experiments if jobs[e.rule] and e.study.is_ours]
        steps = [step for step in self.pipeline.steps if jobs[step.rule]]
        for kind, own in (preloader.SIMULATIONS, simulations), (preloader.STEPS, steps):
            folders = {each.study for each in own if hasattr(each, "study")}
            ours = [folder.name for folder in folders if folder.is_ours]
            preloader.start(kind, {each.rule: jobs[each.rule] for each in own}, ours)

    def _redo(self, *paths: Path) -> None:
        self.workflow.dag.forcefiles.update(map(str, paths))

    def _ranges(self, experiment: Experiment, plan: Plan, gap: Range, price: Price) -> list[Range]:
        if self._job_seconds:
            size = min(self._job_seconds / price.seconds, _LARGEST_SHARD_BYTES / price.bytes)
            return list(_cut_evenly(gap, size, plan.block))
        settings = experiment.settings
        shard = settings.get("shard", settings["replicates"]["paper"])
        shard *= max(1, math.floor(1 / costs.share(experiment, plan.cells)))
        base = experiment.run.at_scale(settings["replicates"])
        return list(_cut(gap, shard if plan.extra else min(shard, base)))

    def _decide(self, experiment: Experiment, plan: Plan) -> list[Path] | None:
        """A plan's shards, or None if its cost must be measured first."""
        cover, pilot = experiment.store.cover(plan), plan.folder / PILOT
        if not cover.gaps:
            return cover.shards
        price = costs.price(experiment, plan)
        needs_pilot = self._job_seconds and price.basis != "measured" and not plan.extra
        if needs_pilot and pilot not in self._piloted:
            self._piloted[pilot] = signature(pilot)
            self._redo(pilot)
        if pilot in self._piloted and signature(pilot) in (None, self._piloted[pilot]):
            return None

        new = {}
        for gap in cover.gaps:
            for start, stop in self._ranges(experiment, plan, gap, price):
                count = stop - start
                own = Price(1 + count * price.seconds, count * price.bytes, price.basis)
                new[str(plan.path(start, stop))] = own
        self.prices |= new
        self._redo(*map(Path, new))
        if pilot in self._piloted or plan.extra:
            narrating.announce(plan, new)
        return sorted([*cover.shards, *map(Path, new)], key=range_of)

    def _files(self, experiment: Experiment, plan: Plan) -> list[Path]:
        if plan.folder not in self._shards and (shards := self._decide(experiment, plan)):
            self._shards[plan.folder] = shards
        # A pilot stays among the inputs, since Snakemake redoes a job whose inputs are others.
        pilot = plan.folder / PILOT
        pilots = [pilot] if pilot in self._piloted or pilot.exists() else []
        return pilots + self._shards.get(plan.folder, [])

    def inputs_of(self, step: Step) -> list[str]:
        """If the step is not current, it is also marked as one that must run.

        Snakemake looks only at the outputs that were asked for, so a stamp among them would not
        protect a table that is asked for by its path.
        """
        if not self._is_in_charge:
            return []
        if not step.is_current:
            self._redo(*step.outputs)
            self._stale.add(step)
        elif step in self._stale:  # The job of its first try has done it meanwhile.
            self.workflow.dag.forcefiles.difference_update(map(str, step.outputs))
        # Stored results are drawn as they are, so Snakemake must not offer to make them again.
        made = (need for need in step.needs if not isinstance(need, Stored))
        paths = [path for need in made for path in need.outputs]
        for experiment, plans in step.plans().items():
            paths += [path for plan in plans for path in self._files(experiment, plan)]
        rounds = (
            step.rounds() if isinstance(step, Table | FirstTry) else getattr(step, "earlier", [])
        )
        self._rounds |= {each.outputs[0]: each for each in rounds}
        files = [str(path) for path in [*paths, *(each.outputs[0] for each in rounds)]]
        if isinstance(step, Table | Claims) and step.first_try:
            # Snakemake touches this after its job, which may have written the step's outputs too.
            files.append(ancient(str(step.first_try.outputs[0])))
        return files

    def round(self, wildcards: Any) -> Round | None:
        """None on a cluster's node, whose process has planned no table."""
        folder = self.pipeline.folder / wildcards.study / ".rounds" / wildcards.table
        return self._rounds.get(folder / f"{wildcards.round}.json")

    def inputs_of_round(self, wildcards: Any) -> list[str]:
        found = self.round(wildcards)
        return self.inputs_of(found) if found else []

    def inputs_of_shard(self, study: str, name: str) -> list[str]:
        """The mark of a forced run must be made before any shard that it lets count."""
        experiment = self.pipeline.studies[study].experiments[name]
        mark = experiment.store.restart_file
        is_marked = self._is_in_charge and (experiment in self._restarted or mark.exists())
        return [str(mark)] if is_marked else []
