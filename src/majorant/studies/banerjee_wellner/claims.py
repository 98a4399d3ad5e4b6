"""The theorems and the conjecture, at the largest n that was simulated."""

import numpy as np
import pandas as pd

from majorant.study import Finding, Results, above, below, differences, span

_MODEL = "current status"


def _largest(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["n"] == rows.loc[np.isfinite(rows["n"]), "n"].max()]


def _near_limit(rows: pd.DataFrame, on: list[str], what: str) -> Finding:
    gaps = differences(_largest(rows), rows[np.isinf(rows["n"])], on)
    z = gaps["estimate"] / gaps["mcse"]
    evidence = (
        f"At n = {gaps['n'].max():,.0f}, {len(gaps)} {what} lie {span(z, 1)} standard errors "
        "from their limits."
    )
    return Finding(~above(gaps, 0) & ~below(gaps, 0), evidence)


def limit_law(results: Results) -> Finding:
    rows = results.read("conjecture")
    return _near_limit(rows[rows["model"].isin([_MODEL, "limit"])], ["p"], "quantiles")


def conjecture(results: Results) -> Finding:
    rows = results.read("conjecture")
    return _near_limit(rows[rows["model"] != _MODEL], ["p"], "quantiles")


def coverage(results: Results) -> Finding:
    rows = results.read("coverage").query(
        "quantity == 'coverage' and model == @_MODEL and n >= 1000"
    )
    evidence = f"From n = 1,000 on, the 95% intervals cover {span(rows['estimate'])}."
    return Finding(~above(rows, 0.95) & ~below(rows, 0.95), evidence)


def local_alternatives(results: Results) -> Finding:
    return _near_limit(results.read("local_power"), ["delta"], "powers")


def several_points(results: Results) -> Finding:
    return _near_limit(results.read("several_points"), ["k", "p"], "quantiles")


def fixed_alternatives(results: Results) -> Finding:
    rows = results.read("fixed_alternatives")
    finite = rows[np.isfinite(rows["n"])]
    gaps = differences(finite, rows[np.isinf(rows["n"])], ["theta"])
    by_n = gaps.pivot(index="theta", columns="n", values="estimate").abs()
    shares = by_n.iloc[:, -1] / by_n.iloc[:, 0]
    first, last = by_n.columns[[0, -1]]
    evidence = (
        f"From n = {first:,.0f} to {last:,.0f} the gap to the limit shrinks to "
        f"{span(shares, 2)} of its size."
    )
    return Finding(shares <= 0.25 if last >= 100 * first else [], evidence)
