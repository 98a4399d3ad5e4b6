"""The look of a figure. It stands alone, since it loads matplotlib."""

from majorant.plots import style

__all__ = ["style"]
