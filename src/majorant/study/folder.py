"""A study's folder, ours or a user's, and the parts that it holds."""

import csv
import io
import math
import re
import sys
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from majorant.common.files import read_text, read_yaml
from majorant.montecarlo.failures import shown_path
from majorant.provenance.observing import unobserved

OURS = Path(__file__).parents[1] / "studies"
NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_entered: list[Path] = []


@dataclass(frozen=True)
class Folder:
    """Its Python is of six kinds: experiments, grids, summaries, tables, figures and claims. Each
    kind is a file `<kind>.py` or a folder of files."""

    path: Path

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def is_ours(self) -> bool:
        return self.path.parent == OURS

    def sources(self, kind: str) -> list[Path]:
        with unobserved():  # Another file in the folder is no reason to simulate again.
            return sorted([*self.path.glob(f"{kind}.py"), *self.path.glob(f"{kind}/*.py")])

    @property
    def roots(self) -> list[Path]:
        """Where a user's code finds its own modules."""
        return [] if self.is_ours else [self.path, Path.cwd()]

    def enter(self) -> str:
        """Make its files importable, and return the name of their package."""
        if self.is_ours:
            return f"majorant.studies.{self.name}"
        package = f"majorant_study_{self.name}"
        if _entered != [self.path]:
            leave_studies()
            _entered[:] = [self.path]
            sys.path.append(str(self.path))
            sys.modules[package] = module_from_spec(ModuleSpec(package, None, is_package=True))
            sys.modules[package].__path__.append(str(self.path))
        return package

    def module(self, source: Path) -> ModuleType:
        parts = source.relative_to(self.path).with_suffix("").parts
        return import_module(".".join([self.enter(), *parts]).removesuffix(".__init__"))

    def function(self, kind: str, name: str) -> Any:
        for source in self.sources(kind):
            function = getattr(self.module(source), name, None)
            home = getattr(function, "__module__", None) or ""
            is_borrowed = home.startswith("majorant.") and not home.startswith("majorant.studies.")
            if callable(function) and not is_borrowed:
                return function
        place = self.path / (kind if (self.path / kind).is_dir() else f"{kind}.py")
        raise ValueError(f"{shown_path(place)} defines no function {name!r}")

    @cached_property
    def about(self) -> dict[str, Any]:
        """The citation and claim, and the titles and layouts of the tables and figures."""
        about: dict[str, Any] = dict.fromkeys(["title", "citation", "claim", "finding"], "")
        about |= {key: {} for key in ("tables", "figures", "symbols", "readings", "claims")}
        return about | {"authors": self.name} | _with_text_keys(read_yaml(self.path / "about.yaml"))

    @cached_property
    def _errata(self) -> list[dict[str, Any]]:
        path = self.path / "errata.yaml"
        entries = read_yaml(path, list) if path.exists() else []
        for entry in entries:
            if not isinstance(entry, dict) or not {"table", "where", "note"} <= entry.keys():
                raise ValueError(f"each entry of {shown_path(path)} needs table, where and note")
        return entries

    def errata(self, table: str) -> list[dict[str, Any]]:
        """Causes that were shown: each has the cells `where` it applies, and a `note`."""
        return [entry for entry in self._errata if entry["table"] == table]

    def published(self, table: str) -> list[dict[str, str]]:
        """A table's printed cells. One that `rereads` another is set beside that one's."""
        path = self.path / "published" / f"{self.about['tables'][table].get('rereads', table)}.csv"
        lines = list(csv.reader(io.StringIO(read_text(path)))) if path.exists() else []
        filled = [(i, [*map(str.strip, line)]) for i, line in enumerate(lines, 1) if any(line)]
        names = filled[0][1] if filled else ["published"]
        if "published" not in names or len(set(names)) < len(names):
            raise ValueError(
                f"{shown_path(path)} must start with the names of its keys and `published`, "
                "between commas"
            )
        for number, line in filled[1:]:
            if len(line) != len(names) or not _is_number(line[names.index("published")] or "0"):
                raise ValueError(
                    f"{shown_path(path)}, line {number}: it needs {len(names)} cells, with a "
                    f"number or nothing under `published`, but is {','.join(line)!r}"
                )
        return [dict(zip(names, line)) for _, line in filled[1:]]


def leave_studies() -> None:
    """Forget a user's modules. They may have plain names, which another study uses too."""
    for left in _entered:
        sys.path.remove(str(left))
        for name, module in list(sys.modules.items()):
            if Path(getattr(module, "__dict__", {}).get("__file__") or "").is_relative_to(left):
                del sys.modules[name]
    _entered.clear()


def _with_text_keys(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _with_text_keys(item) for key, item in value.items()}
    return value


def _is_number(text: str) -> bool:
    try:
        return math.isfinite(float(text))
    except ValueError:
        return False


def shipped() -> list[str]:
    return sorted(path.parent.name for path in OURS.glob("*/about.yaml"))


def find(entry: str) -> Folder:
    """A study from an entry of the config's `studies`: the name of one of ours, or a path."""
    path = OURS / entry if entry in shipped() else Path(entry).expanduser().resolve()
    if not path.is_dir():
        raise ValueError(
            f"no study {entry!r}; give the path of a study's folder, or one of "
            + ", ".join(shipped())
        )
    if not NAME.fullmatch(path.name):
        raise ValueError(f"rename {entry}: a study's name has only letters, digits, _ and -")
    return _folder(path)


_folder = cache(Folder)
forget_folders = _folder.cache_clear
