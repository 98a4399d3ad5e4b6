"""Plots of a comparison of methods: zip, lollipop and nested-loop plots.

Morris, White and Crowther (2019) describe the first two, and Rücker and Schwarzer (2014) the third.
"""

from __future__ import annotations

import functools
import textwrap
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from majorant.montecarlo import measures
from majorant.montecarlo.estimates import rate
from majorant.montecarlo.performance import Comparable

if TYPE_CHECKING:  # Importing majorant's names does not load matplotlib.
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A panel is too small to show more intervals than this.
_LINES_IN_A_ZIP = 400
_ZIP_COLUMNS = ["method", "centile", "lower", "upper", "covers", "coverage", "mcse", "level"]
_ZERO_IS_IDEAL = ["bias", "relative_error_of_se", "relative_precision"]
_NAMES = {
    "mse": "MSE",
    "rmse": "RMSE",
    "empirical_se": "Empirical SE",
    "model_se": "Model SE",
    "relative_error_of_se": "Error of SE (%)",
    "bias_eliminated_coverage": "Coverage, bias removed",
    "relative_precision": "Gain in precision (%)",
}


def _in_our_style(draw: Callable[..., Figure]) -> Callable[..., Figure]:
    @functools.wraps(draw)
    def styled(*args: Any, **options: Any) -> Figure:
        from majorant.plots import style

        with style.unless_styled():
            return draw(*args, **options)

    return styled


def _title(measure: str) -> str:
    return _NAMES.get(measure) or measure.replace("_", " ").capitalize()


def _described(keys: Sequence[str], values: Sequence[Any]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in zip(keys, values))


def _by_cell(table: pd.DataFrame) -> tuple[list[str], dict[tuple[Any, ...], pd.DataFrame]]:
    """Return the keys that tell a table's cells apart, and the rows of each cell."""
    keys = list(table.columns[: table.columns.get_loc("method")])
    keys = [key for key in keys if key != "measure" and table[key].nunique(dropna=False) > 1]
    if not keys:
        return keys, {(): table}
    return keys, dict(iter(table.groupby(keys, sort=False, dropna=False)))


def zip_intervals(
    replicates: Any, true: float | str | None, *, level: float = 0.95, by: Any = None
) -> pd.DataFrame:
    """Return a zip plot's intervals, less the true value and ranked by how nearly they miss it.

    The arguments are those of `performance`. At most 400 intervals of a cell and method are kept,
    at even ranks, so that a study can store them as a summary. `coverage` is from all of them.
    """
    if true is None:
        raise ValueError("a zip plot needs the true value")
    parts = []
    for cell, methods in Comparable(replicates, true, by):
        for method, columns in methods.items():
            ends = measures.interval(columns, level)
            if ends is None:
                continue
            lower, upper = (end - columns["true"] for end in ends)
            is_sound = ~np.isnan(lower) & ~np.isnan(upper)
            lower, upper = lower[is_sound], upper[is_sound]
            covers = (lower <= 0) & (upper >= 0)
            with np.errstate(all="ignore"):  # For a normal interval this is |z| over its quantile.
                remoteness = np.nan_to_num(np.abs(lower + upper) / (upper - lower), nan=0)
            order = np.lexsort([remoteness, ~covers])
            shown = min(len(lower), _LINES_IN_A_ZIP)
            centiles = (np.arange(shown) + 0.5) / max(shown, 1)
            kept = order[(centiles * len(order)).astype(int)]
            coverage = rate(covers)
            part = {
                "method": method,
                "centile": 100 * centiles,
                "lower": lower[kept],
                "upper": upper[kept],
                "covers": covers[kept],
                "coverage": coverage.value,
                "mcse": coverage.mcse,
                "level": level,
            }
            parts.append(pd.DataFrame({key: [value] * shown for key, value in cell.items()} | part))
    if not parts:
        raise ValueError(
            "a zip plot needs intervals: the outcomes lower and upper, or estimate and se"
        )
    whole = pd.concat(parts, ignore_index=True)
    return whole[[*whole.columns.drop(_ZIP_COLUMNS), *_ZIP_COLUMNS]]


def _cube(centile: Any) -> Any:
    return centile**3


def _draw_zip(axes: Axes, rows: pd.DataFrame) -> None:
    from majorant.plots import style

    finite = rows[["lower", "upper"]].replace([np.inf, -np.inf], np.nan).abs().max(axis=None)
    for covers, colour, label in (True, style.BLUE, "Covers"), (False, style.RED, "Misses"):
        own = rows[rows["covers"] == covers]
        lower, upper = (own[end].clip(-finite, finite) for end in ("lower", "upper"))
        axes.hlines(
            own["centile"],
            lower,
            upper,
            colour,
            linewidth=0.5,
            alpha=0.45 if covers else 1,
            label=label,
        )
    axes.axvline(0, color=style.BLACK, linewidth=0.7, linestyle="-")
    if len(rows):
        coverage, mcse, level = 100 * rows[["coverage", "mcse", "level"]].iloc[0]
        band = coverage - 2 * mcse, coverage + 2 * mcse
        axes.axhspan(*band, color=style.GREY, alpha=0.5, linewidth=0, label="Coverage ± 2 SE")
        axes.axhline(level, color=style.BLACK, linewidth=1.2, linestyle=":", label="Nominal")


@_in_our_style
def zip_plot(
    replicates: Any, true: float | str | None = None, *, level: float = 0.95, by: Any = None
) -> Figure:
    """Draw the intervals of each cell and method, with those that miss the true value at the top.

    replicates: as for `performance`. In a study, pass a summary that `zip_intervals` has made.
    true, level, by: as for `performance`.

    >>> from majorant import simulate
    >>> draw = lambda cell, rng: rng.normal(size=cell["n"])
    >>> mean = lambda x: {"estimate": x.mean(), "se": x.std() / len(x) ** 0.5}
    >>> fits = simulate(draw, {"mean": mean}, {"n": [5, 20]}, replicates=100, rng=1)
    >>> figure = zip_plot(fits, true=0)
    """
    from majorant.plots import style

    is_ranked = isinstance(replicates, pd.DataFrame) and {*_ZIP_COLUMNS} <= {*replicates}
    intervals = replicates if is_ranked else zip_intervals(replicates, true, level=level, by=by)
    intervals = intervals.fillna({"method": ""})
    keys, cells = _by_cell(intervals)
    methods = list(intervals["method"].unique())
    figure, panels = style.new_figure(len(cells), len(methods), 0.6 + 1.6 * len(cells), sharey=True)
    for row, (values, rows) in enumerate(cells.items()):
        own = panels[row * len(methods) : (row + 1) * len(methods)]
        for axes, method in zip(own, methods):
            _draw_zip(axes, rows[rows["method"] == method])
            title = [str(method), *textwrap.wrap(_described(keys, values), 30)]
            axes.set(title="\n".join(filter(None, title)), ylim=(0, 100))
            if axes is not own[0]:
                axes.sharex(own[0])
        own[0].autoscale(axis="x")
    # On an even scale, the misses and the marks of coverage would be squeezed into the top edge.
    panels[0].set_yscale("function", functions=(_cube, np.cbrt))
    panels[0].set_yticks([0, 50, 80, 95, 100])
    figure.supylabel("Centile of the distance from the truth")
    for axes in panels[-len(methods) :]:
        axes.set_xlabel("Interval − true value")
    style.legend_below(figure, panels[0])
    return figure


def _chosen(table: pd.DataFrame, wanted: str | Sequence[str] | None) -> list[str]:
    """Return the measures to plot, after checking that the table has them."""
    for column in "method", "measure", "estimate", "mcse":
        if column not in table:
            raise ValueError(f"the table lacks the column {column!r}; pass that of `performance`")
    present = list(table["measure"].unique())
    if wanted is None:
        return [each for each in ("bias", "empirical_se", "coverage") if each in present] or present
    chosen = [wanted] if isinstance(wanted, str) else list(wanted)
    for measure in chosen:
        if measure not in present:
            raise ValueError(f"the table has no measure {measure!r}; it has {', '.join(present)}")
    return chosen


def _ideal(measure: str, level: float) -> float | None:
    """Return the value that a measure should have, or None if it has no such value."""
    if measure in measures.RATES:
        return 1 - level if measure == "rejection" else level
    return 0 if measure in _ZERO_IS_IDEAL else None


@_in_our_style
def lollipop_plot(
    table: pd.DataFrame, measures: str | Sequence[str] | None = None, *, level: float = 0.95
) -> Figure:
    """Draw each measure of each method, as a stick from its ideal value, with ±2 standard errors.

    table: from `performance`.
    measures: by default bias, empirical_se and coverage.
    level: the one that `performance` was given, which sets the ideal coverage.

    >>> from majorant import performance, simulate
    >>> draw = lambda cell, rng: rng.normal(size=cell["n"])
    >>> mean = lambda x: {"estimate": x.mean(), "se": x.std() / len(x) ** 0.5}
    >>> fits = simulate(draw, {"mean": mean}, {"n": [5, 20]}, replicates=100, rng=1)
    >>> figure = lollipop_plot(performance(fits, true=0), ["bias", "coverage"])
    """
    from majorant.plots import style

    chosen = _chosen(table, measures)
    table = table.fillna({"method": ""})
    keys, cells = _by_cell(table)
    methods = list(table["method"].unique())
    lines = len(cells) * (len(methods) + 1)
    figure, panels = style.new_figure(1, len(chosen), height=1.3 + 0.16 * lines, sharey=True)
    for axes, measure in zip(panels, chosen):
        ideal = _ideal(measure, level) or 0
        axes.axvline(ideal, color=style.GREY, linewidth=0.7, linestyle="-")
        for index, method in enumerate(methods):
            look = style.series(index) | {
                "linestyle": "none",
                "elinewidth": 3.5,
                "label": str(method),
            }
            for place, rows in enumerate(cells.values()):
                own = rows[(rows["measure"] == measure) & (rows["method"] == method)]
                y = np.full(len(own), place * (len(methods) + 1) + index)
                axes.hlines(y, ideal, own["estimate"], look["color"], linewidth=0.8)
                errors = {"xerr": 2 * own["mcse"].fillna(0), "ecolor": (look["color"], 0.35)}
                axes.errorbar(own["estimate"], y, **errors, **look)
                look["label"] = None
        axes.set_xlabel(_title(measure))
    middles = np.arange(len(cells)) * (len(methods) + 1) + (len(methods) - 1) / 2
    panels[0].set_yticks(middles, [textwrap.fill(_described(keys, each), 22) for each in cells])
    panels[0].set_ylim(lines - 1, -1)
    style.legend_below(figure, panels[0])
    return figure


@_in_our_style
def nested_loop_plot(table: pd.DataFrame, measure: str = "bias", *, level: float = 0.95) -> Figure:
    """Draw one measure over the cells, in the order of nested loops, above each key's steps.

    table: from `performance`. Its first key is the outermost loop.
    measure: the one to show, in a band of ±2 standard errors.
    level: the one that `performance` was given, which sets the ideal coverage.

    >>> from majorant import performance, simulate
    >>> draw = lambda cell, rng: rng.normal(size=cell["n"])
    >>> mean = lambda x: {"estimate": x.mean(), "se": x.std() / len(x) ** 0.5}
    >>> fits = simulate(draw, {"mean": mean}, {"n": [5, 20]}, replicates=100, rng=1)
    >>> figure = nested_loop_plot(performance(fits, true=0), "coverage")
    """
    from majorant.plots import style

    _chosen(table, measure)
    table = table[table["measure"] == measure].fillna({"method": ""}).reset_index(drop=True)
    keys, _ = _by_cell(table)
    # Each key's values are numbered, and a cell's place is its rank by those numbers.
    codes, values = pd.DataFrame(index=table.index), {}
    for key in keys:
        is_numeric = table[key].dtype.kind in "iuf"
        codes[key], values[key] = pd.factorize(table[key], sort=is_numeric, use_na_sentinel=False)
    places = codes.groupby(keys).ngroup() if keys else pd.Series(0, table.index)
    edges = np.arange(places.max() + 2)

    figure, (above, below) = style.new_figure(2, 1, height=3.2 + 0.45 * len(keys))
    grid: Any = above.get_gridspec()
    grid.set_height_ratios([2.6, 0.05 + 0.45 * len(keys)])
    for index, (method, rows) in enumerate(table.groupby("method", sort=False)):
        own = rows.set_index(places[rows.index]).reindex(edges[:-1])
        look = {name: style.series(index)[name] for name in ("color", "linestyle")}
        above.stairs(
            own["estimate"], edges, baseline=None, linewidth=1.3, label=str(method), **look
        )
        low, high = ((own["estimate"] + z * own["mcse"]).to_numpy() for z in (-2, 2))
        band = np.repeat(edges, 2)[1:-1], np.repeat(low, 2), np.repeat(high, 2)
        above.fill_between(*band, color=look["color"], alpha=0.15, linewidth=0)
    if (ideal := _ideal(measure, level)) is not None:
        above.axhline(ideal, color=style.GREY, linewidth=0.7, linestyle="-")
    above.set(ylabel=_title(measure), xticks=[], xlim=edges[[0, -1]])

    for depth, key in enumerate(keys):
        steps = codes[key].groupby(places).first() / max(len(values[key]) - 1, 1)
        below.stairs(0.4 * steps - depth, edges, baseline=None, color=style.BLACK, linestyle="-")
        label = textwrap.shorten(f"{key}: {', '.join(map(str, values[key]))}", 90, placeholder=" …")
        below.text(0, 0.48 - depth, label, fontsize="small", va="bottom")
    below.set(xlim=edges[[0, -1]], ylim=(0.9 - len(keys), 1))
    below.set_axis_off()
    style.legend_below(figure, above)
    return figure
