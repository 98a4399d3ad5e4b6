"""Tables 1 to 4 and what lies beyond them, and the examples."""
