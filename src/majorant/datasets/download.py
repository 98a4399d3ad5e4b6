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


def _fetch(source: Source, base_url: str) -> bytes:
    url = f"{base_url.rstrip('/')}/{source.repository}/{source.commit}/{source.path}"
    try:
        with urlopen(url, timeout=60) as response:
            content = response.read()
    except (OSError, HTTPException) as error:
        why = "the reply was cut short" if isinstance(error, IncompleteRead) else error
        raise OSError(f"cannot download {url}: {why}") from error
    if len(source.checksum) == 64:
        found = hashlib.sha256(content).hexdigest()
    else:
        found = hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest()
    if found != source.checksum:
        raise ValueError(f"{url} has the checksum {found}, not the pinned {source.checksum}")
    return content


def _r_object(content: bytes) -> Any:
    with warnings.catch_warnings(action="ignore"):  # these old files declare no encoding
        (value,) = rdata.read_rda(io.BytesIO(content)).values()
    return value


def _aircraft(content: bytes) -> list[Any]:
    failures = _r_object(content)
    plane = failures["aircraft"].astype(str).astype(int)
    order = plane.groupby(plane).cumcount() + 1
    return [plane.rank(method="dense").astype(int), plane, order, failures["time"]]


def _coal(content: bytes) -> list[Any]:
    (numbers,) = re.findall(r"c\(([^)]*)\)", content.decode())
    return [[int(number) for number in numbers.split(",")]]


def _current_status(content: bytes) -> list[Any]:
    return [column for _, column in _r_object(content).items()]


def _guinea_pigs(lower: bytes, higher: bytes) -> list[Any]:
    pairs = [(4.3, days) for days in _r_object(lower)] + [(5.5, days) for days in _r_object(higher)]
    return [[regimen for regimen, _ in pairs], [int(days) for _, days in pairs]]


def _hospital_stay(content: bytes) -> list[Any]:
    table = pd.read_csv(io.BytesIO(content))
    return [table[name].astype(int) for name in COLUMNS["hospital_stay"]]


_CONVERTERS: dict[str, Callable[..., list[Any]]] = {
    "aircraft": _aircraft,
    "coal": _coal,
    "hepatitis_a": _current_status,
    "rubella": _current_status,
    "guinea_pigs": _guinea_pigs,
    "hospital_stay": _hospital_stay,
}


def download(name: str, path: Path, base_url: str) -> None:
    columns = _CONVERTERS[name](*(_fetch(source, base_url) for source in SOURCES[name]))
    table = pd.DataFrame(dict(zip(COLUMNS[name], columns, strict=True)))
    write_text(path, table.to_csv(index=False, lineterminator="\n"))
