"""Running one replicate again, outside Snakemake."""

from collections.abc import Mapping
from typing import Any

from majorant.montecarlo.simulate import WHY, run_block
from majorant.pipeline.configuration import typed
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.jobs.simulating import simulation_of
from majorant.pipeline.planning import Experiment


def _cell(experiment: Experiment, keys: Mapping[str, str]) -> dict[str, Any]:
    wanted = typed(keys)
    cells = [
        cell
        for cell in experiment.cells
        if all(
            value in cell[key] if isinstance(cell.get(key), list) else value == cell.get(key)
            for key, value in wanted.items()
        )
    ]
    cells = [cell for cell in cells if cell == wanted] or cells
    if len(cells) != 1:
        example = (cells or experiment.cells)[0]
        words = [f"--cell '{k}={v}'" for k, v in example.items() if not isinstance(v, list)]
        raise ValueError(f"{len(cells)} cells of {experiment.name} match; one is {' '.join(words)}")
    return cells[0]


def replay_one(
    pipeline: Pipeline, study: str, name: str, keys: Mapping[str, str], replicate: int
) -> dict[str, Any]:
    if study not in pipeline.studies:
        raise ValueError(f"no study {study!r}; there are {', '.join(pipeline.studies)}")
    experiments = pipeline.studies[study].experiments
    if name not in experiments:
        raise ValueError(f"no experiment {name!r}; there are {', '.join(experiments)}")
    experiment, numbers = experiments[name], {}
    cell = _cell(experiment, keys)
    plans = [plan for plan in experiment.plans if cell in plan.cells]
    for plan in plans:
        block, index = divmod(replicate, plan.block)
        outcomes = run_block(plan, simulation_of(experiment, plan), cell, block)
        why = outcomes.pop(WHY, "")
        if plan.test and outcomes.pop("failed")[index]:
            outcomes = {}
            numbers[plan.test] = f"failed: {why}"
        numbers |= {outcome: values[index].tolist() for outcome, values in outcomes.items()}
    return {
        "seed": plans[0].seed,
        "cell": cell,
        "replicate": replicate,
        "code": plans[0].code,
        "outcomes": numbers,
    }
