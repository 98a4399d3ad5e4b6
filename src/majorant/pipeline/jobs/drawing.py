"""The job that draws a figure."""

from majorant.montecarlo.simulate import place_of
from majorant.pipeline.steps import Figure
from majorant.plots.style import save, styled
from majorant.study.results import Results


def draw(step: Figure) -> None:
    function = step.study.function(step.KIND, step.name)
    with styled():
        figure = function(Results(step.files))
        if not hasattr(figure, "savefig"):
            raise ValueError(f"{place_of(function)} must return a Figure, not {figure!r:.60}")
        for path in step.outputs:
            save(figure, path)
