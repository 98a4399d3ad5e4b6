"""One reader for text and workbooks as people save them, which says what it took them to mean."""
