"""The measures and the plots of a comparison of methods."""

from majorant.montecarlo.performance import performance
from majorant.plots.comparisons import lollipop_plot, nested_loop_plot, zip_intervals, zip_plot

__all__ = ["lollipop_plot", "nested_loop_plot", "performance", "zip_intervals", "zip_plot"]
