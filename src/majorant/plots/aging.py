"""The total-time-on-test plot, and ψ."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from majorant.plots import style


def _mark(axes: Axes, transition: float) -> None:
    if 0 < transition < 1:
        axes.axvline(transition, color=style.RED, linestyle="--", linewidth=1, label="Transition")
    axes.set(xlabel="Share failed, p", xlim=(0, 1))


def draw_transform(axes: Axes, p: ArrayLike, ttt: ArrayLike, transition: float) -> None:
    axes.plot(p, ttt, label="Sample")
    axes.axline((0, 0), (1, 1), color=style.GREY, linewidth=0.8, label="Exponential")
    axes.set(ylabel="Scaled total time on test", ylim=(0, 1))
    _mark(axes, transition)


def draw_psi(axes: Axes, p: ArrayLike, psi: ArrayLike, transition: float) -> None:
    axes.plot(p, psi)
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    axes.set_ylabel("ψ(p)")
    _mark(axes, transition)


def aging_figure(p: ArrayLike, ttt: ArrayLike, psi: ArrayLike, transition: float) -> Figure:
    figure, (left, right) = style.new_figure(1, 2, height=3.3)
    draw_transform(left, p, ttt, transition)
    draw_psi(right, p, psi, transition)
    style.legend_below(figure, left)
    return figure
