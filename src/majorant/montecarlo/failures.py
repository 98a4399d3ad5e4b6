"""What an exception means: a replicate that failed, or a mistake in the code; and its one line."""

import inspect
import os
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from majorant.provenance.packages import PACKAGE, is_installed

# A user's own line that raises one of these is wrong whatever the sample.
_PROGRAMMING_ERRORS = (NameError, AttributeError, TypeError, LookupError, AssertionError)
# These depend on the machine, so counting them would make a table depend on it too.
_OF_THE_MACHINE = (ImportError, SyntaxError, MemoryError, OSError)


class Mistake(ValueError):
    """A study's function that breaks its contract, as by returning no dict."""


def shown_path(path: Path | str) -> str:
    return os.path.relpath(path) if Path(path).is_relative_to(Path.cwd()) else str(path)


def place_of(function: Callable[..., Any]) -> str:
    """Return a function's file and name, for a message."""
    inner = inspect.unwrap(getattr(function, "func", function))
    code = getattr(inner, "__code__", None)
    return f"{inner.__name__} in {shown_path(code.co_filename)}" if code else repr(function)


def _is_study_code(file: str) -> bool:
    if Path(file).is_relative_to(PACKAGE):
        return Path(file).is_relative_to(PACKAGE / "studies")
    is_cython = file.endswith((".pyx", ".pxd", ".pxi"))
    return not (is_installed(file) or is_cython or file.startswith("<frozen"))


def _lines(error: BaseException) -> list[tuple[str, int]]:
    return [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]


def _own_lines(error: BaseException) -> list[tuple[str, int]]:
    return [(file, line) for file, line in _lines(error) if _is_study_code(file)]


def is_mistake(error: Exception) -> bool:
    """Return whether an error must stop the run. Any other is its replicate's failure."""
    if isinstance(error, (Mistake, *_OF_THE_MACHINE)):
        return True
    innermost_file, _ = _lines(error)[-1]
    return isinstance(error, _PROGRAMMING_ERRORS) and _is_study_code(innermost_file)


def one_line(text: object) -> str:
    return " ".join(str(text).split())


def message_of(error: BaseException) -> str:
    """Return what a failed replicate keeps of its error."""
    return f"{type(error).__name__}: {one_line(error):.500}".removesuffix(": ")


def cause(error: BaseException) -> str:
    """Return an error as one line for the user.

    Our own complaints name their place already; any other is given its type and its line.
    """
    notes = "".join(f" ({note})" for note in getattr(error, "__notes__", []))
    if isinstance(error, SyntaxError):
        return f"{shown_path(error.filename or '')}, line {error.lineno}: {error.msg}{notes}"
    text = one_line(f"{error}{notes}")
    own = [(file, line) for file, line in _own_lines(error) if os.path.isfile(file)]
    if own:
        file, line = own[-1]
        return f"{shown_path(file)}, line {line}: {type(error).__name__}: {text}"
    return text if isinstance(error, ValueError | OSError) else f"{type(error).__name__}: {text}"
