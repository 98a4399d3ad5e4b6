"""Gaffke's (2005) tests and confidence bounds for a nonnegative mean. Nothing here is simulated.

Equation numbers are the paper's.

| Modules | What they hold |
|---|---|
| `inference` | The public functions |
| `statistics` | The statistics K, R and W, and the bounds that invert them |
| `recursion`, `contour` | Two ways to compute K: for small samples, and for large ones |
| `order_probability` | The optimization behind W |
"""
