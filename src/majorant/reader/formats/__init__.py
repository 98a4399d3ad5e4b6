"""From a file in any format to numbered rows of text. `registry.open_source` picks the format."""
