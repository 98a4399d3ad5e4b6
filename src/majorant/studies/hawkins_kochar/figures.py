"""Figure 1, the coverage of the intervals, and the real samples."""

import textwrap

import numpy as np
from matplotlib.figure import Figure

from majorant.plots.aging import draw_psi, draw_transform
from majorant.studies.hawkins_kochar.design import Cubic
from majorant.study import Results, style


def figure1(results: Results) -> Figure:
    groups = results.read("table3")[["p0", "s0"]].drop_duplicates().groupby("p0")["s0"]
    figure, panels = style.new_figure(1, len(groups), height=2.7, sharey=True)
    u = np.linspace(0, 1, 200)
    for axes, (p0, slopes) in zip(panels, groups):
        for s0 in slopes:
            axes.plot(u, Cubic(p0, s0).transform(u), label=f"{s0:.2f}")
        axes.axline((0, 0), (1, 1), color=style.GREY, linewidth=0.8)
        axes.set(title=f"p₀ = {p0}", xlabel="u")
        style.legend_inside(axes, "lower right")
    panels[0].set_ylabel("Scaled time on test")
    return figure


def coverage(results: Results) -> Figure:
    rows = results.read("table3").query("quantity == 'coverage'")
    rows = rows.assign(cell=rows["p0"].astype(str) + ", " + rows["s0"].map("{:.2f}".format))
    figure, panels = style.new_figure(1, 2, sharey=True)
    for axes, (parameter, own) in zip(panels, rows.groupby("parameter")):
        axes.axhline(0.95, color=style.GREY, linewidth=0.8)
        style.plot_estimates(axes, own, "cell", "method", linestyle="")
        axes.set(title=f"Intervals for {str(parameter)[0]}₀", xlabel="p₀, s₀")
        axes.tick_params("x", rotation=90)
    panels[0].set_ylabel("Coverage")
    style.legend_below(figure, panels[0])
    return figure


def other_samples(results: Results) -> Figure:
    samples = results.read("curves").groupby("sample", sort=False)
    figure, panels = style.new_figure(2, len(samples), height=4.6)
    for top, bottom, (name, own) in zip(panels, panels[len(samples) :], samples):
        draw_transform(top, own["p"], own["ttt"], own["transition"].iloc[0])
        draw_psi(bottom, own["p"], own["psi"], own["transition"].iloc[0])
        top.set(title=textwrap.fill(str(name), 16), ylabel="Scaled time on test")
    return figure
