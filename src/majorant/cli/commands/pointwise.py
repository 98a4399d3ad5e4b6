"""The five models of a monotone function."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.commands.points import answer_at_points, point_options
from majorant.cli.options import choice, given
from majorant.cli.reading import vocabulary as known
from majorant.cli.reading.choosing import Kind, Wanted

if TYPE_CHECKING:
    from majorant.cli.request import Request

_TIME = "time", "times", "t", "age"
_STATUS = "status", "observed", "event", "positive", "positives"
_OUTCOME = known.STATUS | known.EVENT | known.NO_EVENT | known.EITHER_WAY
_RESPONSE = known.Words("y response outcome dependent")
_PREDICTOR = known.Words("x predictor explanatory independent")
_direction = click.option("--increasing/--decreasing", default=True)
_times = click.option("--times", "--time", help="The column of times.")


def _optional(options: dict[str, Any], *names: str) -> dict[str, Wanted]:
    return {name: Wanted(name, options.pop(name), optional=True) for name in names}


def _positives(request: Request, event: tuple[str, ...]) -> tuple[Any, Any]:
    """Each row's positives, and its trials unless it is one subject."""
    sizes = request.frequencies()
    read = {key: request.counts(key) for key in ("trials", "negatives") if key in request.columns}
    if not read:
        other = next(iter(request.unread.counts()), "COLUMN")
        advice = f"for counts, say --trials {other} or --negatives {other}; "
        flags = request.events("status", event, sizes, advice)
        return flags if sizes is None else flags * sizes, sizes
    if event or sizes is not None:
        raise ValueError(
            "--event and --frequency go with a status, not with --trials or --negatives"
        )
    column = request.columns.get("status")
    if column and known.NO_EVENT.occur_in(column.name) and not known.EVENT.occur_in(column.name):
        raise ValueError(
            f"column {column.label} is named for those without the event; "
            f"in place of --status, say --negatives {column.argument} and --trials"
        )
    positives = request.counts("status") if column else read["trials"] - read["negatives"]
    trials = positives + read["negatives"] if "negatives" in read else read["trials"]
    if (wrong := (trials != read.get("trials", trials)) | (positives < 0)).any():
        place = request.columns["trials"].place(wrong.argmax())
        raise ValueError(f"{place} is not the sum of the positives and the negatives")
    taken = f"column {column.label}" if column else "the trials less the negatives"
    request.tell_events(
        f"Took {taken} for counts of events", int(positives.sum()), int(trials.sum())
    )
    return positives, trials


@analysis(
    r"printf 'age,positive,tested\n5,2,20\n15,9,20\n25,14,20\n' | majorant current-status - --at 20"
)
@_times
@click.option("--status", help="The column that says whether the event had happened, or counts it.")
@shared.event
@click.option("--trials", help="The column of group sizes, if each row is a group.")
@click.option("--negatives", help="Or the column that counts those without the event.")
@shared.frequency
@shared.start
@point_options
def current_status(request: Request, event: tuple[str, ...], **options: Any) -> Answer:
    """Estimate a cdf from one inspection of each subject."""
    status, trials, negatives = (options.pop(name) for name in ("status", "trials", "negatives"))
    guess = not (event or options["frequency"] or trials or negatives)
    request.read_times(
        options.pop("start"),
        times=Wanted("times", options.pop("times"), Kind.TIME, _TIME, known.TIME),
        status=Wanted("status", status, Kind.FLAG, _STATUS, _OUTCOME, bool(trials and negatives)),
        trials=Wanted(
            "trials",
            trials,
            Kind.COUNT,
            ("trials", "tested") * guess,
            known.TRIALS if guess else known.NOTHING,
            optional=True,
        ),
        negatives=Wanted(
            "negatives",
            negatives,
            Kind.COUNT,
            words=known.NEGATIVE if guess else known.NOTHING,
            optional=True,
        ),
        **_optional(options, "frequency"),
    )
    (t,), (positives, sizes) = request.times("times"), _positives(request, event)
    fit = majorant.current_status(t, positives, trials=sizes)
    shares = positives if sizes is None else positives / sizes.clip(1)
    what = "the chance that the event has happened"
    return answer_at_points(request, fit, what, "times", (t, shares), options)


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
    from majorant.cli.reading import dates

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
    model = given(options | {"weights": weights}, "sigma", "family", "variance", "weights")
    fit = majorant.monotone_regression(x, y, increasing=increasing, **model)
    what = f"{'an increasing' if increasing else 'a decreasing'} mean of {request.name('y')}"
    return answer_at_points(request, fit, what, "x", (x, y), options, order)


@analysis("majorant example heart | majorant hazard - --decreasing --at 100 --at 1000")
@_times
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
        times=Wanted("times", options.pop("times"), Kind.TIME, _TIME[:3], known.TIME),
        observed=Wanted("observed", options.pop("observed"), Kind.FLAG, _STATUS, _OUTCOME),
        **_optional(options, "entry", "frequency"),
    )
    times, sizes = request.times("times", "entry"), request.frequencies()
    observed = request.events("observed", event, sizes)
    if not observed.any():
        request.notes.warn("every time counts as censored; if that is wrong, see --event")
    t, entry, observed = request.repeated(sizes, *times, observed)
    model = given(options | {"entry": entry}, "entry", "rounding", "rounding_mode")
    fit = majorant.monotone_hazard(t, observed, increasing=increasing, **model)
    what = f"{'an increasing' if increasing else 'a decreasing'} hazard rate"
    return answer_at_points(request, fit, what, "times", (t, None), options)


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
@_times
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
        times=Wanted("times", options.pop("times"), Kind.TIME, _TIME, known.TIME),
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
        fit = majorant.panel_count(subjects, t, counts)
    except ValueError as error:
        raise ValueError(f"{error}; {advice}" if "cumulative" in str(error) else error) from None
    return answer_at_points(
        request, fit, "the mean cumulative count", "times", (t, counts), options
    )


@analysis("majorant example heart | majorant density - --column time --at 500")
@shared.sample
@shared.rounding
@point_options
def density(request: Request, **options: Any) -> Answer:
    """Estimate a decreasing density, with intervals."""
    x = request.sample(options)
    fit = majorant.monotone_density(x, **given(options, "rounding", "rounding_mode"))
    return answer_at_points(request, fit, "a decreasing density", "x", (x, None), options)
