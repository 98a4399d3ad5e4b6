"""The theorems, and what section 2 says in words. about.yaml states each claim and its margin."""

import numpy as np

from majorant.study import Finding, Results, differences, mostly_positive, ratios, span, within

# Bradley's liberal criterion at 95%: the error rate is within half of its nominal value.
_LEAST_COVERAGE, _MOST_COVERAGE = 0.925, 0.975
# A limit is not judged on smaller samples than these.
_LARGE_FOR_THE_TEST, _LARGE_FOR_INTERVALS = 2000, 20_000


def null_limit(results: Results) -> Finding:
    rows = results.read("table1")
    large = rows[np.isfinite(rows["n"]) & (rows["n"] >= _LARGE_FOR_THE_TEST)]
    shares = ratios(large, rows[np.isinf(rows["n"])], ["p"])
    evidence = f"At n = 2,000 the quantiles of T are {span(shares['estimate'])} times their limits."
    return within(shares, 0.95, 1.05, evidence=evidence)


def coverage_in_the_limit(results: Results) -> Finding:
    rows = results.read("large_samples").query("window == 1 and n >= @_LARGE_FOR_INTERVALS")
    evidence = f"At n = 20,000 the 95% intervals cover {span(rows['estimate'])}."
    return within(rows, _LEAST_COVERAGE, _MOST_COVERAGE, evidence=evidence)


def peakedness(results: Results) -> Finding:
    rows = results.read("table3").query("method == 'asymptotic'").sort_values("s0")
    keys = ["quantity", "p0", "parameter"]
    changes = differences(rows.groupby(keys).tail(1), rows.groupby(keys).head(1), keys)
    is_length = changes["quantity"] == "median length"
    gains = changes.assign(estimate=changes["estimate"].where(~is_length, -changes["estimate"]))
    improves = gains["estimate"] > 0
    evidence = (
        f"From the flattest ψ to the most peaked, coverage rises in {improves[~is_length].sum()} "
        f"of {(~is_length).sum()} cases, and the length falls in {improves[is_length].sum()}."
    )
    return mostly_positive(gains, evidence=evidence)


def lognormal_estimates(results: Results) -> Finding:
    rows = results.read("lognormal")
    shares = ", ".join(f"{row.estimate:.1%} at σ = {row.sigma:g}" for row in rows.itertuples())
    return within(rows, high=0.1, evidence=f"The estimate lies inside (0, 1) in {shares}.")


def short_coverage(results: Results) -> Finding:
    rows = results.read("large_samples").query("n == 100 and p0 == 0.25 and s0 == 1.33")
    as_read, doubled = (span(rows.loc[rows["window"] == each, "estimate"]) for each in (1, 2))
    evidence = f"They cover {as_read} with the window as we read it, and {doubled} with twice that."
    return within(rows, high=_LEAST_COVERAGE, evidence=evidence)
