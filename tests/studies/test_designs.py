"""The simulated laws and the searches, against the papers' formulas."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, stats

from majorant import mean_test
from majorant.common.files import read_yaml
from majorant.pipeline.checking import checked
from majorant.studies.banerjee_wellner import design as monotone
from majorant.studies.chan_et_al.distributions import distribution
from majorant.studies.chan_et_al.membership import hypothesis
from majorant.studies.gaffke import three_point, two_point
from majorant.studies.hawkins_kochar.design import lognormal_transition
from majorant.studies.levels.experiments.trials import FAMILIES
from majorant.study.folder import find


@pytest.mark.parametrize(
    ("name", "end", "density"),
    [
        ("f1(0.9,2)", 1, lambda x: np.where(x < 0.9, x**-0.1, 2 * x)),
        ("f2(0.2)", 30, lambda x: np.where(x < 0.2, x, np.exp(-x))),
        ("Mixture", 2, lambda x: 1.4 * np.exp(-2 * x) / (1 - np.exp(-4)) + 0.3 * (x > 1)),
        ("MixExp1", 30, lambda x: 0.3 * np.exp(-x) + 3.5 * np.exp(-5 * x)),
        ("Halft(5)", 60, stats.t(5).pdf),
    ],
)
def test_chan_et_als_distributions(name, end, density):
    grid = np.linspace(1e-9, end, 300_001)
    cdf = integrate.cumulative_trapezoid(density(grid), grid, initial=0)
    law = distribution(name)
    assert law.pdf(grid[7:-1:999]) == pytest.approx(density(grid[7:-1:999]) / cdf[-1], rel=1e-3)
    sample = law.sorted_sample(20_000, np.random.default_rng(0))
    assert stats.kstest(np.interp(sample, grid, cdf / cdf[-1]), "uniform").pvalue > 0.001


def test_the_lognormal_transition_is_where_residual_life_meets_the_mean():
    law = stats.lognorm(1.2)
    t0 = law.ppf(lognormal_transition(1.2))
    assert t0 > 0.01 and law.expect(lambda x: x - t0, lb=t0, conditional=True) == pytest.approx(
        law.mean()
    )


def test_theorem_2_9s_limit_is_reached():
    fit = monotone.inspected(400_000, np.random.default_rng(0))
    for theta in 0.2, 0.8:
        assert fit.test(monotone.MEDIAN, theta).statistic / fit.n == pytest.approx(
            monotone.fixed_alternative_limit(theta), rel=0.05
        )


def test_the_law_of_k_matches_lemma_4_1():
    (a1, a2), (b1, b2) = low, high = np.array([0.2, 0.5]), np.array([3.0, 1.7])
    up1, up2 = (1 - low) / (high - low)
    atoms = {
        1 / (b1 * b2): up1 * up2,
        (b1 - 1) * (1 - a2) / (b1 * (b1 - a2)) + 1 / b1: up1 * (1 - up2),
        (b2 - 1) * (1 - a1) / (b2 * (b2 - a1)) + 1 / b2: (1 - up1) * up2,
        1: (1 - up1) * (1 - up2),
    }
    values, cdf = two_point.law_of_k(low, high)
    assert values == pytest.approx(sorted(atoms))
    assert np.diff(cdf, prepend=0) == pytest.approx([atoms[value] for value in sorted(atoms)])


def test_the_check_of_28_can_fail(monkeypatch):
    low, high = np.zeros(4), np.full(4, 3.0)
    assert two_point.largest_excess(low, high) == pytest.approx(0, abs=1e-14)
    values, cdf = two_point.law_of_k(low, high)
    monkeypatch.setattr(two_point, "law_of_k", lambda *_: (0.99 * values, cdf))
    assert two_point.largest_excess(low, high) > 0.005


@pytest.mark.parametrize("seed", range(3))
def test_a_coordinate_step_beats_a_grid_of_laws(seed):
    rng = np.random.default_rng(seed)
    low, high = rng.random(3), 1 + rng.exponential(2, 3)

    def chance(a, b):
        return two_point.rejection_chance(np.append(low, a), np.append(high, b), 0.4)

    grid = itertools.product(np.linspace(0, 0.99, 40), np.geomspace(1.01, 30, 100))
    best, searched = (
        chance(*two_point.best_response(low, high, 0.4)),
        max(chance(*law) for law in grid),
    )
    assert searched - 1e-9 <= best <= searched + 0.02


@pytest.mark.filterwarnings("ignore:W is not a valid")
def test_w_exceeds_its_level_at_n_3():
    law = three_point.masses(124, 210, 34)
    assert sum(law.values()) == 1 == sum(value * mass for value, mass in law.items())
    alpha, chance = three_point.worst_level(law)
    rejected = [
        x for x in itertools.product(law, repeat=3) if mean_test(x, statistic="W").pvalue <= alpha
    ]
    assert (
        chance
        == sum(law[a] * law[b] * law[c] for a, b, c in rejected)
        > Fraction(alpha) + Fraction(1, 100)
    )


def test_laws_are_labelled_as_the_paper_labels_them():
    shapes = ["decreasing", "convex", "completely_monotone", "log_concave"]
    for number, shape in enumerate(shapes, 1):
        rows = [entry.keys for entry in find("chan_et_al").published(f"table{number}")]
        printed = {row["distribution"]: row["hypothesis"] for row in rows}
        assert {name: hypothesis(name, shape) for name in printed} == printed


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("Gamma(0.5,1)", "H0 H0 H0 H1"),
        ("Beta(1,6)", "H0 H0 H1 H0"),
        ("weibull_min(1.5)", "H1 H1 H1 H0"),
        ("uniform", "H0 H1 H1 H0"),
        ("expon(loc=1)", "H1 H1 H1 H0"),
        ("fisk(0.5)", "unknown unknown unknown H1"),
    ],
)
def test_other_laws_are_labelled_only_where_that_is_known(name, labels):
    shapes = "decreasing", "convex", "completely_monotone", "log_concave"
    assert [hypothesis(name, shape) for shape in shapes] == labels.split()


def test_the_config_names_every_design_of_levels(root):
    experiments = read_yaml(root / "config/levels.yaml")["levels"]["experiments"]
    for family, designs in FAMILIES.items():
        named = experiments[family]["grid"]["design"]
        if family == "recordings":  # a choice from all pairs, with every recording in it
            assert set(named) <= set(designs)
            assert {x.split(":")[0] for x in named} == {x.split(":")[0] for x in designs}
        else:
            assert named == list(designs)


def test_the_quick_scale_gives_every_printed_cell_its_papers_replicates():
    for study in checked({}, thorough=False).studies.values():
        for name, design in study.source.folder.about["tables"].items():
            counts = design.get("paper_replicates", 0)
            least = min(counts.values()) if isinstance(counts, dict) else counts
            step = study.stored[name]
            # That experiment serves only a reading which is not adopted.
            own = [each for each in step.experiments if each.name != "split_as_printed"]
            assert all(each.plans[0].replicates >= least for each in own), name
            assert own or not (least and step.data) or step.sources["resamples"] >= least
