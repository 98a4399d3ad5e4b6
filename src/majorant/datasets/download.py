"""Fetching a data set, checking it and writing it as a tidy CSV. Nothing else uses the network."""

import hashlib
import io
import re
import warnings
from collections.abc import Callable
from http.client import HTTPException, IncompleteRead
from pathlib import Path
from typing import Any
from urllib.request import urlopen

import pandas as pd
import rdata

from majorant.common.files import write_text
from majorant.datasets.sources import COLUMNS, SOURCES, Source

_TIMEOUT_SECONDS = 60
_DIGITS_OF_SHA256 = 64


def _fetch(source: Source, base_url: str) -> bytes:
    """Return the content of a source file, which must have its pinned checksum."""
    url = f"{base_url.rstrip('/')}/{source.repository}/{source.commit}/{source.path}"
    try:
        with urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            content = response.read()
    except (OSError, HTTPException) as error:
        why = "the reply was cut short" if isinstance(error, IncompleteRead) else error
        raise OSError(f"cannot download {url}: {why}") from error
    if len(source.checksum) == _DIGITS_OF_SHA256:
        found = hashlib.sha256(content).hexdigest()
    else:  # This is how git makes a blob's id.
        found = hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest()
    if found != source.checksum:
        raise ValueError(f"{url} has the checksum {found}, not the pinned {source.checksum}")
    return content


def _r_object(content: bytes) -> Any:
    """Return the one object in an R data file."""
    with warnings.catch_warnings(action="ignore"):  # These old files declare no encoding.
        (value,) = rdata.read_rda(io.BytesIO(content)).values()
    return value


def _aircraft(content: bytes) -> list[Any]:
    failures = _r_object(content)
    plane = failures["aircraft"].astype(str).astype(int)
    equipment = plane.rank(method="dense").astype(int)
    failure = plane.groupby(plane).cumcount() + 1
    return [equipment, plane, failure, failures["time"]]


def _coal(content: bytes) -> list[Any]:
    """Take the intervals from the one vector c(…) in a file of R code."""
    (numbers,) = re.findall(r"c\(([^)]*)\)", content.decode())
    return [[int(number) for number in numbers.split(",")]]


def _current_status(content: bytes) -> list[Any]:
    return [column for _, column in _r_object(content).items()]


def _guinea_pigs(lower_dose: bytes, higher_dose: bytes) -> list[Any]:
    regimens, days = [], []
    for regimen, content in (4.3, lower_dose), (5.5, higher_dose):
        for lifetime in _r_object(content):
            regimens.append(regimen)
            days.append(int(lifetime))
    return [regimens, days]


def _hospital_stay(content: bytes) -> list[Any]:
    table = pd.read_csv(io.BytesIO(content))
    return [table[name].astype(int) for name in COLUMNS["hospital_stay"]]


# Each takes the contents of a data set's SOURCES, and returns its columns in the order of COLUMNS.
_CONVERTERS: dict[str, Callable[..., list[Any]]] = {
    "aircraft": _aircraft,
    "coal": _coal,
    "hepatitis_a": _current_status,
    "rubella": _current_status,
    "guinea_pigs": _guinea_pigs,
    "hospital_stay": _hospital_stay,
}


def download(name: str, path: Path, base_url: str) -> None:
    """Fetch a data set from the host at `base_url`, and write it to `path` as a CSV file."""
    contents = [_fetch(source, base_url) for source in SOURCES[name]]
    columns = _CONVERTERS[name](*contents)
    table = pd.DataFrame(dict(zip(COLUMNS[name], columns, strict=True)))
    write_text(path, table.to_csv(index=False, lineterminator="\n"))
