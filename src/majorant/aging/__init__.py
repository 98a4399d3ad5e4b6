"""Hawkins and Kochar's inference for a change in aging."""
