"""The picture that explains each method's result."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from majorant.common.arrays import Floats
from majorant.plots import style

_MOST_POINTS = 3000


def _histogram(axes: Axes, x: Floats, span: tuple[float, float] | None = None) -> Floats:
    bins = int(np.clip(len(x) ** 0.5, 5, 60))
    heights, edges = np.histogram(x, bins, span, density=True)
    axes.stairs(heights, edges, fill=True, color=style.GREY, alpha=0.35, label="Data")
    return heights


def density_figure(x: Floats, pdf: Callable[[Floats], Floats], shape: str, axis: str) -> Figure:
    figure, (axes,) = style.new_figure()
    tallest = _histogram(axes, x).max()
    grid = np.linspace(x.min(), x.max(), 1000)
    curve = pdf(grid)
    axes.plot(grid, curve, "-", color=style.BLUE, label=f"Fit: {shape}")
    axes.set(
        xlabel=axis, ylabel="Density", ylim=(0, 1.1 * np.clip(curve.max(), tallest, 2 * tallest))
    )
    style.legend_below(figure, axes)
    return figure


def uniformity_figure(x: Floats, estimate: Any, axis: str) -> Figure:
    figure, (axes,) = style.new_figure()
    _histogram(axes, x, (0, 1))
    axes.stairs(
        estimate.heights, estimate.edges, color=style.BLUE, lw=1.5, label="Penalized estimate"
    )
    axes.axhline(1, color=style.RED, linestyle="--", label="Null")
    axes.set(xlabel=axis, ylabel="Density", xlim=(0, 1))
    style.legend_below(figure, axes)
    return figure


def monotone_figure(
    fit: Any, observed: tuple[Floats, Floats | None], level: float, law: str, axis: str, what: str
) -> Figure:
    figure, (axes,) = style.new_figure()
    times, responses = observed
    grid = np.linspace(fit.times[0], fit.times[-1], 802)[1:-1]
    low, high = fit.confidence_interval(grid, level, law=law)
    axes.plot(grid, fit(grid), label="Estimate")
    axes.fill_between(
        grid, low, high, alpha=0.2, lw=0, label=f"Pointwise {100 * level:g}% intervals"
    )
    every = -(-len(times) // _MOST_POINTS)
    label = "Data" if every == 1 else f"Data, one in {every:,}"
    if responses is None:
        rug = times[::every], np.zeros(len(times[::every]))
        axes.plot(*rug, "|", color=style.GREY, markersize=8, alpha=0.5, label=label)
        # A hazard or density spikes at the edge of the data, which would flatten all the rest.
        axes.set_ylim(0, 1.1 * np.quantile(high[np.isfinite(high)], 0.98, method="lower"))
    else:
        axes.plot(times[::every], responses[::every], ".", color=style.GREY, alpha=0.6, label=label)
    axes.set(xlabel=axis, ylabel=what[0].upper() + what[1:])
    style.legend_below(figure, axes)
    return figure


def mean_figure(
    x: Floats, pvalue: Callable[[float], float], bound: float, level: float, axis: str
) -> Figure:
    figure, (left, right) = style.new_figure(1, 2, height=3.2)
    left.hist(x, 40, color=style.GREY, alpha=0.5, log=True)
    left.yaxis.set_major_formatter("{x:,g}")
    left.yaxis.set_minor_formatter("")
    left.set(xlabel=axis, ylabel="Count")
    reach = abs(x.mean() - bound) or 1.0
    means = np.linspace(max(min(bound, x.mean()) - reach, 0), x.mean() + 2 * reach, 61)[1:]
    right.plot(means, [pvalue(value) for value in means], label="p-value")
    right.axvline(bound, color=style.RED, linestyle="--", label=f"{100 * level:g}% lower bound")
    right.axvline(x.mean(), color=style.BLACK, linestyle=":", label="Sample mean")
    right.set(xlabel="Hypothesised mean", ylabel="p-value", ylim=(0, 1))
    style.legend_below(figure, right)
    return figure
