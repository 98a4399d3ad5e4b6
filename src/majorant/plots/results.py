"""The picture that explains each kind of result, drawn on given axes."""

import math
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import majorant
from majorant.common.arrays import Floats
from majorant.plots import style
from majorant.plots.aging import draw_transform

# A plot of more observations than this shows an even sample of them.
_MOST_POINTS = 3000


def _histogram(axes: Axes, x: Floats, span: tuple[float, float] | None = None) -> Floats:
    bins = int(np.clip(len(x) ** 0.5, 5, 60))
    heights, edges = np.histogram(x, bins, span, density=True)
    axes.stairs(heights, edges, fill=True, color=style.GREY, alpha=0.35, label="Data")
    return heights


def draw_fitted_sample(axes: Axes, x: Floats, pdf: Callable[[Floats], Floats], shape: str) -> None:
    tallest = _histogram(axes, x).max()
    grid = np.linspace(x.min(), x.max(), 1000)
    curve = pdf(grid)
    axes.plot(grid, curve, "-", color=style.BLUE, label=f"Fit: {shape}")
    top = 1.1 * np.clip(curve.max(), tallest, 2 * tallest)
    axes.set(xlabel="x", ylabel="Density", ylim=(0, top))


def _shape_test(axes: Axes, test: Any) -> None:
    shape = test.shape
    if not hasattr(shape, "rvs"):
        label = shape if isinstance(shape, str) else f"{shape}-monotone"
        draw_fitted_sample(axes, test.sample, majorant.fit_density(test.sample, shape).pdf, label)
        return
    if not hasattr(shape, "dist"):
        known = test.known or {}
        parameters = shape.numargs + 2  # Every family has a location and a scale.
        if len(known) == parameters:
            shape = shape(**known)
        else:
            fixed = {f"f{name}": value for name, value in known.items()}
            shape = shape(*shape.fit(test.sample, **fixed))
    draw_fitted_sample(axes, test.sample, shape.pdf, shape.dist.name)


def _density(axes: Axes, fit: Any) -> None:
    """Draw a density over its knots, or where a mixture has all but half a percent of its mass."""
    if hasattr(fit, "knots"):
        low, high = fit.knots[[0, -1]]
    else:
        reach = np.geomspace(fit.atoms[0] / 100, 8 * fit.atoms[-1], 2000)
        low, high = 0, reach[np.searchsorted(fit.cdf(reach), 0.995)]
    grid = np.linspace(low, high, 1000)
    axes.plot(grid, fit.pdf(grid), "-", color=style.BLUE, label="Estimate")
    axes.set(xlabel="x", ylabel="Density", ylim=(0, None))


def _penalized(axes: Axes, estimate: Any) -> None:
    look: Any = {"color": style.BLUE, "lw": 1.5, "label": "Penalized estimate"}
    axes.stairs(estimate.heights, estimate.edges, **look)
    axes.axhline(1, color=style.RED, linestyle="--", label="Null")
    axes.set(xlabel="x", ylabel="Density", xlim=(0, 1))


def draw_uniformity(axes: Axes, test: Any, variant: str = "standard") -> None:
    _histogram(axes, test.sample, (0, 1))
    direction = test.direction or test.alternative
    with warnings.catch_warnings(action="ignore", category=majorant.ValidityWarning):
        c = 0.2 if test.c is None else test.c
        _penalized(
            axes,
            majorant.penalized_density(test.sample, alternative=direction, c=c, variant=variant),
        )


def draw_monotone(axes: Axes, fit: Any, level: float = 0.95, law: str = "auto") -> None:
    times, responses = fit.observations
    grid = np.linspace(fit.times[0], fit.times[-1], 802)[1:-1]
    axes.plot(grid, fit(grid), "-", color=style.BLUE, label="Estimate")
    high = fit(grid)
    # A picture reaches the edges, where every call warns. Exact data give no variance, so no band.
    with warnings.catch_warnings(action="ignore"), suppress(ValueError):
        low, high = fit.confidence_interval(grid, level, law=law)
        label = f"Pointwise {100 * level:g}% intervals"
        axes.fill_between(grid, low, high, color=style.BLUE, alpha=0.2, lw=0, label=label)
    every = math.ceil(len(times) / _MOST_POINTS)
    label = "Data" if every == 1 else f"Data, one in {every:,}"
    if responses is None:
        rug = times[::every], np.zeros(len(times[::every]))
        axes.plot(*rug, "|", color=style.GREY, markersize=8, alpha=0.5, label=label)
        # A hazard or density spikes at the edge of the data, which would flatten all the rest.
        finite = np.append(high[np.isfinite(high)], np.median(fit(grid)))
        axes.set_ylim(0, 1.1 * np.quantile(finite, 0.98, method="lower") or None)
    else:
        axes.plot(times[::every], responses[::every], ".", color=style.GREY, alpha=0.6, label=label)
    axes.set(xlabel=fit.axis_label, ylabel="Estimate")


def _pointwise_test(axes: Axes, test: Any) -> None:
    draw_monotone(axes, test.fit)
    axes.plot(test.at, test.value, "x", color=style.RED, markersize=8, label="Tested")


def draw_mean_pvalues(axes: Axes, x: Floats, statistic: str, mark: float, label: str) -> None:
    reach = abs(x.mean() - mark) or 1.0
    means = np.linspace(max(min(mark, x.mean()) - reach, 0), x.mean() + 2 * reach, 61)[1:]
    pvalues = [majorant.mean_test(x, value, statistic=statistic).pvalue for value in means]
    axes.plot(means, pvalues, "-", color=style.BLUE, label="p-value")
    axes.axvline(mark, color=style.RED, linestyle="--", label=label)
    axes.axvline(x.mean(), color=style.BLACK, linestyle=":", label="Sample mean")
    axes.set(xlabel="Hypothesised mean", ylabel="p-value", ylim=(0, 1))


def _powers(axes: Axes, table: pd.DataFrame) -> None:
    names = table["test"].astype(str) + ", " + table["law"].astype(str)
    style.plot_estimates(axes, table.assign(estimate=table["power"], line=names), "n", "line")
    axes.set(xlabel="n", ylabel="Rejection rate", ylim=(0, 1.02))


def _sample_size(axes: Axes, found: Any) -> None:
    axes.axvspan(*found.interval, color=style.GREY, alpha=0.2, lw=0, label="99% interval for n")
    axes.errorbar(found.n, found.power, 2 * found.mcse, fmt="o", label=f"n = {found.n:,}")
    axes.set(xlabel="n", ylabel="Power", xlim=(0, 2 * found.n), ylim=(0, 1.02))


def _interval(axes: Axes, interval: Any) -> None:
    low, high = map(np.ravel, interval)
    axes.vlines(np.arange(len(low)), low, high, color=style.BLUE)
    axes.set(ylabel="Interval", xticks=[])


def _law(axes: Axes, law: Any) -> None:
    x = np.linspace(0, law.ppf(0.999), 500)
    axes.plot(x, law.cdf(x), "-", color=style.BLUE)
    axes.set(xlabel="x", ylabel="Distribution function")


# By the name of a result's class or of one that it extends, so that no method need be imported.
_DRAWINGS: dict[str, Callable[[Axes, Any], None]] = {
    "ShapeTest": _shape_test,
    "Density": _density,
    "UniformityTest": draw_uniformity,
    "PenalizedDensity": _penalized,
    "MonotoneFit": draw_monotone,
    "PointwiseTest": _pointwise_test,
    "AgingTest": lambda axes, test: draw_transform(axes, test.p, test.ttt, 0),
    "Transition": lambda axes, t: draw_transform(axes, t.p, t.ttt, t.quantile if t.found else 0),
    "MeanTest": lambda axes, t: draw_mean_pvalues(axes, t.sample, t.name, t.popmean, "Tested"),
    "SampleSize": _sample_size,
    "Interval": _interval,
    "TabulatedLaw": _law,
}


def drawing_for(result: Any) -> Callable[[Axes, Any], None]:
    if isinstance(result, pd.DataFrame) and {"test", "law", "n", "power", "mcse"} <= {*result}:
        return _powers
    for kind in type(result).__mro__:
        if kind.__name__ in _DRAWINGS and kind.__module__.startswith("majorant."):
            return _DRAWINGS[kind.__name__]
    raise ValueError(f"plot takes a result or a fit of majorant's, not a {type(result).__name__}")
