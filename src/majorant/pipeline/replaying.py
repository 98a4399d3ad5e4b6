"""Running one replicate again, outside Snakemake."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from snakemake.utils import update_config

from majorant.montecarlo.simulate import run_block
from majorant.pipeline import configuration
from majorant.studies import catalogue


def load_config(
    workflow: Path, configfile: str | None, overrides: Mapping[str, str]
) -> dict[str, Any]:
    """The config as the Snakefile would see it."""
    config: dict[str, Any] = {}
    for path in [*sorted(workflow.glob("config/*.yaml")), *map(Path, filter(None, [configfile]))]:
        try:
            content = yaml.safe_load(path.read_bytes())
        except yaml.YAMLError as error:
            raise ValueError(f"{path} is not valid YAML: {error}") from None
        if not isinstance(content, dict):
            raise ValueError(f"{path} must hold keys and values")
        update_config(config, content)
    config |= overrides
    complaints = configuration.settle(config, workflow)
    if complaints:
        raise ValueError("; ".join(complaints))
    return config


def replay_one(
    config: Mapping[str, Any], study: str, experiment: str, keys: Mapping[str, str], replicate: int
) -> dict[str, Any]:
    if study not in config["studies"]:
        raise ValueError(f"no study {study!r}; there are {', '.join(config['studies'])}")
    if experiment not in config[study]["experiments"]:
        raise ValueError(
            f"no experiment {experiment!r}; there are {', '.join(config[study]['experiments'])}"
        )
    plan = configuration.plan(config, study, experiment, Path())
    wanted = configuration.with_numbers(dict(keys))
    cells = [cell for cell in plan.cells if wanted.items() <= cell.items()]
    if len(cells) > 1 and wanted in cells:
        cells = [wanted]
    if len(cells) != 1:
        first = " ".join(
            f"--cell '{key}={value}'" for key, value in (cells or plan.cells)[0].items()
        )
        raise ValueError(f"{len(cells)} cells of {experiment} match; one is {first}")
    (cell,) = [cell for cell in plan.cells if cell == cells[0]]
    block, index = divmod(replicate, plan.block)
    outcomes = run_block(plan, catalogue.function_of(study, "experiments", experiment), cell, block)
    numbers = {name: values[index].tolist() for name, values in outcomes.items()}
    return {
        "seed": plan.seed,
        "cell": cell,
        "replicate": replicate,
        "code": plan.code,
        "outcomes": numbers,
    }
