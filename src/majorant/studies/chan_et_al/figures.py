"""Figures 1 to 5, and the two beyond the paper."""

import numpy as np
from matplotlib.figure import Figure

from majorant.studies.chan_et_al.distributions import distribution
from majorant.study import Results, how_to_get, style


def figure1(results: Results) -> Figure:
    ends = {"f1(0.7,1)": 1, "f1(0.9,2)": 1, "Beta(1.2,1.5)": 1, "Beta(1.5,3)": 1}
    ends |= {"Mixture": 2, "f2(0.05)": 3}
    figure, panels = style.new_figure(2, 3, height=4.2, in_order=True)
    for axes, (name, end) in zip(panels, ends.items()):
        x = np.linspace(0, end, 1200)[1:-1]
        axes.plot(x, distribution(name).pdf(x))
        axes.set(title=name, ylim=(0, None))
    figure.supxlabel("x")
    figure.supylabel("Density")
    return figure


def figure2(results: Results) -> Figure:
    groups = [
        (["Beta(2,0.5)"], 0, 1),
        (["Beta(0.5,10)", "Beta(0.6,10)", "Beta(0.7,10)"], 0, 0.2),
        (["LogNormal(0,1)", "LogNormal(0,1.1)", "LogNormal(0,1.2)"], 0, 15),
        (["MixNormal(3.5)", "MixNormal(4)", "MixNormal(4.5)"], -2.5, 7),
    ]
    figure, panels = style.new_figure(2, 2, height=4.8)
    for axes, (names, low, high) in zip(panels, groups):
        x = np.linspace(low, high, 500)[1:-1]
        for name in names:
            axes.plot(x, np.log(distribution(name).pdf(x)), label=name)
        axes.set(xlabel="x", ylabel="Log-density")
        bottom, top = axes.get_ylim()
        axes.set_ylim(bottom, top + 0.45 * (top - bottom))  # room for the legend
        style.legend_inside(axes, "upper right")
    return figure


def _histogram(results: Results, sample: str, data_set: str, label: str) -> Figure | str:
    histograms = results.read("histograms")
    bins = histograms[histograms["sample"] == sample]
    if bins.empty:
        return f"Not drawn, since {how_to_get(data_set)}."
    figure, (axes,) = style.new_figure(height=3)
    axes.bar(bins["left"], bins["count"], bins["width"], align="edge", edgecolor="white")
    axes.set(xlabel=label, ylabel="Count", title=f"n = {bins['count'].sum():,}")
    return figure


def figure3(results: Results) -> Figure | str:
    return _histogram(results, "coal", "coal", "Days between explosions")


def figure4(results: Results) -> Figure | str:
    return _histogram(results, "stay_renal", "hospital_stay", "Days in hospital, renal disease")


def figure5(results: Results) -> Figure | str:
    label = "Days in hospital, substance dependence"
    return _histogram(results, "stay_substance", "hospital_stay", label)


def calibration(results: Results) -> Figure:
    shapes = results.read("calibration").groupby("shape", sort=False)
    figure, panels = style.new_figure(2, len(shapes), height=5, sharey=True)
    for column, (shape, rows) in enumerate(shapes):
        for axes, method in zip(panels[column :: len(shapes)], ["bootstrap", "asymptotic"]):
            axes.axhline(0.05, color=style.GREY, linewidth=0.8)
            style.plot_estimates(axes, rows[rows["method"] == method], "n", "distribution")
            style.log_x(axes, [100, 300, 1000])
            axes.set_title(f"{shape},\n{method}".replace("-monotone", " mon."))
        style.legend_inside(panels[column], "upper left")
    panels[0].set_ylim(-0.01, 1.5 * panels[0].get_ylim()[1])  # room for the legends
    figure.supxlabel("n")
    figure.supylabel("Size at level .05")
    return figure


def nu_ranges(results: Results) -> Figure:
    laws = results.read("nu_ranges").groupby("distribution", sort=False)
    figure, panels = style.new_figure(len(laws) // 4 + 1, 4, height=5.6, sharey=True, in_order=True)
    for axes, (name, rows) in zip(panels, laws):
        axes.axhline(0.05, color=style.GREY, linewidth=0.8)
        caps = rows["largest_nu"].astype(str).replace({"n^(1/3)": "∛n", "n^(1/2)": "√n"})
        style.plot_estimates(axes, rows.assign(largest_nu=caps), "largest_nu", "n", "n = {}")
        axes.set_title(str(name))
    for axes in panels[len(laws) :]:
        axes.set_axis_off()
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="center")
    figure.supxlabel("Largest ν that cross-validation may choose")
    figure.supylabel("Rejection rate")
    return figure
