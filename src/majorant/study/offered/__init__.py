"""What `majorant.study` offers from the layers below it, grouped by the libraries it needs."""
