"""The theorems and the conjecture, at n = 10,000. about.yaml states each claim and its margin."""

import numpy as np
import pandas as pd

from majorant.study import Finding, Results, differences, ratios, span, within

_MODEL = "current status"
# A limit is not judged on smaller samples than the paper's own for Table 2.
_LARGE = 10_000
# The quantiles of χ² on one degree of freedom are about 5/3 of those of 𝔻. This is half-way there.
_WIDEST_RATIO = 4 / 3
# About a fifth of the standard deviation of the scaled estimate, which is .51.
_NEAR = 0.1


def _large(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[np.isfinite(rows["n"]) & (rows["n"] >= _LARGE)]


def _limit(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[np.isinf(rows["n"])]


def _quantiles_near(shares: pd.DataFrame, factor: float) -> Finding:
    evidence = f"The {len(shares)} quantiles are {span(shares['estimate'], 2)} times their limits."
    return within(shares, 1 / factor, factor, evidence=evidence)


def _near_limits(rows: pd.DataFrame, on: list[str], what: str, margin: float) -> Finding:
    gaps = differences(_large(rows), _limit(rows), on)
    evidence = f"The {len(gaps)} {what} less their limits are {span(gaps['estimate'])}."
    return within(gaps, -margin, margin, evidence=evidence)


def limit_law(results: Results) -> Finding:
    rows = results.read("table2").query("0.5 <= p <= 0.95")
    from_samples = rows[rows["column"].str.startswith("method1")]
    return _quantiles_near(ratios(from_samples, rows[rows["column"] == "method2"], ["p"]), 1.15)


def conjecture(results: Results) -> Finding:
    rows = results.read("conjecture").query("model != @_MODEL")
    return _quantiles_near(ratios(_large(rows), _limit(rows), ["p"]), _WIDEST_RATIO)


def several_points(results: Results) -> Finding:
    rows = results.read("several_points")
    return _quantiles_near(ratios(_large(rows), _limit(rows), ["k", "p"]), _WIDEST_RATIO)


def coverage(results: Results) -> Finding:
    rows = _large(results.read("coverage").query("quantity == 'coverage' and model == @_MODEL"))
    covered = ", ".join(f"{share:.3f}" for share in rows["estimate"])
    return within(rows, 0.925, 0.975, evidence=f"The 95% intervals cover {covered}.")


def local_alternatives(results: Results) -> Finding:
    return _near_limits(results.read("local_power"), ["delta"], "powers", 0.075)


def fixed_alternatives(results: Results) -> Finding:
    rows = results.read("fixed_alternatives")
    gaps = differences(rows, _limit(rows), ["theta"])
    shares = ratios(_large(gaps), gaps[gaps["n"] == 100], ["theta"])
    evidence = (
        "From n = 100 to 10,000 the gap to the limit shrinks to "
        f"{span(shares['estimate'], 2)} of its size."
    )
    return within(shares, -0.25, 0.25, evidence=evidence)


def chernoff_limit(results: Results) -> Finding:
    return _near_limits(results.read("chernoff"), ["p"], "quantiles", _NEAR)


def _slopes(results: Results, query: str) -> Finding:
    rows = results.read("local_estimates").query(query)
    return _near_limits(rows, ["delta", "estimator", "summary"], "means and deviations", _NEAR)


def estimates_under_the_null(results: Results) -> Finding:
    return _slopes(results, "delta == 0")


def estimates_under_local_alternatives(results: Results) -> Finding:
    return _slopes(results, "delta != 0")


def contiguity(results: Results) -> Finding:
    return _near_limits(results.read("contiguity"), ["summary"], "means and deviations", _NEAR)
