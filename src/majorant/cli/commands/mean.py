"""`mean`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.findings import evidence, percent
from majorant.cli.options import choice, given
from majorant.reader.wanted import Kind

if TYPE_CHECKING:
    from majorant.cli.request import Request


@analysis("majorant example medical_expenses | majorant mean - --popmean 150")
@shared.sample
@click.option("--popmean", type=float, help="Also test that the mean is at most this.")
@choice("--statistic", "K", "R", "W")
@shared.level
@click.option(
    "--maximum", type=float, help="The largest possible value; adds a two-sided interval."
)
def mean(
    request: Request,
    popmean: float | None,
    confidence_level: float,
    maximum: float | None,
    **options: Any,
) -> Answer:
    """Bound and test the mean of a nonnegative variable."""
    x = request.sample(options, Kind.MEASURE)
    statistic, confidence = options["statistic"] or "K", percent(confidence_level)
    bound = majorant.mean_lower_bound(x, confidence_level, statistic=statistic)
    finding = (
        f"The mean of {request.name('x')} is at least {bound:.6g}, with {confidence} confidence."
    )
    figures = [f"Sample mean {x.mean():.6g}; {confidence} lower bound {bound:.6g}, by {statistic}."]
    values = {
        "n": len(x),
        "mean": x.mean(),
        "lower_bound": bound,
        "confidence_level": confidence_level,
    }

    if maximum is not None:
        bounded: dict[str, Any] = {"maximum": maximum, "statistic": statistic}
        upper = majorant.mean_upper_bound(x, confidence_level, **bounded)
        low, high = majorant.mean_interval(x, confidence_level, **bounded)
        values |= {"upper_bound": upper, "interval": [low, high]}
        finding = (
            f"The mean of {request.name('x')} is between {low:.6g} and {high:.6g}, "
            f"with {confidence} confidence."
        )
        figures.append(
            f"{confidence} upper bound {upper:.6g}; two-sided interval {low:.6g} to {high:.6g}."
        )

    # --json always has the keys of a test, which is by default against the library's mean of 1.
    if popmean is not None or request.as_json:
        test = majorant.mean_test(x, statistic=statistic, **given({"popmean": popmean}))
        values |= {key: getattr(test, key) for key in ("statistic", "pvalue", "name", "popmean")}
    if popmean is not None:
        finding += " " + evidence(f"it is above {popmean:g}", test.pvalue)
        figures.append(f"H0: the mean is at most {popmean:g}. H1: it is greater.")
        figures.append(f"p = {statistic} = {test.pvalue:.4g}.")

    def draw() -> Any:
        from majorant.plots.figures import mean_figure

        return mean_figure(x, statistic, bound, confidence_level, request.name("x"))

    return Answer(finding, figures, values, draw)
