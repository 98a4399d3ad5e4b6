"""Running a table until each standard error meets a target: how many replicates each cell needs.

The answer is a function of the replicates so far, and so is the same on any machine. Which cells a
row rests on is observed, by making the table again with some of them halved.
"""

import json
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from majorant.montecarlo.estimates import Estimate
from majorant.montecarlo.leaks import MakeRows, Row, changed_rows
from majorant.montecarlo.replicates import Series, View

# An error that is estimated from few replicates is rough, so one round multiplies them by at most
# this. The margin spares most cells a last, tiny round; it lowers their error by 2.4%.
# Both are judgements.
_MOST_GROWTH = 8
_MARGIN = 1.05


@dataclass(frozen=True)
class Target:
    mcse: float
    max_replicates: int = 1_000_000

    def growth(self, estimate: Estimate) -> float:
        """Return the factor by which a row's replicates fall short, which is at most 1 if none."""
        error = estimate.mcse
        if estimate.is_rate and estimate.replicates and estimate.value in (0, 1):
            # Stopping because no event has been seen yet would bias a small rate towards 0.
            error = max(error, 1 / estimate.replicates)
        return (error / self.mcse) ** 2 if math.isfinite(error) else 0

    def noted(self, rows: list[Row], counts: Mapping[Series, int]) -> list[Row]:
        """Return the finished table, in which each row that misses the target says why."""
        why = "more replicates would not lower it"
        if max(counts.values(), default=0) >= self.max_replicates:
            why = f"max_replicates is {self.max_replicates:,}"
        note = f"the standard error is above {self.mcse:g}: {why}"
        return [(keys, own.noting(note) if own.mcse > self.mcse else own) for keys, own in rows]


def _slices(series: list[Series]) -> dict[Series, list[frozenset[Series]]]:
    """Return the sets that each series is in: that of its method, and one for each of its values.

    A row that rests on the series changes whenever one of those sets is halved. A grid has far
    fewer such sets than cells.
    """
    members, names = defaultdict(set), {}
    for each in series:
        values = [("", each.method), *json.loads(each.cell).items()]
        names[each] = [(each.experiment, key, str(value)) for key, value in values]
        for name in names[each]:
            members[name].add(each)
    return {each: [frozenset(members[name]) for name in names[each]] for each in series}


def rows_resting_on(
    wanted: list[Series], make: MakeRows, series: list[Series]
) -> dict[Series, set[str]]:
    """Return the keys of the rows that rest on each wanted series. `series` has them all."""
    slices, usual = _slices(series), make(View())
    tried = {part for each in wanted for part in slices[each]}
    changed = {part: changed_rows(usual, make, View(halved=part)) for part in tried}
    return {each: set.intersection(*(changed[part] for part in slices[each])) for each in wanted}


def further_counts(
    rows: list[Row], make: MakeRows, counts: Mapping[Series, int], target: Target
) -> dict[Series, int]:
    """Return the next round's count for each series that needs more. `rows` is the table so far."""
    short = {str(keys): target.growth(own) for keys, own in rows if target.growth(own) > 1}
    growing = [each for each, count in counts.items() if count < target.max_replicates]
    if not short or not growing:
        return {}

    found = {}
    for each, keys in rows_resting_on(growing, make, list(counts)).items():
        if resting := keys & short.keys():
            factor = min(_MARGIN * max(short[key] for key in resting), _MOST_GROWTH)
            found[each] = min(math.ceil(factor * counts[each]), target.max_replicates)
    return found
