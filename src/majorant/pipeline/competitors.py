"""A competing test that a config names as `module:function`."""

import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from majorant.montecarlo.fingerprint import imported_fingerprint
from majorant.montecarlo.plan import digest
from majorant.study.folder import Folder


def _roots(study: Folder) -> list[Path]:
    return [Path.cwd(), *([] if study.is_ours else [study.path])]


def code(text: str, study: Folder, samples: str) -> str:
    return digest([text, imported_fingerprint(text.replace(":", "."), _roots(study)), samples])


def load(text: str, study: Folder) -> Callable[..., Any]:
    """The module is looked for among the installed ones, and in the working folder."""
    module, _, name = text.partition(":")
    sys.path += [os.getcwd()] * (os.getcwd() not in sys.path)
    study.enter()
    try:
        found = import_module(module)
    except ModuleNotFoundError as error:
        if not f"{module}.".startswith(f"{error.name}."):
            raise
        raise ValueError(f"no module {module} is installed, or in {Path.cwd()}") from None
    test: object = found
    for part in name.split("."):
        test = getattr(test, part, None)
    if not callable(test):
        raise ValueError(f"{found.__file__} defines no function {name!r}")
    return test
