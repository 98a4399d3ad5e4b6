"""What sections 4 and 5 say in words."""

import pandas as pd

from majorant.studies.woodroofe_sun.design import RECOMMENDED
from majorant.study import Finding, Results, above, below, differences, span

_PAPERS_REPLICATES = 10_000


def best_penalty(results: Results) -> Finding:
    rows = results.read("biased_sampling").query("test == 'P'")
    gains = differences(rows, rows[rows["c"] == RECOMMENDED], ["weight", "n"])
    by_c = gains.groupby("c").agg(
        estimate=("estimate", "mean"), mcse=("mcse", lambda s: (s @ s) ** 0.5 / len(s))
    )
    means = ", ".join(
        f"{m:.3f} at c = {c:g}" for c, m in rows.groupby("c")["estimate"].mean().items()
    )
    return Finding(~above(by_c, 0), f"The mean power of P is {means}.")


def _leads(rows: pd.DataFrame, first: str, second: str, on: list[str]) -> Finding:
    gains = differences(rows[rows["test"] == first], rows[rows["test"] == second], on)
    mean = gains["estimate"].mean()
    evidence = (
        f"{first} less {second} is {span(gains['estimate'])} in {len(gains)} designs, and "
        f"{mean:.3f} on average."
    )
    return Finding(~below(gains, 0) & (mean > 0), evidence)


def p_under_length_bias(results: Results) -> Finding:
    rows = results.read("biased_sampling").query("weight == 'x' and c == @RECOMMENDED")
    return _leads(rows, "P", "D", ["n"])


def d_under_exponential_bias(results: Results) -> Finding:
    rows = results.read("biased_sampling").query("weight == 'exp(x)' and c == @RECOMMENDED")
    return _leads(rows, "D", "P", ["n"])


def p_under_steps(results: Results) -> Finding:
    return _leads(results.read("table2").query("b != '1/3'"), "P", "D", ["weight", "b", "n"])


def _are_one(rows: pd.DataFrame) -> Finding:
    short = below(rows, 0.9995)
    return Finding(
        ~short,
        f"{short.sum()} of {len(rows)} powers fall short; they run from "
        f"{span(rows['estimate'], 4)}.",
    )


def unit_power_under_length_bias(results: Results) -> Finding:
    rows = results.read("biased_sampling").query("weight == 'x' and n >= 50")
    return _are_one(rows[rows["test"].isin([*"LZDP"])])


def unit_power_under_w1(results: Results) -> Finding:
    rows = results.read("larger_samples").astype({"b": str})
    excepted = "(b == '0.2' and test == 'L') or (b == '0.1' and test != 'P')"
    return _are_one(rows.query(f"weight == 'w1' and n >= 60 and not ({excepted})"))


def standard_errors(results: Results) -> Finding:
    rows = results.read("table1").query("mcse > 0")
    errors = rows["mcse"] * (rows["replicates"] / _PAPERS_REPLICATES) ** 0.5
    d, p = (errors[rows["test"] == test].median() for test in "DP")
    evidence = f"At 10,000 replicates the median standard error is {d:.4f} for D and {p:.3f} for P."
    return Finding([0.008 <= d <= 0.012, 0.036 <= p <= 0.065], evidence)
