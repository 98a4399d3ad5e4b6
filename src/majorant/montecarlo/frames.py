"""Replicates as a DataFrame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from majorant.montecarlo.batches import MARKED, Batch, Messages
from majorant.montecarlo.cells import Cell, as_value
from majorant.montecarlo.comparison import RESERVED


def _texts(messages: Messages, size: int) -> Any:
    """Return each replicate's messages, a line each, or None if it has none."""
    texts = np.full(size, None, object)
    for message, places in sorted(messages.items()):
        for place in places:
            texts[place] = f"{texts[place]}\n{message}" if texts[place] else message
    return texts


def _outcome_columns(batch: Batch, taken: Sequence[str], blanked: Any) -> dict[str, Any]:
    """Return a column for each outcome, empty where `blanked`, and under no `taken` name."""
    columns = {}
    for name, values in batch.outcomes.items():
        absent = blanked.reshape(-1, *[1] * (values.ndim - 1))
        if values.dtype.kind == "U":
            values = np.where(absent | (values == ""), None, values.astype(object))
        elif blanked.any():
            values = np.where(absent, np.nan, values)
        column = f"{name} (outcome)" if name in taken else name
        columns[column] = values if values.ndim == 1 else list(values)
    return columns


def with_keys(frames: Sequence[pd.DataFrame], cells: Sequence[Cell], last: list[str]) -> Any:
    """Return one frame, with the cells' keys first and any columns named in `last` at its end."""
    whole = pd.concat(frames, ignore_index=True)
    lengths = [len(frame) for frame in frames]
    for place, key in enumerate(dict.fromkeys(key for cell in cells for key in cell)):
        values = pd.Series([as_value(cell.get(key)) for cell in cells])
        whole.insert(place, key, values.repeat(lengths).array)
    ending = [name for name in last if name in whole]
    return whole[[*whole.columns.drop(ending), *ending]]


def comparison_frame(cells: Sequence[Cell], results: Sequence[Mapping[str, Batch]]) -> pd.DataFrame:
    """Return a row for each cell, replicate and method. `results` has each cell's batches."""
    taken, frames = [*RESERVED, *(key for cell in cells for key in cell)], []
    for batches in results:
        parts = []
        for method, batch in batches.items():
            columns = {"replicate": np.arange(batch.size), "method": method}
            columns |= _outcome_columns(batch, taken, batch.failed)
            columns["error"] = pd.Series(_texts(batch.errors, batch.size), dtype=object)
            columns["warnings"] = pd.Series(_texts(batch.warnings, batch.size), dtype=object)
            parts.append(pd.DataFrame(columns))
        frames.append(pd.concat(parts).sort_values("replicate", kind="stable"))
    return with_keys(frames, cells, ["error", "warnings"])


def experiment_frame(cell: Cell, batch: Batch, is_competitor: bool) -> pd.DataFrame:
    """Return the columns of one cell of a plain experiment, or those that a competitor adds.

    A replicate that was only marked as failed shows the numbers that it gave.
    """
    errors = {message: places for message, places in batch.errors.items() if message != MARKED}
    raised = Batch(batch.size, errors=errors).failed
    columns = _outcome_columns(batch, taken=[*cell, "replicate"], blanked=raised)
    if not is_competitor:
        columns["failed"] = batch.failed
        for name, texts in {"error": errors, "warnings": batch.warnings}.items():
            if texts and name not in [*columns, *cell]:
                columns[name] = _texts(texts, batch.size)
    return pd.DataFrame(columns, pd.RangeIndex(batch.size))
