"""The verdict on a whole table, on Woodroofe and Sun's Table 2, whose cells share much."""

import itertools

import numpy as np
import pytest

from majorant.montecarlo.estimates import power_against
from majorant.montecarlo.streams import stream
from majorant.montecarlo.verdicts import AGREES, DIFFERS, standardized_difference
from majorant.montecarlo.wholes import judge_whole
from majorant.studies.woodroofe_sun import experiments

COUNT = 2000


def table2(seed):
    cells = []
    for n in 10, 20, 30, 40, 50, 60:
        null = experiments.aircraft_null({"n": n}, stream(seed, "", "", {"n": n}, 0), COUNT)
        for weight, b in itertools.product(["w1", "w2", "w3"], ["1/3", 0.2, 0.1]):
            cell = {"weight": weight, "b": b, "n": n}
            outcomes = experiments.step_weights(cell, stream(seed, "", "", cell, 0), COUNT)
            cells += [power_against(outcomes[test], null[test]) for test in null]
    return cells


@pytest.fixture(scope="module")
def pairs():
    """Each table is ours once and the paper's once, so that no lucky one weighs on many pairs."""
    tables = [table2(seed) for seed in range(1, 49)]
    return [
        [(a, standardized_difference(a, b.value, COUNT, 0.001)) for a, b in zip(ours, theirs)]
        for ours, theirs in itertools.pairwise([*tables, tables[0]])
    ]


def test_another_seed_passes(pairs):
    wholes = [judge_whole(pair) for pair in pairs]
    assert np.mean([whole["verdict"] == AGREES for whole in wholes]) >= 0.95
    # Taking the cells as independent would make the drift look far larger than it is.
    naive = [sum(z for _, z in pair) / len(pair) ** 0.5 for pair in pairs]
    assert 0.6 < np.std([whole["drift"] for whole in wholes]) < 1.4 < np.std(naive)


@pytest.mark.parametrize("shift", [-1, 1])
def test_a_shift_of_one_standard_error_in_every_cell_is_caught(pairs, shift):
    wholes = [judge_whole([(ours, z + shift) for ours, z in pair]) for pair in pairs]
    assert np.mean([whole["verdict"] == DIFFERS for whole in wholes]) >= 0.9


def test_cells_that_scatter_too_widely_are_caught(pairs):
    scattered = [(ours, z + 2 * (-1) ** i) for i, (ours, z) in enumerate(pairs[0])]
    whole = judge_whole(scattered)
    assert abs(whole["drift"]) < 3 and whole["verdict"] == DIFFERS
