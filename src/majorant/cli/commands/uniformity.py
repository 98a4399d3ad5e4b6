"""`uniformity` and `trend`."""

from typing import Any

import click

import majorant
from majorant.cli.analysis import Answer, Request, analysis, choice, column_option, resamples_option
from majorant.cli.reading.layout import Wanted


def _test_options(command: Any) -> Any:
    options = [
        column_option,
        choice("--statistic", "P", "D", "L", "Z"),
        click.option("--c", default=0.2, help="The penalty of P and D."),
        choice("--method", "simulation", "asymptotic"),
        choice("--variant", "standard", "remark2"),
        resamples_option(9999),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _answer(
    request: Request, result: Any, hypothesis: str, axis: str, options: dict[str, Any]
) -> Answer:
    request.note_ties(result.sample, "kept as they are")
    request.seeded = result.method == "simulation" or result.name == "P"

    def draw() -> Any:
        from majorant.plots.results import uniformity_figure

        same = {name: options[name] for name in ("alternative", "c", "variant")}
        return uniformity_figure(
            result.sample, majorant.penalized_density(result.sample, **same), axis
        )

    line = f"{result.name} = {result.statistic:.5g}, p = {result.pvalue:.4g} ({result.method})."
    values = {
        name: getattr(result, name) for name in ("n", "statistic", "pvalue", "name", "alternative")
    }
    return Answer([hypothesis, line], values, draw)


def _null_cdf(text: str) -> Any:
    from scipy import stats

    name, *parameters = text.split(",")
    family = getattr(stats, name.strip(), None)
    if not isinstance(family, stats.rv_continuous):
        raise ValueError(f"--cdf: scipy.stats has no continuous law {name!r}")
    try:
        return family(*map(float, parameters)).cdf
    except (TypeError, ValueError):
        raise ValueError(
            f"--cdf: {name} takes {family.shapes or 'just'} loc and scale, as numbers"
        ) from None


@analysis("majorant example heart | majorant uniformity - --column time --cdf expon,0,1000")
@choice("--alternative", "decreasing", "increasing")
@click.option("--cdf", help="The null law from scipy.stats, with its parameters, such as norm,0,1.")
@_test_options
def uniformity(request: Request, column: str | None, cdf: str | None, **options: Any) -> Answer:
    """Test uniformity against a monotone density."""
    law = _null_cdf(cdf) if cdf else None
    result = majorant.uniformity_test(request.sample(column), cdf=law, rng=request.rng(), **options)
    null = f"follow {cdf}" if cdf else "are uniform on (0, 1)"
    other = f"their {'chance of being sampled' if cdf else 'density'} is {result.alternative}"
    hypothesis = f"H0: the values {null}. H1: {other}."
    return _answer(
        request, result, hypothesis, "Null cdf of the value" if cdf else request.name("x"), options
    )


def _window_end(text: str | None, option: str, order: str | None) -> float | None:
    from majorant.cli.reading import dates

    try:
        if text is None:
            return None
        return dates.as_days(dates.parse(text, order)) if order else float(text)
    except (ValueError, OverflowError):
        raise ValueError(
            f"--{option} {text!r} is not a {'date' if order else 'number'}, as the times are"
        ) from None


@analysis("majorant example coal_corrected | majorant trend - --intervals --alternative decreasing")
@choice("--alternative", "increasing", "decreasing")
@click.option("--start", help="When watching began. By default 0, or for dates the first event.")
@click.option("--end", help="When watching ended. By default the last event.")
@click.option("--intervals", is_flag=True, help="The column holds the gaps between events.")
@click.option(
    "--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="Of dates like 03/04/24."
)
@_test_options
def trend(
    request: Request,
    column: str | None,
    start: str | None,
    end: str | None,
    intervals: bool,
    date_order: str | None,
    **options: Any,
) -> Answer:
    """Test event times or dates for a monotone trend."""
    import numpy as np

    from majorant.cli.reading import dates
    from majorant.common import checks

    request.read(times=Wanted("column", column))
    cells, order = request.columns["times"], None
    if not intervals and dates.holds_dates(cells, date_order, start is not None):
        order = date_order or dates.date_order(cells, start, end)
    times = dates.days(cells, order) if order else request.numbers("times")
    if intervals:
        times = np.cumsum(checks.sample(times, "times", nonnegative=True))
    elif not order and start is None:
        dates.refuse_serial_dates(cells, times)
    opens, closes = _window_end(start, "start", order), _window_end(end, "end", order)
    if order and opens is None:
        first = times.argmin()
        opens, times, cells.rows = (
            times[first],
            np.delete(times, first),
            np.delete(cells.rows, first),
        )
        request.notes.append("The first event opens the window and is left out; see --start.")
    if closes is None:
        request.notes.append("The last event closes the window and is left out; see --end.")
    result = majorant.trend_test(
        times, start=opens or 0.0, end=closes, rng=request.rng(), **options
    )
    hypothesis = f"H0: events come at a constant rate. H1: the rate is {result.alternative}."
    return _answer(request, result, hypothesis, "Share of the window", options)
