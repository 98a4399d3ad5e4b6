import numpy as np
import pytest
from scipy import optimize

from majorant import current_status, monotone_regression

pytestmark = pytest.mark.filterwarnings("ignore::majorant.ValidityWarning")
RNG = np.random.default_rng(0)
X = np.sort(RNG.random(150))
NOISE, WEIGHTS = RNG.normal(size=150), RNG.integers(1, 9, 150)
AT = [0.1, 0.5, 0.9]


def ends(fit, at=AT, **options):
    return np.array(fit.confidence_interval(at, **options))


@pytest.mark.parametrize("increasing", [True, False])
def test_weights_are_scipys_and_count_as_copies(increasing):
    y, options = (2 * increasing - 1) * X + NOISE, {"increasing": increasing, "sigma": 2}
    fit = monotone_regression(X, y, weights=WEIGHTS, **options)
    peer = optimize.isotonic_regression(y, weights=WEIGHTS, increasing=increasing)
    assert fit.estimate == pytest.approx(peer.x)
    copies = monotone_regression(X.repeat(WEIGHTS), y.repeat(WEIGHTS), **options)
    assert ends(fit) == pytest.approx(ends(copies))


@pytest.mark.parametrize("y", [X + NOISE, RNG.poisson(3 * X), RNG.random(150) < X])
@pytest.mark.parametrize("unit", [1e-30, 7.0])
def test_units_of_weights_and_responses_and_direction_do_not_matter(y, unit):
    plain, order = (
        monotone_regression(X, y, weights=WEIGHTS),
        np.random.default_rng(1).permutation(150),
    )
    scaled = monotone_regression(X[order], y[order] * unit, weights=WEIGHTS[order] * unit)
    assert ends(scaled) / unit == pytest.approx(ends(plain))
    mirrored = monotone_regression(-X, y, weights=WEIGHTS, increasing=False)
    assert ends(mirrored, np.negative(AT)) == pytest.approx(ends(plain))


def test_a_named_law_pools_the_variance():
    y = X + NOISE * X
    fit = monotone_regression(X, y)
    sigma = np.sqrt(np.sum((y - fit(X)) ** 2) / (150 - 1.5 * len(set(fit.estimate))))
    known = monotone_regression(X, y, sigma=sigma)
    assert ends(fit, law="chi2") == pytest.approx(ends(known, law="chi2"))
    pooled = monotone_regression(X, y, variance="pooled")
    assert ends(pooled) == pytest.approx(ends(known), abs=0.01)
    (narrower, _, wider) = np.diff(ends(fit), axis=0)[0] / np.diff(ends(pooled), axis=0)[0]
    assert narrower < 0.8 and wider > 1.1


def test_binary_responses_and_proportions_are_current_status_data():
    rng = np.random.default_rng(1)
    y, positives = rng.random(150) < X, rng.binomial(WEIGHTS, X)
    for family in "gaussian", "binomial":
        fit = monotone_regression(X, y, family=family)
        assert ends(fit) == pytest.approx(ends(current_status(X, y)))
    fit = monotone_regression(X, positives / WEIGHTS, family="binomial", weights=WEIGHTS)
    assert ends(fit) == pytest.approx(ends(current_status(X, positives, trials=WEIGHTS)))


@pytest.mark.parametrize("family", ["gaussian", "poisson"])
def test_limits_for_counts_are_not_negative(family):
    fit = monotone_regression(X, np.random.default_rng(1).poisson(4 * X**2), family=family)
    low, high = ends(fit, [-1, *X])
    assert low.min() == 0 and (high > low).all()
    if family == "gaussian":
        assert fit.test(0.5, -1).pvalue == 0


def test_overdispersed_counts_are_noticed():
    y = 10 * np.random.default_rng(1).poisson(4 * X)
    fit = monotone_regression(X, y, family="poisson")
    assert "times as much" in fit.notes[0]
    assert ends(fit, 0.5) == pytest.approx(ends(monotone_regression(X, y), 0.5), rel=0.1)


def test_replicates_that_agree_by_chance_do_not_give_a_point():
    y = [1, 2, 3, 2, 1, 2, 4, 4, 4, 4, 4, 4, 8, 9, 7, 8, 9, 9]
    low, high = monotone_regression(np.repeat([1, 2, 3], 6), y).confidence_interval(2)
    assert high - low > 0.5


@pytest.mark.parametrize(
    ("y", "options", "complaint"),
    [
        ([0, 1, 2], {"family": "binomial"}, r"proportion.*y\[2\] is 2"),
        ([0, -1, 2], {"family": "poisson"}, r"negative.*y\[1\]"),
        ([0, 1, 2], {"family": "poisson", "sigma": 1}, "do not apply"),
        ([0, 1, 2], {"family": "gamma"}, "'gamma'"),
        ([0, 1, 2], {"weights": [1, -1, 1]}, r"weights\[1\]"),
        ([0, 1, 2], {"weights": [0, 0, 0]}, "all zero"),
        ([0, 1, 2], {"weights": [1, 1]}, "lengths"),
        ([5, 5, 5], {}, "sigma"),
    ],
)
def test_bad_input_names_its_cause(y, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        monotone_regression([1, 2, 3], y, **options).confidence_interval(2)
