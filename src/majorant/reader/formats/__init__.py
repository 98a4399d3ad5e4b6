"""From a file in any format to numbered rows of text. `sources.open_source` picks the format."""
