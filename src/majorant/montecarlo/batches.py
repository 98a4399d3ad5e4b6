"""A run of replicates of one cell: their outcomes, their errors and their warnings."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from majorant.montecarlo.cells import Outcomes
from majorant.montecarlo.failures import Mistake

MARKED = "marked as failed"
# For each message, the places of the replicates that gave it.
Messages = dict[str, list[int]]


def blank(example: NDArray[Any]) -> Any:
    """Return what stands in the place of a replicate that gave no value."""
    return {"f": math.nan, "U": ""}.get(example.dtype.kind, 0)


def _is_absent(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def as_array(name: str, values: Any) -> NDArray[Any]:
    """Return an outcome's values as numbers or as labels. None is NaN, or an empty label."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        values = values.tolist()  # A masked value becomes None.
    try:
        array = np.array(values)
    except ValueError:
        raise Mistake(f"gave {name!r} different lengths in different replicates") from None
    if array.dtype.kind in "biuf" or (array.dtype.kind == "U" and isinstance(values, np.ndarray)):
        return array

    items = np.array(values, dtype=object).ravel().tolist()
    given = [item for item in items if not _is_absent(item)]
    if given and all(isinstance(item, str) for item in given):
        return np.array(["" if _is_absent(item) else item for item in items]).reshape(array.shape)
    for item in given:
        if not isinstance(item, int | float | np.bool_ | np.integer | np.floating):
            raise Mistake(f"must give numbers for {name!r}, or labels alone, not {item!r:.60}")
    numbers = [math.nan if item is None else float(item) for item in items]
    return np.array(numbers).reshape(array.shape)


def as_columns(rows: Sequence[Mapping[str, Any] | None]) -> Outcomes:
    """Return an array for each outcome, from each replicate's dict, or None if it raised.

    A replicate that is marked as failed may lack outcomes. Any other must have them all.
    """
    given = [row for row in rows if row is not None]
    names = given[0].keys() if given else {}
    if len(given) == len(rows) and all(row.keys() == names for row in given):
        return {name: as_array(name, [row[name] for row in given]) for name in names}
    columns = {}
    for name in dict.fromkeys(name for row in given for name in row):
        places = [i for i, row in enumerate(rows) if row is not None and name in row]
        if name != "failed" and any(name not in row and not row.get("failed") for row in given):
            raise Mistake(lacking(name))
        values = as_array(name, [row[name] for row in given if name in row])
        columns[name] = np.full((len(rows), *values.shape[1:]), blank(values), values.dtype)
        columns[name][places] = values
    return columns


def lacking(name: str) -> str:
    return f"gave the outcome {name!r} in some replicates and not in others; give NaN in those"


@dataclass
class Batch:
    """Consecutive replicates of one cell.

    A replicate with an error has failed. Its outcomes are blank, unless it was `MARKED`.
    """

    size: int
    outcomes: Outcomes = field(default_factory=dict)
    errors: Messages = field(default_factory=dict)
    warnings: Messages = field(default_factory=dict)

    @classmethod
    def of(cls, size: int, outcomes: Outcomes, errors: Messages, warnings: Messages) -> "Batch":
        """Make a batch of what a study's code returned, in which `failed` marks failures."""
        batch = cls(size, dict(outcomes), dict(errors), dict(warnings))
        raised = batch.failed
        marked = np.asarray(batch.outcomes.pop("failed", np.zeros(size))).astype(bool) & ~raised
        if errors:
            for values in batch.outcomes.values():
                values[raised] = blank(values)
        if marked.any():
            batch.errors[MARKED] = np.flatnonzero(marked).tolist()
        return batch

    @property
    def failed(self) -> NDArray[np.bool_]:
        found = np.zeros(self.size, bool)
        for places in self.errors.values():
            found[places] = True
        return found

    def part(self, start: int, stop: int) -> "Batch":
        """Return the replicates from `start` to `stop`, whose places then count from 0."""
        if (start, stop) == (0, self.size):
            return self

        def within(messages: Messages) -> Messages:
            kept = {}
            for message, places in messages.items():
                if inside := [place - start for place in places if start <= place < stop]:
                    kept[message] = inside
            return kept

        outcomes = {name: values[start:stop] for name, values in self.outcomes.items()}
        return Batch(stop - start, outcomes, within(self.errors), within(self.warnings))


def _joined_outcome(name: str, batches: Sequence[Batch]) -> NDArray[Any]:
    """Return one outcome of several batches, with blanks for a batch that lacks it."""
    given = [batch.outcomes[name] for batch in batches if name in batch.outcomes]
    example = next((values for values in given if values.dtype.kind == "U"), given[0])
    pieces = []
    for batch in batches:
        values, shape = batch.outcomes.get(name), (batch.size, *example.shape[1:])
        if example.dtype.kind == "U" and (values is None or values.dtype.kind != "U"):
            if values is not None and not np.isnan(values).all():
                raise Mistake(
                    f"gave {name!r} as a label in some replicates, and a number in others"
                )
            values = np.full(shape, "")
        elif values is None and batch.failed.all():
            values = np.full(shape, blank(example), example.dtype)
        elif values is None:
            values = np.full(shape, math.nan)
        elif values.shape != shape:
            raise Mistake(f"gave {name!r} different lengths in different replicates")
        pieces.append(values)
    return np.concatenate(pieces)


def join(batches: Sequence[Batch]) -> Batch:
    """Put batches end to end. Where one lacks an outcome, its place is kept."""
    if len(batches) == 1:
        return batches[0]
    errors: Messages = defaultdict(list)
    warnings: Messages = defaultdict(list)
    size = 0
    for batch in batches:
        for joined, own in (errors, batch.errors), (warnings, batch.warnings):
            for message, places in own.items():
                joined[message] += [size + place for place in places]
        size += batch.size
    names = dict.fromkeys(name for batch in batches for name in batch.outcomes)
    outcomes = {name: _joined_outcome(name, batches) for name in names}
    return Batch(size, outcomes, dict(errors), dict(warnings))
