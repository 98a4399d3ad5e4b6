"""Each cause in an errata file, shown."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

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


@pytest.mark.parametrize(
    ("study", "table", "other", "phrase"),
    [
        ("chan_et_al", "table2", "table2_capped", "This cell agrees"),
        ("chan_et_al", "table3", "table3_capped", "This cell agrees"),
        ("woodroofe_sun", "table3_as_printed", "table3", "cell agrees once"),
    ],
)
def test_a_cell_said_to_agree_under_another_reading_does(root, study, table, other, phrase):
    folder = root / "results/reference" / study / "tables"
    first, second = (
        pd.read_csv(folder / f"{name}.csv", dtype=str).fillna("") for name in (table, other)
    )
    keys = list(first.columns[:-6])
    explained = first.loc[first["note"].str.contains(phrase), keys].merge(second)
    assert len(explained) > 5 and set(explained["verdict"]) == {"agrees"}


def test_the_mislabelled_row_of_table_2(root):
    table = pd.read_csv(root / "results/reference/chan_et_al/tables/table2_capped.csv").set_index(
        ["distribution", "n"]
    )
    ours, printed = table.loc["Beta(1.5,3)", "estimate"], table.loc["Beta(1.2,3)", "published"]
    pooled = (ours + printed) / 2
    agrees = abs(ours - printed) <= 3.5 * np.sqrt(pooled * (1 - pooled) / 500)
    explained = table.loc["Beta(1.2,3)", "note"].str.contains("mislabelled")
    assert agrees.sum() >= 3 and agrees.equals(explained)
