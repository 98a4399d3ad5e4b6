"""Warnings about the columns that a command did not read.

One note names them all. A column gets a warning only if its whole name says that it is a count, a
weight, an entry time, a system or a censoring flag, and its values are such that the advised option
would accept them. Nothing is inferred from values alone.

A check takes one column, and returns the end of a warning or None. The checks are in `counts`,
`lifetimes` and `logs`, and each command lists those that bear on it. `checking` runs them.
"""
