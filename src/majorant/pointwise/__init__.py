"""Tests and intervals for the value of a monotone function at a point.

- `paper` has the likelihood ratio procedure of Banerjee and Wellner (2001), and needs nothing else.
- `default` has what we add to it: a law that adapts to the data, warnings, and a band.
- `rounded` allows for times that were rounded.
- `models` has one file for each kind of data, with its public function.
- `fit` has what those functions return.

Take doses 1, 2 and 3, at which 4, 2 and 9 of 10 subjects respond. There are three groups, with the
sums 4, 2 and 9 and the weights 10. The estimate has two blocks, at the levels 0.3 and 0.9. To test
the value 0.2 at the point 2.5, the first block is clipped to 0.2.

| Term | Meaning |
|---|---|
| group | The rows at one time. Its sum over its weight is their mean |
| block, level | A run of groups that the estimate gives one value, and that value |
| point | A time at which a value is tested, or an interval is wanted |
| place | Where a point falls among the groups: on one of them, or between two |
| clip | To move a block to the tested value θ, because it is on the wrong side of θ |
| draws on | The statistic draws on the groups that it clips, since no others add to it |
| rising order | The order of time, or its reverse if the function decreases |
| standard units | (value − origin) / unit, in which the numbers are of moderate size |
| dispersion | The variance of the responses over that of their family. 2 log λ is divided by it |
| freedom | The degrees of freedom of an estimate of the dispersion |
| risk | A reason why the interval at one point may miss its level |
| doubt | A warning about the data, which bears on every interval of a fit |
| version | Rounded data, as they are under one direction of rounding |
"""
