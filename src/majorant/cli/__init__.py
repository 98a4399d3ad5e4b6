"""The majorant command."""
