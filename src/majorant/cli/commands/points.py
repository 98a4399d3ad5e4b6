"""What the five models of a monotone function print: estimates and intervals at points."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from majorant.cli import options as shared
from majorant.cli.analysis import Answer
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request

TIME_NAMES = "time", "times", "t", "age"
STATUS_NAMES = "status", "observed", "event", "positive", "positives"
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


def answer_at_points(
    request: Request,
    fit: Any,
    what: str,
    key: str,
    options: dict[str, Any],
    date_order: str | None = None,
) -> Answer:
    """`key` is that of the column of times, which has a `date_order` if it holds dates."""
    import numpy as np

    from majorant.reading import dates

    at = [dates.of_option(text, "at", date_order) for text in options["at"]]
    value, level, law = options["value"], options["confidence_level"], given(options, "law")
    if len(value) not in (0, len(at)):
        raise ValueError("give one --value for each --at")
    observed = fit.observations
    request.note_ties(observed.times, "pooled")
    request.remarks += fit.notes
    times = np.array(at) if at else np.unique(np.quantile(observed.times, [0.25, 0.5, 0.75]))
    written = dates.written if date_order else "{:g}".format
    lines, points = [f"Model: {what}."], []
    for t, estimate, low, high in zip(
        times, fit(times), *fit.confidence_interval(times, level, **law)
    ):
        point = {"at": t, "estimate": estimate, "low": low, "high": high}
        points.append(point | {"date": written(t)} if date_order else point)
        lines.append(
            f"At {written(t)}: {estimate:.5g}, {100 * level:g}% interval {low:.5g} to {high:.5g}."
        )
    values = {"n": fit.n, "points": points, "confidence_level": level}
    if value:
        test = fit.test(at, value, **law)
        null = " and ".join(f"{v:g} at {written(t)}" for t, v in zip(at, value))
        lines.append(
            f"H0: it equals {null}. 2 log lambda = {test.statistic:.5g}, p = {test.pvalue:.4g}."
        )
        values |= {"statistic": test.statistic, "pvalue": test.pvalue}

    def draw() -> Any:
        from majorant.plots.figures import one_panel
        from majorant.plots.results import draw_monotone

        labels = {"xlabel": request.name(key), "ylabel": what[0].upper() + what[1:]}
        figure = one_panel(lambda axes: draw_monotone(axes, fit, level, **law), **labels)
        if date_order:
            figure.axes[0].xaxis_date()
        return figure

    return Answer(lines, values, draw)
