"""What the manual promises of the defaults."""

import numpy as np
import pandas as pd

from majorant.study import Finding, Results, span, within

_FAMILIES = "trends", "aging", "intervals", "shapes", "recordings"
# These are the criteria of the claims, as about.yaml states them.
MOST_WRONG = 0.07
_LEAST_COVERAGE = 0.92
_MOST_WARNED = 0.02


def designs(results: Results, query: str) -> pd.DataFrame:
    """Return the rows that match a query, from all tables of designs but the held-out one."""
    tables = [results.read(name).assign(family=name) for name in _FAMILIES]
    return pd.concat(tables, ignore_index=True).query(query)


def _at_most(rows: pd.DataFrame, bound: float) -> Finding:
    """Judge that every estimate is at most `bound`, and quote the largest."""
    worst = rows.sort_values("estimate").tail(1)
    found = "".join(f"{row.estimate:.3f} ({row.design})" for row in worst.itertuples())
    return within(
        rows, high=bound, evidence=f"The largest share in {len(rows)} designs is {found}."
    )


def never_silently_wrong(results: Results) -> Finding:
    rows = designs(results, "quantity == 'wrong unwarned' and data != 'skewed'")
    return _at_most(rows, MOST_WRONG)


def remedies_work(results: Results) -> Finding:
    rows = designs(results, "quantity == 'remedied' and measure != 'power'")
    is_size = rows["measure"] == "size"
    sizes = span(rows["estimate"][is_size])
    coverages = span(rows["estimate"][~is_size])
    low = np.where(is_size, -np.inf, _LEAST_COVERAGE)
    high = np.where(is_size, MOST_WRONG, np.inf)
    return within(rows, low, high, evidence=f"Sizes are {sizes}, and coverages {coverages}.")


def clean_data_seldom_warn(results: Results) -> Finding:
    return _at_most(designs(results, "quantity == 'warned' and data == 'clean'"), _MOST_WARNED)
