"""Section 7's parametric null: a continuous family from scipy.stats."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from majorant.common.arrays import Floats
from majorant.shape.hypotheses import Hypothesis, Measured


def _parameter_names(family: Any) -> list[str]:
    return [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]


@dataclass
class _Member:
    family: Any
    parameters: tuple[float, ...]

    def sorted_samples(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        return np.sort(self.family.rvs(*self.parameters, size=(count, n), random_state=rng))

    def mean_loglik(self, sorted_x: Floats) -> float:
        return float(self.family.logpdf(sorted_x, *self.parameters).mean())


class Parametric(Hypothesis):
    """`family` with the parameters in `known` fixed, for data in the units (x − origin) / unit."""

    def __init__(self, family: Any, known: Mapping[str, float], origin: float, unit: float) -> None:
        self.family = family
        self.parameters = _parameter_names(family)
        for name in known:
            if name not in self.parameters:
                raise ValueError(
                    f"{family.name} has the parameters {self.parameters}, not {name!r}"
                )
        self.known = dict(known)
        if "loc" in known:
            self.known["loc"] = (known["loc"] - origin) / unit
        if "scale" in known:
            self.known["scale"] = known["scale"] / unit

    def fit(self, x: Floats) -> _Member:
        if len(self.known) == len(self.parameters):
            return _Member(self.family, tuple(self.known[name] for name in self.parameters))
        fixed = {f"f{name}": value for name, value in self.known.items()}
        return _Member(self.family, self.family.fit(x, **fixed))

    def measure(self, x: Floats, alternative: float, versus: float = math.nan) -> Measured:
        statistic = alternative - self.fit(x).mean_loglik(x)
        # A failed fit counts against rejecting, and is reported.
        return (math.inf if math.isnan(statistic) else statistic,), math.isfinite(statistic)


def family_and_known(shape: Any, known: Mapping[str, float] | None) -> tuple[Any, dict[str, float]]:
    """Read a family, or a frozen distribution as its family with every parameter known."""
    from scipy.stats import rv_continuous  # slow to import, and already loaded by the caller

    family = getattr(shape, "dist", shape)
    if not isinstance(family, rv_continuous):
        raise ValueError(
            f"a parametric shape must be a continuous scipy.stats family, not {shape!r}"
        )
    if family is shape:
        return family, dict(known or {})
    if known:
        raise ValueError("known cannot be given with a frozen distribution, which fixes everything")
    positional = dict(zip(_parameter_names(family), shape.args))
    return family, {"loc": 0.0, "scale": 1.0} | positional | shape.kwds
