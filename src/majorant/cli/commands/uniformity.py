"""`uniformity` and `trend`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.findings import LEVEL, evidence, outcome
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request

_test_options = shared.together(
    click.option("--c", type=float, help="The penalty of P and D."),
    choice("--method", "simulation", "asymptotic"),
    choice("--variant", "standard", "remark2"),
    shared.rounding,
    shared.resamples,
    shared.workers,
)


# This many standard errors is the normal law's two-sided 5% point.
_LEANING = 1.96


def _hint_of_other_direction(result: Any) -> str:
    """What to say if a one-sided test found nothing because the data lean the other way.

    Under the null hypothesis the shares are uniform, so their mean is 1/2, with variance 1/(12 n).
    """
    z = (result.sample.mean() - 0.5) * math.sqrt(12 * len(result.sample))
    leaning = "increasing" if z > 0 else "decreasing"
    if result.pvalue <= LEVEL or abs(z) < _LEANING or result.alternative in (leaning, "two-sided"):
        return ""
    return (
        f" It appears to be {leaning}, which this one-sided test cannot find. "
        "If it could have gone either way, say --alternative two-sided; "
        f"if only this way was of interest, say --alternative {leaning}."
    )


def _alternative(result: Any) -> str:
    return "increasing or decreasing" if result.alternative == "two-sided" else result.alternative


def _finding(result: Any, subject: str) -> str:
    direction = result.direction if result.pvalue <= LEVEL else _alternative(result)
    sides = ", in a two-sided test" if result.alternative == "two-sided" else ""
    finding = evidence(f"{subject} is {direction}{sides}", result.pvalue)
    return finding + _hint_of_other_direction(result)


def _answer(
    request: Request, result: Any, null: str, subject: str, axis: str, variant: str | None
) -> Answer:
    """`null` states the null hypothesis, and `subject` is what may be increasing or decreasing."""
    request.pass_on(result)
    request.seeded = result.method == "simulation" or result.name == "P" or bool(result.rounding)

    def draw() -> Any:
        from majorant.plots.figures import one_panel
        from majorant.plots.results import draw_uniformity

        how = given({"variant": variant})
        return one_panel(lambda axes: draw_uniformity(axes, result, **how), xlabel=axis)

    hypotheses = f"H0: {null}. H1: {subject} is {_alternative(result)}."
    figures = [hypotheses, outcome(result, result.method)]
    keys = "n", "statistic", "pvalue", "name", "alternative", "direction"
    values = {key: getattr(result, key) for key in keys}
    return Answer(_finding(result, subject), figures, values, draw)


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
@choice("--alternative", "decreasing", "increasing", "two-sided")
@click.option("--cdf", help="The null law from scipy.stats, with its parameters, such as norm,0,1.")
@choice("--statistic", "P", "D", "L", "Z")
@_test_options
def uniformity(request: Request, cdf: str | None, **options: Any) -> Answer:
    """Test uniformity against a monotone density."""
    law = _null_cdf(cdf) if cdf else None
    x = request.sample(options)
    result = majorant.uniformity_test(x, cdf=law, rng=request.seed, **given(options))
    if cdf:
        null, axis = f"the values follow {cdf}", "Null cdf of the value"
        subject = f"the density relative to {cdf}"
    else:
        null, axis = "the values are uniform on (0, 1)", request.name("x")
        subject = "the density"
    return _answer(request, result, null, subject, axis, options["variant"])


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
@choice("--alternative", "increasing", "decreasing", "two-sided")
@choice("--null", "poisson", "renewal", help="A Poisson process, or gaps of any one law.")
@choice("--statistic", "P", "D", "L", "Z", "crow")
@_test_options
def trend(request: Request, **options: Any) -> Answer:
    """Test event times or dates for a monotone trend."""
    from majorant.cli.event_log import read_log

    log = read_log(request, options)
    result = majorant.trend_test(**log, rng=request.seed, **given(options))
    if result.null == "renewal":
        null = "the gaps between events are independent, and of one law"
    else:
        null = "events come at a constant rate, as a Poisson process"
    if options["method"] == "asymptotic":
        request.rewordings["--null renewal"] = "--null renewal --method simulation"
    subject, axis = "the rate of events", "Share of the window"
    answer = _answer(request, result, null, subject, axis, options["variant"])
    if "frequency" in request.columns:
        request.seeded = True
        # That counts were handed over at the middles of their periods is no news to the user.
        request.remarks = [remark for remark in request.remarks if "nearest" not in remark]
    answer.values |= {"beta": result.beta, "systems": result.systems, "null": result.null}
    if result.beta is not None:
        answer.figures.append(f"The rate is as t^(beta - 1), with beta = {result.beta:.4g}.")
    if result.systems is not None:
        answer.figures.append(f"Systems: {result.systems:,}, each with its own rate and window.")
    if result.name == "Z" and result.alternative == "decreasing":
        request.notes.say("Z counts time back from the end; for Crow's test, say --statistic crow.")
    return answer
