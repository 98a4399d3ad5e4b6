"""One reader for CSV, TSV, lists of numbers, xlsx and standard input, as people save them."""
