"""Our studies: for each, its experiments, tables, figures, printed cells and errata."""
