"""`current-status`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.commands.points import (
    STATUS_NAMES,
    TIME_NAMES,
    Curve,
    answer_at_points,
    point_options,
)
from majorant.cli.options import given
from majorant.reader import vocabulary as known
from majorant.reader.wanted import Kind, Wanted

if TYPE_CHECKING:
    from majorant.cli.request import Request


def _if_no_status(request: Request) -> str:
    """Return the advice for a column that may count positives, or be something else altogether."""
    status = request.table.sample["status"]
    for other in request.unread:
        positives = other.values_beside(status)
        if positives is None or other.counts is None or (positives % 1).any():
            continue
        if positives.max() > 1 and not other.profile.identifies_rows:
            options = [other.option("negatives")]
            if (positives <= other.counts).all():
                options.insert(0, other.option("trials"))
            return f"if it counts the positives of a group, say {' or '.join(options)}"
    return "if another column is the status, give it as --status"


def _warn_of_inverse_counts(request: Request) -> None:
    from majorant.reader.events import may_mark_no_event, surely_marks_no_event

    column = request.columns["status"]
    if "trials" not in request.columns or "negatives" in request.columns:
        return
    trials = request.columns["trials"].argument
    advice = f"say --negatives {column.argument} --trials {trials}"
    if column.wanted.given:
        advice += " in place of --status"
    is_inverse = surely_marks_no_event(column.name)
    if is_inverse and not column.wanted.given:
        raise ValueError(f"column {column.label} is named for those without the event; {advice}")
    if is_inverse or (may_mark_no_event(column.name) and not known.EVENT.occur_in(column.name)):
        request.notes.warn(
            f"column {column.label} was taken to count those with the event; "
            f"if it counts those without, {advice}"
        )


def _warn_of_unnamed_counts(request: Request) -> None:
    """Warn if the column of positives was chosen by its place or its values alone."""
    from majorant.reader.events import may_mark_no_event

    column = request.columns["status"]
    is_named = (known.OUTCOME | known.EVENTS).occur_in(column.name)
    if column.wanted.given or is_named or may_mark_no_event(column.name):
        return
    request.notes.warn(
        f"column {column.label} was taken to count those with the event, though no name says so; "
        f"if it does, say --status {column.argument}; if another does, give that as --status"
    )


def _group_counts(request: Request) -> tuple[Any, Any]:
    """Return each row's positives and trials, from any two of those and its negatives."""
    columns = request.columns
    trials = request.counts("trials") if "trials" in columns else None
    negatives = request.counts("negatives") if "negatives" in columns else None
    if "status" in columns:
        _warn_of_inverse_counts(request)
        _warn_of_unnamed_counts(request)
        positives: Any = request.counts("status")
        account = f"Took column {columns['status'].label} for counts of events"
    else:
        assert trials is not None and negatives is not None
        positives = trials - negatives
        account = "Took the trials less the negatives for counts of events"

    if trials is None:
        trials = positives + negatives
    elif negatives is not None:
        is_wrong = (positives + negatives != trials) | (positives < 0)
        if is_wrong.any():
            place = columns["trials"].place(is_wrong.argmax())
            raise ValueError(f"{place} is not the sum of the positives and the negatives")
    request.tell_events(account, int(positives.sum()), int(trials.sum()))
    return positives, trials


def _positives_and_trials(request: Request, event: tuple[str, ...]) -> tuple[Any, Any]:
    """Return each row's positives, and its trials unless it is one subject."""
    sizes = request.frequencies()
    if "trials" in request.columns or "negatives" in request.columns:
        if event or sizes is not None:
            raise ValueError(
                "--event and --frequency go with a status, not with --trials or --negatives"
            )
        return _group_counts(request)
    flags = request.events("status", event, sizes, _if_no_status(request))
    return (flags, None) if sizes is None else (flags * sizes, sizes)


@analysis(
    r"printf 'age,positive,tested\n5,2,20\n15,9,20\n25,14,20\n' | majorant current-status - --at 20"
)
@shared.times
@click.option("--status", help="The column that says whether the event had happened, or counts it.")
@shared.event
@click.option("--trials", help="The column of group sizes, if each row is a group.")
@click.option("--negatives", help="Or the column that counts those without the event.")
@shared.frequency
@shared.start
@shared.rounding
@point_options
def current_status(
    request: Request,
    times: str | None,
    status: str | None,
    event: tuple[str, ...],
    trials: str | None,
    negatives: str | None,
    frequency: str | None,
    **options: Any,
) -> Answer:
    """Estimate a cdf from one inspection of each subject."""
    from majorant.cli.unread import counts, lifetimes

    wanted = {
        "times": Wanted("times", times, Kind.TIME, names=(*TIME_NAMES, "age"), words=known.TIME),
        "status": Wanted(
            "status",
            status,
            Kind.FLAG,
            names=STATUS_NAMES,
            words=known.OUTCOME,
            event_words=known.FAILURE | known.POSITIVE,
            optional=bool(trials and negatives),
        ),
        "trials": Wanted("trials", trials, Kind.COUNT, optional=True),
        "negatives": Wanted("negatives", negatives, Kind.COUNT, optional=True),
        "frequency": Wanted("frequency", frequency, optional=True),
    }
    # Unless an option says what a row is, the names may show that it is a group.
    if not (event or frequency or trials or negatives):
        wanted["trials"] = replace(wanted["trials"], names=("trials", "tested"), words=known.TRIALS)
        wanted["negatives"] = replace(wanted["negatives"], words=known.NEGATIVE)
    size_check = counts.frequency if event else counts.group_size
    checks = [size_check, counts.unusable_weight, lifetimes.other_status]
    request.read_lifetimes(wanted, options.pop("start"), checks)

    (inspections,) = request.times("times")
    positives, sizes = _positives_and_trials(request, event)
    model = given(options, "rounding", "rounding_mode", "check_direction")
    fit = majorant.current_status(inspections, positives, trials=sizes, **model)
    curve = Curve(fit, "the share that has had the event", "times", highest=1)
    return answer_at_points(request, curve, options)
