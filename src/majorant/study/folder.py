"""A study's folder, ours or a user's, and the parts that it holds."""

import re
import sys
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from majorant.common.files import read_yaml
from majorant.montecarlo.failures import shown_path
from majorant.provenance.observing import unobserved

if TYPE_CHECKING:
    from majorant.study.printed import Entry

OURS = Path(__file__).parents[1] / "studies"
NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_TABLE_SUFFIXES = ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods"
_entered: list[Path] = []


@dataclass(frozen=True)
class Folder:
    """The folder of a study.

    Its Python is of six kinds: experiments, grids, summaries, tables, figures and claims. Each kind
    is a file `<kind>.py` or a folder of files.
    """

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
        """Return where a user's code finds its own modules."""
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
        """Return the study's function of this kind and name. One imported from us is not it."""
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
        """Return the citation and claim, and the titles and layouts of the tables and figures."""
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
        """Return the known causes of differences, each with `where` it applies and a `note`."""
        return [entry for entry in self._errata if entry["table"] == table]

    @property
    def other_seed(self) -> Path:
        """Return where a study may keep the readings.csv of a seed that took no part in them."""
        return self.path / "other_seed.csv"

    def published_files(self) -> list[Path]:
        """Return the files of printed tables, without a spreadsheet's hidden and lock files."""
        with unobserved():  # A table's recipe has its file.
            files = sorted(self.path.glob("published/[!.~]*"))
        return [file for file in files if file.suffix.lower() in _TABLE_SUFFIXES]

    def published_file(self, table: str) -> Path | None:
        """Return the file of a table's printed cells. One that `rereads` another has that one's."""
        name = self.about["tables"][table].get("rereads", table)
        files = [file for file in self.published_files() if file.stem == name]
        # A workbook or a text beside a CSV file is most likely what that was made from.
        files = [file for file in files if file.suffix == ".csv"] or files
        if len(files) > 1:
            raise ValueError(f"{shown_path(files[0])} and {files[1].name} are one table; keep one")
        return files[0] if files else None

    def published(self, table: str) -> list["Entry"]:
        # Every job imports this module, and few need the reader.
        from majorant.study.printed import read_entries
        from majorant.study.printed_numbers import check_numbers

        file, design = self.published_file(table), self.about["tables"][table]
        if file is None:
            return []
        layout = [key for part in ("panels", "rows", "columns") for key in design.get(part, [])]
        entries = read_entries(file, layout)
        try:
            check_numbers(entries)
        except ValueError as error:
            raise ValueError(f"{shown_path(file)}, {error}") from None
        return entries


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


def shipped() -> list[str]:
    return sorted(path.parent.name for path in OURS.glob("*/about.yaml"))


def find(entry: str) -> Folder:
    """Return the study that an entry of the config's `studies` names: one of ours, or a path."""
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
