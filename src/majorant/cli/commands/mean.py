"""`mean`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.options import choice, given
from majorant.reading.choosing import Kind

if TYPE_CHECKING:
    from majorant.cli.request import Request


@analysis("majorant example medical_expenses | majorant mean - --popmean 150")
@shared.sample
@click.option("--popmean", default=1.0, help="H0 is that the mean is at most this.")
@choice("--statistic", "K", "R", "W")
@shared.level
@click.option(
    "--maximum", type=float, help="The largest possible value; adds a two-sided interval."
)
def mean(
    request: Request, popmean: float, confidence_level: float, maximum: float | None, **options: Any
) -> Answer:
    """Test and bound the mean of a nonnegative variable."""
    x = request.sample(options, Kind.MEASURE)
    test = majorant.mean_test(x, popmean, **given(options))
    statistic = test.name
    bound = majorant.mean_lower_bound(x, confidence_level, statistic=statistic)
    request.note_ties(x, "which the method allows for exactly")
    percent = f"{100 * confidence_level:g}%"
    lines = [
        f"H0: the mean is at most {popmean:g}. H1: it is greater.",
        f"p = {statistic} = {test.pvalue:.4g}.",
        f"Sample mean {x.mean():.6g}; {percent} lower confidence bound {bound:.6g}.",
    ]
    values = {name: getattr(test, name) for name in ("statistic", "pvalue", "name", "n", "popmean")}
    values |= {
        "mean": x.mean(),
        "lower_bound": bound,
        "confidence_level": confidence_level,
    }
    if maximum is not None:
        bounded: dict[str, Any] = {"maximum": maximum, "statistic": statistic}
        upper = majorant.mean_upper_bound(x, confidence_level, **bounded)
        low, high = majorant.mean_interval(x, confidence_level, **bounded)
        values |= {"upper_bound": upper, "interval": [low, high]}
        lines.append(
            f"{percent} upper bound {upper:.6g}; two-sided interval {low:.6g} to {high:.6g}."
        )

    def draw() -> Any:
        from majorant.plots.figures import mean_figure

        return mean_figure(x, statistic, bound, confidence_level, request.name("x"))

    return Answer(lines, values, draw)
