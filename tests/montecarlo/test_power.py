"""`power_table` and `sample_size`, against closed forms."""

import numpy as np
import pytest
from scipy import special, stats

from majorant import power_table, sample_size


def z_test(x):
    return special.ndtr(-x.sum() / len(x) ** 0.5)


def sign_test(x):
    return special.bdtrc((x > 0).sum() - 1, len(x), 0.5)


def z_power(n, shift):
    return stats.norm.sf(stats.norm.isf(0.05) - shift * np.sqrt(n))


def sign_power(n, shift):
    return stats.binom.sf(stats.binom.isf(0.05, n, 0.5), n, stats.norm.cdf(shift))


def test_powers_match_closed_forms():
    laws = {0: stats.norm(), 0.3: stats.norm(0.3), 0.6: lambda n, rng: rng.normal(0.6, size=n)}
    table = power_table({"z": z_test, "sign": sign_test}, laws, [10, 40], replicates=2000, rng=0)
    exact = [{"z": z_power, "sign": sign_power}[r.test](r.n, r.law) for r in table.itertuples()]
    assert list(table) == ["test", "law", "n", "power", "mcse", "replicates", "failures"]
    assert len(table) == 12 and (abs(table["power"] - exact) <= 3.5 * table["mcse"]).all()
    alone = power_table({"sign": sign_test}, {0.3: laws[0.3]}, 40, replicates=2000, rng=0)
    assert len(alone.merge(table)) == 1


def test_simulated_critical_values_mend_a_test_and_their_error_is_counted():
    tests, laws = {"too keen": lambda x: z_test(x) ** 3}, {"shifted": stats.norm(0.5)}
    runs = [
        power_table(tests, laws, 10, null=stats.norm(), replicates=400, rng=s) for s in range(60)
    ]
    z = np.array([(run["power"][0] - z_power(10, 0.5)) / run["mcse"][0] for run in runs])
    assert abs(z.mean()) < 0.5 and 0.75 < z.std() < 1.3


def test_tests_share_each_sample_and_a_failure_is_counted():
    def spoiling(x):
        pvalue, x[:] = z_test(x), 0
        return pvalue

    tests = {"spoiling": spoiling, "z": z_test, "fragile": lambda x: 0 / int(x[0] > 0)}
    with pytest.warns(RuntimeWarning, match=r"'fragile' failed.*ZeroDivisionError"):
        table = power_table(tests, {"normal": stats.norm()}, 5, rng=0).set_index("test")
    assert table.loc["spoiling", "power"] == table.loc["z", "power"] > 0
    fragile = table.loc["fragile"]
    assert fragile["note"] == f"{fragile['failures']} failed replicates count as no rejection"
    assert 400 < fragile["failures"] == round(1000 * (1 - fragile["power"])) < 600


@pytest.mark.parametrize("shift", [0.2, 0.5, 1.3])
@pytest.mark.parametrize(("test", "exact"), [(z_test, z_power), (sign_test, sign_power)])
def test_sample_sizes_match_closed_forms(test, exact, shift):
    found = sample_size(test, stats.norm(shift), rng=0)
    least = 1 + np.argmax(exact(np.arange(1, 1000), shift) >= 0.8)
    assert found.interval.low <= least <= found.interval.high <= 1.4 * found.interval.low + 3
    assert exact(found.n, shift) > 0.78
    assert abs(found.power - exact(found.n, shift)) < 3.5 * found.mcse


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: power_table([z_test], {"a": stats.norm()}, 5), "tests must be a dict"),
        (lambda: power_table({"z": z_test}, {"a": stats.gamma}, 5), "needs its parameters"),
        (
            lambda: power_table({"z": lambda x: 3.0}, {"a": stats.norm()}, 5),
            "must return a p-value",
        ),
        (lambda: power_table({"z": lambda x: x[0] > 0}, {"a": stats.norm()}, 5), "must return a p"),
        (lambda: power_table({"z": z_test}, {"a": stats.norm()}, 0), "n must be"),
        (lambda: sample_size(z_test, stats.norm(), largest=50, rng=0), "only 0.0. at n = 50"),
        (lambda: sample_size(z_test, stats.norm(1), power=80), "between 0 and 1"),
    ],
)
def test_bad_input_names_its_cause(call, complaint):
    with pytest.raises(ValueError, match=complaint):
        call()
