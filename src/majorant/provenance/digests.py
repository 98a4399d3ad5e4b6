"""Short names for contents, and a cheap way to see that a file was left alone."""

import hashlib
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

Signature = list[int] | None


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def file_digest(path: Path | str) -> str | None:
    """Return a file's SHA-256, or None if there is no such file or it cannot be read."""
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return None
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def signature(path: Path | str | int) -> Signature:
    """Return a file's size, times and inode, or None if it does not exist.

    Any write to a file changes this, even one that is undone, since nobody can set the ctime.
    That assumes a file is not written twice, to the same size, in one tick of its disk's clock.
    """
    try:
        status = os.stat(path)
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]


@cache
def _digest_at(path: Path, when: str) -> str | None:
    return file_digest(path)


def known_digest(path: Path) -> str | None:
    """Return `file_digest`, but read each state of a file only once."""
    now = signature(path)
    return None if now is None else _digest_at(path, str(now))
