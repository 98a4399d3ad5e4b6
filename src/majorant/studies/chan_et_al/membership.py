"""Whether a law lies in a class: H0 if theory says so, H1 if its density shows that it does not."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from majorant.common.arrays import Floats
from majorant.studies.chan_et_al.distributions import Distribution, distribution, parameters

UNKNOWN = "unknown"
_ORDERS = {"decreasing": 1, "convex": 2, "completely_monotone": math.inf}
_MARGIN = 1e-7

# From a family's shape parameters, an order of monotonicity that it is known to have on (0, ∞).
_MONOTONE: dict[str, Callable[..., float]] = {
    **dict.fromkeys(["expon", "lomax"], lambda *_: math.inf),
    **dict.fromkeys(["gamma", "weibull_min"], lambda a: math.inf if a <= 1 else 0),
    **dict.fromkeys(
        ["uniform", "truncexpon", "halfnorm", "halfcauchy", "halflogistic", "half-t"], lambda *_: 1
    ),
    "chi2": lambda df: math.inf if df <= 2 else 0,
    "genpareto": lambda c: math.inf if c >= 0 else -1 / c,
    "beta": lambda a, b: b if a <= 1 else 0,
    "powerlaw": lambda a: a <= 1,
}
_LOG_CONCAVE: dict[str, Callable[..., bool]] = {
    **dict.fromkeys(["expon", "norm", "laplace", "logistic", "gumbel_r", "gumbel_l"], lambda: True),
    **dict.fromkeys(["uniform", "triang", "halfnorm", "rayleigh", "truncnorm"], lambda *_: True),
    **dict.fromkeys(["gamma", "weibull_min", "powerlaw", "beta"], lambda *shapes: min(shapes) >= 1),
    "chi2": lambda df: df >= 2,
}


def _known(table: dict[str, Callable[..., Any]], law: Any) -> Any:
    return table.get(law.dist.name, lambda *_: 0)(*parameters(law)[:-2])


def _is_inside(law: Distribution, shape: str) -> bool:
    pieces = [piece for _, piece in law.pieces]
    if shape in _ORDERS:  # these classes are closed under mixing
        return all(p.support()[0] == 0 and _known(_MONOTONE, p) >= _ORDERS[shape] for p in pieces)
    if [piece.dist.name for piece in pieces] == ["norm", "norm"]:
        first, second = pieces
        return first.std() == second.std() >= abs(first.mean() - second.mean()) / 2
    return len(pieces) == 1 and _known(_LOG_CONCAVE, pieces[0])


def _bulges(x: Floats, y: Floats, scale: Any = 1) -> bool:
    """Whether some point lies above the chord of its neighbours, so that y is not convex."""
    along = (x[1:-1] - x[:-2]) / (x[2:] - x[:-2])
    return bool((y[1:-1] > y[:-2] * (1 - along) + y[2:] * along + _MARGIN * scale).any())


def _is_outside(law: Distribution, shape: str) -> bool:
    """Whether the density, on a grid of its quantiles, breaks a condition of the class.

    Each monotone class must meet its own condition, and those of the classes before it.
    """
    x = np.unique([piece.ppf(np.linspace(0, 1, 202)[1:-1]) for _, piece in law.pieces])
    if shape in _ORDERS:
        x = np.concatenate([x[:1] / 2, x, x[-1:] * 2])
    with np.errstate(all="ignore"):
        f = law.pdf(x)
        if shape not in _ORDERS:
            return _bulges(x, -np.log(f))
        rises = bool((f[1:] > f[:-1] * (1 + _MARGIN)).any())
        # A completely monotone density is positive everywhere, and log-convex.
        broken = [
            rises,
            _bulges(x, f, f[1:-1]),
            law.support[1] is not None or _bulges(x, np.log(f)),
        ]
    return any(broken[: list(_ORDERS).index(shape) + 1])


@cache
def hypothesis(name: str, shape: str) -> str:
    law = distribution(name)
    return "H0" if _is_inside(law, shape) else "H1" if _is_outside(law, shape) else UNKNOWN
