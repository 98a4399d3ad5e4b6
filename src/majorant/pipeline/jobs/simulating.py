"""The job that writes a shard."""

from pathlib import Path

from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import write_shard
from majorant.montecarlo.simulate import competing
from majorant.montecarlo.streams import Simulation
from majorant.pipeline import competitors
from majorant.pipeline.planning import Experiment


def simulation_of(experiment: Experiment, plan: Plan) -> Simulation:
    study = experiment.study
    if not plan.test:
        return study.function("experiments", experiment.name)
    test = competitors.load(experiment.settings["competitors"][plan.test], study)
    return competing(plan.test, test, study.function("experiments", experiment.samples))


def simulate(experiment: Experiment, path: str) -> None:
    plan, start, stop = experiment.shard(path)
    write_shard(Path(path), plan, simulation_of(experiment, plan), start, stop)
