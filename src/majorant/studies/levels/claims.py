"""What the manual promises of the defaults."""

import numpy as np
import pandas as pd

from majorant.study import Finding, Results, span, within

_FAMILIES = "trends", "aging", "intervals", "shapes", "recordings"


def designs(results: Results, query: str) -> pd.DataFrame:
    tables = [results.read(name).assign(family=name) for name in _FAMILIES]
    return pd.concat(tables, ignore_index=True).query(query)


def _at_most(rows: pd.DataFrame, bound: float) -> Finding:
    worst = rows.sort_values("estimate").tail(1)
    found = "".join(f"{row.estimate:.3f} ({row.design})" for row in worst.itertuples())
    return within(
        rows, high=bound, evidence=f"The largest share in {len(rows)} designs is {found}."
    )


def never_silently_wrong(results: Results) -> Finding:
    return _at_most(designs(results, "quantity == 'wrong unwarned' and data != 'skewed'"), 0.07)


def remedies_work(results: Results) -> Finding:
    rows = designs(results, "quantity == 'remedied' and measure != 'power'")
    is_size = rows["measure"] == "size"
    sizes, coverages = span(rows["estimate"][is_size]), span(rows["estimate"][~is_size])
    low, high = np.where(is_size, -np.inf, 0.92), np.where(is_size, 0.07, np.inf)
    return within(rows, low, high, evidence=f"Sizes are {sizes}, and coverages {coverages}.")


def clean_data_seldom_warn(results: Results) -> Finding:
    return _at_most(designs(results, "quantity == 'warned' and data == 'clean'"), 0.02)
