"""Section 7's parametric null: a continuous family from scipy.stats."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.shape.nulls.base import Null, Statistics


def _parameter_names(family: Any) -> list[str]:
    return [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]


@lru_cache(maxsize=16)
def _ranks_to_evaluate(n: int) -> Integers:
    """Many a cdf is slow, and in a large sample it is nearly linear between these."""
    tail = np.geomspace(1, n, 100) - 1
    ranks = np.concatenate((tail, np.linspace(0, n - 1, 200), n - 1 - tail))
    return np.unique(np.rint(ranks)).astype(np.int64)


@dataclass
class _Member:
    family: Any
    parameters: tuple[float, ...]

    def sorted_samples(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        return np.sort(self.family.rvs(*self.parameters, size=(count, n), random_state=rng))

    def mean_loglik(self, sorted_x: Floats) -> float:
        return float(self.logpdf(sorted_x).mean())

    def logpdf(self, x: Floats) -> Floats:
        return self.family.logpdf(x, *self.parameters)

    def cdf(self, x: Floats) -> Floats:
        return self.family.cdf(x, *self.parameters)


class Parametric(Null):
    """`family` with the parameters in `known` fixed, for data in the units (x − origin) / unit."""

    def __init__(self, family: Any, known: Mapping[str, float], origin: float, unit: float) -> None:
        self.family = family
        self.parameters = _parameter_names(family)
        self.known = dict(known)
        if "loc" in known:
            self.known["loc"] = (known["loc"] - origin) / unit
        if "scale" in known:
            self.known["scale"] = known["scale"] / unit
        self.free = [name for name in self.parameters if name not in known]
        self.is_shift_invariant = "loc" in self.free

    def fit(self, x: Floats) -> _Member:
        if not self.free:
            return _Member(self.family, tuple(self.known[name] for name in self.parameters))
        fixed = {f"f{name}": value for name, value in self.known.items()}
        return _Member(self.family, self.family.fit(x, **fixed))

    def paper_statistics(
        self, x: Floats, alternative_loglik: float, versus: float = math.nan
    ) -> Statistics:
        statistic = alternative_loglik - self.fit(x).mean_loglik(x)
        # A failed fit counts against rejecting, and is reported.
        value = math.inf if math.isnan(statistic) else statistic
        return Statistics((value,), converged=math.isfinite(statistic))

    def check_sample(self, x: Floats) -> None:
        super().check_sample(x)
        if not math.isfinite(self.fit(x).mean_loglik(x)):
            raise ValueError(
                f"x has values where the fitted {self.family.name} has no finite density"
            )

    def fitted_cdf(self, x: Floats) -> tuple[Floats, bool]:
        """An end that was fitted gives way to the nearest observation."""
        member, some = self.fit(x), x[_ranks_to_evaluate(len(x))]
        u = np.concatenate(([0.0], np.interp(x, some, member.cdf(some)), [1.0]))
        if self.free:
            low, high = self.family.support(*member.parameters)
            first = int(math.isfinite(low) and low != self.known.get("loc"))
            u = u[first : len(u) - math.isfinite(high)]
        with np.errstate(invalid="ignore"):
            u = (u - u[0]) / (u[-1] - u[0])
        return u, bool(np.isfinite(u).all())

    def fit_by(self, loglik: Callable[[_Member], float], start: Floats) -> _Member:
        """The member with the greatest `loglik`, searched for from the fit to `start`."""
        from scipy.optimize import minimize

        first = dict(zip(self.parameters, self.fit(start).parameters))

        def member(free: Floats) -> _Member:
            return _Member(self.family, tuple((first | dict(zip(self.free, free))).values()))

        best = np.array([first[name] for name in self.free])
        if self.free:
            simplex = best + np.diag(0.05 + 0.05 * np.abs(best), -1)[:, :-1]
            options = {"initial_simplex": simplex, "xatol": 1e-3, "fatol": 1e-2}
            best = minimize(
                lambda free: -loglik(member(free)), best, method="Nelder-Mead", options=options
            ).x
        return member(best)


def family_and_known(shape: Any, known: Mapping[str, float] | None) -> tuple[Any, dict[str, float]]:
    """Read a family, or a frozen distribution as its family with every parameter known."""
    from scipy.stats import rv_continuous  # slow to import, and already loaded by the caller

    family = getattr(shape, "dist", shape)
    if not isinstance(family, rv_continuous):
        raise ValueError(
            f"a parametric shape must be a continuous scipy.stats family, not {shape!r}"
        )
    names = _parameter_names(family)
    if family is not shape:
        if known:
            raise ValueError(
                "known cannot be given with a frozen distribution, which fixes everything"
            )
        known = {"loc": 0.0, "scale": 1.0} | dict(zip(names, shape.args)) | shape.kwds
    for name in known or {}:
        if name not in names:
            raise ValueError(f"{family.name} has the parameters {names}, not {name!r}")
    return family, dict(known or {})


def known_support(family: Any, known: Mapping[str, float]) -> tuple[float, float]:
    """The bounds that hold whatever the parameters that are not known."""
    if len(known) == len(_parameter_names(family)):
        low, high = family.support(**known)
        if not low < high:
            raise ValueError(f"{family.name} has no member with the parameters {dict(known)}")
        return float(low), float(high)
    if "loc" in known and "scale" in known:
        return known["loc"] + known["scale"] * family.a, known["loc"] + known["scale"] * family.b
    return known.get("loc", -math.inf) if family.a == 0 else -math.inf, math.inf
