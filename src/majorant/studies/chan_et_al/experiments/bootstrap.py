"""Tables 1 to 4's bootstrap tests. One set of resamples and fits serves all the ranges of ν."""

from collections.abc import Callable

import numpy as np

from majorant.common.arrays import Floats
from majorant.shape.nulls import CLASSES
from majorant.shape.paper import spacings
from majorant.shape.paper.decisions import decisions
from majorant.studies.chan_et_al.distributions import distribution
from majorant.study import Cell, Outcomes, one_at_a_time

LEVEL = 0.05
_CAPS: dict[str, Callable[[int], int]] = {
    "n^(1/3)": lambda n: int(n ** (1 / 3) + 1e-9),
    "n^(1/2)": lambda n: int(n**0.5),
    "n/5": spacings.largest_nu,
    "n/2": lambda n: (n - 1) // 2,
}


def largest_nu(cap: int | str, n: int) -> int:
    if cap in _CAPS:
        return _CAPS[str(cap)](n)
    if isinstance(cap, int) and cap >= 1:
        return min(cap, n - 2)
    raise ValueError(f"largest_nu must be a positive integer or one of {list(_CAPS)}, not {cap!r}")


def samples(cell: Cell, rng: np.random.Generator, count: int) -> list[Floats]:
    return [distribution(cell["distribution"]).sorted_sample(cell["n"], rng) for _ in range(count)]


def _decide(shape: str, x: Floats, cell: Cell, rng: np.random.Generator) -> Outcomes:
    n, caps = cell["n"], cell["largest_nu"]
    largest = [largest_nu(cap, n) for cap in caps]
    nus = spacings.cross_validated_nus(x, max(largest))[largest].tolist()
    decided = decisions(x, CLASSES[shape], nus, cell["resamples"], LEVEL, rng)
    outcomes = {}
    for cap, nu, rejected, statistic in zip(caps, nus, decided.rejected, decided.statistics):
        outcomes[f"LRT {cap}"] = rejected
        outcomes[f"asymptotic {cap}"] = spacings.asymptotic_pvalue(statistic, n, nu) <= LEVEL
    return outcomes | decided.others | {"failed": not decided.converged}


def _tests(shape: str, cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    drawn = iter(samples(cell, rng, count))
    return one_at_a_time(lambda *given: _decide(shape, next(drawn), *given))(cell, rng, count)


def decreasing(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _tests("decreasing", cell, rng, count)


def convex(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _tests("convex", cell, rng, count)


def completely_monotone(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _tests("completely-monotone", cell, rng, count)


def log_concave(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _tests("log-concave", cell, rng, count)


def nu_ranges(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _tests("decreasing", cell, rng, count)


def uniform(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _tests(cell["shape"], {**cell, "distribution": "uniform"}, rng, count)
