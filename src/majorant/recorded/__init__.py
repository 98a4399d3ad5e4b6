"""Data as people record them: rounded, heaped, tied, or piled on one value."""
