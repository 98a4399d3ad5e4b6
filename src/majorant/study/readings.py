"""Where a paper is silent or misprinted: the rules that were tried, and the one that is adopted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from majorant.study.keys import matches

Selections = Sequence[Mapping[str, Any]]


def _among(cells: Selections, table: str, keys: Mapping[str, Any]) -> bool:
    return any(matches({**keys, "table": table}, where) for where in cells)


@dataclass
class Reading:
    """An entry of `readings` in about.yaml. `cells` are those that depend on it, and `chosen_on`
    those that were looked at in choosing; each entry has a `table`, and perhaps values of its keys.
    `seeds_seen` are those of the runs that were looked at, if about.yaml says.
    """

    name: str
    question: str
    rules: Mapping[str, str]
    adopted: str
    cells: Selections
    as_printed: str = ""
    chosen_on: Selections = field(default_factory=lambda: [{}])
    seeds_seen: Sequence[int] | None = None
    note: str = ""

    @property
    def is_inferred(self) -> bool:
        return self.adopted != self.as_printed

    def covers(self, table: str, keys: Mapping[str, Any]) -> bool:
        """Return whether a printed cell depends on this reading."""
        return _among(self.cells, table, keys)

    def took_part(self, table: str, keys: Mapping[str, Any]) -> bool:
        """Return whether a printed cell was looked at in choosing the adopted rule."""
        return _among(self.chosen_on, table, keys)


def readings_of(about: Mapping[str, Any]) -> list[Reading]:
    """Return the readings of an about.yaml.

    YAML reads a rule such as 10 as a number, and a table's function gets it as text.
    """
    found = []
    for name, entry in about["readings"].items():
        names = {key: str(entry[key]) for key in ("adopted", "as_printed") if key in entry}
        found.append(Reading(name, **entry | names))
    return found
