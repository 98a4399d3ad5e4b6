"""The five models of a monotone function."""

from typing import Any

import click

import majorant
from majorant.cli.analysis import Answer, Request, analysis, choice, column_option, level_option
from majorant.cli.reading.layout import Wanted

_TIME = "time", "times", "t", "age"
_STATUS = "status", "observed", "event", "positive", "positives"
_direction = click.option("--increasing/--decreasing", default=True)
_times = click.option("--times", "--time", help="The column of times.")


def _point_options(command: Any) -> Any:
    options = [
        click.option(
            "--at", type=float, multiple=True, help="May be repeated; by default the quartiles."
        ),
        click.option(
            "--value", type=float, multiple=True, help="Test these values, one for each --at."
        ),
        level_option,
        choice("--law", "banerjee-wellner", "chi2", help="chi2 suits a few, well separated times."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _answer(
    request: Request,
    fit: Any,
    what: str,
    axis: str,
    observed: Any,
    at: Any,
    value: Any,
    confidence_level: float,
    law: str,
) -> Answer:
    """`observed` holds the data's times, and any responses to draw beside the fit."""
    import numpy as np

    if len(value) not in (0, len(at)):
        raise ValueError("give one --value for each --at")
    request.note_ties(observed[0], "pooled")
    times = np.array(at) if at else np.unique(np.quantile(observed[0], [0.25, 0.5, 0.75]))
    ends = fit.confidence_interval(times, confidence_level, law=law)
    points = [
        dict(zip(("at", "estimate", "low", "high"), row)) for row in zip(times, fit(times), *ends)
    ]
    percent = f"{100 * confidence_level:g}%"
    lines = [f"Model: {what}."]
    lines += [
        f"At {{at:g}}: {{estimate:.5g}}, {percent} interval {{low:.5g}} to {{high:.5g}}.".format(
            **point
        )
        for point in points
    ]
    values = {"n": fit.n, "points": points, "confidence_level": confidence_level}
    if value:
        test = fit.test(at, value, law=law)
        null = " and ".join(f"{v:g} at {t:g}" for t, v in zip(at, value))
        lines.append(
            f"H0: it equals {null}. 2 log lambda = {test.statistic:.5g}, p = {test.pvalue:.4g}."
        )
        values |= {"statistic": test.statistic, "pvalue": test.pvalue}
    if law != "chi2" and len(fit.times) < fit.n ** (1 / 3) * 2 and np.isin(times, fit.times).any():
        request.notes.append(
            "With so few distinct times, an interval at one of them needs --law chi2."
        )

    def draw() -> Any:
        from majorant.plots.results import monotone_figure

        return monotone_figure(fit, observed, confidence_level, law, axis, what)

    return Answer(lines, values, draw)


@analysis(
    r"printf 'age,positive,tested\n5,2,20\n15,9,20\n25,14,20\n' | majorant current-status - --at 20"
)
@_times
@click.option("--status", help="The column that says whether the event had happened, or counts it.")
@click.option("--trials", help="The column of group sizes, if each row is a group.")
@_point_options
def current_status(
    request: Request, times: str | None, status: str | None, trials: str | None, **options: Any
) -> Answer:
    """Estimate a cdf from one inspection of each subject."""
    request.read(
        times=Wanted("times", times, _TIME),
        status=Wanted("status", status, _STATUS),
        trials=Wanted("trials", trials, ("trials", "tested"), optional=True),
    )
    t = request.numbers("times")
    sizes = request.numbers("trials") if "trials" in request.columns else None
    positives = request.flags("status") if sizes is None else request.numbers("status")
    fit = majorant.current_status(t, positives, trials=sizes)
    shares = positives if sizes is None else positives / sizes
    what = "the chance that the event has happened"
    return _answer(request, fit, what, request.name("times"), (t, shares), **options)


@analysis("majorant example heart | majorant regression - --x age --y t5 --at 45")
@click.option("--x", help="The column of the predictor.")
@click.option("--y", help="The column of the response.")
@_direction
@click.option("--sigma", type=float, help="The errors' standard deviation; by default estimated.")
@_point_options
def regression(
    request: Request,
    x: str | None,
    y: str | None,
    increasing: bool,
    sigma: float | None,
    **options: Any,
) -> Answer:
    """Estimate a monotone mean."""
    request.read(x=Wanted("x", x, ("x",)), y=Wanted("y", y, ("y",)))
    observed = request.numbers("x"), request.numbers("y")
    fit = majorant.monotone_regression(*observed, increasing=increasing, sigma=sigma)
    what = f"{'an increasing' if increasing else 'a decreasing'} mean of {request.name('y')}"
    return _answer(request, fit, what, request.name("x"), observed, **options)


@analysis("majorant example heart | majorant hazard - --decreasing --at 100 --at 1000")
@_times
@click.option("--observed", "--status", help="The column that is 1 for an event and 0 if censored.")
@_direction
@_point_options
def hazard(
    request: Request, times: str | None, observed: str | None, increasing: bool, **options: Any
) -> Answer:
    """Estimate a monotone hazard from right-censored times."""
    request.read(
        times=Wanted("times", times, _TIME[:3]), observed=Wanted("observed", observed, _STATUS)
    )
    if "censor" in request.name("observed").lower() and observed is None:
        raise ValueError("1 must mean an event, not a censoring; confirm that with --observed")
    t = request.numbers("times")
    fit = majorant.monotone_hazard(t, request.flags("observed"), increasing=increasing)
    what = f"{'an increasing' if increasing else 'a decreasing'} hazard rate"
    return _answer(request, fit, what, request.name("times"), (t, None), **options)


@analysis(
    r"printf 'id,time,count\na,1,0\na,4,3\nb,2,1\nb,5,2\nc,3,4\n' | majorant panel-count - --at 3"
)
@click.option("--subjects", "--subject", help="The column that names the subject.")
@_times
@click.option("--counts", "--count", help="The column of cumulative counts.")
@_point_options
def panel_count(
    request: Request, subjects: str | None, times: str | None, counts: str | None, **options: Any
) -> Answer:
    """Estimate a mean count from repeated visits."""
    request.read(
        subjects=Wanted("subjects", subjects, ("subject", "subjects", "id")),
        times=Wanted("times", times, _TIME),
        counts=Wanted("counts", counts, ("count", "counts")),
    )
    observed = request.numbers("times"), request.numbers("counts")
    fit = majorant.panel_count(request.columns["subjects"].cells, *observed)
    return _answer(
        request, fit, "the mean cumulative count", request.name("times"), observed, **options
    )


@analysis("majorant example heart | majorant density - --column time --at 500")
@column_option
@_point_options
def density(request: Request, column: str | None, **options: Any) -> Answer:
    """Estimate a decreasing density, with intervals."""
    x = request.sample(column)
    return _answer(
        request,
        majorant.monotone_density(x),
        "a decreasing density",
        request.name("x"),
        (x, None),
        **options,
    )
