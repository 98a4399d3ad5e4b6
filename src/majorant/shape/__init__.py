"""Tests of a density's shape.

- `nulls/` has what can be tested: one object for each shape class, and parametric families.
- `paper/` has the procedures of Chan, Ling, Tang and Yam, and the split test of their Table 4.
  It can be read alone.
- `calibrated/` has our default test, which holds its level on the edge of a class too.
- `inference` is `shape_test`. It has the data prepared, and `procedure` chooses among the above.
"""
