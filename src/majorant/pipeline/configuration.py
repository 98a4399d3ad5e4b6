"""The config of a run: the defaults, each study's own file, and the user's settings over them."""

import copy
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from majorant.common.files import read_text, read_yaml
from majorant.study.folder import Folder, find, shipped

Config = Mapping[str, Any]
_PACKAGE = Path(__file__).parents[1]
# Where the Snakefile is: inside an installed package, or at the top of a checkout.
WORKFLOW = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parents[1]
PRECISE_FACTOR = 100
# The keys whose values are whole numbers.
_COUNTS = {"n", "seed", "block", "shard", "replicates", "replicate_factor", "max_replicates"}


def with_numbers(value: Any) -> Any:
    """Return a value with its numbers as numbers, since Snakemake leaves nested ones as text."""
    if isinstance(value, Mapping):  # YAML reads an unquoted key `null` as None
        return {
            "null" if key is None else str(key): with_numbers(item) for key, item in value.items()
        }
    if isinstance(value, list):
        return [with_numbers(item) for item in value]
    if isinstance(value, str):
        for kind in int, float:
            try:
                return kind(value) if math.isfinite(kind(value)) else value
            except ValueError:
                continue
    return value


def _with_whole_counts(settings: Any, is_count: bool = False) -> Any:
    """Return settings in which 2e2 is 200 wherever a count is due.

    Other keys of a grid keep their type, since a cell's random numbers depend on how its values are
    written.
    """
    if isinstance(settings, Mapping):
        return {
            key: _with_whole_counts(value, is_count or key in _COUNTS)
            for key, value in settings.items()
        }
    if isinstance(settings, list):
        return [_with_whole_counts(value, is_count) for value in settings]
    if is_count and isinstance(settings, float) and settings.is_integer():
        return int(settings)
    return settings


def merged(base: Any, changes: Any) -> Any:
    """Return `base` with `changes` laid over it. Dicts are merged, and all else is replaced."""
    if not (isinstance(base, Mapping) and isinstance(changes, Mapping)):
        return copy.deepcopy(changes)
    return {**base, **{key: merged(base.get(key), value) for key, value in changes.items()}}


def _normalised(settings: Config) -> dict[str, Any]:
    """Return settings with numbers parsed, folders expanded, and lists split at commas."""
    found = with_numbers(settings)
    for key, value in settings.items():
        if str(key).endswith("_dir") and isinstance(value, int | float | str) and value != "":
            found[key] = str(Path(str(value)).expanduser())
        elif key == "studies" and isinstance(value, str):
            found[key] = [entry.strip() for entry in value.split(",")]
        elif (
            key == "figures"
            and isinstance(value, Mapping)
            and isinstance(value.get("formats"), str)
        ):
            found[key]["formats"] = value["formats"].split(",")
    return found


def as_written(settings: Config, pairs: Iterable[str], files: Iterable[Path | str]) -> Config:
    """Return settings with each folder's name as it was typed.

    YAML and Snakemake read a name such as 2026_12_20 as a number.
    """
    import yaml

    folders = [key for key in settings if str(key).endswith("_dir")]
    lost = [key for key in folders if not isinstance(settings[key], str)]
    texts: dict[str, Any] = {}
    if lost:
        for file in files:
            texts |= yaml.load(read_text(Path(file)), yaml.BaseLoader) or {}
    texts |= {key: text for key, _, text in (pair.partition("=") for pair in pairs)}
    return {**settings, **{key: texts[key] for key in lost if key in texts}}


def check_for_snakemake(file: Path) -> None:
    """Refuse a `--configfile` that is not UTF-8, on which Snakemake would end in a traceback."""
    read_yaml(file)
    try:
        file.read_bytes().decode()
    except UnicodeDecodeError:
        raise ValueError(f"{file} is not UTF-8, which Snakemake needs; save it as that") from None


def from_command_line(pairs: list[str], configfile: str | None = None) -> dict[str, Any]:
    """Return what Snakemake makes of `--configfile FILE --config KEY=VALUE…`."""
    import yaml

    settings: Any = as_written(read_yaml(Path(configfile)), [], [configfile]) if configfile else {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            raise ValueError(f"--config takes KEY=VALUE, not {pair!r}")
        try:
            is_nested = value.startswith(("{", "[", '"'))
            parsed = yaml.load(value, yaml.BaseLoader) if is_nested else value
        except yaml.YAMLError as error:
            raise ValueError(f"--config {key} is not valid YAML: {error}") from None
        settings = merged(
            _normalised(settings), with_numbers({key: parsed}) if is_nested else {key: parsed}
        )
    return settings


@dataclass
class Source:
    """A study, and where its config and its rule file are."""

    folder: Folder
    config: Path
    rules: Path


def _source(entry: str, workflow: Path) -> Source:
    folder = find(entry)
    if folder.is_ours:
        name = folder.name
        return Source(
            folder, workflow / f"config/{name}.yaml", workflow / f"workflow/rules/{name}.smk"
        )
    return Source(folder, folder.path / "config.yaml", folder.path / "rules.smk")


class Settings:
    """All the settings of a run.

    config: the defaults and each study's own config, with the user's `overrides` over them.
    own_configs: each study's own config, as its file has it.
    chosen: the studies of the default target. Ours can be targets in any case.
    files: the content of each `--configfile`, whose settings are among the `overrides`.
    """

    def __init__(
        self, overrides: Config, workflow: Path = WORKFLOW, files: Iterable[Path | str] = ()
    ) -> None:
        # Snakemake has read these already, but takes no care over a repeated key or 1,000.
        self.files = {Path(file): with_numbers(read_yaml(Path(file))) for file in files}
        self.workflow = Path(os.path.abspath(workflow))
        self.overrides = _normalised(overrides)
        self.defaults = _normalised(read_yaml(self.workflow / "config/config.yaml"))
        entries = self.overrides.get("studies", self.defaults["studies"])
        if not isinstance(entries, list):
            raise ValueError(f"config key 'studies': {entries!r} is not a list")
        self.chosen = [find(str(entry)).name for entry in entries]

        self.sources: dict[str, Source] = {}
        self.own_configs: dict[str, Config] = {}
        config = self.defaults
        for source in [_source(str(entry), self.workflow) for entry in [*entries, *shipped()]]:
            name, own = source.folder.name, with_numbers(read_yaml(source.config))
            first_of_this_name = self.sources.setdefault(name, source)
            if first_of_this_name != source or name in self.defaults:
                path = first_of_this_name.folder.path
                raise ValueError(f"rename {path}: another study or a config key is named {name}")
            if list(own) != [name]:
                raise ValueError(f"{source.config} must hold one key, {name}, the study's name")
            self.own_configs |= _with_whole_counts(own)
            config = config | own
        self.config: Config = _with_whole_counts(merged(config, self.overrides))

    def at_scale(self, counts: Mapping[str, int]) -> int:
        """Return the count for this run's scale. That of precise follows from the paper's."""
        return counts.get(self.config["scale"]) or PRECISE_FACTOR * counts["paper"]
