"""One reader for text and workbooks as people save them, which says what it took them to mean.

A field is the text of one entry of a table, which a spreadsheet and our messages call a cell.
A file is read in three steps:

1. `formats` turns its bytes into numbered rows of fields. `files` offers just this step.
2. `table` finds the header (`layout`), picks the columns (`choosing`), collects them (`gathering`),
   and leaves out `totals` and `blanks`.
3. `values`, `dates` and `events` turn a column's fields into numbers.

The thresholds in this package are matters of judgement, and none was chosen by simulation. The
tests hold the files that each one has to tell apart.
"""
