"""`hazard` and `density`."""

from __future__ import annotations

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

_IF_ALL_FAILED = "if no time is censored, say --all-failed"


@analysis("majorant example heart | majorant hazard - --decreasing --at 100 --at 1000")
@shared.times
@click.option("--observed", "--status", help="The column that tells events from censored times.")
@shared.event
@click.option(
    "--all-failed",
    is_flag=True,
    help="No time is censored. A file of lifetimes alone is read so without this.",
)
@click.option("--entry", help="The column of the times at which each came under watch.")
@shared.frequency
@shared.start
@shared.direction
@shared.rounding
@point_options
def hazard(
    request: Request,
    observed: str | None,
    event: tuple[str, ...],
    all_failed: bool,
    increasing: bool,
    **options: Any,
) -> Answer:
    """Estimate a monotone hazard from right-censored times."""
    import numpy as np

    from majorant.cli.unread import counts, lifetimes

    has_status = bool(observed or event)
    if all_failed and has_status:
        raise ValueError(
            "--all-failed says that there is no status, so takes no --observed or --event"
        )
    if_no_status = "" if has_status else _IF_ALL_FAILED
    wanted = {
        "times": Wanted(
            "times", options.pop("times"), Kind.TIME, names=TIME_NAMES, words=known.TIME
        )
    }
    if not all_failed:
        wanted["observed"] = Wanted(
            "observed",
            observed,
            Kind.FLAG,
            names=STATUS_NAMES,
            words=known.OUTCOME,
            if_absent=if_no_status,
        )
    for option in "entry", "frequency":
        wanted[option] = Wanted(option, options.pop(option), optional=True)
    checks = [
        counts.frequency,
        counts.unusable_weight,
        counts.censored_count,
        lifetimes.entry,
        lifetimes.other_status,
    ]
    request.read_lifetimes(wanted, options.pop("start"), checks)

    times, entry = request.times("times", "entry")
    sizes = request.frequencies()
    if "observed" in request.columns:
        flags = request.events("observed", event, sizes, if_no_status)
        if not flags.any():
            request.notes.warn("every time counts as censored; if that is wrong, see --event")
    else:
        flags = np.ones(len(times))
        count = len(times) if sizes is None else int(sizes.sum())
        request.tell_events("With no status, none was censored and all failed", count, count)
    times, entry, flags = request.repeated(sizes, times, entry, flags)

    model = given(options, "rounding", "rounding_mode", "check_direction")
    fit = majorant.monotone_hazard(times, flags, entry, increasing=increasing, **model)
    return answer_at_points(request, Curve(fit, "the hazard rate", "times"), options)


@analysis("majorant example coal_corrected | majorant density - --at 100")
@shared.sample
@shared.rounding
@point_options
def density(request: Request, **options: Any) -> Answer:
    """Estimate a decreasing density, with intervals."""
    x = request.sample(options)
    model = given(options, "rounding", "rounding_mode", "check_direction")
    fit = majorant.monotone_density(x, **model)
    return answer_at_points(request, Curve(fit, "the density", "x"), options)
