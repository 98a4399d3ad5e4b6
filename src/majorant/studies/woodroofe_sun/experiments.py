"""The statistics under the null, under each alternative, and in the limit."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from majorant.common.arrays import Floats
from majorant.common.resampling import sorted_uniforms
from majorant.studies.woodroofe_sun import design
from majorant.study import Cell, Outcomes
from majorant.uniformity import limits
from majorant.uniformity.statistics import penalized_statistics, statistics_of

# A path seen on a grid of width h has its maxima lower by this many √h (Siegmund's correction).
_GRID_SHORTFALL = -special.zeta(0.5) / math.sqrt(2 * math.pi)


def _against_increasing(samples: Floats, penalties: Sequence[float]) -> Outcomes:
    outcomes = {test: statistics_of(samples, test, 0.0, True, False) for test in "LZ"}
    reflected = 1 - samples[:, ::-1]
    for c in penalties:
        p, d = penalized_statistics(reflected, float(c), False)
        outcomes |= {design.outcome("D", c): d, design.outcome("P", c): p}
    return outcomes


def null(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _against_increasing(sorted_uniforms(count, cell["n"], rng), design.COMPARED)


def aircraft_null(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _against_increasing(sorted_uniforms(count, cell["n"], rng), [design.RECOMMENDED])


def biased_samples(cell: Cell, rng: np.random.Generator, count: int) -> Floats:
    u = sorted_uniforms(count, cell["n"], rng)
    return np.sqrt(u) if cell["weight"] == "x" else design.exponential_quantiles(u, 1)


def biased_sampling(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _against_increasing(biased_samples(cell, rng, count), design.COMPARED)


def weighted_samples(cell: Cell, rng: np.random.Generator, count: int) -> Floats:
    return design.weighted_quantiles(sorted_uniforms(count, cell["n"], rng), cell)


def step_weights(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _against_increasing(weighted_samples(cell, rng, count), [design.RECOMMENDED])


def larger_samples(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return step_weights(cell, rng, count)


def event_samples(cell: Cell, rng: np.random.Generator, count: int) -> Floats:
    return design.intensity_quantiles(sorted_uniforms(count, cell["n"], rng), cell)


def intensities(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _against_increasing(event_samples(cell, rng, count), [design.RECOMMENDED])


def _limit_of_p(widths: Floats, rises: Floats, rng: np.random.Generator) -> Outcomes:
    exponential = rng.standard_exponential(len(rises))
    return {
        design.outcome("P", c): limits.lowered_majorant(widths, rises, c)[0] + exponential
        for c in design.TABULATED
    }


def limit_on_grid(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _limit_of_p(*limits.bridge_on_grid(count, cell["steps"], rng), rng)


def limit_by_grid(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return limit_on_grid(cell, rng, count)


def exact_limit(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return _limit_of_p(*limits.bridge_majorant(count, rng), rng)


def local_alternatives(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    """φ(x) = δ (1 − 2x) in (5). A cell with `steps` in place of `n` is the limit, (10) and (11)."""
    delta, c = cell["delta"], design.RECOMMENDED
    if "n" in cell:
        u = sorted_uniforms(count, cell["n"], rng)
        p, d = penalized_statistics(design.local_quantiles(u, delta / cell["n"] ** 0.5), c, False)
        return {"D": d, "P": p}
    widths, rises = limits.bridge_on_grid(count, cell["steps"], rng)
    t = np.linspace(0, 1, cell["steps"] + 1)
    rises += np.diff(delta * t * (1 - t))
    energy, height = limits.lowered_majorant(widths, rises, c - _GRID_SHORTFALL * t[1] ** 0.5)
    return {"D": height, "P": energy + rng.standard_exponential(count)}


def both_forms(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    """P of (2), and that of Remark 2. A cell with no `n` is their two limits."""
    if "n" not in cell:
        energy, _ = limits.lowered_majorant(*limits.bridge_majorant(count, rng), design.RECOMMENDED)
        return {"standard": energy + rng.standard_exponential(count), "remark2": energy}
    samples = sorted_uniforms(count, cell["n"], rng)
    return {
        "standard": penalized_statistics(samples, design.RECOMMENDED, False)[0],
        "remark2": penalized_statistics(samples, design.RECOMMENDED, True)[0],
    }
