"""What the five models of a monotone function print: estimates and intervals at points."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from majorant.cli import options as shared
from majorant.cli.analysis import Answer
from majorant.cli.findings import evidence, percent
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request
    from majorant.common.results import Interval

TIME_NAMES = "time", "times", "t"
STATUS_NAMES = "status", "observed", "event", "positive", "positives"
_QUARTILES = [0.25, 0.5, 0.75]

point_options = shared.together(
    click.option("--at", multiple=True, help="May be repeated; by default the quartiles."),
    click.option(
        "--value", type=float, multiple=True, help="Test these values, one for each --at."
    ),
    click.option(
        "--inverse",
        type=float,
        multiple=True,
        metavar="VALUE",
        help="An interval for where the function reaches this value; may be repeated.",
    ),
    click.option(
        "--band", is_flag=True, help="Add a simultaneous band, for binomial or Poisson counts."
    ),
    click.option(
        "--table", type=Path, metavar="FILE", help="Write the fit at every observed time, as CSV."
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
    lowest, highest: the range of the values that the function can take.
    """

    fit: Any
    subject: str
    key: str
    date_order: str | None = None
    lowest: float = 0.0
    highest: float = math.inf

    @property
    def title(self) -> str:
        return self.subject[0].upper() + self.subject[1:]

    def written(self, time: float) -> str:
        from majorant.reader import dates

        return dates.written(time) if self.date_order and math.isfinite(time) else f"{time:g}"


def _finding(curve: Curve, axis: str, points: list[dict[str, Any]], level: float) -> str:
    first = min(points, key=lambda point: point["at"])
    last = max(points, key=lambda point: point["at"])

    def estimate(point: dict[str, Any]) -> str:
        return f"{point['estimate']:.4g} at {axis} = {curve.written(point['at'])}"

    if first["at"] == last["at"]:
        interval = f"{percent(level)} interval {first['low']:.4g} to {first['high']:.4g}"
        return f"{curve.title} is estimated as {estimate(first)} ({interval})."
    return f"{curve.title} is estimated as {estimate(first)}, and {estimate(last)}."


def _band(curve: Curve, level: float) -> Interval:
    try:
        return curve.fit.confidence_band(level)
    except ValueError:
        raise ValueError(
            "--band needs binomial or Poisson counts, as current-status has, and regression with "
            "--exposure or with --family binomial or poisson; this fit has only pointwise intervals"
        ) from None


def _band_at(curve: Curve, band: Interval, time: float) -> tuple[float, float]:
    """Return the band's limits at any time.

    A monotone function lies between its values at the observed times on either side.
    """
    times = curve.fit.times
    before, after = times.searchsorted(time, "right") - 1, times.searchsorted(time, "left")
    lesser, greater = (before, after) if curve.fit.increasing else (after, before)
    low = band.low[lesser] if 0 <= lesser < len(times) else curve.lowest
    high = band.high[greater] if 0 <= greater < len(times) else curve.highest
    return low, high


def _add_band(answer: Answer, curve: Curve, band: Interval, level: float) -> None:
    answer.values["band"] = {"times": curve.fit.times, "low": band.low, "high": band.high}
    limits = []
    for point in answer.values["points"]:
        low, high = _band_at(curve, band, point["at"])
        point |= {"band_low": low, "band_high": high}
        limits.append(f"{low:.5g} to {high:.5g} at {curve.written(point['at'])}")
    answer.figures.append(
        f"{percent(level)} band, which holds everywhere at once: {'; '.join(limits)}."
    )


def _add_test(answer: Answer, curve: Curve, at: list[float], options: dict[str, Any]) -> None:
    test = curve.fit.test(at, options["value"], **given(options, "law"))
    pairs = zip(at, options["value"])
    null = " and ".join(f"{value:g} at {curve.written(time)}" for time, value in pairs)
    answer.finding += " " + evidence(f"it differs from {null}", test.pvalue)
    answer.figures.append(
        f"H0: it equals {null}. 2 log lambda = {test.statistic:.5g}, p = {test.pvalue:.4g}."
    )
    answer.values |= {"statistic": test.statistic, "pvalue": test.pvalue}


def _add_inverses(answer: Answer, curve: Curve, axis: str, options: dict[str, Any]) -> None:
    level, sentences = options["confidence_level"], []
    answer.values["inverse"] = []
    for value in options["inverse"]:
        low, high = curve.fit.inverse_interval(value, level, **given(options, "law"))
        answer.values["inverse"].append({"value": value, "low": low, "high": high})
        earliest, latest = curve.written(low), curve.written(high)
        answer.figures.append(
            f"Where it is {value:g}: {percent(level)} interval {earliest} to {latest}."
        )
        if math.isinf(low) and math.isinf(high):
            sentences.append(f"The data do not show where {curve.subject} reaches {value:g}.")
            continue
        if math.isinf(low):
            where = f"by {axis} = {latest}"
        elif math.isinf(high):
            where = f"at {axis} = {earliest} or later, if at all"
        else:
            where = f"between {axis} = {earliest} and {latest}"
        subject = "It" if sentences or options["at"] else curve.title
        sentences.append(f"{subject} reaches {value:g} {where}, with {percent(level)} confidence.")
    # The quartiles were not asked for, so they give way to what was.
    answer.finding = " ".join([answer.finding, *sentences] if options["at"] else sentences)


def _write_table(
    request: Request, curve: Curve, band: Interval | None, options: dict[str, Any]
) -> None:
    path = options["table"]
    if path.exists() and request.file != "-" and path.samefile(request.file):
        raise ValueError("--table would overwrite the file that was read")
    if options["law"] not in (None, "auto"):
        raise ValueError("--table holds the default intervals, so it takes no other --law")
    frame = curve.fit.to_frame(options["confidence_level"])
    if band is not None:
        frame = frame.assign(band_low=band.low, band_high=band.high)
    if curve.date_order:
        frame["time"] = frame["time"].map(curve.written)
    frame.to_csv(path, index=False)
    request.notes.say(f"Wrote the fit at each observed time to {path}.")


def _draw(curve: Curve, axis: str, band: Interval | None, options: dict[str, Any]) -> Any:
    from majorant.plots import style
    from majorant.plots.figures import one_panel
    from majorant.plots.results import draw_monotone

    fit, level = curve.fit, options["confidence_level"]

    def draw(axes: Any) -> None:
        draw_monotone(axes, fit, level, **given(options, "law"))
        if band is not None:
            # Between two times, each limit keeps the more cautious of its two values.
            low_step, high_step = ("post", "pre") if fit.increasing else ("pre", "post")
            look = {"color": style.GREY, "linestyle": "--", "marker": ""}
            label = f"Simultaneous {percent(level)} band"
            axes.step(fit.times, band.low, where=low_step, label=label, **look)
            axes.step(fit.times, band.high, where=high_step, **look)

    figure = one_panel(draw, xlabel=axis, ylabel=curve.title)
    if curve.date_order:
        figure.axes[0].xaxis_date()
    return figure


def answer_at_points(request: Request, curve: Curve, options: dict[str, Any]) -> Answer:
    """Return the estimates at --at, and whatever else the options of `point_options` ask for."""
    import numpy as np

    from majorant.reader import dates

    fit, level, axis = curve.fit, options["confidence_level"], request.name(curve.key)
    at = [dates.of_option(text, "at", curve.date_order) for text in options["at"]]
    if len(options["value"]) not in (0, len(at)):
        raise ValueError("give one --value for each --at")
    request.remarks += fit.notes

    times = np.array(at) if at else np.unique(np.quantile(fit.observations.times, _QUARTILES))
    lows, highs = fit.confidence_interval(times, level, **given(options, "law"))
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
    values = {"n": fit.n, "points": points, "confidence_level": level}
    band = _band(curve, level) if options["band"] else None
    draw = partial(_draw, curve, axis, band, options)
    answer = Answer(_finding(curve, axis, points, level), figures, values, draw)

    if band is not None:
        _add_band(answer, curve, band, level)
    if options["value"]:
        _add_test(answer, curve, at, options)
    if options["inverse"]:
        _add_inverses(answer, curve, axis, options)
    if options["table"]:
        _write_table(request, curve, band, options)
    return answer
