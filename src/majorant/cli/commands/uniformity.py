"""`uniformity` and `trend`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.findings import LEVEL, evidence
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


_LEANING = 1.96  # standard errors, from which the mean of the shares leans one way


def _leans_other_way(result: Any) -> str | None:
    """The other alternative, if a one-sided test found nothing because the data lean towards it.

    Under the null hypothesis the shares are uniform, so their mean is 1/2, with variance 1/(12 n).
    """
    if result.pvalue <= LEVEL:
        return None
    z = (result.sample.mean() - 0.5) * math.sqrt(12 * len(result.sample))
    if result.alternative == "increasing" and z < -_LEANING:
        return "decreasing"
    if result.alternative == "decreasing" and z > _LEANING:
        return "increasing"
    return None


def _answer(
    request: Request, result: Any, finding: str, hypotheses: str, axis: str, variant: str | None
) -> Answer:
    request.pass_on(result)
    request.seeded = result.method == "simulation" or result.name == "P" or bool(result.rounding)

    def draw() -> Any:
        from majorant.plots.figures import one_panel
        from majorant.plots.results import draw_uniformity

        how = given({"variant": variant})
        return one_panel(lambda axes: draw_uniformity(axes, result, **how), xlabel=axis)

    outcome = f"{result.name} = {result.statistic:.5g}, p = {result.pvalue:.4g} ({result.method})."
    keys = "n", "statistic", "pvalue", "name", "alternative"
    return Answer(finding, [hypotheses, outcome], {key: getattr(result, key) for key in keys}, draw)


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
    if cdf:
        null, subject, axis = f"follow {cdf}", f"density relative to {cdf}", "Null cdf of the value"
    else:
        null, subject, axis = "are uniform on (0, 1)", "density", request.name("x")
    finding = evidence(f"the {subject} is {result.alternative}", result.pvalue)
    if other := _leans_other_way(result):
        finding += (
            f" The values lean the other way; if that is the question, say --alternative {other}."
        )
    hypotheses = f"H0: the values {null}. H1: their {subject} is {result.alternative}."
    return _answer(request, result, finding, hypotheses, axis, options["variant"])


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
    finding = evidence(f"the rate of events is {result.alternative}", result.pvalue)
    if other := _leans_other_way(result):
        finding += (
            f" The rate appears to be {other}, which this one-sided test cannot find; "
            f"if that is the question, say --alternative {other}."
        )
    hypotheses = f"H0: events come at a constant rate. H1: the rate is {result.alternative}."
    answer = _answer(
        request, result, finding, hypotheses, "Share of the window", options["variant"]
    )
    request.seeded |= "frequency" in request.columns
    answer.values |= {"beta": result.beta, "systems": result.systems}
    if result.beta is not None:
        answer.figures.append(f"The rate is as t^(beta - 1), with beta = {result.beta:.4g}.")
    if result.systems is not None:
        answer.figures.append(f"Systems: {result.systems:,}, each with its own rate and window.")
    if result.name == "Z" and result.alternative == "decreasing":
        request.notes.say("Z counts time back from the end; for Crow's test, say --statistic crow.")
    return answer
