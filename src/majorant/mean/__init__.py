"""Gaffke's tests and confidence bounds for a nonnegative mean."""
