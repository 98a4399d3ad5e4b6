"""Chan, Ling, Tang and Yam: goodness-of-fit tests for shape-constrained densities."""
