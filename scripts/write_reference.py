"""Writes docs/reference.md from the docstrings. A test checks that the page is current.

    ./run python scripts/write_reference.py

A docstring is plain text. A paragraph of "name: description" lines becomes a list, and one that
starts with >>> becomes a block of code, which the tests run as a user would.
"""

import dataclasses
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import majorant
from majorant import study
from majorant.aging.inference import AgingTest
from majorant.aging.transition import Transition
from majorant.common.results import HypothesisTest, Interval
from majorant.datasets.loading import load
from majorant.densities.estimates import Density
from majorant.mean.inference import MeanTest
from majorant.montecarlo.sizing import SampleSize
from majorant.pipeline.replaying import Replay
from majorant.pointwise.fit import MonotoneFit, PointwiseTest
from majorant.shape.inference import ShapeTest
from majorant.uniformity.estimate import PenalizedDensity
from majorant.uniformity.inference import UniformityTest

PAGE = Path(__file__).resolve().parents[1] / "docs/reference.md"
RESULTS = [
    *(AgingTest, Density, HypothesisTest, Interval, MeanTest, MonotoneFit, PenalizedDensity),
    *(PointwiseTest, Replay, SampleSize, ShapeTest, Transition, UniformityTest),
]
# These names have no docstring of their own.
TYPES = {
    "Cell": "The type of a cell: a mapping from each key of the grid to its value.",
    "Outcomes": "The type of what an experiment returns: a dict of arrays, by outcome.",
    "Rows": "The type of a table's function that yields pairs of keys and an `Estimate`.",
}
OPENING = """\
<!-- scripts/write_reference.py writes this page. Edit the docstrings, and run it. -->

# Reference

This page lists [the functions of `majorant`](#functions), [the results](#results) that they return,
and [what a study imports](#what-a-study-imports). Python's `help` shows the same text.

Data may be any array-like, in any order, and are never modified. `rng` is a seed or a NumPy
generator. Bad input raises a `ValueError` that says what is wrong. The examples use these imports:

```python
>>> import numpy as np
>>> import pandas as pd
>>> from majorant import *
>>> from majorant.datasets.loading import load
>>> from majorant.study import scipy_law

```"""
_ARGUMENT = re.compile(r"^(\w+(?:, \w+)*): ", re.MULTILINE)
_LONGEST_SIGNATURE = 80


def _markdown(docstring: str) -> Iterator[str]:
    for paragraph in docstring.split("\n\n"):
        if paragraph.startswith(">>>"):
            yield f"```python\n{paragraph}\n\n```"
        elif _ARGUMENT.match(paragraph):
            yield _ARGUMENT.sub(
                lambda names: f"- `{names[1].replace(', ', '`, `')}`: ", paragraph
            ).replace("\n    ", "\n  ")
        else:
            yield paragraph


def _signature(name: str, function: Any) -> str:
    """The call without its annotations, which the descriptions put into words."""
    arguments = inspect.signature(function).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in arguments if each.name != "self"]
    call = f"{name}{inspect.Signature(plain)}"
    if len(call) <= _LONGEST_SIGNATURE:
        return call
    # A line may end only at a comma, and so never inside a default such as 'not stated'.
    inside = call[len(name) + 1 : -1] + ","
    lines = re.findall(rf"(\S.{{0,{_LONGEST_SIGNATURE - 6}}},)(?: |$)", inside)
    return "\n    ".join([f"{name}(", *lines]) + "\n)"


def _function(name: str, function: Any) -> Iterator[str]:
    yield f"```text\n{_signature(name, function)}\n```"
    yield from _markdown(inspect.getdoc(function) or "")
    returned = inspect.signature(function).return_annotation
    for result in RESULTS:
        if returned in (result, result.__name__):
            yield f"The result is of the type [`{result.__name__}`](#{result.__name__.lower()})."


def _members(owner: Any) -> Iterator[str]:
    """The documented methods and properties of a class, or functions of a module."""
    home = owner.__name__ if inspect.ismodule(owner) else "majorant"
    for name, member in inspect.getmembers(owner):
        is_property = isinstance(member, property | cached_property)
        is_ours = inspect.isfunction(member) and member.__module__.startswith(home)
        if name.startswith("_") or not (is_property or is_ours) or not member.__doc__:
            continue
        yield f"#### `.{name}`"
        yield from _markdown(inspect.getdoc(member)) if is_property else _function(name, member)


def _entry(name: str, value: Any) -> Iterator[str]:
    yield f"### `{name}`"
    if name in TYPES:
        yield TYPES[name]
        return
    if not value.__doc__:
        raise ValueError(f"{name} is public, and needs a docstring")
    if inspect.isfunction(inspect.unwrap(value)):
        yield from _function(name, value)
        return
    owner = value if inspect.isclass(value) or inspect.ismodule(value) else type(value)
    yield from _markdown(inspect.getdoc(owner) or "")
    # A frozen record's fields are all for the user. Other classes keep working state in theirs.
    if dataclasses.is_dataclass(owner) and owner.__dataclass_params__.frozen:
        fields = [f"`{each.name}`" for each in dataclasses.fields(owner) if each.name[0] != "_"]
        yield f"Its attributes are {', '.join(fields)}."
    yield from _members(owner)


def _paragraphs() -> Iterator[str]:
    yield OPENING
    yield "## Functions"
    functions = {name: getattr(majorant, name) for name in majorant.__all__} | {"load": load}
    for name in sorted(functions, key=str.lower):
        yield from _entry(name, functions[name])
    yield "## Results"
    for result in RESULTS:
        yield from _entry(result.__name__, result)
    yield "## What a study imports"
    shared = ", ".join(f"[`{name}`](#{name})" for name in study.__all__ if name in functions)
    yield f"These names are in `majorant.study`, which also offers {shared}."
    for name in sorted(set(study.__all__) - set(functions), key=str.lower):
        yield from _entry(name, getattr(study, name))


def page() -> str:
    return "\n\n".join(_paragraphs()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
