"""The size, coverage and power of our own defaults, on data as people record them."""
