"""What the manual promises of the defaults."""

import pandas as pd

from majorant.study import Finding, Results, above, below, span

_FAMILIES = "trends", "aging", "intervals", "shapes", "recordings"


def designs(results: Results, query: str) -> pd.DataFrame:
    tables = [results.read(name).assign(family=name) for name in _FAMILIES]
    return pd.concat(tables, ignore_index=True).query(query)


def _at_most(rows: pd.DataFrame, bound: float) -> Finding:
    worst = rows.sort_values("estimate").tail(1)
    found = "".join(f"{row.estimate:.3f} ({row.design})" for row in worst.itertuples())
    return Finding(~above(rows, bound), f"The largest share in {len(rows)} designs is {found}.")


def never_silently_wrong(results: Results) -> Finding:
    return _at_most(designs(results, "quantity == 'wrong unwarned' and data != 'skewed'"), 0.07)


def remedies_work(results: Results) -> Finding:
    sizes, coverages = (
        designs(results, f"quantity == 'remedied' and measure == '{measure}'")
        for measure in ("size", "coverage")
    )
    evidence = f"Sizes are {span(sizes['estimate'])}, and coverages {span(coverages['estimate'])}."
    return Finding([*~above(sizes, 0.07), *~below(coverages, 0.92)], evidence)


def clean_data_seldom_warn(results: Results) -> Finding:
    return _at_most(designs(results, "quantity == 'warned' and data == 'clean'"), 0.02)
