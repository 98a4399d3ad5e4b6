"""Tests and intervals for the value of a monotone function at a point.

- `paper` has the likelihood ratio procedure of Banerjee and Wellner (2001), and needs nothing else.
- `default` has what we add to it: a law that adapts to the data, warnings, and a band.
- `rounded` allows for times that were rounded.
- `models` has one file for each kind of data, with its public function.
- `fit` has what those functions return.
"""
