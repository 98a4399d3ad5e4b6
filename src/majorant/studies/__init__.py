"""One package for each paper: its experiments, tables, figures, printed cells and errata."""
