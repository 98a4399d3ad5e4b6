"""Critical values, powers and the aircraft data."""
