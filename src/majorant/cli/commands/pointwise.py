"""`regression`, `hazard`, `panel-count` and `density`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.commands.points import STATUS_NAMES, TIME_NAMES, answer_at_points, point_options
from majorant.cli.options import choice, given
from majorant.reading import vocabulary as known
from majorant.reading.choosing import Kind, Wanted

if TYPE_CHECKING:
    from majorant.cli.request import Request

_RESPONSE = known.Words("y response outcome dependent")
_PREDICTOR = known.Words("x predictor explanatory independent")
_direction = click.option("--increasing/--decreasing", default=True)


def _optional(options: dict[str, Any], *names: str) -> dict[str, Wanted]:
    return {name: Wanted(name, options.pop(name), optional=True) for name in names}


@analysis("majorant example heart | majorant regression - --x age --y t5 --at 45")
@click.option("--x", help="The column of the predictor: numbers or dates.")
@click.option("--y", help="The column of the response.")
@click.option("--weights", "--weight", help="The column of weights, trials or exposures.")
@shared.frequency
@_direction
@choice("--family", "gaussian", "binomial", "poisson")
@click.option("--sigma", type=float, help="The errors' standard deviation; by default estimated.")
@choice("--variance", "local", "pooled", help="How it is estimated.")
@point_options
def regression(request: Request, increasing: bool, **options: Any) -> Answer:
    """Estimate a monotone mean."""
    from majorant.reading import dates

    asked = options["x"] or options["y"]
    request.read(
        x=Wanted("x", options.pop("x"), Kind.POSITION, ("x",), _PREDICTOR),
        y=Wanted("y", options.pop("y"), Kind.MEASURE, ("y",), _RESPONSE),
        **_optional(options, "weights", "frequency"),
    )
    first, second = request.columns["x"], request.columns["y"]
    causes = known.TIME | known.Words("dose* concentration")
    swapped = _RESPONSE.occur_in(first.name) or _PREDICTOR.occur_in(second.name)
    swapped |= causes.occur_in(second.name) and not (causes | _PREDICTOR).occur_in(first.name)
    if swapped and not asked and not _RESPONSE.make_up(second.name):
        request.notes.warn(
            f"column {second.label} was taken for the response; if it is the predictor, "
            f"say --x {second.argument} --y {first.argument}"
        )
    order = dates.date_order([first], *options["at"]) if dates.holds_dates(first) else None
    x = dates.days(first, order) if order else request.numbers("x")
    x, y, weights = request.repeated(
        request.frequencies(), x, request.numbers("y"), request.optional_numbers("weights")
    )
    model = given(
        options | {"weights": weights}, "sigma", "family", "variance", "weights", "check_direction"
    )
    fit = majorant.monotone_regression(x, y, increasing=increasing, **model)
    what = f"{'an increasing' if increasing else 'a decreasing'} mean of {request.name('y')}"
    return answer_at_points(request, fit, what, "x", options, order)


@analysis("majorant example heart | majorant hazard - --decreasing --at 100 --at 1000")
@shared.times
@click.option("--observed", "--status", help="The column that tells events from censored times.")
@shared.event
@click.option("--entry", help="The column of the times at which each came under watch.")
@shared.frequency
@shared.start
@_direction
@shared.rounding
@point_options
def hazard(request: Request, event: tuple[str, ...], increasing: bool, **options: Any) -> Answer:
    """Estimate a monotone hazard from right-censored times."""
    request.read_times(
        options.pop("start"),
        times=Wanted("times", options.pop("times"), Kind.TIME, TIME_NAMES[:3], known.TIME),
        observed=Wanted(
            "observed", options.pop("observed"), Kind.FLAG, STATUS_NAMES, known.OUTCOME
        ),
        **_optional(options, "entry", "frequency"),
    )
    times, sizes = request.times("times", "entry"), request.frequencies()
    observed = request.events("observed", event, sizes)
    if not observed.any():
        request.notes.warn("every time counts as censored; if that is wrong, see --event")
    t, entry, observed = request.repeated(sizes, *times, observed)
    model = given(
        options | {"entry": entry}, "entry", "rounding", "rounding_mode", "check_direction"
    )
    fit = majorant.monotone_hazard(t, observed, increasing=increasing, **model)
    what = f"{'an increasing' if increasing else 'a decreasing'} hazard rate"
    return answer_at_points(request, fit, what, "times", options)


def _accumulated(subjects: Any, times: Any, counts: Any) -> Any:
    import numpy as np

    who = np.unique(subjects.astype(object), return_inverse=True)[1]
    order = np.lexsort((times, who))
    running, totals = np.cumsum(counts[order]), np.empty(len(counts))
    totals[order] = running - np.r_[0, running][np.searchsorted(who[order], who[order])]
    return totals


@analysis(
    r"printf 'id,time,count\na,1,0\na,4,3\nb,2,1\nb,5,2\nc,3,4\n' | majorant panel-count - --at 3"
)
@click.option("--subjects", "--subject", help="The column that names the subject.")
@shared.times
@click.option("--counts", "--count", help="The column of cumulative counts.")
@click.option(
    "--increments", is_flag=True, help="Each count is of the events since the last visit."
)
@shared.start
@point_options
def panel_count(request: Request, increments: bool, **options: Any) -> Answer:
    """Estimate a mean count from repeated visits."""
    names = "subject", "subjects", "id"
    request.read_times(
        options.pop("start"),
        subjects=Wanted("subjects", options.pop("subjects"), Kind.LABEL, names, known.SUBJECT),
        times=Wanted("times", options.pop("times"), Kind.TIME, TIME_NAMES, known.TIME),
        counts=Wanted(
            "counts", options.pop("counts"), Kind.COUNT, ("count", "counts"), known.COUNT
        ),
    )
    subjects, (t,), counts = (
        request.columns["subjects"].cells,
        request.times("times"),
        request.counts("counts"),
    )
    advice = "if each is of the events since the visit before, say --increments"
    if increments:
        counts = _accumulated(subjects, t, counts)
    elif known.Words("new incr* since neu* nouve* nuev*").occur_in(request.name("counts")):
        request.notes.warn(f"the counts were taken as cumulative; {advice}")
    try:
        fit = majorant.panel_count(subjects, t, counts, **given(options, "check_direction"))
    except ValueError as error:
        raise ValueError(f"{error}; {advice}" if "cumulative" in str(error) else error) from None
    return answer_at_points(request, fit, "the mean cumulative count", "times", options)


@analysis("majorant example heart | majorant density - --column time --at 500")
@shared.sample
@shared.rounding
@point_options
def density(request: Request, **options: Any) -> Answer:
    """Estimate a decreasing density, with intervals."""
    x = request.sample(options)
    fit = majorant.monotone_density(
        x, **given(options, "rounding", "rounding_mode", "check_direction")
    )
    return answer_at_points(request, fit, "a decreasing density", "x", options)
