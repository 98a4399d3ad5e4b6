"""Fits whose tests and intervals hold wherever in its rounding interval each true time lies."""
