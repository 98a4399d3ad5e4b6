"""Real data: the sets that ship with the package, and those downloaded on request."""
