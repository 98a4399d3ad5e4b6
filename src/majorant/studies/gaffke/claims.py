"""The theorems, the remarks and the conjecture."""

from majorant.studies.gaffke.two_point import ROUNDING
from majorant.study import Finding, Results, above, below, span

_CERTIFICATE = 1e-8  # above what rounding can do to that of W


def inequalities(results: Results) -> Finding:
    rows, ascents = results.read("inequalities"), results.read("ascent")
    random, searched = (
        t.query("quantity == 'largest excess'")["estimate"] for t in (rows, ascents)
    )
    inputs = rows.query("quantity == 'inputs'")["estimate"].sum()
    evidence = (
        f"The largest excess is {random.max():.1e} over {inputs:,.0f} random inputs with n up to "
        f"{rows['n'].max()}, and {searched.max():.1e} after the search for the worst."
    )
    return Finding([*(random <= ROUNDING), *(searched <= ROUNDING)], evidence)


def order(results: Results) -> Finding:
    rows = results.read("order")
    largest = rows.groupby("quantity")["estimate"].max()
    evidence = (
        f"Over {rows['replicates'].sum() // 2:,} samples, the largest "
        + " and the largest ".join(f"{name} is {value:.1e}" for name, value in largest.items())
    )
    return Finding(rows["estimate"] <= _CERTIFICATE, f"{evidence}.")


def limit(results: Results) -> Finding:
    rows = results.read("asymptotics").query("n >= 10000")
    means, sizes = (rows[rows["quantity"] == name] for name in ("mean of K", "P(K ≤ .05)"))
    checks = [
        *(means.query("mean < 1")["estimate"] > 0.99),
        *(means.query("mean > 1")["estimate"] < 0.01),
    ]
    for own, expected in (means.query("mean == 1"), 0.5), (sizes.query("mean == 1"), 0.05):
        checks += [*(~above(own, expected) & ~below(own, expected))]
    found = ", ".join(f"{row.estimate:.3f} for μ = {row.mean:g}" for row in means.itertuples())
    return Finding(checks, f"At n = 10,000 the mean of K is {found}.")


def exact_level(results: Results) -> Finding:
    rows = results.read("exact_level").query("quantity != 'b'")
    gaps = (rows["estimate"] - rows["alpha"]).abs()
    return Finding(
        gaps < 1e-6, f"Under {len(rows)} such laws the chance is {span(rows['estimate'], 6)}."
    )


def level_of_w(results: Results) -> Finding:
    found = results.read("level_of_w").set_index("quantity")["estimate"]
    chance, alpha = found["P(W ≤ α)"], found["α"]
    return Finding(
        [chance > alpha], f"A law on three points has P(W ≤ {alpha:.4f}) = {chance:.4f}."
    )
