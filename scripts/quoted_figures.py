"""Holds the figures that README.md and docs/findings.md quote to the reference's tables.

    python scripts/quoted_figures.py            lists what is wrong
    python scripts/quoted_figures.py --write    mends the figures, and lists what is left

Each quoted figure is a link to its table, and the link's title says which entry it is:

    The 95% point is [2.260][point].
    [point]: ../results/reference/…/limit_quantiles.csv "estimate where p == 0.95"

A title is "[STATISTIC of ]COLUMN[ where CONDITION]". The column and the condition are pandas
expressions. With no statistic, the link's text has one figure for each row. A figure keeps the
number of decimals that it has in the text.
"""

import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from majorant.study.folder import find

ROOT = Path(__file__).resolve().parents[1]
README, FINDINGS = ROOT / "README.md", ROOT / "docs/findings.md"
REFERENCE = ROOT / "results/reference"

STATISTICS: dict[str | None, Callable[[pd.Series], list[Any]]] = {
    None: list,
    "range": lambda values: [values.min(), values.max()],
    "least": lambda values: [values.min()],
    "greatest": lambda values: [values.max()],
    "sum": lambda values: [values.sum()],
    "count": lambda values: [len(values)],
}
SCORES = ["cells", "as_printed", "inferred", "weak", "explained", "unexplained", "not_comparable"]

_LINK = re.compile(r"\[([^\[\]]+)\]\[([^\[\]]+)\]")
_DEFINITION = re.compile(r'^\[([^\]]+)\]: (\S+\.csv) "(.+)"$', re.MULTILINE)
_TITLE = re.compile(r"(?:(\w+) of )?(.+?)(?: where (.+))?")
_FIGURE = re.compile(r"[−+]?(?:\d*\.\d+(?:e-\d+)?|\d{1,3}(?:,\d{3})+|\d+)%?")
_MEASURED = re.compile(r"\d*\.\d+%?|\d+%|\d+ of \d+")
# These look like measured figures, but are not.
_NUMBERS = r"[−\d.]+(?:(?:,|\sand|\sto)\s[\d.]+)*"
_NOT_MEASURED = [
    r"(?s:```.*?```)|`[^`]*`|\]\([^)]*\)",  # code, and the targets of other links
    rf"=\s{_NUMBERS}",  # a setting, as in c = .2 and .3
    r"\([−\d.,\s]+\)",  # a law's parameters, or an equation's number
    rf"(?:Theorems?|Lemmas?|Proposition|[Ss]ection|Python|arXiv)\s{_NUMBERS}",
    r"(?<![\d.])(?:95|5)%|(?:level|nominal)\s\.\d+",  # a nominal level
]


@dataclass
class Source:
    """The rows of a table that a link names, and its figures."""

    path: Path
    rows: pd.Index
    values: list[Any]


def _source(page: Path, target: str, title: str) -> Source:
    parts = _TITLE.fullmatch(title)
    assert parts, "every title matches"
    statistic, column, condition = parts.groups()
    path = (page.parent / target).resolve()
    table = pd.read_csv(path)
    rows = table.query(condition) if condition else table
    if rows.empty and statistic != "count":
        raise ValueError("it names no row")
    return Source(path, rows.index, STATISTICS[statistic](rows.eval(column)))


def _written_like(figure: str, value: float) -> str:
    if "e" in figure:
        return f"{value:.1e}"
    places = len(figure.rstrip("%").partition(".")[2])
    sign, kind = "+" if figure[0] in "+−" else "", "%" if figure.endswith("%") else "f"
    text = f"{value:{sign},.{places}{kind}}".replace("-", "−")
    return text if re.match(r"[−+]?0\.", figure) or kind == "%" else re.sub(r"\b0\.", ".", text)


def _with_values(text: str, values: list[Any]) -> str:
    if len(values) == 1 and isinstance(values[0], str):
        return values[0]
    figures = _FIGURE.findall(text)
    if len(figures) != len(values) or pd.isna(values).any():
        raise ValueError(f"it has {len(figures)} figures, but its table has {values}")
    written = map(_written_like, figures, values)
    return _FIGURE.sub(lambda _: next(written), text)


class Page:
    """`mended` is its text with today's figures. `changes` lists those that this replaces, and
    `problems` what only a person can mend."""

    def __init__(self, path: Path, text: str) -> None:
        self.path, self._text = path, text
        self.sources: list[Source] = []
        self.changes: list[str] = []
        self.problems = list(self._unlinked())
        self._definitions = {label: rest for label, *rest in _DEFINITION.findall(text)}
        self.mended = _LINK.sub(self._mended_link, text)
        if path == README:
            self._mend_scorecard()

    def _place(self, offset: int) -> str:
        return f"{self.path.name}, line {self._text.count(chr(10), 0, offset) + 1}"

    def _mended_link(self, link: re.Match[str]) -> str:
        text, label = link.groups()
        try:
            source = _source(self.path, *self._definitions[label])
            right = _with_values(text, source.values)
        except (ValueError, LookupError, NameError, OSError) as error:
            self.problems.append(f"{self._place(link.start())}: {link[0]}: {error!r}")
            return link[0]
        self.sources.append(source)
        if right != text:
            self.changes.append(f"{self._place(link.start())}: {link[0]} should be {right}")
        return f"[{right}][{label}]"

    def _mend_scorecard(self) -> None:
        scores = pd.read_csv(REFERENCE / "scorecard.csv")
        totals = scores.groupby("study", sort=False)[SCORES].sum()
        rows = {find(str(name)).about["authors"]: row for name, row in totals.iterrows()}
        for label, row in (rows | {"All": totals.sum()}).items():
            line = f"| {label} | {' | '.join(f'{count:,}' for count in row)} |"
            found = re.search(rf"^\| {label} \|.*", self.mended, re.MULTILINE)
            if found is None:
                self.problems.append(f"{self.path.name} lacks the scorecard's row {line}")
            elif found[0] != line:
                self.changes.append(f"{self.path.name}: {found[0]} should be {line}")
                self.mended = self.mended.replace(found[0], line)

    def _unlinked(self) -> Iterator[str]:
        text = self._text
        for pattern in _DEFINITION, _LINK, *_NOT_MEASURED:
            text = re.sub(pattern, lambda found: " " * len(found[0]), text)
        for figure in _MEASURED.finditer(text):
            yield f"{self._place(figure.start())}: {figure[0]} is linked to no table"


def unreported(findings: Page) -> Iterator[str]:
    """Each cell that differs, and each claim that does not hold, must be named in the findings.

    A count or a range names none, so only a link with a figure for each of its rows will do.
    """
    named = {
        (source.path, row)
        for source in findings.sources
        if len(source.values) == len(source.rows)
        for row in source.rows
    }
    doubts = {REFERENCE / "claims.csv": "verdict != 'holds' and whose == 'paper'"}
    for table in pd.read_csv(REFERENCE / "scorecard.csv").itertuples():
        doubts[REFERENCE / f"{table.study}/tables/{table.table}.csv"] = "verdict == 'differs'"
    for path, condition in doubts.items():
        for place, row in pd.read_csv(path).query(condition).iterrows():
            if (path.resolve(), place) not in named:
                cells = ", ".join(map(str, row.dropna()))
                yield f"{FINDINGS.name} is silent on this row of {path.relative_to(ROOT)}: {cells}"


def check(write: bool = False) -> list[str]:
    """What is wrong. If it writes, it prints the figures that it has mended instead."""
    pages = [Page(path, path.read_text(encoding="utf-8")) for path in (README, FINDINGS)]
    changes = [change for page in pages for change in page.changes]
    problems = [problem for page in pages for problem in page.problems]
    problems += unreported(pages[-1])
    if not write:
        return changes + problems
    for page in pages:
        page.path.write_text(page.mended, encoding="utf-8")
    print(*(change.replace("should be", "is now") for change in changes), sep="\n")
    return problems


if __name__ == "__main__":
    sys.exit("\n".join(check(write="--write" in sys.argv)) or None)
