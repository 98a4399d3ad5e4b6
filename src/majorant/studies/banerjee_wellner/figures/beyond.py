"""The theorems and the conjecture against simulation, and the real example."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from majorant.study import Results, how_to_get, style

_SAMPLES = {"hepatitis_a": "Hepatitis A, Bulgaria", "rubella": "Rubella, Austria"}


def _with_limit(
    axes: Axes, rows: pd.DataFrame, x: str, by: str = "n", label: str = "n = {:,g}"
) -> None:
    finite = np.isfinite(rows["n"])
    style.plot_estimates(axes, rows[finite], x, by, label)
    limit = rows[~finite]
    axes.plot(
        limit[x], limit["estimate"], "-", color=style.GREY, lw=3, alpha=0.5, label="Limit", zorder=0
    )


def coverage(results: Results) -> Figure:
    rows = results.read("coverage")
    figure, panels = style.new_figure(1, 2)
    for axes, (quantity, own) in zip(panels, rows.groupby("quantity")):
        style.plot_estimates(axes, own, "n", "model")
        style.log_x(axes, [100, 3000])
        axes.set(xlabel="n", ylabel=str(quantity).capitalize())
    panels[0].axhline(0.95, color=style.GREY, linewidth=0.8)
    panels[1].set_yscale("log")
    panels[1].set_yticks([0.1, 0.3, 1, 3], ["0.1", "0.3", "1", "3"])
    panels[1].set_yticks([], minor=True)
    style.legend_below(figure, panels[0], 3)
    return figure


def conjecture(results: Results) -> Figure:
    figure, (axes,) = style.new_figure()
    _with_limit(axes, results.read("conjecture"), "p", "model", "{}")
    axes.set(xlabel="p", ylabel="Quantile of 2 log λ")
    style.legend_below(figure, axes, 3)
    return figure


def local_power(results: Results) -> Figure:
    figure, (axes,) = style.new_figure()
    _with_limit(axes, results.read("local_power"), "delta")
    axes.set(
        xlabel="δ, where Fₙ(t₀) = F(t₀) + δ f(t₀) / ∛n", ylabel="Power at level .05", ylim=(0, 1)
    )
    axes.legend(loc="upper left")
    return figure


def fixed_alternatives(results: Results) -> Figure:
    figure, (axes,) = style.new_figure()
    _with_limit(axes, results.read("fixed_alternatives"), "theta")
    axes.set(xlabel="Tested value θ₀, where F(t₀) = 0.5", ylabel="Mean of 2 log λ / n")
    style.legend_below(figure, axes, 3)
    return figure


def several_points(results: Results) -> Figure:
    groups = results.read("several_points").groupby("k")
    figure, panels = style.new_figure(1, len(groups), height=3, sharey=True)
    for axes, (k, rows) in zip(panels, groups):
        _with_limit(axes, rows, "p")
        axes.set(title=f"{k} points", xlabel="p")
    panels[0].set_ylabel("Quantile of 2 log λ")
    style.legend_below(figure, panels[0])
    return figure


def examples(results: Results) -> Figure | str:
    samples = results.read("prevalence").groupby("data")
    if not len(samples):
        return f"Not drawn, since {how_to_get('hepatitis_a')}."
    figure, panels = style.new_figure(1, len(samples), height=3.2, sharey=True)
    for axes, (name, own) in zip(panels, samples):
        band = own["age"], own["low"], own["high"]
        axes.fill_between(*band, step="mid", alpha=0.2, lw=0, label="Pointwise 95% intervals")
        axes.step(own["age"], own["estimate"], where="mid", label="Estimate")
        axes.set(title=_SAMPLES[str(name)], xlabel="Age in years")
    panels[0].set_ylabel("Share ever infected")
    style.legend_below(figure, panels[0])
    return figure
