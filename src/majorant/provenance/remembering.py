"""Keeping the fingerprints of majorant's own code on disk, since they take seconds to compute.

An entry serves only while none of the package's source files has been written, added or removed.
"""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from majorant.common.files import cache_folder, write_text
from majorant.provenance.digests import Signature, digest, signature
from majorant.provenance.packages import PACKAGE, version

# No job's read of such a file is recorded, so it must be an ending that no user's data would have.
SUFFIX = ".majorant-fingerprint"


def source_signatures() -> dict[str, Signature]:
    """Return the signature that each of the package's source files has now."""
    files = [
        os.path.join(folder, name)
        for folder, _, names in os.walk(PACKAGE, followlinks=True)
        for name in names
        if name.endswith((".py", ".pyi"))
    ]
    return {file: signature(file) for file in files}


@cache
def state_of_source() -> str:
    """Return a digest that changes with any of the package's source files, or with Python.

    Take it before any source is read. An edit after that leaves an entry that nothing will match.
    """
    return digest([version("python"), source_signatures()])


def remembered(key: Any, compute: Callable[[], Any]) -> Any:
    """Return what `compute` gives for the source as it is. That and `key` must be fit for JSON."""
    folder = cache_folder() or ".snakemake"
    if not os.path.isdir(folder):
        return compute()
    path = Path(folder, "fingerprints", digest(key) + SUFFIX)
    with suppress(OSError, ValueError, TypeError):
        state, checksum, content = json.loads(path.read_bytes())
        if state == state_of_source() and checksum == digest(content):
            return content
    content = compute()
    with suppress(OSError):  # The folder may be read-only.
        write_text(path, json.dumps([state_of_source(), digest(content), content]))
    return content
