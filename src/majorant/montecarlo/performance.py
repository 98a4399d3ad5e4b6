"""`performance`: the measures of each method in each cell, from a frame or a study's shards."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from majorant.common import checks
from majorant.montecarlo import measures
from majorant.montecarlo.estimates import Estimate
from majorant.montecarlo.leaks import Row
from majorant.montecarlo.replicates import Replicates

_READ_COLUMNS = ["estimate", "se", "lower", "upper", "pvalue"]
_NEEDED_BESIDE = {"se": "estimate", "lower": "upper", "upper": "lower"}
_RESULT_COLUMNS = ["estimate", "mcse", "replicates", "failures", "note"]


@dataclass
class Fits:
    """One method's replicates in one cell. `outcomes` has the columns that may be read."""

    numbers: Any
    outcomes: Mapping[str, Any]
    failed: Any


Groups = Iterator[tuple[dict[str, Any], dict[Any, Fits]]]


def _of_shards(replicates: Replicates) -> Groups:
    methods = {"": replicates}
    if replicates.is_comparison:
        methods = {name: replicates.method(name) for name in replicates.methods}
    for cell in replicates.cells:
        found = {}
        for name, own in methods.items():
            batch = own.batch(cell)
            keys = {key: np.full(batch.size, v) for key, v in cell.items() if isinstance(v, Real)}
            found[name] = Fits(np.arange(batch.size), batch.outcomes | keys, batch.failed)
        yield dict(cell), found


def _keys(frame: pd.DataFrame, by: str | Sequence[str] | None) -> list[str]:
    if by is None:
        if "replicate" not in frame:
            raise ValueError(
                "with no column `replicate`, name the cell's keys in by=, or pass by=[]"
            )
        by = list(frame.columns[: frame.columns.get_loc("replicate")])
    keys = [key for key in ([by] if isinstance(by, str) else by) if key != "method"]
    for key in keys:
        if key not in frame:
            raise ValueError(f"by names {key!r}, but the columns are {', '.join(map(str, frame))}")
    return keys


def _failed(frame: pd.DataFrame, keys: list[str]) -> Any:
    failed = np.zeros(len(frame), bool)
    if "error" in frame and "error" not in keys and frame["error"].dtype.kind not in "iuf":
        failed |= frame["error"].fillna("").astype(bool).to_numpy()
    if "failed" in frame:
        failed |= frame["failed"].fillna(False).astype(bool).to_numpy()
    return failed


def _rows_by_group(frame: pd.DataFrame, keys: list[str]) -> list[Any]:
    """Return the rows of each group, in the order in which the groups first appear."""
    if not keys:
        return [np.arange(len(frame))]
    groups = frame.groupby(keys, sort=False, dropna=False, observed=True).ngroup().to_numpy()
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)


def _of_frame(frame: pd.DataFrame, keys: list[str], true: Any) -> Groups:
    failed = _failed(frame, keys)
    read = [
        name
        for name in dict.fromkeys([*_READ_COLUMNS, true])
        if isinstance(name, str) and name in frame
    ]
    methods = frame[["method"] if "method" in frame else []]
    for rows in _rows_by_group(frame, keys):
        cell, found = {key: frame[key].iloc[rows[0]] for key in keys}, {}
        for within in _rows_by_group(methods.iloc[rows], list(methods)):
            own = rows[within]
            name = frame["method"].iloc[own[0]] if "method" in frame else ""
            numbers = np.arange(len(own))
            if "replicate" in frame:
                numbers = frame["replicate"].to_numpy()[own]
            if pd.Index(numbers).has_duplicates:
                raise ValueError(
                    f"{_named(name)} has a replicate twice in a cell; by= must name every key "
                    f"that tells the cells apart, and it is {keys}"
                )
            found[name] = Fits(numbers, {each: frame[each].iloc[own] for each in read}, failed[own])
        yield cell, found


def _named(method: Any) -> str:
    return f"the method {method!r}" if method != "" else "the method"


def _numbers(method: Any, name: str, fits: Fits) -> Any:
    """Return one of a method's outcomes as floats, with NaN for each failed replicate."""
    if name not in fits.outcomes:
        return np.full(len(fits.failed), np.nan)
    try:
        values = pd.Series(fits.outcomes[name]).to_numpy(np.float64, na_value=np.nan)
    except (ValueError, TypeError):
        raise ValueError(f"{_named(method)} must give one number as {name!r}") from None
    values = np.where(fits.failed, np.nan, values)
    if name in ("se", "pvalue") and (values < 0).any():
        raise ValueError(f"{_named(method)} gave a negative {name!r}")
    return values


def _check_outcomes(method: Any, given: set[str], true: Any) -> None:
    if not given & {*_READ_COLUMNS}:
        raise ValueError(f"{_named(method)} gave none of the outcomes {', '.join(_READ_COLUMNS)}")
    for name, needed in _NEEDED_BESIDE.items():
        if name in given and needed not in given:
            raise ValueError(f"{_named(method)} gave {name!r}, but not the outcome {needed!r}")
    if isinstance(true, str) and true not in given:
        raise ValueError(
            f"true={true!r} is neither a number among the cell's keys nor an outcome of "
            f"{_named(method)}"
        )


class Comparable:
    """The columns that the measures read, for each cell and method, a cell at a time."""

    def __init__(self, replicates: pd.DataFrame | Replicates, true: Any, by: Any = None) -> None:
        if not isinstance(replicates, pd.DataFrame | Replicates):
            raise ValueError(f"replicates must be a DataFrame, not {replicates!r:.60}")
        if isinstance(replicates, pd.DataFrame) and replicates.empty:
            raise ValueError("replicates is empty")
        if isinstance(replicates, Replicates) and by is not None:
            raise ValueError("by= is for a DataFrame; a study's cells have their own keys")
        self.replicates, self.by = replicates, by
        self.true = true if true is None or isinstance(true, str) else checks.number(true, "true")
        # A method has the same measures in every cell, also in one where it always failed.
        self.given: dict[Any, set[str]] = {}
        succeeded = set()
        for _, methods in self._groups():
            for method, fits in methods.items():
                names = [*_READ_COLUMNS, true] if isinstance(true, str) else _READ_COLUMNS
                present = (n for n in names if not np.isnan(_numbers(method, n, fits)).all())
                self.given.setdefault(method, set()).update(present)
                if not fits.failed.all():
                    succeeded.add(method)
        for method, given in self.given.items():
            if method not in succeeded:
                raise ValueError(f"{_named(method)} failed in every replicate")
            _check_outcomes(method, given, true)

    def _groups(self) -> Groups:
        if isinstance(self.replicates, Replicates):
            return _of_shards(self.replicates)
        return _of_frame(self.replicates, _keys(self.replicates, self.by), self.true)

    def _columns(self, method: Any, fits: Fits) -> dict[str, Any]:
        columns = {
            name: _numbers(method, name, fits)
            for name in _READ_COLUMNS
            if name in self.given[method]
        }
        if isinstance(self.true, str):
            columns["true"] = _numbers(method, self.true, fits)
        elif self.true is not None:
            columns["true"] = np.full(len(fits.failed), self.true)
        return columns | {"replicate": fits.numbers}

    def __iter__(self) -> Iterator[tuple[dict[str, Any], dict[Any, measures.Columns]]]:
        for cell, methods in self._groups():
            yield cell, {method: self._columns(method, fits) for method, fits in methods.items()}


def _paired(own: measures.Columns, reference: measures.Columns) -> Estimate:
    """Return the gain in precision over the reference, on the replicates that both have."""
    _, ours, theirs = np.intersect1d(own["replicate"], reference["replicate"], return_indices=True)
    errors = measures.errors_of(own)[ours], measures.errors_of(reference)[theirs]
    return measures.relative_precision(*errors)


def performance(
    replicates: pd.DataFrame | Replicates,
    true: float | str | None = None,
    *,
    level: float = 0.95,
    reference: str | None = None,
    by: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    """Return each method's bias, standard errors, coverage and power, with Monte Carlo errors.

    replicates: a DataFrame such as `simulate` returns, or `inputs.replicates(name)` in a study. Of
        the columns estimate, se, lower, upper and pvalue, those that exist are read.
    true: the true value, or the name of the column that holds it.
    level: of the interval estimate ± z se, which serves where a method gives no lower and upper. A
        test rejects when its p-value is at most 1 − level.
    reference: a method, over which each gets its relative_precision on the same data sets.
    by: the cell's keys. By default they are the columns before `replicate`.

    Returns the keys, method, measure, estimate, mcse, replicates and failures. A replicate that has
    an `error`, or a NaN that the measure would need, is left out and counted in `failures`. If that
    happens, or a standard error cannot be trusted, a further column `note` says so.

    The measures are bias, empirical_se, mse, rmse, model_se, relative_error_of_se, coverage,
    bias_eliminated_coverage, length, rejection and relative_precision. The two relative ones are in
    percent. See Morris, White and Crowther (2019), Statistics in Medicine 38, 2074–2102.

    >>> frame = pd.DataFrame({"replicate": range(4), "method": "a", "estimate": [1, 2, 3, 4]})
    >>> float(performance(frame, true=2).set_index("measure").loc["bias", "estimate"])
    0.5
    """
    checks.level(level, "level")
    cells, rows = Comparable(replicates, true, by), []
    if reference is not None and "estimate" not in cells.given.get(reference, ()):
        known = ", ".join(str(name) for name, given in cells.given.items() if "estimate" in given)
        raise ValueError(
            f"reference={reference!r} is no method with an estimate; those are {known}"
        )
    for cell, methods in cells:
        if taken := {"method", "measure", *_RESULT_COLUMNS} & {*cell}:
            raise ValueError(f"a cell's key cannot be named {min(taken)!r}")
        for method, columns in methods.items():
            with np.errstate(all="ignore"):  # An infinite estimate gives an infinite measure.
                found = dict(measures.measures(columns, level))
                if reference in methods and "estimate" in columns:
                    found["relative_precision"] = _paired(columns, methods[reference])
            for measure, own in found.items():
                results = own.value, own.mcse, own.replicates, own.failures, own.note
                rows.append(
                    cell
                    | {"method": method, "measure": measure}
                    | dict(zip(_RESULT_COLUMNS, results))
                )
    table = pd.DataFrame(rows)
    last = ["method", "measure", *_RESULT_COLUMNS]
    table = table[[*table.columns.drop(last), *last]]
    return table if (table["note"] != "").any() else table.drop(columns="note")


def as_rows(table: pd.DataFrame) -> list[Row]:
    """Return the rows of a table that a study gave as a DataFrame, as `performance` does."""
    if "estimate" not in table:
        raise ValueError("its DataFrame needs the keys, and then the column `estimate`")
    rows = []
    for row in table.to_dict("records"):
        keys = {}
        for name, value in row.items():
            if name not in _RESULT_COLUMNS:
                is_absent = value is None or value != value  # NaN differs from itself.
                keys[name] = "" if is_absent else value
        note, failures = row.get("note"), int(row.get("failures", 0))
        found = Estimate(
            row["estimate"],
            row.get("mcse", 0),
            int(row.get("replicates", 0)),
            comparable=not np.isnan(row["estimate"]),
            is_rate=row.get("measure") in measures.RATES,
        )
        if isinstance(note, str):
            rows.append((keys, replace(found, note=note, failures=failures)))
        else:
            rows.append((keys, found.leaving_out(failures)))
    return rows
