"""What sections 4 and 5 say in words. about.yaml states each claim and its margin."""

import numpy as np
import pandas as pd

from majorant.studies.woodroofe_sun.design import RECOMMENDED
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

_PAPERS_REPLICATES = 10_000
_MOST_POWERFUL = {"x": "Z", "exp(x)": "L"}
# Two powers above this are both as good as 1, and neither can be called the higher.
_CEILING = 0.99
# The scatter over fewer values of n than this is too rough a standard error to settle anything.
_FEWEST_SIZES = 10
_DESIGN = ["weight", "b", "n"]


def competitive(results: Results) -> Finding:
    rows = results.read("biased_sampling")
    best = rows[rows["test"] == rows["weight"].map(_MOST_POWERFUL)]
    ours = rows[rows["test"].isin(["P", "D"]) & (rows["c"] == RECOMMENDED)]
    gains = differences(ours, best, ["weight", "n"])
    losses = -gains.groupby("test")["estimate"].min()
    largest = " and ".join(f"{loss:.3f} for {test}" for test, loss in losses.items())
    return within(gains, low=-0.2, evidence=f"The largest loss of power is {largest}.")


def better_under_steps(results: Results) -> Finding:
    rows = results.read("table2")
    theirs, parametric = (rows[rows["test"].isin(tests)] for tests in (["P", "D"], ["Z", "L"]))
    gains = differences(theirs, parametric, _DESIGN)
    lower = np.minimum(gains["estimate_"], gains["estimate"] + gains["estimate_"])
    gains = gains[lower <= _CEILING]
    wins = (gains["estimate"] > 0).groupby(gains["test"])
    counts = " and ".join(f"{test} in {own.sum()} of {len(own)}" for test, own in wins)
    return mostly_positive(
        gains, evidence=f"Against Z and L, the higher power is that of {counts}."
    )


def _changes_with_c(results: Results, test: str) -> pd.DataFrame:
    """For each other c, the mean over Figures 1 and 2 of its power less that of c = 0.2."""
    rows = results.read("biased_sampling")
    rows = rows[rows["test"] == test]
    is_recommended = rows["c"] == RECOMMENDED
    return averages(
        differences(rows[~is_recommended], rows[is_recommended], ["weight", "n"]), ["c"]
    )


def _by_c(changes: pd.DataFrame, test: str) -> str:
    listed = ", ".join(f"{row.estimate:+.3f} at c = {row.c:g}" for row in changes.itertuples())
    return f"Against c = 0.2, the mean power of {test} changes by {listed}."


def best_penalty(results: Results) -> Finding:
    changes = _changes_with_c(results, "P")
    return within(changes, high=0.005, evidence=_by_c(changes, "P"))


def d_is_insensitive(results: Results) -> Finding:
    changes = _changes_with_c(results, "D")
    return within(changes, -0.02, 0.02, evidence=_by_c(changes, "D"))


def _leads(rows: pd.DataFrame, first: str, second: str, on: list[str]) -> Finding:
    gains = differences(rows[rows["test"] == first], rows[rows["test"] == second], on)
    evidence = (
        f"{first} less {second} is {span(gains['estimate'])} in {len(gains)} designs, and "
        f"{gains['estimate'].mean():.3f} on average."
    )
    return within(averages(gains, ["test"]), low=0, evidence=evidence)


def p_under_length_bias(results: Results) -> Finding:
    rows = results.read("biased_sampling").query("weight == 'x' and c == @RECOMMENDED")
    return _leads(rows, "P", "D", ["n"])


def d_under_exponential_bias(results: Results) -> Finding:
    rows = results.read("biased_sampling").query("weight == 'exp(x)' and c == @RECOMMENDED")
    return _leads(rows, "D", "P", ["n"])


def p_under_steps(results: Results) -> Finding:
    return _leads(results.read("table2").query("b != '1/3'"), "P", "D", _DESIGN)


def _are_one(rows: pd.DataFrame) -> Finding:
    evidence = f"The {len(rows)} powers run from {span(rows['estimate'], 4)}."
    return within(rows, low=_CEILING, evidence=evidence)


def unit_power_under_length_bias(results: Results) -> Finding:
    rows = results.read("biased_sampling").query("weight == 'x' and n >= 50")
    return _are_one(rows[rows["test"].isin([*"LZDP"])])


def unit_power_under_w1(results: Results) -> Finding:
    rows = results.read("larger_samples").astype({"b": str})
    excepted = "(b == '0.2' and test == 'L') or (b == '0.1' and test != 'P')"
    return _are_one(rows.query(f"weight == 'w1' and 60 <= n <= 100 and not ({excepted})"))


def standard_errors(results: Results) -> Finding:
    rows = results.read("table1").query("mcse > 0")
    rows["error"] = rows["mcse"] * (rows["replicates"] / _PAPERS_REPLICATES) ** 0.5
    # The values of c share their samples, and those of n do not.
    by_n = rows.groupby(["test", "n"], as_index=False)[["error", "replicates"]].mean()
    typical = by_n.groupby("test").agg(
        estimate=("error", "mean"), mcse=("error", "sem"), replicates=("replicates", "min")
    )
    typical = typical.reindex(["D", "P"])
    if by_n["n"].nunique() < _FEWEST_SIZES:
        typical["mcse"] = np.inf
    of_d, of_p = typical["estimate"]
    evidence = (
        f"At 10,000 replicates the mean standard error is {of_d:.4f} for D and {of_p:.3f} for P."
    )
    low, high = 0.75 * np.array([0.008, 0.036]), 1.25 * np.array([0.012, 0.065])
    return within(typical, low, high, evidence=evidence)


def logarithmic_growth(results: Results) -> Finding:
    rows = results.read("unpenalized").query("summary == 'mean'")
    at = {n: rows[rows["n"] == n] for n in (20, 100, 500)}
    first = differences(at[100], at[20], ["summary"])
    second = differences(at[500], at[100], ["summary"])
    growth = ratios(second, first, ["summary"])
    # Both rises share the error at n = 100, with opposite signs. That can raise the ratio's
    # standard error by at most this factor.
    growth["mcse"] *= 2**0.5
    rises = " and then by ".join(
        f"{rise:.2f}" for rise in [*first["estimate"], *second["estimate"]]
    )
    evidence = f"From n = 20 to 100 to 500, the mean of P at c = 0 rises by {rises}."
    return within(growth, 0.75, 1.25, evidence=evidence)


def faster_convergence(results: Results) -> Finding:
    rows, keys = results.read("convergence"), ["form", "summary"]
    is_limit = np.isinf(rows["n"])
    shares = ratios(rows[~is_limit], rows[is_limit], keys)
    gaps = averages(shares.assign(estimate=(shares["estimate"] - 1).abs()), keys)
    # Every n is set against the same estimate of the limit, so the errors may not average out.
    gaps["mcse"] = shares.groupby(keys, sort=False)["mcse"].mean().to_numpy()
    chosen, other = (gaps[gaps["form"] == form] for form in ("standard", "remark2"))
    leads = differences(other, chosen, ["summary"])
    listed = ", ".join(f"{row.summary} {row.estimate:+.1%}" for row in leads.itertuples())
    evidence = f"The other form's gap to its limit, less that of the form (2), is: {listed}."
    nearer = within(leads, low=0, evidence=evidence)
    # The paper names no measure, so one that goes against it settles nothing unless all do.
    if np.any(nearer.checks) and not np.all(nearer.checks):
        return Finding([True], evidence, settled=False)
    return nearer
