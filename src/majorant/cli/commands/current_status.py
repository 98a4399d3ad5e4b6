"""`current-status`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.commands.points import STATUS_NAMES, TIME_NAMES, answer_at_points, point_options
from majorant.cli.options import given
from majorant.reading import vocabulary as known
from majorant.reading.choosing import Kind, Wanted

if TYPE_CHECKING:
    from majorant.cli.request import Request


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
@shared.times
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
        times=Wanted("times", options.pop("times"), Kind.TIME, TIME_NAMES, known.TIME),
        status=Wanted(
            "status", status, Kind.FLAG, STATUS_NAMES, known.OUTCOME, bool(trials and negatives)
        ),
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
        frequency=Wanted("frequency", options.pop("frequency"), optional=True),
    )
    (t,), (positives, sizes) = request.times("times"), _positives(request, event)
    fit = majorant.current_status(t, positives, trials=sizes, **given(options, "check_direction"))
    what = "the chance that the event has happened"
    return answer_at_points(request, fit, what, "times", options)
