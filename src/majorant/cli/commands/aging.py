"""`aging`."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.findings import LEVEL, evidence, outcome, percent, quoted_pvalue
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request

# For each alternative, where the mean residual life lies in relation to the mean.
_MEANINGS = {"nbue-nwue": "first below, then above", "nwue-nbue": "first above, then below"}
# An interval gets as many resamples as the test does.
_INTERVAL_RESAMPLES = 9999


def _hint_of_other_direction(test: Any) -> str:
    """Lifetimes that are far from exponential in the other direction get a large p-value."""
    (other,) = set(_MEANINGS) - {test.alternative}
    with warnings.catch_warnings(action="ignore"):
        reverse = majorant.aging_test(
            test.sample, alternative=other, method="asymptotic", rounding=0
        )
    if reverse.pvalue > LEVEL:
        return ""
    return f" They lean the other way; if that is the question, say --alternative {other}."


def _finding(test: Any, change: Any) -> str:
    """The test and the search for a change answer different questions, so each gets a sentence."""
    meaning = _MEANINGS[test.alternative]
    if test.pvalue <= LEVEL:
        finding = evidence("the lifetimes are not exponential", test.pvalue)
    else:
        claim = f"the lifetimes depart from the exponential law towards {test.alternative}"
        finding = evidence(claim, test.pvalue)
    if change.found:
        support = "" if change.pvalue is None else f" ({quoted_pvalue(change.pvalue)})"
        return (
            f"{finding} Their mean residual life is {meaning} the mean{support}: "
            f"aging changes at about time {change.time:.5g}."
        )
    if test.pvalue <= LEVEL:
        return (
            f"{finding} But they do not show that aging changes direction: "
            "aging that runs one way throughout can also give that p-value."
        )
    return finding + _hint_of_other_direction(test)


@analysis("majorant example coal_corrected | majorant aging - --alternative nwue-nbue")
@shared.sample
@click.option("--alternative", "--shape", type=click.Choice(list(_MEANINGS)))
@choice("--method", "simulation", "asymptotic", help="Of the p-value.")
@click.option("--p0", type=float, help="The share that fails before the change, if known.")
@choice(
    "--interval",
    "bootstrap",
    "asymptotic",
    "none",
    help="For the change. If this is given, the change is located even with no evidence of one.",
)
@choice("--transition", "evidence", "paper", help="When a change counts as found.")
@shared.level
@shared.rounding
@shared.resamples
@shared.workers
def aging(
    request: Request,
    interval: str | None,
    transition: str | None,
    confidence_level: float,
    **options: Any,
) -> Answer:
    """Test uncensored lifetimes for a change in aging, and locate it."""
    x = request.sample(options)
    test = majorant.aging_test(x, rng=request.seed, **given(options))
    how = given(options | {"method": transition}, "method", "rounding", "rounding_mode")
    change = majorant.aging_transition(x, shape=test.alternative, **how)
    request.pass_on(test)
    request.seeded = test.method == "simulation" or test.rounding is not None

    figures = [
        "H0: lifetimes are exponential. "
        f"H1: mean residual life is {_MEANINGS[test.alternative]} the mean.",
        outcome(test, test.method),
    ]
    if change.pvalue is not None:
        figures.append(
            f"For a change of direction, which needs both sides to show, p = {change.pvalue:.3g}."
        )
    values = {
        key: getattr(test, key) for key in ("n", "statistic", "pvalue", "name", "alternative")
    }
    values |= {"found": change.found, "transition_pvalue": change.pvalue}

    # With no evidence of a change, only a script or a user who asks is told where it would be.
    if not change.interior:
        if interval in ("bootstrap", "asymptotic"):
            request.notes.say("The best place for a change is at an end, so it has no interval.")
    elif change.found or interval or request.as_json:
        values |= {"quantile": change.quantile, "time": change.time}
        subject = "The change is" if change.found else "If there is a change, it is"
        figures.append(
            f"{subject} at time {change.time:.5g}, when a share {change.quantile:.3f} has failed."
        )
        if interval != "none":
            method = interval or "bootstrap"
            request.seeded |= method == "bootstrap"
            count = options["n_resamples"] or _INTERVAL_RESAMPLES
            shares, times = change.intervals(
                confidence_level,
                method=method,
                rng=request.seed,
                n_resamples=count,
                **given(options, "workers"),
            )
            values |= {
                "quantile_interval": shares,
                "time_interval": times,
                "confidence_level": confidence_level,
            }
            figures.append(
                f"{percent(confidence_level)} {method} intervals: "
                f"time {times.low:.5g} to {times.high:.5g}, "
                f"share {shares.low:.3f} to {shares.high:.3f}."
            )
    else:
        request.notes.say("If a change is known to exist, say --interval bootstrap to locate it.")

    def draw() -> Any:
        from majorant.plots.aging import aging_figure

        return aging_figure(change.p, change.ttt, change.psi, change.quantile)

    return Answer(_finding(test, change), figures, values, draw)
