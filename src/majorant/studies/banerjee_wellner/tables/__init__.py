"""The law of 𝔻, and the tests and intervals that rest on it."""
