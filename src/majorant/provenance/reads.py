"""The record of what a job read, and whether all of that is still the same."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from majorant.provenance.digests import Signature, digest, file_digest, known_digest, signature
from majorant.provenance.fingerprint import EVERYTHING, fingerprint
from majorant.provenance.packages import PACKAGE, version

_IN_MAJORANT = "majorant:"


def name_of(file: str, start: str) -> str:
    """Return a file's name that survives a move of the working folder `start`, or of majorant."""
    if Path(file).is_relative_to(PACKAGE):
        return _IN_MAJORANT + os.path.relpath(file, PACKAGE)
    return os.path.relpath(file, start)


def _path_of(name: str) -> Path:
    if name.startswith(_IN_MAJORANT):
        return PACKAGE / name.removeprefix(_IN_MAJORANT)
    return Path(os.path.abspath(name))


def listing(folder: Path | str) -> list[str] | None:
    """Return the names in a folder, without those that editors and Python leave there."""
    try:
        names = os.listdir(folder)
    except OSError:
        return None
    return sorted(name for name in names if not name.startswith((".", "__pycache__")))


def module_digest(file: Path, roots: Iterable[Path]) -> str | None:
    """Return a digest of all the code in a module, and of what that reaches."""
    try:
        return fingerprint([(file, EVERYTHING)], roots).digest
    except (OSError, SyntaxError, ValueError):
        return file_digest(file)


@dataclass
class Reads:
    """What a job read, beside the code in its fingerprint.

    Each dict has the state of each thing, by its name. None stands for one that was absent.

    `signatures` spare a reader from hashing a file that nothing has touched. `home` is the folder
    of the study, from which its code may have found these files.
    """

    files: dict[str, str | None] = field(default_factory=dict)
    modules: dict[str, str | None] = field(default_factory=dict)
    folders: dict[str, str] = field(default_factory=dict)
    packages: dict[str, str | None] = field(default_factory=dict)
    signatures: dict[str, Signature] = field(default_factory=dict)
    home: str = ""

    def changed_input(self, roots: list[Path]) -> str:
        """Return the first file, module or folder that is not as it was, or "" if none."""
        if self.home and roots and self.home != os.path.relpath(roots[0]):
            return "the place of the study's folder"
        for name, recorded in self.files.items():
            path = _path_of(name)
            now = signature(path)
            is_untouched = now is not None and now == self.signatures.get(name)
            if not is_untouched and known_digest(path) != recorded:
                return name
        for name, recorded in self.modules.items():
            if module_digest(_path_of(name), roots) != recorded:
                return name
        for name, recorded in self.folders.items():
            if digest(listing(_path_of(name))) != recorded:
                return f"the list of files in {name}"
        return ""

    def changed_package(self) -> str:
        for name, recorded in self.packages.items():
            if version(name) != recorded:
                return f"the version of {name}"
        return ""

    def change(self, roots: list[Path]) -> str:
        return self.changed_input(roots) or self.changed_package()

    def with_those_of(self, other: "Reads") -> "Reads":
        """Return both records as one, for a result that copies from an earlier one."""
        parts: dict[str, Any] = {}
        for kind in "files", "modules", "folders", "packages":
            ours, theirs = getattr(self, kind), getattr(other, kind)
            for name in ours.keys() & theirs.keys():
                if ours[name] != theirs[name]:
                    raise ValueError(f"{name} changed while the job ran; start the run again")
            parts[kind] = theirs | ours
        signatures = other.signatures | self.signatures
        return Reads(**parts, signatures=signatures, home=self.home or other.home)
