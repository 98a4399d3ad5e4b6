"""`panel-count`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.commands.points import TIME_NAMES, Curve, answer_at_points, point_options
from majorant.cli.options import given
from majorant.reader import vocabulary as known
from majorant.reader.wanted import Kind, Wanted

if TYPE_CHECKING:
    from majorant.cli.request import Request

_SUBJECT_NAMES = "subject", "subjects", "id"
_INCREMENT = known.Words("new incr* since neu* nouve* nuev*")
_IF_INCREMENTS = "if each is of the events since the visit before, say --increments"


def _accumulated(subjects: Any, times: Any, counts: Any) -> Any:
    """Return each subject's running total of counts, in the rows' own order."""
    import numpy as np

    _, subject_of_row = np.unique(subjects.astype(object), return_inverse=True)
    order = np.lexsort((times, subject_of_row))
    running = np.cumsum(counts[order])
    first_row_of_subject = np.searchsorted(subject_of_row[order], subject_of_row[order])
    of_earlier_subjects = np.append(0, running)[first_row_of_subject]
    totals = np.empty(len(counts))
    totals[order] = running - of_earlier_subjects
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
def panel_count(
    request: Request,
    subjects: str | None,
    times: str | None,
    counts: str | None,
    increments: bool,
    **options: Any,
) -> Answer:
    """Estimate a mean count from repeated visits."""
    from majorant.cli.unread.counts import unusable_weight
    from majorant.reader.values import labels

    wanted = {
        "subjects": Wanted(
            "subjects", subjects, Kind.LABEL, names=_SUBJECT_NAMES, words=known.SUBJECT
        ),
        "times": Wanted("times", times, Kind.TIME, names=(*TIME_NAMES, "age"), words=known.TIME),
        "counts": Wanted(
            "counts", counts, Kind.COUNT, names=("count", "counts"), words=known.COUNT
        ),
    }
    request.read_lifetimes(wanted, options.pop("start"), [unusable_weight])
    names = labels(request.columns["subjects"])
    (visits,) = request.times("times")
    totals = request.counts("counts")
    if increments:
        totals = _accumulated(names, visits, totals)
    elif _INCREMENT.occur_in(request.name("counts")):
        request.notes.warn(f"the counts were taken as cumulative; {_IF_INCREMENTS}")

    try:
        fit = majorant.panel_count(names, visits, totals, **given(options, "check_direction"))
    except ValueError as error:
        if "cumulative" in str(error):
            raise ValueError(f"{error}; {_IF_INCREMENTS}") from None
        raise
    return answer_at_points(request, Curve(fit, "the mean cumulative count", "times"), options)
