"""Pooling of adjacent violators and concave majorants."""
