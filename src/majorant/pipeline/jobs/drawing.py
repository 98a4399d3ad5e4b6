"""The job that draws a figure."""

import matplotlib
import matplotlib.figure

from majorant.montecarlo.failures import place_of
from majorant.pipeline.products import Figure
from majorant.plots.style import save, sentence, settle_layout, styled
from majorant.study.results import Results


def draw(step: Figure) -> None:
    """Save a figure, or the sentence that its function returns if its data are missing."""
    # matplotlib may have read its settings before this job began, and so unobserved.
    matplotlib.rc_file(matplotlib.matplotlib_fname())
    function, look = step.study.function(step.KIND, step.name), dict(step.run.config["figures"])
    del look["formats"]
    with styled(**look):
        drawn = function(Results(step.files))
        absent = drawn if isinstance(drawn, str) else ""
        if not absent and not hasattr(drawn, "savefig"):
            raise ValueError(f"{place_of(function)} must return a Figure, not {drawn!r:.60}")
        figure = sentence(absent) if absent else drawn
        if isinstance(figure, matplotlib.figure.Figure):  # seaborn's grids have `savefig` too.
            settle_layout(figure, look["dpi"])
        for path in step.outputs:
            save(figure, path, absent)
