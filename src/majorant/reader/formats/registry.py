"""The formats that can be read.

A format is a module of this package with two functions:

    recognises(content: bytes) -> bool
    read(content: bytes, settings: Settings, needs: Needs, notes: Notes) -> Source

`workbooks` is a short example. To add one, write its module and name it in `_FORMATS`.
"""

from importlib import import_module

from majorant.reader.formats import text
from majorant.reader.formats.source import Source
from majorant.reader.notes import Notes
from majorant.reader.settings import Needs, Settings

_FORMATS = ["workbooks"]


def open_source(content: bytes, settings: Settings, needs: Needs, notes: Notes) -> Source:
    """Return the rows of a file. One that no format recognises is read as delimited text."""
    for name in _FORMATS:
        module = import_module(f"{__package__}.{name}")
        if module.recognises(content):
            return module.read(content, settings, needs, notes)
    return text.read(content, settings, needs, notes)
