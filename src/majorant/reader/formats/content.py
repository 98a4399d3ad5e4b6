"""From a file's name to its bytes, within the limit on size."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from majorant.reader.settings import check_size

# The first bytes of each kind of compressed file, and how to open one.
_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_BYTES_IN_A_BLOCK = 1 << 20


def _blocks(stream: Any, verb: str) -> Iterator[bytes]:
    """Yield a stream's bytes, up to the limit on size. `verb` is for the error past it."""
    size = 0
    while block := stream.read(_BYTES_IN_A_BLOCK):
        size += len(block)
        check_size(size, verb)
        yield block


def _read_all(stream: Any) -> bytes:
    content = io.BytesIO()
    content.writelines(_blocks(stream, "holds"))
    return content.getvalue()


def _decompressed(content: bytes) -> bytes:
    for first_bytes, decompress in _DECOMPRESSORS.items():
        if re.match(first_bytes, content):
            try:
                for _ in _blocks(decompress(io.BytesIO(content)), "unpacks to"):
                    pass  # It is measured first, so that a refusal takes no memory.
                return _read_all(decompress(io.BytesIO(content)))
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"the compressed input is damaged ({error})") from None
    return content


def read_bytes(name: str) -> bytes:
    """Return the content of a file, or of standard input for "-", decompressed if need be."""
    try:
        if name == "-":
            content = _read_all(sys.stdin.buffer)
        else:
            check_size(Path(name).stat().st_size, "holds")
            with open(name, "rb") as file:  # A pipe has no size, so the read is bounded too.
                content = _read_all(file)
    except OSError as error:
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
    return _decompressed(content)
