"""`regression`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.commands.points import Curve, answer_at_points, point_options
from majorant.cli.options import choice, given
from majorant.reader import vocabulary as known
from majorant.reader.wanted import Kind, Wanted

if TYPE_CHECKING:
    from majorant.cli.request import Request

_RESPONSE = known.Words("y response outcome dependent")
_PREDICTOR = known.Words("x predictor explanatory independent")
_USUAL_PREDICTOR = known.TIME | known.Words("dose* concentration")


def _warn_if_swapped(request: Request) -> None:
    """Warn if two columns were taken in their order, but their names suggest the other."""
    x, y = request.columns["x"], request.columns["y"]
    if x.wanted.given or y.wanted.given or _RESPONSE.make_up(y.name):
        return
    named_so = _RESPONSE.occur_in(x.name) or _PREDICTOR.occur_in(y.name)
    x_is_predictor = (_USUAL_PREDICTOR | _PREDICTOR).occur_in(x.name)
    if named_so or (_USUAL_PREDICTOR.occur_in(y.name) and not x_is_predictor):
        request.notes.warn(
            f"column {y.label} was taken for the response; if it is the predictor, "
            f"say --x {y.argument} --y {x.argument}"
        )


def _warn_of_counts_as_rates(request: Request, y: Any, family: str | None) -> None:
    """Warn if counts were given weights that are named as an exposure.

    The library warns of this in the Poisson family. In another, the weights' name can tell.
    """
    from majorant.cli.unread.counts import is_named_as_exposure

    weights = request.columns["weights"]
    advice = f"--exposure {weights.argument} in place of --weights"
    request.rewordings["--exposure WEIGHTS"] = advice
    are_counts = y.min() >= 0 and y.any() and not (y % 1).any()
    if family != "poisson" and are_counts and is_named_as_exposure(weights.name):
        request.notes.warn(
            f"with --weights, each y was taken for a mean or a rate; if it is a count, say {advice}"
        )


def _refuse_rates_as_counts(request: Request, y: Any) -> None:
    is_fraction = y % 1 > 0
    if is_fraction.any():
        place = request.columns["y"].place(is_fraction.argmax())
        raise ValueError(
            f"with --exposure, y counts events, but {place} is no whole number; if it is a rate, "
            f"say --weights {request.columns['exposure'].argument} in place of --exposure"
        )


@analysis("majorant example heart | majorant regression - --x age --y t5 --at 45")
@click.option("--x", help="The column of the predictor: numbers or dates.")
@click.option("--y", help="The column of the response.")
@click.option("--weights", "--weight", help="The column of weights, if y holds means or shares.")
@click.option(
    "--exposure",
    metavar="COLUMN",
    help="The time at risk, if y holds counts. The fit is their rate.",
)
@shared.frequency
@shared.direction
@choice("--family", "gaussian", "binomial", "poisson")
@click.option("--sigma", type=float, help="The errors' standard deviation; by default estimated.")
@choice("--variance", "local", "pooled", help="How it is estimated.")
@point_options
def regression(request: Request, increasing: bool, **options: Any) -> Answer:
    """Estimate a monotone mean."""
    from majorant.cli.unread import counts
    from majorant.reader import dates

    wanted = {
        "x": Wanted("x", options.pop("x"), Kind.POSITION, names=("x",), words=_PREDICTOR),
        "y": Wanted("y", options.pop("y"), Kind.MEASURE, names=("y",), words=_RESPONSE),
    }
    for option in "weights", "exposure", "frequency":
        wanted[option] = Wanted(option, options.pop(option), optional=True)
    may_be_poisson = not (
        options["family"] == "binomial" or options["sigma"] or options["variance"] == "pooled"
    )
    checks = [counts.exposure_of_counts] if may_be_poisson else []
    request.read(wanted, [*checks, counts.exposure_of_rates, counts.regression_weight])
    _warn_if_swapped(request)

    date_order = None
    if dates.holds_dates(request.columns["x"]):
        date_order = dates.date_order([request.columns["x"]], *options["at"])
        x = dates.days(request.columns["x"], date_order)
    else:
        x = request.numbers("x")
    y = request.numbers("y")
    weights, exposure = request.optional_numbers("weights"), request.optional_numbers("exposure")
    if weights is not None and may_be_poisson:
        _warn_of_counts_as_rates(request, y, options["family"])
    if exposure is not None and weights is None:
        _refuse_rates_as_counts(request, y)
    x, y, weights, exposure = request.repeated(request.frequencies(), x, y, weights, exposure)

    model = given(options, "sigma", "family", "variance", "check_direction")
    fit = majorant.monotone_regression(
        x, y, exposure, weights=weights, increasing=increasing, **model
    )
    curve = Curve(fit, f"the mean of {request.name('y')}", "x", date_order)
    if exposure is not None:
        curve.subject = f"the rate of {request.name('y')} per unit of {request.name('exposure')}"
    elif options["family"] == "binomial":
        curve.highest = 1
    elif options["family"] != "poisson":
        curve.lowest = -math.inf
    return answer_at_points(request, curve, options)
