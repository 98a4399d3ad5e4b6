"""What every format makes of a file."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from majorant.reader.fields import Row
from majorant.reader.formats.sheets import Merged


@dataclass
class Source:
    """A file's rows, each as its number in the file and a list of stripped fields.

    Only delimited text has a `delimiter`, and only a workbook has `merged` cells.
    """

    rows: Iterator[Row]
    delimiter: str = ""
    merged: list[Merged] = field(default_factory=list)
