"""Figures 1 and 2, the null distributions, and power under local alternatives."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from majorant.studies.woodroofe_sun.design import RECOMMENDED
from majorant.study import Results, style


def _twelve_tests(axes: Axes, rows: pd.DataFrame, n: int) -> None:
    rows = rows[rows["n"] == n].sort_values(["test", "c"])
    for index, test in enumerate("DP"):
        own = rows[rows["test"] == test]
        axes.errorbar(own["c"], own["estimate"], 2 * own["mcse"], label=test, **style.series(index))
    for index, test in enumerate("LZ", 2):
        look = style.series(index) | {"marker": ""}
        axes.axhline(rows.loc[rows["test"] == test, "estimate"].item(), label=test, **look)
    axes.set(title=f"n = {n}", xlabel="Penalty c")


def _powers(results: Results, weight: str, preferred: list[int]) -> Figure:
    rows = results.read("biased_sampling").query("weight == @weight")
    sizes = rows["n"].unique()
    figure, panels = style.new_figure(1, 3, height=3)
    for axes, n in zip(panels, preferred):
        _twelve_tests(axes, rows, sizes[np.abs(sizes - n).argmin()])
    recommended = rows[rows["c"].isna() | (rows["c"] == RECOMMENDED)].sort_values("n")
    order = {test: place for place, test in enumerate("DPLZ")}  # competitors come last
    in_order = recommended.sort_values("test", key=lambda tests: tests.map(order), kind="stable")
    # Markers would bury curves that lie this close together.
    for index, (test, line) in enumerate(in_order.groupby("test", sort=False)):
        look = style.series(index) | {"marker": "", "linewidth": 1}
        panels[2].plot(line["n"], line["estimate"], label=test, **look)
    style.log_x(panels[2], [10, 20, 50] if sizes.max() < 150 else [10, 50, 500])
    panels[2].set(title=f"c = {RECOMMENDED}", xlabel="n")
    panels[0].set_ylabel("Power at level .05")
    style.legend_below(figure, panels[2])
    return figure


def figure1(results: Results) -> Figure:
    return _powers(results, "x", [10, 20])


def figure2(results: Results) -> Figure:
    return _powers(results, "exp(x)", [50, 300])


def null_distributions(results: Results) -> Figure:
    densities = results.read("null_densities").query("n in [10, 50, 500]")
    figure, panels = style.new_figure(1, 2, height=3)
    for axes, (test, rows) in zip(panels, densities.groupby("test")):
        for n, line in rows.groupby("n"):
            axes.plot(line["x"], line["density"], label=f"n = {n}")
        axes.set(xlabel=f"{test}, with c = {RECOMMENDED}", ylabel="Density", ylim=(0, None))
    style.legend_below(figure, panels[0])
    return figure


def local_power(results: Results) -> Figure:
    figure, panels = style.new_figure(1, 2, height=3.2, sharey=True)
    for axes, (test, rows) in zip(panels, results.read("local_power").groupby("test")):
        finite = np.isfinite(rows["n"])
        style.plot_estimates(axes, rows[finite], "delta", "n", "n = {:g}")
        limit = rows[~finite]
        axes.plot(limit["delta"], limit["estimate"], "-", color=style.BLACK, label="Limit")
        equation = 10 if test == "P" else 11
        axes.set(title=f"{test}, limit ({equation})", xlabel="δ", ylim=(0, 1.02))
    panels[0].set_ylabel("Power at level .05")
    style.legend_below(figure, panels[0])
    return figure
