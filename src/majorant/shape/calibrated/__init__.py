"""The default test of a shape. It differs from the paper's in two ways.

Its statistic looks at intervals of many lengths, where the paper's has one histogram. And it
resamples from the simplest fit that the data allow, where the paper resamples from the estimate.
"""
