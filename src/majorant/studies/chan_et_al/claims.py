"""The paper's results, what it says in words, and our findings. about.yaml states each."""

import numpy as np
import pandas as pd

from majorant.study import (
    Finding,
    Results,
    averages,
    differences,
    mostly_positive,
    ratios,
    span,
    within,
)
from majorant.study.claims import FAILS

# Bradley's liberal criterion: a test holds its level if its size is at most half as large again.
_TOLERATED = 0.075
# Two powers above this are both as good as 1, and neither can be called the higher.
_CEILING = 0.99
# A fit is certified to 1e-6, and a bound on it cannot be checked more finely than a few times that.
_ACCURACY = 1e-5
# A search among fewer samples than this is too small for the lack of a counterexample to count.
_FEWEST_SAMPLES = 1000
# Theorem 4.1 is not judged on smaller samples than this.
_LARGE = 100_000


def size_as_tried(results: Results) -> Finding:
    tables = [results.read(f"table{number}").assign(table=number) for number in range(1, 5)]
    rows = pd.concat(tables, ignore_index=True).query("hypothesis == 'H0' and test == 'LRT'")
    rows = rows.dropna(subset="published")
    by_density = averages(rows, ["table", "distribution"])
    evidence = (
        f"Averaged over n, the size is {span(by_density['estimate'])} for {len(by_density)} "
        f"densities. Single cells run from {span(rows['estimate'])}."
    )
    return within(by_density, high=_TOLERATED, evidence=evidence)


def _wins(rows: pd.DataFrame, rivals: list[str]) -> Finding:
    rows = rows.query("hypothesis == 'H1'").dropna(subset=["estimate", "published"])
    ranked = rows[rows["test"].isin(rivals)].sort_values("estimate")
    best = ranked.drop_duplicates(["distribution", "n"], keep="last")
    gains = differences(rows.query("test == 'LRT'"), best, ["distribution", "n"])
    lower = np.minimum(gains["estimate_"], gains["estimate"] + gains["estimate_"])
    gains = gains[lower <= _CEILING]
    evidence = (
        f"The LRT has the most power in {(gains['estimate'] > 0).sum()} of {len(gains)} settings."
    )
    return mostly_positive(gains, evidence=evidence)


def beats_the_distances(results: Results) -> Finding:
    return _wins(results.read("table1"), ["L2", "L2_empirical", "Linf"])


def beats_the_split_tests(results: Results) -> Finding:
    return _wins(results.read("table4"), ["Split1", "Split2", "Split3"])


def trace_exceeds_its_level(results: Results) -> Finding:
    rows = results.read("table4").query(
        "test == 'Trace' and distribution in ['Exp(1)', 'Laplace(1)']"
    )
    sizes = "; ".join(
        f"{span(own['estimate'])} for {name}" for name, own in rows.groupby("distribution")
    )
    return within(
        averages(rows, ["distribution"]), low=_TOLERATED, evidence=f"Its size is {sizes}."
    )


def parametric_null(results: Results) -> Finding:
    rows = results.read("parametric_null")
    sizes = ", ".join(f"{row.estimate:.3f} at n = {row.n:,}" for row in rows.itertuples())
    near = within(rows.query("n >= 10000"), 0.025, _TOLERATED, evidence=f"The size is {sizes}.")
    # The claim is of a limit, so a size that is still on its way there does not contradict it.
    excess = rows.assign(estimate=rows["estimate"] - 0.05, all=True)
    left = ratios(excess.query("n >= 10000"), excess.query("n == 100"), ["all"])
    if near.verdict == FAILS and within(left, -0.5, 0.5, evidence="").verdict != FAILS:
        return Finding([True], near.evidence, settled=False)
    return near


def _never_above_one(results: Results, quantities: list[str], what: str) -> Finding:
    rows = results.read("bounds_of_the_fit")
    rows = rows[rows["quantity"].isin(quantities)]
    samples = rows["replicates"].sum() // len(quantities)
    evidence = f"Over {samples:,} samples, {what} is at most {rows['estimate'].max():.6f}."
    is_met = rows["estimate"] <= 1 + _ACCURACY
    return Finding(is_met, evidence, settled=~is_met | (samples >= _FEWEST_SAMPLES))


def height_at_zero(results: Results) -> Finding:
    return _never_above_one(results, ["height"], "the height over its bound")


def end_of_the_support(results: Results) -> Finding:
    what = "the end over its bound, and the gain from any atom beyond that,"
    return _never_above_one(results, ["support", "gain beyond"], what)


def likelihood_ratio(results: Results) -> Finding:
    rows = results.read("likelihood_ratio").assign(all=True)
    is_limit = np.isinf(rows["n"])
    shares = ratios(rows[~is_limit], rows[is_limit], ["all"])
    listed = ", ".join(f"{row.estimate:.2f} at n = {row.n:,.0f}" for row in shares.itertuples())
    evidence = f"The mean of Sₙ over the theorem's leading term is {listed}."
    return within(shares[shares["n"] >= _LARGE], 0.85, 1.15, evidence=evidence)


def excess_at_the_uniform(results: Results) -> Finding:
    rows = results.read("uniform").astype({"largest_nu": str}).query("largest_nu == '50'")
    sizes = "; ".join(f"{span(own['estimate'])} as {name}" for name, own in rows.groupby("shape"))
    return within(averages(rows, ["shape"]), low=_TOLERATED, evidence=f"The size is {sizes}.")


def against_decreasing(results: Results) -> Finding:
    rows = results.read("further_tests").query("test == 'convex against decreasing'")
    sizes, powers = (rows[rows["hypothesis"] == name] for name in ("H0", "H1"))
    evidence = f"The size is {span(sizes['estimate'])}, and the power {span(powers['estimate'])}."
    return within(sizes, high=_TOLERATED, evidence=evidence)
