"""The scorecard, and tables laid out for LaTeX and HTML."""
