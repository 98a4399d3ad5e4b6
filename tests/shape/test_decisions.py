import numpy as np
import pytest

from majorant.shape.nulls import CLASSES
from majorant.shape.nulls.base import ShapeClass
from majorant.shape.paper import spacings
from majorant.shape.paper.decisions import decisions
from majorant.shape.paper.spacings import histogram_loglik
from majorant.shape.resampling import batch_sizes
from majorant.studies.chan_et_al.distributions import distribution
from majorant.studies.chan_et_al.experiments import bootstrap as experiments


class WithNothingButAFit(ShapeClass):
    def fit(self, x):
        return CLASSES["convex"].fit(x)


@pytest.mark.parametrize("hypothesis", [*CLASSES.values(), WithNothingButAFit()])
def test_the_savings_change_no_decision(hypothesis):
    nus, seen = [5, 1, 14, 5], set()
    for seed in range(40):
        x = np.sort(np.random.default_rng(seed).lognormal(0, 0.5 + seed / 30, 60))
        quick = decisions(x, hypothesis, nus, 59, 0.1, np.random.default_rng(seed))
        fit, rng = hypothesis.fit(x), np.random.default_rng(seed)
        drawn = np.vstack([fit.sorted_samples(k, 60, rng) for k in batch_sizes(59, 60)])
        for nu, rejected, statistic in zip(nus, quick.rejected, quick.statistics):
            observed, *resampled = (
                hypothesis.paper_statistics(y, histogram_loglik(y, nu)).values for y in [x, *drawn]
            )
            pvalues = (1 + (np.array(resampled) >= observed).sum(axis=0)) / 60
            assert [rejected, *quick.others.values()] == list(pvalues <= 0.1)
            assert statistic == pytest.approx(observed[0]) and quick.converged
        seen.add(tuple(quick.rejected))
    assert len(seen) > 2


@pytest.mark.parametrize(
    ("shape", "law"),
    [
        ("decreasing", "Beta(1.2,1.5)"),
        ("convex", "Beta(1,2)"),
        ("completely-monotone", "HalfNormal(1)"),
        ("log-concave", "LogNormal(0,1.1)"),
    ],
)
def test_a_range_decides_alike_alone_and_among_others(shape, law):
    experiment, caps = getattr(experiments, shape.replace("-", "_")), [3, 10, "n/5"]
    cell, rejections = {"distribution": law, "n": 100, "resamples": 59}, 0
    for seed in range(25):
        joint = experiment(cell | {"largest_nu": caps}, np.random.default_rng(seed), 1)
        for cap in caps:
            alone = experiment(cell | {"largest_nu": [cap]}, np.random.default_rng(seed), 1)
            assert alone.items() <= joint.items()
        rng = np.random.default_rng(seed)
        x = distribution(law).sorted_sample(100, rng)
        nu = spacings.cross_validated_nu(x, 20)
        assert joint["LRT n/5"] == decisions(x, CLASSES[shape], [nu], 59, 0.05, rng).rejected
        rejections += joint["LRT n/5"].sum()
    assert 0 < rejections < 25


@pytest.mark.parametrize(
    "name",
    [
        "Exp(2)",
        "Beta(1.2,3)",
        "f1(0.7,1)",
        "f2(0.2)",
        "Mixture",
        "Gamma(2,3)",
        "HalfNormal(2)",
        "Halft(5)",
        "Laplace(2)",
        "MixNormal(4)",
        "Normal(1,2)",
        "LogNormal(1,1.2)",
    ],
)
def test_samples_are_those_of_scipy(name):
    law, rng = distribution(name), np.random.default_rng(0)
    counts = rng.multinomial(50, law.weights)
    draws = [piece.rvs(count, random_state=rng) for count, (_, piece) in zip(counts, law.pieces)]
    expected = np.sort(np.concatenate(draws))
    assert law.sorted_sample(50, np.random.default_rng(0)) == pytest.approx(expected, rel=1e-14)
