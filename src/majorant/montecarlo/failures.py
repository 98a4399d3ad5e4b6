"""An exception in one line, which names the place in the user's own code."""

import os
import sysconfig
import traceback
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def shown_path(path: Path | str) -> str:
    return os.path.relpath(path) if Path(path).is_relative_to(Path.cwd()) else str(path)


def _is_a_studys(file: Path) -> bool:
    if file.is_relative_to(_PACKAGE):
        return file.is_relative_to(_PACKAGE / "studies")
    installed = "site-packages" in file.parts or file.is_relative_to(sysconfig.get_path("stdlib"))
    return file.is_file() and not installed


def cause(error: BaseException) -> str:
    """Our own complaints name their place already; any other is given its type and its line."""
    notes = "".join(f" ({note})" for note in getattr(error, "__notes__", []))
    if isinstance(error, SyntaxError):
        return f"{shown_path(error.filename or '')}, line {error.lineno}: {error.msg}{notes}"
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if _is_a_studys(Path(frame.filename))]
    text = " ".join(f"{error}{notes}".split())
    if own:
        place = f"{shown_path(own[-1].filename)}, line {own[-1].lineno}"
        return f"{place}: {type(error).__name__}: {text}"
    return text if isinstance(error, ValueError | OSError) else f"{type(error).__name__}: {text}"
