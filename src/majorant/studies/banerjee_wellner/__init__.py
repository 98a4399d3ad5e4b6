"""Banerjee and Wellner: likelihood ratio tests for monotone functions."""
