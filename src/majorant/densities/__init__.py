"""Shape-constrained maximum likelihood estimates of a density."""
