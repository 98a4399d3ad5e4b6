"""Checking the config, and turning an experiment's settings into a plan."""

import difflib
import itertools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from majorant.montecarlo.fingerprint import fingerprint
from majorant.montecarlo.plan import Plan
from majorant.studies import catalogue

Config = Mapping[str, Any]
PRECISE_FACTOR = 100
_PRECISE_JOB_MINUTES = 20


def _complaint(error: jsonschema.ValidationError) -> str:
    place = "".join(f"{part}." for part in error.absolute_path)
    if error.validator == "additionalProperties":
        schema: Any = error.schema
        instance: Any = error.instance
        known = list(schema["properties"])
        key = next(str(key) for key in instance if key not in known)
        guess = difflib.get_close_matches(key, known, n=1)
        hint = f"did you mean {guess[0]!r}?" if guess else f"the keys are {', '.join(known)}"
        return f"unknown config key '{place}{key}'; {hint}"
    return f"config key '{place[:-1]}': {error.message}"


def settle(config: dict[str, Any], workflow: Path) -> list[str]:
    """Give a config's values their proper types, in place, and say what is wrong with it."""
    for key, value in config.items():
        if key.endswith("_dir") and isinstance(value, int | float | str) and value != "":
            config[key] = str(Path(str(value)).expanduser())
        elif key == "studies" and isinstance(value, str):
            config[key] = value.split(",")
        else:
            config[key] = with_numbers(value)
    schema = yaml.safe_load((workflow / "workflow/schemas/config.schema.yaml").read_bytes())
    errors = jsonschema.Draft202012Validator(schema).iter_errors(config)
    return [_complaint(error) for error in errors] or _unknown_axes(config, workflow)


def _grids(settings: Config) -> list[dict[str, Any]]:
    return settings["grid"] if isinstance(settings["grid"], list) else [settings["grid"]]


def _unknown_axes(config: Config, workflow: Path) -> list[str]:
    """An experiment reads only the keys that its grid has in config/, and would ignore others."""
    complaints = []
    for study in config["studies"]:
        usual = yaml.safe_load((workflow / f"config/{study}.yaml").read_bytes())[study][
            "experiments"
        ]
        for name, settings in config[study]["experiments"].items():
            known = {key for grid in _grids(usual.get(name, {"grid": {}})) for key in grid}
            for part, grids in ("grid", _grids(settings)), ("smoke", [settings.get("smoke", {})]):
                unknown = sorted({key for grid in grids for key in grid} - known)
                place = f"{study}.experiments.{name}.{part}"
                complaints += [f"unknown config key '{place}.{key}'" for key in unknown]
    return complaints


def with_numbers(value: Any) -> Any:
    """Snakemake leaves the numbers nested in a --config value as text; make them numbers."""
    if isinstance(value, dict):
        return {key: with_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_numbers(item) for item in value]
    if isinstance(value, str):
        for kind in int, float:
            try:
                return kind(value) if math.isfinite(kind(value)) else value
            except ValueError:
                continue
    return value


def at_scale(counts: Mapping[str, int], scale: str) -> int:
    return counts.get(scale) or PRECISE_FACTOR * counts["paper"]


def cells(settings: Config, scale: str) -> list[dict[str, Any]]:
    """Every combination of each grid's values. At scale=smoke, `smoke` replaces some of them."""
    found = []
    for grid in _grids(settings):
        cut = settings.get("smoke", {}) if scale == "smoke" else {}
        axes = {key: cut.get(key, values) for key, values in grid.items()}
        lists = [values if isinstance(values, list) else [values] for values in axes.values()]
        found += [dict(zip(axes, values)) for values in itertools.product(*lists)]
    return [cell for index, cell in enumerate(found) if cell not in found[:index]]


def job_seconds(config: Config) -> float:
    """How long a simulation job should last, or 0 to keep each experiment's own shard size."""
    default = _PRECISE_JOB_MINUTES if config["scale"] == "precise" else 0
    return 60 * (config["job_minutes"] or default)


def plan(config: Config, study: str, experiment: str, root: Path) -> Plan:
    """The shard size ignores `replicate_factor`, so that raising it only adds shards."""
    settings = config[study]["experiments"][experiment]
    base, shard = at_scale(settings["replicates"], config["scale"]), settings["shard"]
    if job_seconds(config):
        jobs = math.ceil(base * settings["cost"]["seconds"] / job_seconds(config))
        shard *= math.ceil(base / jobs / shard)
    return Plan(
        study=study,
        experiment=experiment,
        seed=config["seed"],
        cells=cells(settings, config["scale"]),
        block=settings["block"],
        code=code_of(study, experiment),
        replicates=base * config["replicate_factor"],
        shard=min(shard, base),
        root=str(root),
    )


def code_of(study: str, experiment: str) -> str:
    module = catalogue.module_of(study, "experiments", experiment)
    return fingerprint(module, "majorant.montecarlo.simulate")
