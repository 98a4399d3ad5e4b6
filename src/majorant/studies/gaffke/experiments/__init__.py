"""The searches for a counterexample, and the statistics in random samples."""
