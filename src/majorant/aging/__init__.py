"""Hawkins and Kochar's test for a change in aging, and their estimates of where it happens.

Equation numbers are the paper's. Throughout, `maximum` is true for the shape "nbue-nwue", whose
transition is at the maximum of ψ, and false for "nwue-nbue", whose transition is at the minimum.

| Modules | What they hold |
|---|---|
| `inference`, `transition` | The public functions |
| `statistics`, `limit` | The paper's statistic and estimates, and the statistic's limit law |
| `intervals`, `resampled_extrema` | The paper's intervals for the transition, and our bootstrap |
| `crossing` | Our test that there is a transition at all |
| `lifetimes` | Our treatment of rounded lifetimes |
"""
