"""Shape-constrained and nonparametric inference.

Each name is imported on first use, so the command line starts without NumPy or numba.
"""

from majorant.common.lazy import export_stub

__version__ = "0.2.0"

export_stub(globals())
