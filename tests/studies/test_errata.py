"""Each cause in an errata file, shown."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from majorant.studies.chan_et_al.experiments.bootstrap import decreasing
from majorant.studies.woodroofe_sun import experiments

COLUMNS = "published", "estimate"


def simulated_power(cell, test):
    rng = np.random.default_rng(0)
    null = experiments.null({"n": cell["n"]}, rng, 40_000)[test]
    return np.mean(experiments.intensities(cell, rng, 40_000)[test] > np.quantile(null, 0.95))


@pytest.mark.parametrize(
    ("test", "transform", "critical", "printed"),
    [
        ("L", lambda x: x, 0.5 + 1.645 / 1200**0.5, 0.848),
        ("Z", np.log, stats.gamma.ppf(0.05, 100) / -100, 0.747),
    ],
)
def test_a_normal_approximation_sides_with_us_on_an_exponential_intensity(
    test, transform, critical, printed
):
    mean, square = (
        integrate.quad(lambda x, k: transform(x) ** k * np.exp(x) / (np.e - 1), 0, 1, args=k)[0]
        for k in (1, 2)
    )
    approximate = stats.norm.sf(critical, mean, (square - mean**2) ** 0.5 / 10)
    ours = simulated_power({"intensity": "exponential", "T": 1, "n": 100}, test)
    assert abs(ours - approximate) < 0.012 and approximate - printed > 0.04


def test_a_gamma_tail_sides_with_us_on_a_power_intensity():
    exact = stats.gamma.cdf(4 * stats.gamma.ppf(0.05, 10), 10)
    ours = simulated_power({"intensity": "power", "b": 4, "n": 10}, "Z")
    assert abs(ours - exact) < 0.001 and exact - 0.992 > 0.005


def test_the_fall_in_the_critical_value_at_n_10():
    rng = np.random.default_rng(0)
    runs = (experiments.null({"n": 10}, rng, 10_000) for _ in range(60))
    falls = [np.quantile(run["P_0.25"], 0.95) - np.quantile(run["P_0.3"], 0.95) for run in runs]
    assert (np.mean(falls), np.std(falls)) == pytest.approx((0.107, 0.012), abs=0.005)


@pytest.fixture
def table(root):
    return lambda study, name: pd.read_csv(root / f"results/reference/{study}/tables/{name}.csv")


def test_the_step_intensities_agree_only_as_read(table):
    verdicts = table("woodroofe_sun", "table3_readings").groupby("rule")["verdict"]
    agreeing = verdicts.agg(lambda own: (own == "agrees").mean())
    assert agreeing["2b/T"] == 1 and agreeing["b/T"] < 0.2


def test_the_mislabelled_row_of_table_2(table):
    cells = table("chan_et_al", "table2").set_index(["distribution", "n"])
    ours, printed = cells.loc["Beta(1.5,3)", "estimate"], cells.loc["Beta(1.2,3)", "published"]
    pooled = (ours + printed) / 2
    assert (abs(ours - printed) <= 3.5 * np.sqrt(pooled * (1 - pooled) / 500)).all()


def test_two_printed_cells_of_table_1_contradict_their_row_and_ours_do_not(table):
    first, second = (
        table("chan_et_al", name)
        .query("distribution == 'f2(0.05)'")
        .pivot(index="n", columns="test")
        for name in ("table1", "table2")
    )
    printed, ours = (first[name, "L2"] < first[name, "L2_empirical"] for name in COLUMNS)
    assert printed.tolist() == [True, True, True, False] and ours.all()
    printed, ours = (first[name, "LRT"] <= second[name, "LRT"] for name in COLUMNS)
    assert printed.tolist() == [True, True, True, False] and ours[1000]


def test_l2_rejects_many_of_the_samples_that_its_twin_does():
    cell = {"distribution": "Beta(1,4)", "n": 500, "largest_nu": [1], "resamples": 99}
    found = decreasing(cell, np.random.default_rng(0), 4000)
    share = found["L2"][found["L2_empirical"]].mean()
    assert 0.35 < share < 0.75 and (1 - share) ** 15 < 0.002
