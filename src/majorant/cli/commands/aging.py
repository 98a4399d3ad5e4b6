"""`aging`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request

_MEANINGS = {"nbue-nwue": "first below, then above", "nwue-nbue": "first above, then below"}
_INTERVAL_RESAMPLES = 9999  # as many as the test has


@analysis("majorant example coal_corrected | majorant aging - --alternative nwue-nbue")
@shared.sample
@click.option("--alternative", "--shape", type=click.Choice(list(_MEANINGS)))
@choice("--method", "simulation", "asymptotic", help="Of the p-value.")
@click.option("--p0", type=float, help="The share that fails before the change, if known.")
@click.option(
    "--interval", type=click.Choice(["bootstrap", "asymptotic", "none"]), default="bootstrap"
)
@choice("--transition", "evidence", "paper", help="When one counts as found.")
@shared.level
@shared.rounding
@shared.resamples
def aging(
    request: Request, interval: str, transition: str | None, confidence_level: float, **options: Any
) -> Answer:
    """Test uncensored lifetimes for a change in aging, and locate it."""
    x = request.sample(options)
    test = majorant.aging_test(x, rng=request.rng(), **given(options))
    how = given(options | {"method": transition}, "method", "rounding", "rounding_mode")
    change = majorant.aging_transition(x, shape=test.alternative, **how)
    request.pass_on(test)
    request.seeded = test.method == "simulation" or test.rounding is not None
    lines = [
        f"H0: lifetimes are exponential. "
        f"H1: mean residual life is {_MEANINGS[test.alternative]} the mean.",
        f"{test.name} = {test.statistic:.5g}, p = {test.pvalue:.4g} ({test.method}).",
    ]
    values = {
        name: getattr(test, name) for name in ("n", "statistic", "pvalue", "name", "alternative")
    }
    values |= {"found": change.found, "transition_pvalue": change.pvalue}
    if not change.interior:
        lines.append("No transition was found inside the data, so there is no interval for one.")
    else:
        values |= {"quantile": change.quantile, "time": change.time}
        where = f"at time {change.time:.5g}, when a share {change.quantile:.3f} has failed"
        lines.append(
            f"Transition {where}."
            if change.found
            else f"No transition was found: the sign of a crossing has p = {change.pvalue:.2g}. "
            f"If there is one, it is {where}."
        )
    if change.interior and interval != "none":
        request.seeded |= interval == "bootstrap"
        count = options["n_resamples"] or _INTERVAL_RESAMPLES
        shares, times = change.intervals(
            confidence_level, method=interval, rng=request.seed, n_resamples=count
        )
        values |= {
            "quantile_interval": shares,
            "time_interval": times,
            "confidence_level": confidence_level,
        }
        lines.append(
            f"{100 * confidence_level:g}% {interval} intervals: "
            f"time {times.low:.5g} to {times.high:.5g}, "
            f"share {shares.low:.3f} to {shares.high:.3f}."
        )

    def draw() -> Any:
        from majorant.plots.aging import aging_figure

        return aging_figure(change.p, change.ttt, change.psi, change.quantile)

    return Answer(lines, values, draw)
