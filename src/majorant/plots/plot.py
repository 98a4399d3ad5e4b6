"""`plot`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(result: Any, ax: Axes | None = None) -> Axes:
    """Draw the picture that explains a result.

    result: what any test, fit, `sample_size` or `power_table` returned.
    ax: where to draw. By default it is a new figure, which `matplotlib.pyplot.show()` shows.

    Returns the Axes.

    >>> from majorant import fit_density
    >>> plot(fit_density([1, 2, 6], "decreasing")).get_ylabel()
    'Density'
    """
    from majorant.plots import results, style  # importing majorant loads no matplotlib

    draw = results.drawing_for(result)
    if ax is None:
        from matplotlib import pyplot

        with style.styled():
            _, ax = pyplot.subplots(figsize=(6.8, 3.6), layout="constrained")
    draw(ax, result)
    if len(ax.get_legend_handles_labels()[0]) > 1:
        ax.legend(frameon=False)
    return ax
