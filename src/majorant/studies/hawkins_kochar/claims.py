"""What sections 2 and 5 say in words."""

from majorant.study import Finding, Results, above, below, span


def size(results: Results) -> Finding:
    rows = results.read("size").query("test == 'T'").dropna(subset="estimate")
    sizes = ", ".join(f"{row.estimate:.3f} at {row.alpha:g}" for row in rows.itertuples())
    errors = (rows["alpha"] * (1 - rows["alpha"]) / rows["replicates"]) ** 0.5
    rows = rows.assign(mcse=errors)
    return Finding(
        ~above(rows, rows["alpha"]) & ~below(rows, rows["alpha"]), f"The size is {sizes}."
    )


def coverage(results: Results) -> Finding:
    rows = results.read("table3").query("method == 'asymptotic' and quantity == 'coverage'")
    short = below(rows, 0.92)
    evidence = (
        f"They cover {span(rows['estimate'])}, and clearly less than .92 in {short.sum()} of "
        f"{len(rows)} cases."
    )
    return Finding(~short, evidence)


def peakedness(results: Results) -> Finding:
    rows = results.read("table3").query("method == 'asymptotic'").sort_values("s0")
    changes = rows.groupby(["quantity", "p0", "parameter"])["estimate"].agg(
        lambda s: s.iloc[-1] - s.iloc[0]
    )
    rises, shrinks = changes["coverage"] > 0, changes["median length"] < 0
    evidence = (
        f"From the flattest ψ to the most peaked, coverage rises in {rises.sum()} of {len(rises)} "
        f"cases, and the median length falls in {shrinks.sum()}."
    )
    return Finding([rises.mean() > 0.5, shrinks.mean() > 0.5], evidence)


def lognormal_estimates(results: Results) -> Finding:
    rows = results.read("lognormal")
    shares = ", ".join(f"{row.estimate:.1%} at σ = {row.sigma:g}" for row in rows.itertuples())
    return Finding(~above(rows, 0.1), f"The estimate lies inside (0, 1) in {shares}.")
