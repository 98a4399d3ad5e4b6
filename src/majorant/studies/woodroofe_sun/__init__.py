"""Woodroofe and Sun: testing uniformity versus a monotone density."""
