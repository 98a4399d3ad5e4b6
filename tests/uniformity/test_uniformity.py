import math

import numpy as np
import pytest
from scipy import optimize, stats

from majorant import ValidityWarning, penalized_density, trend_test, uniformity_test
from majorant.uniformity import limits


def literal(x, c, remark2=False):
    """(1), (2) and (4) as printed, with γ̂ found from Proposition 1's equation."""
    x, n = np.sort(x), len(x)
    alpha = beta = c / np.sqrt(n)
    masses = np.full(n, 1 / n)
    if remark2:
        x, masses = np.append(x, 1), np.append(masses, 0)
    masses[-1] += beta

    def f(gamma):
        w = gamma * np.diff(x, prepend=0)
        w[0] += alpha
        with np.errstate(divide="ignore"):
            ratio = lambda i, j: masses[i : j + 1].sum() / w[i : j + 1].sum()  # noqa: E731
            ends = range(len(x))
            return np.array(
                [min(max(ratio(i, j) for j in ends[k:]) for i in ends[: k + 1]) for k in ends]
            )

    if c == 0:
        gamma = 1
    elif x[-1] <= alpha / (1 + beta):
        gamma = 1 / n
    else:
        gamma = optimize.brentq(
            lambda g: 1 + beta - alpha * f(g)[0] - g, 1e-9, 2 + beta, xtol=1e-15
        )
    fit = f(gamma)
    p = np.log(fit[:n]).sum() - n * alpha * (fit[0] - 1) + n * beta * np.log(fit[-1])
    cdf = np.cumsum(fit * np.diff(x, prepend=0))
    return p, np.sqrt(n) * max(np.abs(cdf - x).max(), abs(cdf[-1] - 1)), fit[:n]


def awkward_sample(rng, kind):
    x = rng.random(rng.integers(2, 9))
    return {
        "plain": x,
        "one value": x[:1],
        "ties": np.ceil(4 * x) / 5,
        "ends": np.append(x, [0, 0, 1]),
        "all small": x * 0.01,
        "all zero": 0 * x,
    }[kind]


@pytest.mark.filterwarnings("ignore:the estimate integrates")
@pytest.mark.parametrize("variant", ["standard", "remark2"])
@pytest.mark.parametrize("kind", ["plain", "one value", "ties", "ends", "all small", "all zero"])
def test_statistics_match_the_definitions(kind, variant):
    rng = np.random.default_rng(1)
    for c in 0.05, 0.2, 0.3, 1.0, 4.0:
        x = awkward_sample(rng, kind)
        p, d, heights = literal(x, c, variant == "remark2")
        for name, expected in ("P", p), ("D", d):
            options = {"statistic": name, "c": c, "variant": variant, "n_resamples": 1}
            options["rounding"] = 0
            mirrored = uniformity_test(1 - x, alternative="increasing", **options)
            assert uniformity_test(x, **options).statistic == pytest.approx(expected, abs=1e-9)
            assert mirrored.statistic == pytest.approx(expected, abs=1e-9)
        assert penalized_density(x, c=c, variant=variant).pdf(np.sort(x)) == pytest.approx(heights)
        rising = penalized_density(1 - x, c=c, variant=variant, alternative="increasing")
        assert rising.pdf(1 - np.sort(x)) == pytest.approx(heights)


def test_no_penalty_gives_the_classical_tests():
    x = np.random.default_rng(2).beta(1, 1.4, 12)
    kolmogorov = stats.ks_1samp(x, stats.uniform.cdf, alternative="greater")
    ours = uniformity_test(x, statistic="D", c=0, n_resamples=50_000, rng=0)
    assert ours.statistic == pytest.approx(12**0.5 * kolmogorov.statistic)
    assert ours.pvalue == pytest.approx(kolmogorov.pvalue, abs=0.008)
    assert uniformity_test(x, c=0).statistic == pytest.approx(literal(x, 0)[0], abs=1e-9)
    assert uniformity_test([0, 0.5], c=0).statistic == np.inf


def test_z_has_its_gamma_tail_and_l_its_mean():
    x = np.random.default_rng(3).beta(1.5, 1, 15)
    z = uniformity_test(x, statistic="Z", alternative="increasing", n_resamples=50_000, rng=0)
    assert z.pvalue == pytest.approx(stats.gamma(15).cdf(-np.log(x).sum()), abs=0.008)
    assert uniformity_test(x, statistic="L").statistic == pytest.approx(1 - x.mean())


@pytest.mark.parametrize(
    ("name", "variant"), [*((n, "standard") for n in "PDLZ"), ("P", "remark2")]
)
def test_asymptotic_pvalues_are_near_exact_ones_at_large_n(name, variant):
    x = np.random.default_rng(5).beta(1, 1.02, 4000)
    options = {"statistic": name, "c": 0.4, "variant": variant, "n_resamples": 4000, "rng": 0}
    exact, limit = (
        uniformity_test(x, method=m, **options).pvalue for m in ("simulation", "asymptotic")
    )
    assert 0.005 < exact < 0.9
    assert limit == pytest.approx(exact, abs=0.04)


def test_the_gridless_majorant_has_remark_3s_height():
    _, height = limits.lowered_majorant(
        *limits.bridge_majorant(40_000, np.random.default_rng(0)), 0.2
    )
    for level in 0.1, 0.5, 1.0:
        assert (height > level).mean() == pytest.approx(np.exp(-2 * (0.2 + level) ** 2), abs=0.008)


def test_a_null_cdf_and_a_window_are_changes_of_scale():
    x = np.random.default_rng(4).random(20)
    plain = uniformity_test(x, rng=0)
    assert uniformity_test(stats.norm.ppf(x), cdf=stats.norm.cdf, rng=0).pvalue == plain.pvalue
    for unit in 1e-100, 1e100:
        closed = trend_test(np.append(x, 1) * unit, alternative="decreasing", rng=0)
        assert (closed.n, closed.pvalue) == (20, plain.pvalue)
        assert (
            trend_test(x * unit, end=unit, alternative="decreasing", rng=0).pvalue == plain.pvalue
        )


@pytest.mark.parametrize("law", [stats.uniform(), stats.expon(), stats.norm()])
@pytest.mark.parametrize(
    ("record", "mode"), [(np.ceil, "up"), (np.floor, "down"), (np.round, "nearest")]
)
def test_rounded_values_are_placed_by_the_null_law_within_their_cells(law, record, mode):
    x = record(4 * law.rvs(4000, random_state=0)) / 4
    result = uniformity_test(x, cdf=law.cdf, statistic="L", n_resamples=1, rounding_mode=mode)
    assert result.rounding == pytest.approx(0.25) and mode in result.notes[0]
    assert stats.kstest(result.sample, "uniform").pvalue > 0.01
    assert record(4 * law.ppf(result.sample)) / 4 == pytest.approx(np.sort(x))


def test_a_direction_that_looks_like_a_shift_is_allowed_for():
    x, options = np.floor(np.random.default_rng(0).normal(size=300)), {"n_resamples": 99, "rng": 0}
    assert uniformity_test(x, cdf=stats.norm.cdf, **options).pvalue > 0.05
    assert uniformity_test(x, cdf=stats.norm.cdf, rounding_mode="nearest", **options).pvalue == 0.01


def test_many_rounded_zeros_count_against_the_null_in_any_direction():
    x = np.append(np.zeros(20), np.random.default_rng(0).random(100).round(2))
    for cdf in None, stats.uniform.cdf:
        assert uniformity_test(x, cdf=cdf, n_resamples=99, rng=0).pvalue == 0.01


def test_a_cdf_need_not_hold_beyond_its_support():
    x = np.round(np.random.default_rng(0).random(4000) ** 2, 1)
    result = uniformity_test(x, cdf=math.sqrt, n_resamples=1, rng=0)
    assert stats.kstest(result.sample, "uniform").pvalue > 0.01


def test_an_estimate_that_is_no_density_names_a_penalty_that_makes_it_one():
    with pytest.warns(ValidityWarning, match="integrates to 0.27.* c=0.026 "):
        penalized_density([0.01, 0.02, 0.03])
    mended = penalized_density([0.01, 0.02, 0.03], c=0.026)
    assert np.diff(mended.edges) @ mended.heights == pytest.approx(1)
