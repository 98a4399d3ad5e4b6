"""Replicates beyond those that the config asks for: to meet an `mcse`, or for a second try."""

from majorant.montecarlo.plan import Plan
from majorant.pipeline.planning import Experiment
from majorant.pipeline.steps import Plans

# The range of replicates that is added, as added[experiment][method][cell] = [start, stop].
Added = dict[str, dict[str, dict[str, list[int]]]]


def _extra_plans(experiment: Experiment, added: Added) -> list[Plan]:
    by_method = added.get(experiment.name, {})
    return [experiment.extra_plan(method, ranges) for method, ranges in by_method.items()]


def with_added(experiments: list[Experiment], rounds: list[Added]) -> Plans:
    """Return each experiment's own plans, followed by those that each round adds."""
    plans = {}
    for experiment in experiments:
        plans[experiment] = list(experiment.plans)
        for added in rounds:
            plans[experiment] += _extra_plans(experiment, added)
    return plans


def added_plans(experiments: list[Experiment], added: Added) -> Plans:
    """Return the extra plans alone, for the experiments that have any."""
    return {each: _extra_plans(each, added) for each in experiments if each.name in added}


def save_added(experiments: list[Experiment], added: Added) -> None:
    """Write down each extra plan, for the jobs that will simulate it."""
    for experiment, plans in added_plans(experiments, added).items():
        for plan in plans:
            experiment.save_extra_plan(plan)
