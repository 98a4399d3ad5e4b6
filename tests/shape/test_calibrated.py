import numpy as np
import pytest
from scipy import special, stats

from majorant import fit_density, shape_test
from majorant.shape.nulls import CLASSES

pytestmark = pytest.mark.filterwarnings("error")
EDGES = {
    "decreasing": stats.uniform(),
    "convex": stats.beta(1, 2),
    "completely-monotone": stats.expon(),
    "log-concave": stats.laplace(),
}


def by_definition(u):
    m = len(u) - 1

    def ratio(start, size):
        p = u[start + size] - u[start]
        return m * (special.rel_entr(size / m, p) + special.rel_entr(1 - size / m, 1 - p))

    reaches = sorted({round(j) for j in np.geomspace(1, m / 2, int(3 * np.log2(m / 2)) + 1)})
    total = 0
    for before, j in zip([0, *reaches], reaches):
        weight = np.log((j + 0.5) / (before + 0.5)) / np.log(2 * reaches[-1] + 1)
        total += weight * (ratio(0, j) ** 2 + ratio(m - j, j) ** 2) / 2
    for parts in [parts for parts in 2 ** np.arange(2, 8) if round(m / parts) >= 3]:
        size = round(m / parts)
        starts = {round(start) for start in np.linspace(0, m - size, 3 * parts - 2)}
        total += np.mean([ratio(start, size) ** 2 for start in starts]) / 3
    return np.sqrt(total + max(ratio(np.diff(u).argmax(), 1) - np.log(m), 0) ** 2 / 2)


@pytest.mark.parametrize("shape", [*CLASSES, 4, stats.norm, stats.uniform])
def test_the_statistic_matches_its_definition(shape):
    x = np.sort(np.random.default_rng(0).gamma(1.5, size=120))
    x[60:] += 0.5  # a hole
    fit = shape(*shape.fit(x)) if callable(shape) else fit_density(x, shape)
    u = np.unique(np.concatenate(([0], fit.cdf(x), [1])).round(12))
    assert shape_test(x, shape, n_resamples=1).statistic == pytest.approx(by_definition(u), 1e-3)


@pytest.mark.parametrize(("shape", "size"), list(zip(EDGES, [2, 1, 1, 3])))
def test_the_null_has_as_few_knots_as_the_truth(shape, size):
    x = np.sort(EDGES[shape].rvs(1000, random_state=np.random.default_rng(0)))
    edge = CLASSES[shape].simplest_fit(x)
    assert len(edge.atoms if hasattr(edge, "atoms") else edge.knots) == size
    assert edge.cdf(x) == pytest.approx(EDGES[shape].cdf(x), abs=2 / 1000**0.5)
    assert edge.logpdf(x).sum() == pytest.approx(edge.loglik)


@pytest.mark.parametrize("shape", ["decreasing", "convex", "completely-monotone"])
def test_the_null_keeps_what_the_data_insist_on(shape):
    rng = np.random.default_rng(0)
    x = np.sort(EDGES[shape].rvs(1000, random_state=rng) * rng.choice([1, 10], 1000))
    truth = (EDGES[shape].cdf(x) + EDGES[shape].cdf(x / 10)) / 2
    assert CLASSES[shape].simplest_fit(x).cdf(x) == pytest.approx(truth, abs=0.04)


def test_only_a_falling_tail_goes_on():
    x = np.sort(np.random.default_rng(0).exponential(size=500))
    low, high = CLASSES["log-concave"].simplest_fit(x).knots
    assert x[0] - 0.01 < low < x[0] and high > 30


@pytest.mark.parametrize("shape", EDGES)
def test_the_level_holds_on_the_edge(shape):
    rng = np.random.default_rng(0)
    samples = EDGES[shape].rvs((600, 60), random_state=rng)
    size = np.mean([shape_test(x, shape, n_resamples=19, rng=rng).pvalue <= 0.05 for x in samples])
    assert 0.02 <= size <= 0.075


def test_an_empty_start_is_found():
    rng = np.random.default_rng(0)
    samples = 0.2 + rng.exponential(size=(20, 100))
    assert all(shape_test(x, 1, n_resamples=99, rng=rng).pvalue <= 0.05 for x in samples)


@pytest.mark.parametrize("null", [CLASSES["convex"], CLASSES["completely-monotone"]])
def test_stopping_a_fit_early_hardly_changes_the_count(null):
    rng = np.random.default_rng(0)
    source = null.simplest_fit(np.sort(rng.exponential(size=100)))
    samples = source.sorted_samples(500, 100, rng)
    full = np.array([null.calibrated_statistic(x, source)[0] for x in samples])
    mark = np.quantile(full, 0.9)
    quick = np.array([null.calibrated_statistic(x, source, mark)[0] for x in samples])
    assert np.sum((quick >= mark) != (full >= mark)) <= 1
    assert np.mean(np.abs(quick - full) > 0.01) > 0.5


def test_resampling_stops_only_above_the_level():
    x = np.random.default_rng(0).random(50)
    pvalue = shape_test(x, "decreasing", rng=0).pvalue
    assert pvalue > 0.05 and 50 / pvalue == pytest.approx(round(50 / pvalue))
    assert shape_test(x + 1, "decreasing", rng=0).pvalue == 0.001


@pytest.mark.parametrize("shape", [*CLASSES, 30, stats.expon, stats.uniform])
@pytest.mark.parametrize("x", [[1, 2.5, 7.1], [1, 1, 2], [0, 1, 2, 3], [1e-9, 1.3, 2.1, 4e9]])
def test_tiny_samples_have_an_answer(shape, x):
    result = shape_test(x, shape, n_resamples=19, rng=0)
    assert 0 < result.pvalue <= 1 and np.isfinite(result.statistic)


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ("decreasing", {}),
        ("convex", {"n_exceedances": 3}),
        ("log-concave", {"method": "bootstrap"}),
        ("log-concave", {"statistic": "split", "n_splits": 2000}),
    ],
)
def test_workers_change_neither_the_answer_nor_the_generator(shape, options):
    x, found = np.random.default_rng(0).exponential(9, 200).round(), []
    for workers in 1, 3:
        rng = np.random.default_rng(1)
        result = shape_test(x, shape, n_resamples=299, rng=rng, workers=workers, **options)
        found.append((result.statistic, result.pvalue, rng.random()))
    assert found[0] == found[1]


def test_stopping_at_once_changes_no_decision():
    rng, decisions = np.random.default_rng(0), set()
    for seed in range(60):
        x = rng.beta(1.2, 1.5, 60)
        quick, full = (
            shape_test(x, "decreasing", n_resamples=99, rng=seed, n_exceedances=h).pvalue <= 0.05
            for h in (1, 99)
        )
        decisions.add((quick, full))
    assert decisions == {(True, True), (False, False)}
