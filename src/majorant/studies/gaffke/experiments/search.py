"""Searches for laws under which K or W rejects too often."""

import numpy as np

from majorant.studies.gaffke import three_point, two_point
from majorant.study import Cell, Outcomes, one_at_a_time


@one_at_a_time
def inequalities(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return {"excess": two_point.largest_excess(*two_point.random_inputs(cell["n"], rng))}


def large_inequalities(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return inequalities(cell, rng, count)


@one_at_a_time
def ascent(cell: Cell, rng: np.random.Generator) -> Outcomes:
    alpha, n = cell["alpha"], int(cell["n"])
    low, high = rng.random(n), 1 + rng.exponential(3, n)
    two_point.cycle(low, high, alpha)
    first = np.array([low, high])
    first_chance = two_point.rejection_chance(low, high, alpha)
    for _ in range(cell["cycles"] - 1):
        before = np.array([low, high])
        two_point.cycle(low, high, alpha)
        if np.allclose(before, [low, high], rtol=1e-9, atol=1e-9):  # so would every later cycle
            break
    chance = two_point.rejection_chance(low, high, alpha)
    excess = two_point.largest_excess(low, high)
    laws = {"first": first, "last": np.array([low, high])}
    return laws | {"first chance": first_chance, "last chance": chance, "excess": excess}


def large_ascent(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return ascent(cell, rng, count)


@one_at_a_time
def level_of_w(cell: Cell, rng: np.random.Generator) -> Outcomes:
    middle = int(rng.integers(101, 301))
    inputs = middle, int(rng.integers(middle + 1, 3 * middle)), int(rng.integers(1, 100))
    alpha, chance = three_point.worst_level(three_point.masses(*inputs))
    return {"inputs": np.array(inputs), "alpha": alpha, "chance": float(chance)}
