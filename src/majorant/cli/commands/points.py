"""What the five models of a monotone function print: estimates and intervals at points."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

from majorant.cli import options as shared
from majorant.cli.analysis import Answer
from majorant.cli.findings import evidence, percent
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request

TIME_NAMES = "time", "times", "t"
STATUS_NAMES = "status", "observed", "event", "positive", "positives"
_QUARTILES = [0.25, 0.5, 0.75]

point_options = shared.together(
    click.option("--at", multiple=True, help="May be repeated; by default the quartiles."),
    click.option(
        "--value", type=float, multiple=True, help="Test these values, one for each --at."
    ),
    shared.level,
    choice("--law", "auto", "banerjee-wellner", "chi2", help="Of the likelihood ratio."),
    click.option(
        "--check-direction/--no-check-direction",
        default=None,
        help="Whether to warn if the data run the other way; by default it does.",
    ),
)


@dataclass
class Curve:
    """A fit, and how to speak of it.

    subject: what it estimates, as in "the hazard rate".
    key: that of the column of times.
    date_order: that of the times, if they are dates.
    """

    fit: Any
    subject: str
    key: str
    date_order: str | None = None

    @property
    def title(self) -> str:
        return self.subject[0].upper() + self.subject[1:]

    def written(self, time: float) -> str:
        from majorant.reading import dates

        return dates.written(time) if self.date_order else f"{time:g}"


def _finding(request: Request, curve: Curve, points: list[dict[str, Any]], level: float) -> str:
    axis = request.name(curve.key)
    first = min(points, key=lambda point: point["at"])
    last = max(points, key=lambda point: point["at"])

    def estimate(point: dict[str, Any]) -> str:
        return f"{point['estimate']:.3g} at {axis} = {curve.written(point['at'])}"

    if first["at"] == last["at"]:
        interval = f"{percent(level)} interval {first['low']:.3g} to {first['high']:.3g}"
        return f"{curve.title} is estimated as {estimate(first)} ({interval})."
    return f"{curve.title} is estimated as {estimate(first)}, and {estimate(last)}."


def _drawing(request: Request, curve: Curve, options: dict[str, Any]) -> Callable[[], Any]:
    def draw() -> Any:
        from majorant.plots.figures import one_panel
        from majorant.plots.results import draw_monotone

        def draw_fit(axes: Any) -> None:
            draw_monotone(axes, curve.fit, options["confidence_level"], **given(options, "law"))

        figure = one_panel(draw_fit, xlabel=request.name(curve.key), ylabel=curve.title)
        if curve.date_order:
            figure.axes[0].xaxis_date()
        return figure

    return draw


def answer_at_points(request: Request, curve: Curve, options: dict[str, Any]) -> Answer:
    import numpy as np

    from majorant.reading import dates

    fit, level, law = curve.fit, options["confidence_level"], given(options, "law")
    at = [dates.of_option(text, "at", curve.date_order) for text in options["at"]]
    null_values = options["value"]
    if len(null_values) not in (0, len(at)):
        raise ValueError("give one --value for each --at")
    request.remarks += fit.notes

    times = np.array(at) if at else np.unique(np.quantile(fit.observations.times, _QUARTILES))
    lows, highs = fit.confidence_interval(times, level, **law)
    figures = [f"Model: {curve.subject} is {'increasing' if fit.increasing else 'decreasing'}."]
    points = []
    for time, estimate, low, high in zip(times, fit(times), lows, highs):
        points.append({"at": time, "estimate": estimate, "low": low, "high": high})
        if curve.date_order:
            points[-1]["date"] = curve.written(time)
        figures.append(
            f"At {curve.written(time)}: {estimate:.5g}, "
            f"{percent(level)} interval {low:.5g} to {high:.5g}."
        )
    finding = _finding(request, curve, points, level)
    values = {"n": fit.n, "points": points, "confidence_level": level}

    if null_values:
        test = fit.test(at, null_values, **law)
        pairs = zip(at, null_values)
        null = " and ".join(f"{value:g} at {curve.written(time)}" for time, value in pairs)
        finding += " " + evidence(f"it differs from {null}", test.pvalue)
        figures.append(
            f"H0: it equals {null}. 2 log lambda = {test.statistic:.5g}, p = {test.pvalue:.4g}."
        )
        values |= {"statistic": test.statistic, "pvalue": test.pvalue}
    return Answer(finding, figures, values, _drawing(request, curve, options))
