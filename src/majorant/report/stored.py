"""Reading back what a run stored for a study."""

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from majorant.report.layout import FORMAT
from majorant.study.folder import Folder


@dataclass
class StoredTable:
    """The printed cells come first in `rows`, and each has an entry in `differences`."""

    name: str
    design: dict[str, Any]
    rows: list[dict[str, str]]
    differences: list[float | None]

    @property
    def scored(self) -> list[dict[str, str]]:
        """The cells that the scorecard counts. A second reading of a table is not counted."""
        return [] if "rereads" in self.design else self.rows[: len(self.differences)]


@dataclass
class StoredStudy:
    name: str
    about: dict[str, Any]
    run: dict[str, Any]
    tables: list[StoredTable]


def _read_json(path: Path) -> dict[str, Any]:
    content = json.loads(path.read_text(encoding="utf-8"))
    if content.get("format") != FORMAT:
        raise ValueError(f"{path} has format {content.get('format')}; this version reads {FORMAT}")
    return content


def read_study(study: Folder, folder: Path) -> StoredStudy:
    """The results of an earlier release may lack some of today's tables."""
    name, about, tables = study.name, study.about, []
    for table, design in about["tables"].items():
        if not (folder / "tables" / f"{table}.csv").exists():
            continue
        with (folder / "tables" / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        extras = _read_json(folder / "summaries" / f"{table}.json")
        tables.append(StoredTable(table, design, rows, extras["standardized_differences"]))
    return StoredStudy(name, about, _read_json(folder / "summaries" / "run.json"), tables)
