"""`uniformity` and `trend`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request

_test_options = shared.together(
    click.option("--c", type=float, help="The penalty of P and D."),
    choice("--method", "simulation", "asymptotic"),
    choice("--variant", "standard", "remark2"),
    shared.rounding,
    shared.resamples,
)


def _answer(
    request: Request, result: Any, hypothesis: str, axis: str, options: dict[str, Any]
) -> Answer:
    request.pass_on(result)
    request.seeded = result.method == "simulation" or result.name == "P" or bool(result.rounding)

    def draw() -> Any:
        from majorant.plots.figures import one_panel
        from majorant.plots.results import draw_uniformity

        variant = given(options, "variant")
        return one_panel(lambda axes: draw_uniformity(axes, result, **variant), xlabel=axis)

    line = f"{result.name} = {result.statistic:.5g}, p = {result.pvalue:.4g} ({result.method})."
    values = {
        name: getattr(result, name) for name in ("n", "statistic", "pvalue", "name", "alternative")
    }
    return Answer([hypothesis, line], values, draw)


def _null_cdf(text: str) -> Any:
    from scipy import stats

    name, *parameters = text.split(",")
    family = getattr(stats, name.strip(), None)
    if not isinstance(family, stats.rv_continuous):
        raise ValueError(f"--cdf: scipy.stats has no continuous law {name!r}")
    try:
        return family(*map(float, parameters)).cdf
    except (TypeError, ValueError):
        raise ValueError(
            f"--cdf: {name} takes {family.shapes or 'just'} loc and scale, as numbers"
        ) from None


@analysis("majorant example coal_corrected | majorant uniformity - --cdf expon,0,240")
@shared.sample
@choice("--alternative", "decreasing", "increasing")
@click.option("--cdf", help="The null law from scipy.stats, with its parameters, such as norm,0,1.")
@choice("--statistic", "P", "D", "L", "Z")
@_test_options
def uniformity(request: Request, cdf: str | None, **options: Any) -> Answer:
    """Test uniformity against a monotone density."""
    law = _null_cdf(cdf) if cdf else None
    x = request.sample(options)
    result = majorant.uniformity_test(x, cdf=law, rng=request.rng(), **given(options))
    null = f"follow {cdf}" if cdf else "are uniform on (0, 1)"
    other = f"their {'chance of being sampled' if cdf else 'density'} is {result.alternative}"
    hypothesis = f"H0: the values {null}. H1: {other}."
    return _answer(
        request, result, hypothesis, "Null cdf of the value" if cdf else request.name("x"), options
    )


@analysis("majorant example coal_corrected | majorant trend - --intervals --alternative decreasing")
@shared.column
@click.option("--intervals", is_flag=True, help="The column holds the gaps between events.")
@click.option("--frequency", metavar="COLUMN", help="The column of events in each period.")
@click.option("--cumulative", is_flag=True, help="That column counts the events so far.")
@click.option("--systems", "--system", metavar="COLUMN", help="The column that names the system.")
@click.option(
    "--observed",
    "--status",
    metavar="COLUMN",
    help="The column that tells an event from the row that ends a system's watch.",
)
@shared.event
@click.option(
    "--start",
    multiple=True,
    help="When watching began: a time, a column, or SYSTEM=TIME for each system. "
    "By default 0, or for dates the first event.",
)
@click.option("--end", multiple=True, help="When it ended, likewise. By default the last event.")
@choice("--alternative", "increasing", "decreasing")
@choice("--statistic", "P", "D", "L", "Z", "crow")
@_test_options
def trend(request: Request, **options: Any) -> Answer:
    """Test event times or dates for a monotone trend."""
    from majorant.cli.event_log import read_log

    log = read_log(request, options)
    result = majorant.trend_test(**log, rng=request.rng(), **given(options))
    hypothesis = f"H0: events come at a constant rate. H1: the rate is {result.alternative}."
    answer = _answer(request, result, hypothesis, "Share of the window", options)
    request.seeded |= "frequency" in request.columns
    answer.values |= {"beta": result.beta, "systems": result.systems}
    if result.beta is not None:
        answer.lines.append(f"The rate is as t^(beta - 1), with beta = {result.beta:.4g}.")
    if result.systems is not None:
        answer.lines.append(f"Systems: {result.systems:,}, each with its own rate and window.")
    if result.name == "Z" and result.alternative == "decreasing":
        request.notes.say("Z counts time back from the end; for Crow's test, say --statistic crow.")
    return answer
