"""The simulated tables, and those on real data."""
