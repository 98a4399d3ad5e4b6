"""Woodroofe and Sun's (1999) tests of uniformity against a monotone density, and tests of trend.

Every test turns its data into *shares*: sorted values in [0, 1] that are uniform under the null.
Equation numbers are the paper's.

| Modules | What they hold |
|---|---|
| `inference`, `estimate` | The public functions |
| `statistics`, `limits` | The paper's estimate and statistics, and their limit laws |
| `pvalues` | The steps from shares to a p-value |
| `known_law` | The shares of a sample, rounded or not, under a given cdf |
| `windows`, `event_times`, `periods`, `renewal` | The shares of event times, rounded or not |
| `overdispersion`, `validity` | The warnings, and the checks behind them |
"""
