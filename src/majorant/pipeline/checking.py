"""All that can be found wrong with a run before its first job."""

import difflib
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import jsonschema

from majorant.common.files import read_yaml
from majorant.datasets.sources import path_of
from majorant.montecarlo.comparison import check_keys
from majorant.montecarlo.failures import cause, shown_path
from majorant.montecarlo.laws import scipy_law
from majorant.pipeline import runners
from majorant.pipeline.configuration import WORKFLOW, Config, Settings
from majorant.pipeline.declaring import Study
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.planning import Experiment, grids
from majorant.pipeline.products import Product, Table
from majorant.pipeline.starting import FIXED_RULES
from majorant.pipeline.steps import one_look
from majorant.study.grids import Grid, whole


def _violations(content: Any, schema: Any, what: str) -> Iterator[tuple[list[Any], str]]:
    """Yield the path of each key that breaks a schema, with a message for the user."""
    for error in jsonschema.Draft202012Validator(schema).iter_errors(content):
        path, failed, instance = list(error.absolute_path), error.schema, error.instance
        place = "".join(f"{part}." for part in path)
        if error.validator == "additionalProperties":
            assert isinstance(failed, dict) and isinstance(instance, dict)
            key = next(str(key) for key in instance if key not in failed["properties"])
            guess = difflib.get_close_matches(key, failed["properties"], n=1)
            hint = f"the keys are {', '.join(failed['properties'])}"
            hint = f"did you mean {guess[0]!r}?" if guess else hint
            yield [*path, key], f"unknown {what} '{place}{key}'; {hint}"
        else:
            yield path, f"{what} '{place[:-1]}': {error.message}"


def _gives(settings: Any, path: list[Any]) -> bool:
    """Return whether some settings have a value at this path of keys."""
    for part in path:
        settings = settings.get(part) if isinstance(settings, dict) else settings
    return settings is not None


def _in_file(run: Settings, path: list[Any]) -> str:
    """Return the file that gave a key, as a prefix. It is empty if the command line did."""
    for file, settings in reversed(run.files.items()):
        if _gives(settings, path):
            return f"{shown_path(file)}: "
    is_a_studys_key = bool(path) and path[0] in run.sources
    if is_a_studys_key and not _gives(run.overrides, path):
        return f"{shown_path(run.sources[path[0]].config)}: "
    return ""


def _check_schemas(run: Settings) -> None:
    """Check the config and each about.yaml against their schemas, and name every fault at once."""
    schema = read_yaml(run.workflow / "workflow/schemas/config.schema.yaml")
    schema["properties"] |= {name: {"$ref": "#/$defs/study"} for name in run.sources}
    found = _violations(run.config, schema, "config key")
    complaints = [_in_file(run, path) + text for path, text in found]
    schema = read_yaml(run.workflow / "workflow/schemas/about.schema.yaml")
    for folder in (source.folder for source in run.sources.values()):
        file = shown_path(folder.path / "about.yaml")
        complaints += [f"{file}: {text}" for _, text in _violations(folder.about, schema, "key")]
    if complaints:
        raise ValueError("\nerror: ".join(complaints))


def _check_scipy_law(name: Any) -> None:
    """A name with arguments, such as gamma(2), must be a law of scipy.stats. Others are free."""
    if "(" in str(name):
        scipy_law(name)


def _check_grid(experiment: Experiment, declared: Grid | None) -> None:
    """Check the config's keys and cells against what the study's grids.py has `declared`.

    Each of its `forms` is one set of keys that a cell may have, with a check for each value.
    """
    settings = experiment.settings
    axes = {key for each in grids(settings) for key in each}
    known = {key for form in declared.forms for key in form} if declared else axes
    for part, keys, allowed in [
        ("grid", axes, known),
        ("smoke", settings.get("smoke", {}), known),
        ("add", settings.get("add", {}), axes),
        ("together", settings.get("together", []), known),
    ]:
        if unknown := sorted({*keys} - allowed):
            place = f"{experiment.study.name}.experiments.{experiment.name}.{part}.{unknown[0]}"
            raise ValueError(
                f"unknown config key '{place}'; the axes are {', '.join(sorted(allowed))}"
            )
    if declared is None:  # Only the usual keys can then be checked.
        usual = {"n": whole(), "distribution": _check_scipy_law}
        forms = [{key: usual.get(key, str) for key in cell} for cell in experiment.cells]
        declared = Grid(*forms)
    declared.check(experiment.cells)

    laws = {cell.get("distribution") for cell in experiment.cells}
    laws |= {law for each in grids(settings) for law in each.get("distribution", [])}
    if absent := sorted({*settings.get("hypotheses", {})} - laws):
        raise ValueError(f"`hypotheses` names {absent[0]}, which is not a distribution of its grid")


def _check_inputs(experiment: Experiment) -> None:
    for pattern in experiment.settings.get("inputs", []):
        if not experiment.matches(pattern):
            places = " or ".join(shown_path(root) for root in experiment.roots)
            raise ValueError(f"its input {pattern!r} names no file in {places}")


def _check_mcse_targets(study: Study) -> None:
    """Each table to which the config gives an `mcse` must exist, and rest on replicates."""
    for name in study.run.config[study.name].get("tables", {}):
        path, table = [study.name, "tables", name], study.stored.get(name)
        place = f"{_in_file(study.run, path)}{'.'.join(path)}"
        if not isinstance(table, Table):
            raise ValueError(f"{place}: {shown_path(study.source.rules)} has no table {name!r}")
        if not table.experiments:
            raise ValueError(f"{place}: that table reads no replicates, so it can have no mcse")


def _check_competitors(experiment: Experiment, study: Study) -> None:
    """A competitor must load, and its name must not be that of a test in the printed tables."""
    folder, named = experiment.study, experiment.settings.get("competitors", {})
    if named and not experiment.samples:
        sharing = [name for name, each in study.experiments.items() if each.samples]
        raise ValueError(
            f"it takes no competitors; those that do are: {', '.join(sharing) or 'none'}"
        )
    tables = [
        s for s in study.stored.values() if isinstance(s, Table) and experiment in s.experiments
    ]
    taken = {entry.keys.get("test") for table in tables for entry in folder.published(table.name)}
    for name in named:
        if name in {*taken, *experiment.compared, "failed"}:
            raise ValueError(f"its competitor needs another name than {name!r}")
    for function in named.values():
        runners.load(function, folder)


def _check_study(study: Study) -> None:
    """The rule file and about.yaml must name the same things, and all else must be in order."""
    folder = study.source.folder
    rules, about = shown_path(study.source.rules), shown_path(folder.path / "about.yaml")
    products = [step for step in study.steps if isinstance(step, Product)]
    if bool(study.claims) != bool(folder.about["claims"]):
        raise ValueError(f"{about} must have claims just when {rules} calls study.weigh")
    for step in products:
        for name in getattr(step, "data", ()):
            path_of(name)  # It raises an error for an unknown data set.
    for kind in "tables", "figures":
        declared = {step.name for step in products if kind == step.KIND}
        for name in sorted(declared ^ {*folder.about[kind]}):
            has, lacks = (rules, about) if name in declared else (about, rules)
            raise ValueError(f"{has} has {name!r} among its {kind}, but {lacks} does not")
    if not _is_finished(study):
        _check_functions_and_grids(study)
    _check_mcse_targets(study)
    _check_printed(study)


def _is_finished(study: Study) -> bool:
    """Return whether every step is current, so that the code need not be imported and checked."""
    with suppress(Exception):  # The check that follows names the fault.
        return all(step.is_current for step in reversed(study.steps))
    return False


def _check_functions_and_grids(study: Study) -> None:
    """Import each function that the rule file names, and check each experiment's settings."""
    folder, run, rules = study.source.folder, study.run, shown_path(study.source.rules)
    for step in (step for step in study.steps if isinstance(step, Product)):
        for name in step.functions:
            folder.function(step.KIND, name)
    grid_files = folder.sources("grids")
    declared = getattr(folder.module(grid_files[0]), "GRIDS", {}) if grid_files else {}
    # An experiment that gives critical values inherits others' cells, and so their mistakes too.
    # It is checked last, so that a mistake is reported where it was made.
    inheriting = {name for name, each in study.experiments.items() if each.dependants}
    for name in sorted(run.config[study.name]["experiments"], key=lambda name: name in inheriting):
        path = [study.name, "experiments", name]
        if name not in study.experiments:
            raise ValueError(f"{_in_file(run, path)}{rules} simulates no experiment {name!r}")
        experiment = study.experiments[name]
        own = experiment.compared.values() or [name]
        for function in filter(None, [*own, experiment.samples]):
            runners.load(function, folder)
        try:
            if experiment.compared:
                check_keys(experiment.cells)
            _check_inputs(experiment)
            _check_grid(experiment, declared.get(name))
            _check_competitors(experiment, study)
        except ValueError as error:
            raise ValueError(f"{_in_file(run, path)}{'.'.join(path)}: {cause(error)}") from None


def _check_printed(study: Study) -> None:
    """Each reading must name known tables and rules, and each printed table must be readable."""
    folder = study.source.folder
    about = shown_path(folder.path / "about.yaml")
    for name, reading in folder.about["readings"].items():
        tables = {cells["table"] for cells in [*reading["cells"], *reading.get("chosen_on", [])]}
        chosen = {str(reading[key]) for key in ("adopted", "as_printed") if key in reading}
        unknown_tables = tables - set(folder.about["tables"])
        unknown_rules = chosen - {str(rule) for rule in reading["rules"]}
        if unknown := unknown_tables | unknown_rules:
            raise ValueError(f"{about}: the reading {name} names no table or rule {min(unknown)!r}")
    for name in folder.about["tables"]:
        folder.published(name)
        folder.errata(name)
    for file in folder.published_files():
        if file.suffix == ".csv" and file.stem not in folder.about["tables"]:
            raise ValueError(f"{shown_path(file)} is named for no table of {about}")


def _check_names(pipeline: Pipeline) -> None:
    """Snakemake has one set of names for all rules and targets, so none may occur twice."""
    names = [each.rule for each in pipeline.experiments] + [step.rule for step in pipeline.steps]
    names += [step.rule for step in pipeline.first_tries]
    names += [*FIXED_RULES, *(name for name, _ in pipeline.targets)]
    for name, count in Counter(names).items():
        if count > 1:
            theirs = [s.source for s in pipeline.studies.values() if not s.source.folder.is_ours]
            files = ", ".join(shown_path(source.rules) for source in theirs)
            raise ValueError(f"two rules are named {name}; rename the rule or the study of {files}")


def _check_font(run: Settings) -> None:
    """Refuse a font that is not installed, since matplotlib would quietly use another."""
    font = run.config["figures"]["font"]
    if font not in ("DejaVu Sans", "serif", "sans-serif", "monospace"):
        from matplotlib import font_manager

        if font.lower() not in map(str.lower, font_manager.get_font_names()):
            raise ValueError(f"config key 'figures.font': no font {font!r} is installed")


@contextmanager
def _leaving_no_bytecode() -> Iterator[None]:
    before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield
    finally:
        sys.dont_write_bytecode = before


def checked(
    overrides: Config,
    workflow: Path = WORKFLOW,
    thorough: bool = True,
    files: Iterable[Path | str] = (),
) -> Pipeline:
    """Plan a run, or raise one ValueError that names the file and the cause.

    A thorough check imports each study's Python. A cluster's job need not repeat it.
    """
    try:
        run = Settings(overrides, workflow, files)
        _check_schemas(run)
        pipeline = Pipeline(run)
        _check_names(pipeline)
        if thorough:
            _check_font(run)
            with _leaving_no_bytecode(), one_look():
                for name, study in pipeline.studies.items():
                    if name in run.chosen or name in run.overrides:
                        _check_study(study)
    except Exception as error:
        raise ValueError(cause(error)) from error
    return pipeline
