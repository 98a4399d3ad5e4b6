from dataclasses import replace

import numpy as np
import pytest

from majorant.montecarlo import estimates
from majorant.montecarlo.streams import stream
from majorant.montecarlo.verdicts import AGREES, DIFFERS, standardized_difference, verdict
from majorant.studies.woodroofe_sun import experiments


def cells(seed, count):
    """One cell of each kind, from real experiments."""
    null = experiments.null({"n": 10}, stream(seed, "test", "null", {}, 0), count)["P_0.2"]
    cell = {"weight": "w1", "b": 0.2, "n": 10}
    other = experiments.step_weights(cell, stream(seed, "test", "power", cell, 0), count)["P_0.2"]
    return [
        estimates.quantile(null, 0.95),
        estimates.mean(null),
        estimates.variance(null),
        estimates.standard_deviation(null),
        estimates.rate(null > 2),
        estimates.power(other, estimates.plausible_quantiles(null, 0.95)),
    ]


@pytest.fixture(scope="module")
def pairs():
    return [list(zip(cells(seed, 4000), cells(1000 + seed, 2000))) for seed in range(200)]


def test_two_seeds_agree_with_unit_standard_errors(pairs):
    z = np.array([[standardized_difference(a, b.value, 2000, 0) for a, b in row] for row in pairs])
    assert z.std(axis=0) == pytest.approx([1] * 6, abs=0.2)
    assert np.mean([verdict(value) == AGREES for value in z.ravel()]) >= 0.995


def test_a_cell_moved_by_ten_standard_errors_differs(pairs):
    for ours, theirs in (pair for row in pairs for pair in row):
        moved = theirs.value + 10 * np.hypot(ours.mcse, theirs.mcse)
        assert verdict(standardized_difference(ours, moved, 2000, 0)) == DIFFERS


def test_rounding_zero_rates_and_decisions():
    def judged(ours, printed, replicates=1000):
        unit = 10.0 ** -len(printed.partition(".")[2])
        return verdict(standardized_difference(ours, float(printed), replicates, unit))

    assert judged(estimates.Estimate(57.47), "57.5") == AGREES
    assert judged(estimates.Estimate(57.47), "57.0") == DIFFERS
    never = estimates.rate(np.zeros(1000))
    assert (judged(never, "0.003"), judged(never, "0.030")) == (AGREES, DIFFERS)
    close = estimates.decision(0.052, 10_000, 0.05)
    assert judged(close, "1", 10_000) == AGREES
    assert judged(replace(close, pvalue=0.08), "1", 10_000) == DIFFERS


def test_failed_replicates_are_named_in_the_estimate():
    estimate = estimates.rate([1, 0, np.nan, 1])
    assert (estimate.replicates, estimate.note) == (3, "1 failed replicate is left out")
