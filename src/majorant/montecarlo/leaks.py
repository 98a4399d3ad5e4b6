"""Keeping failed replicates out of a table, even if its code loses their mask.

`np.where`, pandas and most of SciPy drop a mask, and a comparison then turns a NaN into False. We
do not guess whether that happened. The table is made again with sound values in place of the failed
ones. A row that changes is made once more, with those replicates taken out of the arrays.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from majorant.montecarlo.estimates import Estimate
from majorant.montecarlo.replicates import Outcome, View

Row = tuple[dict[str, Any], Estimate]
MakeRows = Callable[[View], list[Row]]
# The least, the middle and the greatest sound value lie on both sides of most comparisons.
_FILLS = (0, 0.5, 1)
_SOME_FAILED = "failed replicates are left out; the report counts them"
_LOST_BLOCKS = "a vectorised function raised, which costs a whole block"


def _by_keys(rows: list[Row]) -> dict[str, Estimate]:
    return {str(keys): estimate for keys, estimate in rows}


def changed_rows(rows: list[Row], make: MakeRows, view: View) -> set[str]:
    """Return the keys of the rows that differ under another view.

    If the table cannot be made under it, all of them may.
    """

    def numbers(estimate: Estimate | None) -> str:
        return str(estimate and (estimate.value, estimate.mcse, estimate.replicates))

    try:
        others = _by_keys(make(view))
    except Exception:
        others = {}
    return {key for key, own in _by_keys(rows).items() if numbers(own) != numbers(others.get(key))}


def _leaking(rows: list[Row], make: MakeRows, base: View, outcomes: Iterable[Outcome]) -> set[str]:
    """Return the keys of the rows that change with what stands in for these outcomes' failures."""
    views = (replace(base, disguised=frozenset(outcomes), fill=fill) for fill in _FILLS)
    return {key for view in views for key in changed_rows(rows, make, view)}


def _sources(
    rows: list[Row], make: MakeRows, base: View, leaking: set[str]
) -> dict[str, frozenset[Outcome]]:
    """Return, for each leaking row, the outcomes whose failures enter it."""
    failing_together = defaultdict(list)
    for outcome, places in base.failing.items():
        failing_together[outcome.experiment, outcome.method, frozenset(places)].append(outcome)
    found: dict[str, set[Outcome]] = {key: set() for key in leaking}
    if len(failing_together) > 1:
        for outcomes in failing_together.values():
            for key in leaking & _leaking(rows, make, base, outcomes):
                found[key].update(outcomes)
    return {key: frozenset(outcomes or base.failing) for key, outcomes in found.items()}


def _without_failures(leaked: Estimate, clean: Estimate) -> Estimate:
    """Return the estimate from sound replicates alone, with a note of how many it lacks."""
    if leaked.failures and (leaked.value, leaked.replicates) == (clean.value, clean.replicates):
        return leaked
    failures = leaked.replicates + leaked.failures - clean.replicates - clean.failures
    return clean.leaving_out(failures) if failures > 0 else clean.noting(_SOME_FAILED)


def _repaired(rows: list[Row], make: MakeRows, base: View) -> list[Row]:
    """Return the rows, with each one that failures entered made again without them."""
    leaking = _leaking(rows, make, base, base.failing)
    sources = _sources(rows, make, base, leaking) if leaking else {}
    clean = {
        outcomes: _by_keys(make(replace(base, dropped=base.dropped | outcomes)))
        for outcomes in {*sources.values()}
    }
    found = []
    for keys, estimate in rows:
        key = str(keys)
        if key not in leaking:
            found.append((keys, estimate))
        elif key in clean[sources[key]]:  # Otherwise only failed replicates gave rise to this row.
            found.append((keys, _without_failures(estimate, clean[sources[key]][key])))
    return found


def _made_or_dropped(make: Callable[[View], Any], view: View) -> tuple[Any, View]:
    """Return what `make` gives, and the view under which it worked.

    Code that cannot take a masked array gets plain ones, without the failed replicates.
    """
    while True:
        try:
            return make(view), view
        except Exception:
            if not view.failing:
                raise
            view = View(dropped=view.dropped | frozenset(view.failing))


def sound_rows(make: MakeRows) -> list[Row]:
    """Return a table's rows, with no failed replicate in any of them."""
    rows, view = _made_or_dropped(make, View())
    if view.failing:
        rows = _repaired(rows, make, view)
    if view.dropped:
        note = "the replicates in which any outcome failed are left out; the report counts them"
        rows = [(keys, estimate.noting(note)) for keys, estimate in rows]
    if view.has_lost_blocks:
        rows = [(keys, own.noting(_LOST_BLOCKS) if own.failures else own) for keys, own in rows]
    return rows


def sound_frame(make: Callable[[View], pd.DataFrame]) -> pd.DataFrame:
    """Return a summary. If failures enter it, it is made without the replicates that have any."""
    frame, view = _made_or_dropped(make, View())
    failing = frozenset(view.failing)
    if not failing:
        return frame
    for fill in _FILLS:
        if not frame.equals(make(replace(view, disguised=failing, fill=fill))):
            return make(replace(view, dropped=view.dropped | failing))
    return frame
