"""Reading back what a run stored for a study."""

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from majorant.report.layout import FORMAT, heading
from majorant.study.folder import Folder

THE_PAPERS, OURS = "paper", "ours"


@dataclass
class StoredTable:
    """A table as a run stored it.

    The printed cells come first in `rows`, and each has an entry in `differences`. `inferred`,
    `decisions` and `weak` are places among them. `tried` has those cells under every rule of a
    reading. `notices` names what was wrong with their file.
    """

    name: str
    design: dict[str, Any]
    rows: list[dict[str, str]]
    differences: list[float | None]
    inferred: list[int]
    decisions: list[int]
    whole: dict[str, Any] | None
    tried: list[dict[str, str]]
    weak: list[int]
    notices: list[str]

    @property
    def heading(self) -> str:
        return heading(self.name, self.design)

    @property
    def scored(self) -> list[dict[str, str]]:
        """Return the rows that the scorecard counts: none, if it `rereads` another table."""
        return [] if "rereads" in self.design else self.rows[: len(self.differences)]


@dataclass
class StoredClaim:
    """A claim with its verdict. The fields are the columns of claims.csv.

    `whose` is THE_PAPERS or OURS. `evidence` is that of the first try. The three fields after
    `name` are empty unless the claim failed then, and was tried again.
    """

    claim: str
    evidence: str
    verdict: str
    criterion: str
    source: str = ""
    whose: str = THE_PAPERS
    name: str = ""
    first_verdict: str = ""
    second_verdict: str = ""
    second_evidence: str = ""


@dataclass
class StoredStudy:
    """All that a run stored for one study.

    `other_seed` has the study's rows of its other_seed.csv, if it keeps one.
    """

    name: str
    about: dict[str, Any]
    run: dict[str, Any]
    tables: list[StoredTable]
    claims: list[StoredClaim]
    errata: list[dict[str, Any]]
    other_seed: list[dict[str, str]]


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
    """Return a stored table. Its JSON file has only the differences, if it is of format 1."""
    details = _read_json(folder / "summaries" / f"{name}.json")
    return StoredTable(
        name=name,
        design=design,
        rows=_read_csv(folder / "tables" / f"{name}.csv"),
        differences=details["standardized_differences"],
        inferred=details.get("inferred", []),
        decisions=details.get("decisions", []),
        whole=details.get("whole"),
        tried=_read_csv(folder / "tables" / f"{name}_readings.csv"),
        weak=details.get("weak", []),
        notices=details.get("notices", []),
    )


def _read_claims(study: Folder, folder: Path) -> list[StoredClaim]:
    path = folder / "summaries" / "claims.json"
    if not path.exists():
        return []
    content = _read_json(path)
    # Our claims and criteria were others before format 3. That run's own list has their words.
    listed = [row for row in _read_csv(folder.parent / "claims.csv") if row["study"] == study.name]
    if content["format"] < 3 and study.is_ours and listed:
        whose = THE_PAPERS if study.about["citation"] else OURS
        return [
            StoredClaim(
                row["claim"], row["evidence"], row["verdict"], row["criterion"], whose=whose
            )
            for row in listed
        ]

    claims = []
    for name, found in content["claims"].items():
        stated = study.about["claims"].get(name, {"claim": heading(name), "criterion": "Not kept."})
        claims.append(
            StoredClaim(
                claim=stated["claim"],
                criterion=stated["criterion"],
                source=stated.get("source", ""),
                whose=OURS if stated.get("ours") else THE_PAPERS,
                name=name,
                **found,
            )
        )
    return claims


def read_study(study: Folder, folder: Path) -> StoredStudy:
    """Return what a run stored in `folder` for a study.

    The results of an earlier release may lack some of today's tables, and the claims.
    """
    tables = [
        _read_table(folder, name, design)
        for name, design in study.about["tables"].items()
        if (folder / "tables" / f"{name}.csv").exists()
    ]
    run = _read_json(folder / "summaries/run.json")
    errata = [erratum for table in tables for erratum in study.errata(table.name)]
    other_seed = [row for row in _read_csv(study.other_seed) if row.get("study") == study.name]
    claims = _read_claims(study, folder)
    return StoredStudy(study.name, study.about, run, tables, claims, errata, other_seed)
