"""Banerjee and Wellner's likelihood ratio tests and intervals for a monotone function."""
