"""Where a study keeps its parts. Finding one imports nothing, so planning a run stays quick."""

import re
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import yaml

FOLDER = Path(__file__).parent


def module_of(study: str, kind: str, name: str) -> str:
    """The module that defines a function, in the study's `<kind>.py` or its folder `<kind>/`."""
    for path in sorted(
        [*(FOLDER / study).glob(f"{kind}.py"), *(FOLDER / study).glob(f"{kind}/*.py")]
    ):
        if re.search(rf"^def {re.escape(name)}\(", path.read_text(encoding="utf-8"), re.MULTILINE):
            return ".".join(["majorant.studies", *path.relative_to(FOLDER).with_suffix("").parts])
    raise ValueError(f"the {kind} of {study} define no function {name!r}")


def function_of(study: str, kind: str, name: str) -> Any:
    return getattr(import_module(module_of(study, kind, name)), name)


def published_path(study: str, table: str) -> Path:
    """A table that `rereads` another is set beside that one's printed cells."""
    printed = about(study)["tables"][table].get("rereads", table)
    return FOLDER / study / "published" / f"{printed}.csv"


@cache
def about(study: str) -> dict[str, Any]:
    """The paper's citation and claim, and the titles and layouts of its tables and figures."""
    return yaml.safe_load((FOLDER / study / "about.yaml").read_text(encoding="utf-8"))


@cache
def errata(study: str) -> list[dict[str, Any]]:
    """Causes that were shown: each has a `table`, the cells `where` it applies, and a `note`."""
    path = FOLDER / study / "errata.yaml"
    # Keys stay text, so that they match the printed spelling: 0.50 is not 0.5.
    return yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader) if path.exists() else []
