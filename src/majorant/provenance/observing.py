"""Watching what a job reads, through Python's audit events.

They show each file and folder that Python opens, and each program that it starts. They do not show
what a compiled library or another program opens; a config declares those files as `inputs`.
"""

import os
import shlex
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

from majorant.provenance import remembering
from majorant.provenance.digests import Signature, digest, file_digest, signature
from majorant.provenance.fingerprint import Fingerprint
from majorant.provenance.packages import PACKAGE, is_installed, is_library, packages_of, version
from majorant.provenance.reads import Reads, listing, module_digest, name_of

# These describe the machine, and differ from one node of a cluster to the next.
_SYSTEM = ("/proc/", "/sys/", "/etc/", "/usr/share/", "/usr/lib/", "/System/", "/Library/")
_OURS = str(PACKAGE) + os.sep
# A file system's clock can lag behind time.time_ns() by a tick of the kernel.
_CLOCK_TICK_NS = 10_000_000


class _FileState(NamedTuple):
    """A file as it was when the job first met it."""

    signature: Signature
    digest: str | None

    @classmethod
    def of(cls, file: str) -> "_FileState":
        return cls(signature(file), file_digest(file))


_thread = threading.local()
_observers: list["Observer"] = []


@contextmanager
def unobserved() -> Iterator[None]:
    """Stop observing for a while, since what majorant reads for itself is no input of the job."""
    before, _thread.is_paused = getattr(_thread, "is_paused", False), True
    try:
        yield
    finally:
        _thread.is_paused = before


def _is_by_an_import() -> bool:
    """Return whether this event comes from importing a library, and not from the job's work."""
    frame: FrameType | None = sys._getframe()
    while frame:
        file = frame.f_code.co_filename
        if file.startswith("<frozen importlib") or "/importlib/metadata/" in file:
            return True
        is_machinery = file.startswith(("<frozen", _OURS)) or is_installed(file)
        if not is_machinery:
            return False
        frame = frame.f_back
    return False


def _is_bookkeeping(file: str) -> bool:
    """Return whether a file is in a cache of code, matplotlib's fonts, or a package's metadata."""
    folder, name = os.path.split(file)
    return (
        name.endswith((".nbi", ".nbc", ".nblock", remembering.SUFFIX))
        or name.startswith("fontlist-v")
        or folder.endswith((".dist-info", ".egg-info"))
    )


class Observer:
    """Inside its `with` block, an observer notes all that the job reads.

    `code` is the job's fingerprint, which answers for its files already. `roots` are the study's
    folders, `declared` the config's `inputs`, and `ignored` folders that the pipeline accounts for.
    """

    def __init__(
        self,
        code: Fingerprint,
        roots: list[Path],
        declared: Iterable[Path] = (),
        ignored: Iterable[Path] = (),
    ) -> None:
        self.code, self.roots, self.start = code, roots, os.getcwd()
        self.ignored = (*_SYSTEM, *(os.path.abspath(folder) + os.sep for folder in ignored))
        self.programs: list[str] = []
        self._files: dict[str, _FileState] = {}
        self._modules: dict[str, str | None] = {}
        self._folders: dict[str, list[str] | None] = {}
        self._arguments: dict[str, _FileState] = {}
        self._written: set[str] = set()
        self._edited_code = ""
        self._first_program_ns = 0
        self._handlers = {
            "open": self._opened,
            "os.listdir": self._listed,
            "os.scandir": self._listed,
            "sqlite3.connect": self._read,
            "ctypes.dlopen": self._loaded,
            "os.remove": self._removed,
            "tempfile.mkstemp": self._wrote,
            "tempfile.mkdtemp": self._made_folder,
            "os.rename": lambda source, target, *_: self._wrote(target),
            "subprocess.Popen": lambda program, words, *_: self._started(words),
            "os.posix_spawn": lambda program, words, *_: self._started(words),
            "os.system": lambda command: self._started([command]),
            "os.fork": lambda: self._started(["fork"]),
        }
        for path in map(os.path.abspath, declared):
            if os.path.isdir(path):
                self._folders[path] = listing(path)
            else:
                self._files[path] = _FileState.of(path)

    def __enter__(self) -> "Observer":
        _add_hook()
        _observers.append(self)
        return self

    def __exit__(self, *_: object) -> None:
        _observers.remove(self)

    def _input(self, path: Any) -> str:
        """Return the absolute path if it can be an input of the job, and otherwise ""."""
        if not isinstance(path, str | bytes | os.PathLike):
            return ""
        file = os.path.abspath(os.fsdecode(path))
        is_ignored = (file + os.sep).startswith(self.ignored) or _is_bookkeeping(file)
        return "" if is_ignored or is_installed(file + os.sep) else file

    def _opened(self, path: Any, mode: Any, flags: int) -> None:
        if flags & (os.O_WRONLY | os.O_TRUNC | os.O_CREAT | os.O_APPEND):
            self._wrote(path)
        elif file := self._input(path):
            if file.endswith(".pyc") and "__pycache__" in file:
                if not file.startswith(_OURS):
                    # Bytecode passes for current after an edit of the same size in the same second.
                    raise PermissionError("a job compiles the user's modules from their source")
                self._imported(source_from_cache(file))
            elif file.endswith(".py"):
                self._imported(file)
            else:
                self._read(file)

    def _imported(self, file: str) -> None:
        """Note a module that was imported.

        Code is read once, so a later edit cannot change what this job computes.
        """
        if file in self._modules or file in self._written:
            return
        if file in self.code.files:
            self._modules[file] = None
            if signature(file) != self.code.files[file]:
                self._edited_code = file
        elif not file.startswith(_OURS):
            self._modules[file] = module_digest(Path(file), self.roots)

    def _read(self, path: Any) -> None:
        file = self._input(path)
        if not file or file in self._files or file in self._written:
            return
        if file in sys.path or (os.path.exists(file) and not os.path.isfile(file)):
            return
        if self._is_a_programs_output(file):
            self._written.add(file)
        else:
            self._files[file] = _FileState.of(file)

    def _is_a_programs_output(self, file: str) -> bool:
        """Return whether a file was made after the job started another program."""
        if not self._first_program_ns or not os.path.exists(file):
            return False
        return os.stat(file).st_ctime_ns >= self._first_program_ns - _CLOCK_TICK_NS

    def _loaded(self, library: Any) -> None:
        if os.sep in str(library):
            self._read(library)

    def _listed(self, path: Any) -> None:
        folder = self._input("." if path is None else path)
        if folder and folder not in self._folders and not _is_by_an_import():
            self._folders[folder] = listing(folder)

    def _wrote(self, path: Any) -> None:
        if file := self._input(path):
            self._written.add(file)

    def _removed(self, path: Any, folder_descriptor: int) -> None:
        if folder_descriptor == -1:  # Otherwise the path does not start from the working folder.
            self._wrote(path)

    def _made_folder(self, path: Any) -> None:
        self.ignored += (os.path.abspath(os.fsdecode(path)) + os.sep,)

    def _started(self, arguments: Any) -> None:
        """Note a program that was started, and the files among its arguments."""
        if _is_by_an_import():
            return
        given = [arguments] if isinstance(arguments, str | bytes | os.PathLike) else arguments
        words = [os.fsdecode(word) for word in given]
        is_shell = words[0].endswith("sh") and words[1:2] == ["-c"]
        command = words[2] if is_shell else words[0]
        program = os.path.basename(command.strip().partition(" ")[0])
        if program not in self.programs:
            self.programs.append(program)
        self._first_program_ns = self._first_program_ns or time.time_ns()
        with suppress(ValueError):  # The last word may be a shell's command.
            words += shlex.split(words[-1])
        for file in map(self._input, words):
            if os.path.isfile(file) and file not in self._arguments and file not in self._written:
                self._arguments[file] = _FileState.of(file)

    def _changed(self) -> str:
        """Return the first input that has changed since the job met it, or "" if none has."""
        for file, state in self._files.items():
            if file not in self._written and signature(file) != state.signature:
                return file
        for folder, names in self._folders.items():
            others = {*(listing(folder) or [])} ^ {*(names or [])}
            if {os.path.join(folder, name) for name in others} - self._written:
                return folder
        return self._edited_code

    def _packages(self) -> set[str]:
        """Return the packages of the loaded modules.

        A module that no package's version answers for is noted as a file.
        """
        packages = {"python"}
        for name, module in list(sys.modules.items()):
            top, file = name.partition(".")[0], getattr(module, "__dict__", {}).get("__file__")
            if top == PACKAGE.name or not isinstance(file, str):
                continue
            packages.update(packages_of(top))
            if is_installed(file):
                is_loose = f"-packages{os.sep}{top}" in file and not is_library(top)
                if is_loose and file not in self._files:
                    self._files[file] = _FileState.of(file)
            elif not file.endswith(".py"):
                self._read(file)
        return packages - {PACKAGE.name}

    def reads(self) -> Reads:
        """Return what the job has read so far. It raises if any of that has changed since."""
        with unobserved():
            packages = self._packages()
            if changed := self._changed():
                raise ValueError(
                    f"{name_of(changed, self.start)} changed while the job ran, so its results "
                    "are void; start the run again"
                )
            found = Reads(packages={name: version(name) for name in sorted(packages)})
            # A file that a program was given is its input if the program left it alone.
            given = {
                file: state
                for file, state in self._arguments.items()
                if signature(file) == state.signature
            }
            for file, state in (given | self._files).items():
                if file not in self._written:
                    found.files[name_of(file, self.start)] = state.digest
                    found.signatures[name_of(file, self.start)] = state.signature
            for file, content in self._modules.items():
                if file not in self.code.files:
                    found.modules[name_of(file, self.start)] = content
            for folder in self._folders.keys() - {os.path.dirname(file) for file in self._written}:
                found.folders[name_of(folder, self.start)] = digest(self._folders[folder])
            if self.roots and (found.files or found.modules or found.folders):
                found.home = os.path.relpath(self.roots[0], self.start)
            return found


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    for observer in _observers:
        handler: Any = observer._handlers.get(event)
        if handler and not getattr(_thread, "is_paused", False):
            with unobserved():
                handler(*arguments)


@cache
def _add_hook() -> None:
    """Add the audit hook. The cache does so only once, since a hook cannot be removed."""
    sys.addaudithook(_audit)
