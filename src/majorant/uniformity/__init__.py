"""Woodroofe and Sun's tests of uniformity against a monotone density."""
