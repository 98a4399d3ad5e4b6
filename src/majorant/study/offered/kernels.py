"""What compiles a function. It stands alone, since it loads numba."""

from majorant.common.compiled import kernel

__all__ = ["kernel"]
