"""Figures 1 to 5, and the two beyond the paper."""

import numpy as np
from matplotlib.figure import Figure

from majorant.studies.chan_et_al.distributions import distribution
from majorant.study import Results, style


def figure1(results: Results) -> Figure:
    ends = {"f1(0.7,1)": 1, "f1(0.9,2)": 1, "Beta(1.2,1.5)": 1, "Beta(1.5,3)": 1}
    ends |= {"Mixture": 2, "f2(0.05)": 3}
    figure, panels = style.new_figure(2, 3, height=4.2)
    for axes, (name, end) in zip(panels, ends.items()):
        x = np.linspace(0, end, 1200)[1:-1]
        axes.plot(x, distribution(name).pdf(x))
        axes.set(title=name, ylim=(0, None))
    figure.supxlabel("x", fontsize=9)
    figure.supylabel("Density", fontsize=9)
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
        axes.legend()
    return figure


def _histogram(results: Results, sample: str, data_set: str, label: str) -> Figure:
    figure, (axes,) = style.new_figure(height=3)
    histograms = results.read("histograms")
    bins = histograms[histograms["sample"] == sample]
    if bins.empty:
        style.say_not_downloaded(axes, data_set)
    else:
        axes.bar(bins["left"], bins["count"], bins["width"], align="edge", edgecolor="white")
        axes.set(xlabel=label, ylabel="Count", title=f"n = {bins['count'].sum():,}")
    return figure


def figure3(results: Results) -> Figure:
    return _histogram(results, "coal", "coal", "Days between explosions")


def figure4(results: Results) -> Figure:
    return _histogram(results, "stay_renal", "hospital_stay", "Days in hospital, renal disease")


def figure5(results: Results) -> Figure:
    label = "Days in hospital, substance dependence"
    return _histogram(results, "stay_substance", "hospital_stay", label)


def calibration(results: Results) -> Figure:
    sizes = results.read("calibration")
    figure, panels = style.new_figure(2, 4, height=5, sharey=True, sharex=True)
    for column, (shape, rows) in enumerate(sizes.groupby("shape", sort=False)):
        for axes, method in zip(panels[column::4], ["bootstrap", "asymptotic"]):
            axes.axhline(0.05, color=style.GREY, linewidth=0.8)
            style.plot_estimates(axes, rows[rows["method"] == method], "n", "distribution")
            style.log_x(axes, [100, 300, 1000])
            axes.set(ylabel="" if column else f"Size, {method}", xlabel="n")
            axes.label_outer()
        panels[column].set_title(str(shape))
        panels[column].legend(fontsize=7, loc="upper left")
    panels[0].set_ylim(-0.01, 1.35 * panels[0].get_ylim()[1])  # room for the legends
    return figure


def nu_ranges(results: Results) -> Figure:
    rates = results.read("nu_ranges")
    figure, panels = style.new_figure(3, 4, height=5.6, sharey=True)
    groups = list(rates.groupby("distribution", sort=False))
    for axes, (name, rows) in zip(panels, groups):
        axes.axhline(0.05, color=style.GREY, linewidth=0.8)
        style.plot_estimates(axes, rows, "largest_nu", "n", "n = {}")
        axes.set_title(str(name))
        axes.tick_params("x", rotation=60, labelsize=7.5)
    for axes in panels[len(groups) :]:
        axes.set_axis_off()
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="center")
    figure.supxlabel("Largest ν that cross-validation may choose", fontsize=9)
    figure.supylabel("Rejection rate", fontsize=9)
    return figure
