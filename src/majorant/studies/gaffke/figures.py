"""Figures 1 and 2, the three cases of Theorem 3.1, and the comparison of bounds."""

import textwrap

from matplotlib.figure import Figure

from majorant.study import Results, style


def _ascent(results: Results, experiment: str) -> Figure:
    laws = results.read("ascent_laws").query("experiment == @experiment")
    figure, panels = style.new_figure(1, 2, height=3.6, sharey=True)
    for axes, letter, ((cycles, n, alpha), law) in zip(
        panels, "ab", laws.groupby(["cycles", "n", "alpha"])
    ):
        axes.step(law["k"], law["cdf"], where="post")
        axes.axline((0, 0), (1, 1), color=style.GREY, linewidth=0.8)
        axes.axvline(alpha, color=style.RED, linestyle="--", linewidth=0.8)
        title = f"({letter}) After cycle {cycles}\nn = {n}, α = {alpha}"
        axes.set(title=title, xlabel="k", xlim=(0, 1.01), ylim=(0, 1.01))
    panels[0].set_ylabel("P(K ≤ k)")
    return figure


def figure1(results: Results) -> Figure:
    return _ascent(results, "ascent")


def figure2(results: Results) -> Figure:
    return _ascent(results, "large_ascent")


def _sampling_laws(results: Results, case: str) -> Figure:
    laws = results.read("sampling_laws").query(case)
    figure, (axes,) = style.new_figure()
    for (mean, n), law in laws.groupby(["mean", "n"]):
        axes.plot(law["k"], law["cdf"], label=f"μ = {mean:g}, n = {n:,}")
    axes.axline((0, 0), (1, 1), color=style.GREY, linewidth=0.8, label="Uniform")
    axes.set(xlabel="k", ylabel="P(K ≤ k)")
    style.legend_below(figure, axes, 3)
    return figure


def mean_below_one(results: Results) -> Figure:
    return _sampling_laws(results, "mean < 1")


def mean_above_one(results: Results) -> Figure:
    return _sampling_laws(results, "mean > 1")


def mean_of_one(results: Results) -> Figure:
    return _sampling_laws(results, "mean == 1")


def bounds(results: Results) -> Figure:
    groups = results.read("bounds").groupby("population", sort=False)
    figure, panels = style.new_figure(2, len(groups), height=3.7, sharey="row")
    for column, (population, rows) in enumerate(groups):
        for axes, (quantity, own) in zip(panels[column :: len(groups)], rows.groupby("quantity")):
            style.plot_estimates(axes, own, "n", "method")
            axes.axhline(0.95 if quantity == "coverage" else 1, color=style.GREY, linewidth=0.8)
            style.log_x(axes, sorted(own["n"].unique()))
            if axes.yaxis.get_tick_params()["labelleft"]:
                axes.set_ylabel(str(quantity).capitalize())
        axes.set_xlabel("n")
        panels[column].set_title(textwrap.fill(str(population), 13))
    style.legend_below(figure, panels[0])
    return figure
