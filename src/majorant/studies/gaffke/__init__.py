"""Gaffke: three test statistics for the mean of a nonnegative variable."""
