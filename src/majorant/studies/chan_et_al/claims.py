"""What sections 5 and 7 say in words."""

import pandas as pd

from majorant.study import Finding, Results, above, differences, span

_TOLERATED = 0.07


def _controlled(rows: pd.DataFrame) -> Finding:
    rows = rows.dropna(subset="estimate")
    excess = above(rows, _TOLERATED)
    evidence = (
        f"The size is {span(rows['estimate'])} in {len(rows)} designs, and clearly above .07 "
        f"in {excess.sum()}."
    )
    return Finding(~excess, evidence)


def size_as_tried(results: Results) -> Finding:
    rows = pd.concat(results.read(f"table{number}") for number in range(1, 5))
    return _controlled(rows.query("hypothesis == 'H0' and test == 'LRT'"))


def size_at_the_uniform(results: Results) -> Finding:
    return _controlled(results.read("uniform"))


def _wins(rows: pd.DataFrame, rivals: list[str]) -> Finding:
    rows = rows.query("hypothesis == 'H1'").dropna(subset="estimate")
    ranked = rows[rows["test"].isin(rivals)].sort_values("estimate")
    best = ranked.drop_duplicates(["distribution", "n"], keep="last")
    gains = differences(rows.query("test == 'LRT'"), best, ["distribution", "n"])["estimate"]
    won, lost = (gains > 0).sum(), (gains < 0).sum()
    evidence = (
        f"Of {len(gains)} settings, the LRT has the most power in {won}, and less than "
        f"another in {lost}."
    )
    return Finding([won > lost] if len(gains) else [], evidence)


def beats_the_distances(results: Results) -> Finding:
    return _wins(results.read("table1"), ["L2", "L2_empirical", "Linf"])


def beats_the_split_tests(results: Results) -> Finding:
    return _wins(results.read("table4"), ["Split1", "Split2", "Split3"])


def trace_exceeds_its_level(results: Results) -> Finding:
    rows = results.read("table4").query(
        "test == 'Trace' and distribution in ['Exp(1)', 'Laplace(1)']"
    )
    rows = rows.dropna(subset="estimate")
    sizes = "; ".join(
        f"{span(own['estimate'])} for {name}" for name, own in rows.groupby("distribution")
    )
    return Finding(above(rows, 0.05), f"Its size is {sizes}.")


def _valid(results: Results, test: str) -> Finding:
    rows = results.read("further_tests").query("test == @test")
    found = _controlled(rows.query("hypothesis == 'H0'"))
    powers = span(rows.query("hypothesis == 'H1'")["estimate"])
    return Finding(found.checks, f"{found.evidence} The power is {powers}.")


def parametric_null(results: Results) -> Finding:
    return _valid(results, "exponential")


def against_decreasing(results: Results) -> Finding:
    return _valid(results, "convex against decreasing")
