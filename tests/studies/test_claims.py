"""Each claim's verdict follows from its tables: other numbers give the other verdict."""

import numpy as np
import pytest

from majorant.study import Results
from majorant.study.folder import find, shipped

# For each claim: the rows to change, and their estimates for it to hold and for it to fail.
EDITS = {
    "woodroofe_sun": {
        "best_penalty": ("biased_sampling", "c == 0.2", 1, 0),
        "p_under_length_bias": ("biased_sampling", "test == 'P'", 1, 0),
        "d_under_exponential_bias": ("biased_sampling", "test == 'D'", 1, 0),
        "p_under_steps": ("table2", "test == 'P'", 1, 0),
        "unit_power_under_length_bias": ("biased_sampling", "n == 50", 1, 0.9),
        "unit_power_under_w1": ("larger_samples", "n > 0", 1, 0.9),
        "standard_errors": ("table1", "n > 0", "mcse = 0.01 + 0.04 * (test == 'P')", "mcse = 1"),
    },
    "banerjee_wellner": {
        "limit_law": ("conjecture", "n > 0", "estimate = p", "estimate = p + (n < 1e9)"),
        "conjecture": ("conjecture", "n > 0", "estimate = p", "estimate = p + (n < 1e9)"),
        "coverage": ("coverage", "n > 0", 0.95, 0.9),
        "local_alternatives": ("local_power", "n > 0", 0.5, "estimate = 1.0 * (n < 1e9)"),
        "several_points": ("several_points", "n > 0", 1, "estimate = 9.0 * (n < 1e9)"),
        "fixed_alternatives": (
            "fixed_alternatives",
            "n > 0",
            "estimate = 1 / n",
            "estimate = 1.0 * (n < 1e9)",
        ),
    },
    "chan_et_al": {
        "size_as_tried": ("table1 table2 table3 table4", "n > 0", 0.05, 0.2),
        "size_at_the_uniform": ("uniform", "n > 0", 0.05, 0.2),
        "beats_the_distances": ("table1", "test == 'LRT'", 1, 0),
        "beats_the_split_tests": ("table4", "test == 'LRT'", 1, 0),
        "trace_exceeds_its_level": ("table4", "test == 'Trace'", 0.3, 0.05),
        "parametric_null": ("further_tests", "n > 0", 0.05, 0.3),
        "against_decreasing": ("further_tests", "n > 0", 0.05, 0.3),
    },
    "hawkins_kochar": {
        "size": ("size", "n > 0", "estimate = alpha", "estimate = 2 * alpha"),
        "coverage": ("table3", "p0 > 0", 0.95, 0.8),
        "peakedness": (
            "table3",
            "p0 > 0",
            "estimate = s0 * ((quantity == 'coverage') - 0.5)",
            "estimate = s0",
        ),
        "lognormal_estimates": ("lognormal", "n > 0", 0.01, 0.5),
    },
    "gaffke": {
        "inequalities": ("inequalities", "n == 7", 0, 1e-6),
        "order": ("order", "n == 5", 0, 1e-6),
        "limit": ("asymptotics", "mean > 1", 0, 0.5),
        "exact_level": ("exact_level", "k == 3", 0.05, 0.051),
        "level_of_w": ("level_of_w", "quantity == 'α'", 0.1, 0.9),
    },
    "levels": {
        "never_silently_wrong": (
            "trends aging intervals shapes recordings",
            "replicates > 0",
            0,
            0.2,
        ),
        "remedies_work": (
            "trends aging intervals shapes recordings",
            "replicates > 0",
            "estimate = 1.0 * (measure == 'coverage')",
            0.5,
        ),
        "clean_data_seldom_warn": (
            "trends aging intervals shapes recordings",
            "replicates > 0",
            0,
            0.1,
        ),
    },
}


class Edited(Results):
    def __init__(self, folder, tables, rows, change):
        super().__init__({path.stem: path for path in folder.glob("tables/*.csv")})
        self.tables, self.rows = tables.split(), rows
        self.change = change if isinstance(change, str) else f"estimate = {change}"

    def read(self, name):
        frame = super().read(name)
        if name in self.tables:
            chosen = frame.eval(self.rows)
            for column in "estimate", "mcse":
                frame[column] = np.where(chosen, frame.eval(self.change)[column], frame[column])
        return frame


@pytest.mark.parametrize(
    ("study", "claim"),
    [(study, claim) for study in shipped() for claim in find(study).about["claims"]],
)
def test_a_claim_can_hold_and_can_fail(root, study, claim):
    tables, rows, *changes = EDITS[study][claim]
    weigh, folder = find(study).function("claims", claim), root / "results/reference" / study
    verdicts = [weigh(Edited(folder, tables, rows, change)).verdict for change in changes]
    assert verdicts == ["holds", "fails"]
