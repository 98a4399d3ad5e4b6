"""The theorems, remarks and numerical checks. about.yaml states each claim and its margin."""

import pandas as pd

from majorant.studies.gaffke.two_point import ROUNDING
from majorant.study import Finding, Results, span, within

_CERTIFICATE = 1e-8  # This is above what rounding can do to the certificate of W.
# A search among fewer inputs than this is too small for the lack of a counterexample to count.
_FEWEST_INPUTS = 1000
# A limit is not judged on smaller samples than this.
_LARGE = 10_000


def _no_counterexample(is_met: pd.Series, inputs: float, evidence: str) -> Finding:
    return Finding(is_met, evidence, settled=~is_met | (inputs >= _FEWEST_INPUTS))


def inequalities(results: Results) -> Finding:
    rows = results.read("inequalities").query("n <= 15")
    random = rows.query("quantity == 'largest excess'")["estimate"]
    searched = results.read("ascent").query("quantity == 'largest excess'")["estimate"]
    inputs = rows.query("quantity == 'inputs'")["estimate"].sum()
    evidence = (
        f"The largest excess is {random.max():.1e} over {inputs:,.0f} random inputs, and "
        f"{searched.max():.1e} after the search for the worst."
    )
    return _no_counterexample(pd.concat([random, searched]) <= ROUNDING, inputs, evidence)


def order(results: Results) -> Finding:
    rows = results.read("order")
    largest, samples = rows.groupby("quantity")["estimate"].max(), rows["replicates"].sum() // 2
    listed = " and the largest ".join(f"{name} is {value:.1e}" for name, value in largest.items())
    evidence = f"Over {samples:,} samples, the largest {listed}."
    return _no_counterexample(rows["estimate"] <= _CERTIFICATE, samples, evidence)


def limit(results: Results) -> Finding:
    rows = results.read("asymptotics").query("n >= @_LARGE")
    means = rows[rows["quantity"] == "mean of K"]
    sizes = rows[(rows["quantity"] == "P(K ≤ .05)") & (rows["mean"] == 1)]
    limits = pd.Series(0.5, means.index).mask(means["mean"] < 1, 1.0).mask(means["mean"] > 1, 0.0)
    low = [*(limits - 0.05), *[0.025] * len(sizes)]
    high = [*(limits + 0.05), *[0.075] * len(sizes)]
    listed = ", ".join(f"{row.estimate:.3f} for μ = {row.mean:g}" for row in means.itertuples())
    evidence = f"The mean of K is {listed}. At μ = 1, P(K ≤ .05) is {sizes['estimate'].mean():.3f}."
    return within(pd.concat([means, sizes]), low, high, evidence=evidence)


def approximation(results: Results) -> Finding:
    rows = results.read("approximation")
    listed = ", ".join(f"{row.estimate:.3f} at n = {row.n:,}" for row in rows.itertuples())
    return within(rows.query("n >= @_LARGE"), high=0.01, evidence=f"The mean gap is {listed}.")


def exact_level(results: Results) -> Finding:
    rows = results.read("exact_level").query("quantity != 'b'")
    evidence = f"Under {len(rows)} such laws the chance is {span(rows['estimate'], 6)}."
    return within(rows, rows["alpha"] - 1e-6, rows["alpha"] + 1e-6, evidence=evidence)


def level_of_w(results: Results) -> Finding:
    rows = results.read("level_of_w").set_index("quantity")
    chance, alpha = rows["estimate"][["P(W ≤ α)", "α"]]
    searched = int(rows["estimate"]["laws searched"])
    evidence = f"The worst of {searched:,} laws has P(W ≤ {alpha:.4f}) = {chance:.4f}."
    return Finding([chance > alpha], evidence, settled=chance > alpha or searched >= _FEWEST_INPUTS)
