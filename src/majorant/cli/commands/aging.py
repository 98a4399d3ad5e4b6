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


@analysis("majorant example coal_corrected | majorant aging - --alternative nwue-nbue")
@shared.sample
@click.option("--alternative", "--shape", type=click.Choice(list(_MEANINGS)))
@choice("--method", "simulation", "asymptotic", help="Of the p-value.")
@click.option("--p0", type=float, help="The share that fails before the change, if known.")
@click.option(
    "--interval", type=click.Choice(["bootstrap", "asymptotic", "none"]), default="bootstrap"
)
@shared.level
@shared.resamples
def aging(request: Request, interval: str, confidence_level: float, **options: Any) -> Answer:
    """Test uncensored lifetimes for a change in aging, and locate it."""
    x = request.sample(options)
    test = majorant.aging_test(x, rng=request.rng(), **given(options))
    found = majorant.aging_transition(x, shape=test.alternative)
    request.note_ties(x, "kept as they are")
    request.seeded = test.method == "simulation" or (found.found and interval == "bootstrap")
    lines = [
        f"H0: lifetimes are exponential. "
        f"H1: mean residual life is {_MEANINGS[test.alternative]} the mean.",
        f"{test.name} = {test.statistic:.5g}, p = {test.pvalue:.4g} ({test.method}).",
    ]
    values = {
        name: getattr(test, name) for name in ("n", "statistic", "pvalue", "name", "alternative")
    }
    values["found"] = found.found
    if not found.found:
        lines.append("No transition was found inside the data, so there is no interval for one.")
    else:
        values |= {"quantile": found.quantile, "time": found.time}
        lines.append(
            f"Transition at time {found.time:.5g}, when a share {found.quantile:.3f} has failed."
        )
    if found.found and interval != "none":
        shares, times = found.intervals(
            confidence_level, method=interval, rng=request.seed, **given(options, "n_resamples")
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

        return aging_figure(found.p, found.ttt, found.psi, found.quantile)

    return Answer(lines, values, draw)
