"""Writing a file whole or not at all, and reading the small ones that people edit."""

import codecs
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO


def cache_folder() -> str:
    """Return the folder that the user chose for what can be computed again, or "" if none."""
    return os.environ.get("MAJORANT_CACHE_DIR", os.environ.get("NUMBA_CACHE_DIR", ""))


@contextmanager
def atomically(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path`, and rename once the bytes are on disk."""
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        if partial.exists():
            partial.unlink()


def write_text(path: Path, text: str) -> None:
    with atomically(path) as file:
        file.write(text.encode())


def read_text(path: Path) -> str:
    content = path.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise ValueError(f"{path} is not UTF-8 ({error.reason}); save it as that") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_yaml(path: Path, kind: type = dict) -> Any:
    from majorant.common import strict_yaml  # The commands on users' data need no YAML.

    try:
        content = strict_yaml.load(read_text(path)) or kind()
    except FileNotFoundError:
        raise ValueError(f"{path} does not exist") from None
    except strict_yaml.Misread as error:
        raise ValueError(f"{path}, {error}") from None
    if not isinstance(content, kind):
        raise ValueError(f"{path} must hold {'keys and values' if kind is dict else 'a list'}")
    return content
