"""Each cause in an errata file, shown."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from majorant.studies.chan_et_al.experiments.bootstrap import decreasing
from majorant.studies.woodroofe_sun import experiments


@pytest.mark.parametrize(
    ("transform", "null", "power"), [(lambda x: x, (0.5, 12**-0.5), 0.89), (np.log, (-1, 1), 0.81)]
)
def test_l_and_z_against_an_exponential_intensity(transform, null, power):
    mean, square = (
        integrate.quad(lambda x, k: transform(x) ** k * np.exp(x) / (np.e - 1), 0, 1, args=k)[0]
        for k in (1, 2)
    )
    exact = (
        stats.gamma.ppf(0.05, 100) / -100 if transform is np.log else null[0] + 1.645 * null[1] / 10
    )
    assert stats.norm.sf(exact, mean, (square - mean**2) ** 0.5 / 10) == pytest.approx(
        power, abs=0.006
    )


def test_z_against_a_power_intensity():
    assert stats.gamma.cdf(4 * stats.gamma.ppf(0.05, 10), 10) == pytest.approx(0.998, abs=0.0005)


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


def test_two_cells_of_table_1_contradict_their_row(table):
    first, second = (
        table("chan_et_al", name)
        .query("distribution == 'f2(0.05)'")
        .pivot(index="n", columns="test", values="published")
        for name in ("table1", "table2")
    )
    assert (first["L2"] / first["L2_empirical"] < 0.6).tolist() == [True, True, True, False]
    assert (first["LRT"] <= second["LRT"]).tolist() == [True, True, True, False]


def test_l2_rejects_many_of_the_samples_that_its_twin_does():
    cell = {"distribution": "Beta(1,4)", "n": 500, "largest_nu": [1], "resamples": 99}
    found = decreasing(cell, np.random.default_rng(0), 4000)
    share = found["L2"][found["L2_empirical"]].mean()
    assert 0.35 < share < 0.75 and (1 - share) ** 15 < 0.002


def test_one_value_can_move_each_coal_p_value_as_far_as_the_printed_one(table):
    printed = table("chan_et_al", "examples").query("data == 'coal'").set_index("test")["published"]
    ends = table("chan_et_al", "coal_without_one").pivot(
        index="test", columns="quantity", values="estimate"
    )
    assert printed.between(ends["least"][printed.index], ends["greatest"][printed.index]).all()
