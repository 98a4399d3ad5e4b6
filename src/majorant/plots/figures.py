"""The figures that the commands save."""

from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from majorant.common.arrays import Floats
from majorant.plots import style
from majorant.plots.results import draw_mean_pvalues


def one_panel(draw: Callable[[Axes], None], **labels: Any) -> Figure:
    figure, (axes,) = style.new_figure()
    draw(axes)
    axes.set(**labels)
    style.legend_below(figure, axes)
    return figure


def mean_figure(x: Floats, statistic: str, bound: float, level: float, axis: str) -> Figure:
    figure, (left, right) = style.new_figure(1, 2, height=3.2)
    left.hist(x, 40, color=style.GREY, alpha=0.5, log=True)
    left.yaxis.set_major_formatter("{x:,g}")
    left.yaxis.set_minor_formatter("")
    left.set(xlabel=axis, ylabel="Count")
    draw_mean_pvalues(right, x, statistic, bound, f"{100 * level:g}% lower bound")
    style.legend_below(figure, right)
    return figure
