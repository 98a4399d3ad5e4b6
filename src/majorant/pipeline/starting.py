"""`majorant new-study`: a copy of a template, under the user's name for it."""

from pathlib import Path

from majorant.common.files import read_yaml, write_text
from majorant.pipeline.configuration import WORKFLOW
from majorant.study.folder import NAME, shipped

FIXED_RULES = [
    "all",
    "report",
    "redraw",
    "download",
    "reference",
    "ship_limit_law",
    "download_data_set",
    "measure_cost",
    "mark_forced_run",
    "add_replicates",
]


def write_study(folder: Path, kind: str) -> None:
    name, template = folder.resolve().name, WORKFLOW / "workflow/templates" / kind
    if not NAME.fullmatch(name):
        raise ValueError(
            f"{name!r} must start with a letter, and have only letters, digits, _ and -"
        )
    keys = read_yaml(WORKFLOW / "config/config.yaml")
    if name in [*shipped(), *keys, *FIXED_RULES, "tables", "figures", "logs"]:
        raise ValueError(
            f"{name!r} names one of our studies, targets or config keys; choose another"
        )
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise ValueError(f"{folder} exists, and nothing in it was changed; choose another name")
    for file in filter(Path.is_file, template.iterdir()):
        write_text(folder / file.name, file.read_text(encoding="utf-8").replace("NAME", name))
