"""Reading back what a run stored for a study."""

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from majorant.report.layout import FORMAT, heading
from majorant.study.folder import Folder


@dataclass
class StoredTable:
    """The printed cells come first in `rows`, and each has an entry in `differences`. `inferred`
    and `decisions` are places among them. `tried` has those cells under every rule of a reading."""

    name: str
    design: dict[str, Any]
    rows: list[dict[str, str]]
    differences: list[float | None]
    inferred: list[int]
    decisions: list[int]
    whole: dict[str, Any] | None
    tried: list[dict[str, str]]

    @property
    def heading(self) -> str:
        return heading(self.name, self.design)

    @property
    def scored(self) -> list[dict[str, str]]:
        """The cells that the scorecard counts. A second reading of a table is not counted."""
        return [] if "rereads" in self.design else self.rows[: len(self.differences)]


@dataclass
class StoredStudy:
    """Each of `claims` has the claim, its criterion, the evidence and the verdict."""

    name: str
    about: dict[str, Any]
    run: dict[str, Any]
    tables: list[StoredTable]
    claims: list[dict[str, str]]


def _read_json(path: Path) -> dict[str, Any]:
    content = json.loads(path.read_text(encoding="utf-8"))
    if content.get("format") not in range(1, FORMAT + 1):
        raise ValueError(
            f"{path} has format {content.get('format')}; this version reads 1 to {FORMAT}"
        )
    return content


def _read_csv(path: Path) -> list[dict[str, str]]:
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _read_table(folder: Path, name: str, design: dict[str, Any]) -> StoredTable:
    """Format 1 has the differences alone."""
    extras = _read_json(folder / "summaries" / f"{name}.json")
    inferred = extras.get("inferred", [])
    return StoredTable(
        name,
        design,
        _read_csv(folder / "tables" / f"{name}.csv"),
        extras["standardized_differences"],
        inferred,
        extras.get("decisions", []),
        extras.get("whole"),
        _read_csv(folder / "tables" / f"{name}_readings.csv"),
    )


def read_study(study: Folder, folder: Path) -> StoredStudy:
    """The results of an earlier release may lack some of today's tables, and the claims."""
    about, weighed = study.about, folder / "summaries" / "claims.json"
    tables = [
        _read_table(folder, name, design)
        for name, design in about["tables"].items()
        if (folder / "tables" / f"{name}.csv").exists()
    ]
    found = _read_json(weighed)["claims"] if weighed.exists() else {}
    claims = [stated | found[name] for name, stated in about["claims"].items() if name in found]
    return StoredStudy(study.name, about, _read_json(folder / "summaries/run.json"), tables, claims)
