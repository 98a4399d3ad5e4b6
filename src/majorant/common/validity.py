"""The warning for an answer that may not hold its level."""

import sys
import warnings
from pathlib import Path

# A warning about a rejection is judged at this level.
LEVEL = 0.05
_PACKAGE = str(Path(__file__).parents[1])


class ValidityWarning(UserWarning):
    """The answer may not hold its level. The text says why, and which option to pass."""


def warn(message: str) -> None:
    """Warn at the caller's own line. Name an option as `name=value`, which commands reword."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, ValidityWarning, stacklevel=depth)
