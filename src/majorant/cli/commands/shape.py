"""`shape` and `fit`."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

import majorant
from majorant.cli import options as shared
from majorant.cli.analysis import Answer, analysis
from majorant.cli.findings import evidence, outcome
from majorant.cli.options import choice, given

if TYPE_CHECKING:
    from majorant.cli.request import Request

_SHAPES = "decreasing, convex, an integer k, completely-monotone or log-concave"


def _shape(text: str) -> str | int:
    return int(text) if text.isdecimal() else text


def _described(shape: str | int) -> str:
    if isinstance(shape, int):
        return f"{shape}-monotone"
    return shape.replace("completely-", "completely ")


def _figure(x: Any, fit: Any, label: str, axis: str) -> Any:
    from majorant.plots.figures import one_panel
    from majorant.plots.results import draw_fitted_sample

    return one_panel(lambda axes: draw_fitted_sample(axes, x, fit.pdf, label), xlabel=axis)


@analysis("majorant example reliability | majorant shape - --shape log-concave")
@click.option("--shape", type=_shape, metavar="SHAPE", help=f"One of {_SHAPES}.")
@click.option("--family", help="In place of a shape, a family from scipy.stats, such as gamma.")
@click.option("--known", multiple=True, metavar="NAME=VALUE", help="Fix a parameter of the family.")
@shared.sample
@choice("--statistic", "LRT", "L2", "L2_empirical", "Linf", "trace", "split")
@click.option("--nu", type=int, help="Spacings in a bin; by default cross-validated.")
@click.option("--reselect-nu", is_flag=True, help="Cross-validate again in each resample.")
@choice("--method", "calibrated", "bootstrap", "asymptotic")
@choice("--against", "any", "decreasing")
@shared.rounding
@shared.resamples
@click.option("--n-exceedances", type=int, help="Needed to stop resampling early.")
@shared.workers
def shape(
    request: Request,
    shape: Any,
    family: str | None,
    known: list[str],
    **options: Any,
) -> Answer:
    """Test that a density has a given shape."""
    if (shape is None) == (family is None):
        raise ValueError(f"give either --shape ({_SHAPES}) or --family")
    described = family or _described(shape)
    fixed = {}
    if family:
        from scipy import stats

        shape = getattr(stats, family, None)
        if not isinstance(shape, stats.rv_continuous):
            raise ValueError(f"--family: scipy.stats has no continuous family {family!r}")
    for pair in known:
        name, _, value = pair.partition("=")
        fixed[name] = click.FLOAT(value)
    x = request.sample(options)
    result = majorant.shape_test(x, shape, known=fixed, rng=request.seed, **given(options))

    request.seeded = result.method != "asymptotic" or result.rounding is not None
    request.pass_on(result)
    other = "it is only decreasing" if options["against"] == "decreasing" else "it is not"
    binned = result.method != "calibrated" or options["nu"] or options["reselect_nu"]
    calibration = result.method + (f", nu = {result.nu}" if result.nu and binned else "")
    finding = evidence(f"the density of {request.name('x')} is not {described}", result.pvalue)
    figures = [
        f"H0: the density is {described}. H1: {other}.",
        outcome(result, calibration),
    ]

    def draw() -> Any:
        x = result.sample
        if family:
            fit = shape(*shape.fit(x, **{f"f{name}": value for name, value in fixed.items()}))
        else:
            fit = majorant.fit_density(x, shape)
        return _figure(x, fit, described, request.name("x"))

    keys = "statistic", "pvalue", "name", "n", "method", "nu", "unconverged"
    return Answer(finding, figures, {key: getattr(result, key) for key in keys}, draw)


@analysis("majorant example reliability | majorant fit - --shape log-concave --at 1700")
@click.option("--shape", type=_shape, metavar="SHAPE", required=True, help=f"One of {_SHAPES}.")
@shared.sample
@click.option(
    "--at", type=float, multiple=True, help="Print the density and cdf here; may be repeated."
)
def fit(request: Request, shape: Any, at: list[float], **options: Any) -> Answer:
    """Estimate a density of a given shape."""
    x = request.sample(options)
    density = majorant.fit_density(x, shape)
    points = [{"at": t, "pdf": density.pdf(t), "cdf": density.cdf(t)} for t in at]
    described, name = _described(shape), request.name("x")
    finding = f"The {described} density of {name} was estimated by maximum likelihood."
    if points:
        heights = " and ".join("{pdf:.3g} at {at:g}".format(**point) for point in points)
        finding = f"The {described} density of {name} is estimated as {heights}."
    state = "converged" if density.converged else "NOT converged"
    figures = [
        f"Log-likelihood {density.loglik:.8g}; {state}, certificate gap {density.gap:.1e}.",
        *("At {at:g}: density {pdf:.5g}, cdf {cdf:.5g}.".format(**point) for point in points),
    ]
    values = asdict(density) | {"shape": shape, "converged": density.converged, "points": points}
    return Answer(finding, figures, values, lambda: _figure(x, density, described, name))
