"""Chan, Ling, Tang and Yam: likelihood ratio tests for shape-constrained densities."""
