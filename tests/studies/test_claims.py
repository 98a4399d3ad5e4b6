"""Each claim's verdict follows from its tables: other numbers give each of the other verdicts."""

import numpy as np
import pytest

from majorant.study import Results
from majorant.study.folder import find, shipped

ALL = "estimate > -1e9"
AWAY_FROM_THE_LIMIT = "estimate = 1 + (n < 1e9)"
LEVELS = "trends aging intervals shapes recordings"
# For each claim: the tables and rows to change, and their estimates for it to hold and to fail.
EDITS = {
    "woodroofe_sun": {
        "competitive": ("biased_sampling", "test in ['P', 'D']", 1, 0),
        "better_under_steps": ("table2", "test in ['P', 'D']", 1, 0),
        "best_penalty": ("biased_sampling", "c == 0.2", 1, 0),
        "d_is_insensitive": ("biased_sampling", ALL, 0.5, "estimate = c"),
        "p_under_length_bias": ("biased_sampling", "test == 'P'", 1, 0),
        "d_under_exponential_bias": ("biased_sampling", "test == 'D'", 1, 0),
        "p_under_steps": ("table2", "test == 'P'", 1, 0),
        "unit_power_under_length_bias": ("biased_sampling", "n == 50", 1, 0.98),
        "unit_power_under_w1": ("larger_samples", ALL, 1, 0.98),
        "standard_errors": ("table1", "mcse > 0", "mcse = 0.01 + 0.04 * (test == 'P')", "mcse = 2"),
        "logarithmic_growth": ("unpenalized", ALL, "estimate = log(n)", "estimate = sqrt(n)"),
        "faster_convergence": (
            "convergence",
            ALL,
            "estimate = 1 + (1 + (form == 'remark2')) / n",
            "estimate = 1 + (1 + (form == 'standard')) / n",
        ),
    },
    "banerjee_wellner": {
        "limit_law": ("table2", ALL, 2, "estimate = 2 + (column == 'method2')"),
        "coverage": ("coverage", ALL, 0.95, 0.9),
        "chernoff_limit": ("chernoff", ALL, 2, AWAY_FROM_THE_LIMIT),
        "estimates_under_the_null": ("local_estimates", "delta == 0", 2, AWAY_FROM_THE_LIMIT),
        "contiguity": ("contiguity", ALL, 2, AWAY_FROM_THE_LIMIT),
        "estimates_under_local_alternatives": (
            "local_estimates",
            "delta > 0",
            2,
            AWAY_FROM_THE_LIMIT,
        ),
        "local_alternatives": ("local_power", ALL, 0.5, "estimate = 0.5 + 0.1 * (n < 1e9)"),
        "fixed_alternatives": ("fixed_alternatives", ALL, "estimate = 1 / n", AWAY_FROM_THE_LIMIT),
        "several_points": ("several_points", ALL, 2, AWAY_FROM_THE_LIMIT),
        "conjecture": ("conjecture", ALL, 2, AWAY_FROM_THE_LIMIT),
    },
    "chan_et_al": {
        "size_as_tried": ("table1 table2 table3 table4", ALL, 0.05, 0.081),
        "beats_the_distances": ("table1", "test == 'LRT'", 1, 0),
        "beats_the_split_tests": ("table4", "test == 'LRT'", 1, 0),
        "trace_exceeds_its_level": ("table4", "test == 'Trace'", 0.3, 0.05),
        "parametric_null": ("parametric_null", ALL, 0.05, 0.081),
        "height_at_zero": ("bounds_of_the_fit", "quantity == 'height'", 0.9, 1.001),
        "end_of_the_support": ("bounds_of_the_fit", "quantity != 'height'", 0.9, 1.001),
        "likelihood_ratio": ("likelihood_ratio", ALL, 2, AWAY_FROM_THE_LIMIT),
        "excess_at_the_uniform": ("uniform", ALL, 0.2, 0.05),
        "against_decreasing": ("further_tests", ALL, 0.05, 0.081),
    },
    "hawkins_kochar": {
        "null_limit": ("table1", ALL, 2, AWAY_FROM_THE_LIMIT),
        "coverage_in_the_limit": ("large_samples", ALL, 0.95, 0.9),
        "peakedness": (
            "table3",
            ALL,
            "estimate = s0 * ((quantity == 'coverage') - 0.5)",
            "estimate = s0 * (0.5 - (quantity == 'coverage'))",
        ),
        "lognormal_estimates": ("lognormal", ALL, 0.01, 0.5),
        "short_coverage": ("large_samples", ALL, 0.8, 0.95),
    },
    "gaffke": {
        "inequalities": ("inequalities", "n == 7 and quantity == 'largest excess'", 0, 1e-6),
        "order": ("order", "n == 5", 0, 1e-6),
        "limit": (
            "asymptotics",
            ALL,
            "estimate = (mean < 1) + (mean == 1) * (0.05 + 0.45 * (quantity == 'mean of K'))",
            0.5,
        ),
        "approximation": ("approximation", ALL, 0.001, 0.02),
        "exact_level": ("exact_level", "k == 3", 0.05, 0.051),
        "level_of_w": ("level_of_w", "quantity == 'α'", 0.1, 0.9),
    },
    "levels": {
        "never_silently_wrong": (LEVELS, ALL, 0, 0.2),
        "remedies_work": (LEVELS, ALL, "estimate = 1.0 * (measure == 'coverage')", 0.5),
        "clean_data_seldom_warn": (LEVELS, ALL, 0, 0.1),
    },
}
CLAIMS = [(study, claim) for study in shipped() for claim in find(study).about["claims"]]
# Replicates cannot unsettle these. The first is computed exactly. For the second, one exact example
# is enough, however short the search for it.
EXACT = {("gaffke", "exact_level"), ("gaffke", "level_of_w")}


class Edited(Results):
    """The reference's tables with some rows changed, as if from a run of a different length."""

    def __init__(self, folder, tables, rows, change, lengthen):
        super().__init__({path.stem: path for path in folder.glob("tables/*.csv")})
        self.tables, self.rows, self.lengthen = tables.split(), rows, lengthen
        self.change = change if isinstance(change, str) else f"estimate = {change}"

    def read(self, name):
        frame = super().read(name)
        if name in self.tables:
            chosen = frame.eval(self.rows)
            for column in "estimate", "mcse":
                frame[column] = np.where(chosen, frame.eval(self.change)[column], frame[column])
        return self.lengthen(frame)


def long_run(frame):
    return frame.assign(mcse=frame["mcse"] / 100, replicates=frame["replicates"] * 100**2)


def short_run(frame):
    """Its errors stay small, as those of a few replicates can by luck."""
    if "quantity" in frame:
        frame.loc[frame["quantity"].isin(["inputs", "laws searched"]), "estimate"] = 20
    return long_run(frame).assign(replicates=frame["replicates"].clip(upper=20))


@pytest.fixture
def verdict(root, study, claim):
    tables, rows, *_ = EDITS[study][claim]
    weigh, folder = find(study).function("claims", claim), root / "results/reference" / study
    return lambda change, length: weigh(Edited(folder, tables, rows, change, length)).verdict


@pytest.mark.parametrize(("study", "claim"), CLAIMS)
def test_a_claim_can_hold_and_can_fail(verdict, study, claim):
    *_, holding, failing = EDITS[study][claim]
    assert (verdict(holding, long_run), verdict(failing, long_run)) == ("holds", "fails")


@pytest.mark.parametrize(("study", "claim"), [each for each in CLAIMS if each not in EXACT])
def test_few_replicates_leave_a_true_claim_inconclusive(verdict, study, claim):
    *_, holding, _ = EDITS[study][claim]
    assert verdict(holding, short_run) == "inconclusive"


@pytest.mark.parametrize(("study", "claim"), [("gaffke", "exact_level")])
def test_a_missing_number_leaves_an_exact_claim_inconclusive(verdict):
    assert verdict("estimate = (estimate - estimate) / 0", long_run) == "inconclusive"


@pytest.mark.parametrize(("study", "claim"), [("gaffke", "level_of_w")])
def test_a_short_search_that_finds_nothing_is_inconclusive(verdict):
    assert verdict(0.9, short_run) == "inconclusive"


@pytest.mark.parametrize(("study", "claim"), CLAIMS)
def test_a_claim_names_its_place_in_the_paper_or_is_ours(study, claim):
    stated = find(study).about["claims"][claim]
    assert bool(stated.get("source")) != bool(stated.get("ours"))


@pytest.mark.parametrize(("study", "claim"), [("chan_et_al", "parametric_null")])
def test_a_size_that_is_still_falling_does_not_refute_a_limit(verdict):
    assert verdict("estimate = 0.08 + 6 / n", long_run) == "inconclusive"
