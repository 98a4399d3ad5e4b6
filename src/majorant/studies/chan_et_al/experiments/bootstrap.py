"""Tables 1 to 4's bootstrap tests, and the LRT under other ranges of ν."""

from collections.abc import Callable

import numpy as np

from majorant.densities.classes import ORDERS
from majorant.montecarlo.streams import Cell, Outcomes, one_at_a_time
from majorant.shape import spacings
from majorant.shape.bootstrap import decisions
from majorant.shape.hypotheses import hypothesis_of
from majorant.studies.chan_et_al.distributions import distribution

LEVEL = 0.05
_CAPS: dict[str, Callable[[int], int]] = {
    "n^(1/3)": lambda n: int(n ** (1 / 3) + 1e-9),
    "n^(1/2)": lambda n: int(n**0.5),
    "n/5": spacings.largest_nu,
    "n/2": lambda n: (n - 1) // 2,
}


def _tests(shape: str, cell: Cell, rng: np.random.Generator) -> Outcomes:
    n = cell["n"]
    x = distribution(cell["distribution"]).sorted_sample(n, rng)
    cap = cell["largest_nu"]
    nu = spacings.cross_validated_nu(x, min(cap, n - 2) if isinstance(cap, int) else _CAPS[cap](n))
    hypothesis = hypothesis_of(ORDERS[shape])
    rejected, statistic, converged = decisions(hypothesis, x, nu, cell["resamples"], LEVEL, rng)
    asymptotic = spacings.asymptotic_pvalue(statistic, n, nu) <= LEVEL
    return {**rejected, "asymptotic": asymptotic, "failed": not converged}


@one_at_a_time
def decreasing(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return _tests("decreasing", cell, rng)


@one_at_a_time
def convex(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return _tests("convex", cell, rng)


@one_at_a_time
def completely_monotone(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return _tests("completely-monotone", cell, rng)


@one_at_a_time
def log_concave(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return _tests("log-concave", cell, rng)


@one_at_a_time
def nu_ranges(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return _tests("decreasing", cell, rng)
