"""Figures 1 to 6."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from majorant.common.arrays import Floats
from majorant.isotonic.pooling import isotonic
from majorant.studies.banerjee_wellner import design
from majorant.study import Results, style

_T0 = np.log(3)


def _minorant(x: Floats, y: Floats) -> Floats:
    return y[0] + np.append(0, np.cumsum(isotonic(np.diff(y), np.diff(x)) * np.diff(x)))


def _one_sided(axes: Axes, x: Floats, y: Floats, cut: int) -> None:
    for name, side, index in ("Left", slice(cut + 1), 1), ("Right", slice(cut, None), 2):
        look = style.series(index) | {"marker": ""}
        axes.plot(x[side], _minorant(x[side], y[side]), label=f"{name} minorant", **look)


def figure1(results: Results) -> Figure:
    sample = results.read("small_sample")
    ranks, sums = np.arange(len(sample) + 1.0), np.append(0.0, sample["status"].cumsum())
    cut = int((sample["time"] <= _T0).sum())
    figure, (axes,) = style.new_figure()
    axes.plot(ranks, sums, "o", color=style.BLACK, label="Cumulative sums")
    axes.plot(
        ranks,
        _minorant(ranks, sums),
        "-",
        color=style.BLUE,
        lw=4,
        alpha=0.35,
        label="Greatest convex minorant",
    )
    _one_sided(axes, ranks, sums, cut)
    axes.axvline(cut, color=style.GREY, linewidth=0.8)
    axes.set(xlabel="Inspections, in order of time", ylabel="Events seen")
    style.legend_below(figure, axes)
    return figure


def figure2(results: Results) -> Figure:
    sample, t = results.read("small_sample"), np.linspace(0, 3, 200)
    figure, (axes,) = style.new_figure()
    axes.plot(t, design.weibull_cdf(t), color=style.BLACK, label="F(t) = 1 − exp(−t)")
    times = sample["time"]
    axes.plot(times, sample["free"], "o", color=style.BLUE, ms=7, mfc="none", label="Free estimate")
    axes.plot(times, sample["constrained"], "o", color=style.RED, ms=2.5, label="With F(t₀) = 2/3")
    axes.axvline(_T0, color=style.GREY, linewidth=0.8)
    axes.set(xlabel="t", ylabel="F(t)")
    style.legend_below(figure, axes)
    return figure


def _path(results: Results) -> tuple[Figure, Axes, Floats, Floats]:
    t, path = results.read("one_path").to_numpy().T
    figure, (axes,) = style.new_figure()
    axes.plot(t, path, color=style.GREY, linewidth=0.6, label="W(t) + t²")
    _one_sided(axes, t, path, len(t) // 2)
    axes.set_xlabel("t")
    return figure, axes, t, path


def figure3(results: Results) -> Figure:
    figure, axes, _, _ = _path(results)
    style.legend_below(figure, axes)
    return figure


def figure4(results: Results) -> Figure:
    figure, axes, t, path = _path(results)
    zero, free = len(t) // 2, _minorant(t, path)
    axes.plot(t, free, "-", color=style.BLUE, label="Free, G")
    # Slopes of the wrong sign become 0, so each side stays at its minimum from there to t = 0.
    left = np.minimum.accumulate(_minorant(t[: zero + 1], path[: zero + 1]))
    right = np.minimum.accumulate(_minorant(t[zero:], path[zero:])[::-1])[::-1]
    held = np.concatenate([left, [np.nan], right])
    axes.plot(
        np.insert(t, zero, [0, 0]), held, ":", color=style.BLACK, lw=2, label="Constrained, G⁰"
    )
    near = np.abs(t) <= 1.25
    axes.set(xlim=(-1.25, 1.25), ylim=(free[near].min() - 0.1, free[near].min() + 1.5))
    style.legend_below(figure, axes, 5)
    return figure


def figure5(results: Results) -> Figure:
    cdfs = results.read("empirical_cdfs").set_index("x")
    figure, (axes,) = style.new_figure()
    for name, cdf in cdfs.items():
        axes.plot(cdf, label=name)
    axes.set(xlabel="x", ylabel="Empirical distribution function", ylim=(0, 1.02))
    axes.legend(loc="lower right")
    return figure


def figure6(results: Results) -> Figure:
    profile = results.read("profile")
    accepted = profile[profile["accepted"]]
    low, high = accepted["theta"].iloc[[0, -1]]
    critical = accepted["statistic"].max()
    figure, (axes,) = style.new_figure()
    axes.plot(profile["theta"], profile["statistic"], label="2 log λ(θ)")
    axes.axhline(critical, color=style.RED, linestyle="--", label=f"95% point, {critical:.3f}")
    axes.axvspan(low, high, color=style.BLUE, alpha=0.12, lw=0, label=f"{low:.3f} to {high:.3f}")
    axes.set(xlabel="θ", ylabel="2 log λ", ylim=(0, 6 * critical))
    style.legend_below(figure, axes)
    return figure
