"""Running a range of replicates of one cell."""

import inspect
import traceback
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from majorant.montecarlo.failures import cause, shown_path
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.pvalues import Test, pvalues
from majorant.montecarlo.streams import Cell, Outcomes, Simulation, described, stream

# Beside its arrays, a block that has failures may say why under this name.
WHY = "cause of failure"


def place_of(function: Callable[..., Any]) -> str:
    """A function's file and name, for a message."""
    inner = inspect.unwrap(getattr(function, "func", function))
    code = getattr(inner, "__code__", None)
    return f"{inner.__name__} in {shown_path(code.co_filename)}" if code else repr(function)


def _checked(outcomes: Any, count: int) -> Outcomes:
    if not isinstance(outcomes, Mapping) or not outcomes:
        raise ValueError(f"must return a dict of outcomes, not {outcomes!r:.60}")
    arrays = {str(name): np.asarray(values) for name, values in outcomes.items() if name != WHY}
    for name, values in arrays.items():
        if values.shape[:1] != (count,):
            length = f"length {len(values)}" if values.ndim else "no length"
            raise ValueError(f"gave {name!r} {length}, where {count} replicates were asked for")
        if values.dtype.kind not in "biuf":
            raise ValueError(f"must give numbers for {name!r}, not {values.flat[0]!r:.60}")
    return arrays | ({WHY: outcomes[WHY]} if outcomes.get(WHY) else {})


def run_block(plan: Plan, simulation: Simulation, cell: Cell, block: int) -> Outcomes:
    rng = stream(plan.seed, plan.study, plan.experiment, cell, block)
    try:
        outcomes = simulation(dict(cell), rng, plan.block)
    except Exception as error:
        where = f"at {described(cell)}, replicate {block * plan.block}"
        error.add_note(f"{place_of(simulation)}, {where}")
        raise
    try:
        return _checked(outcomes, plan.block)
    except ValueError as error:
        raise ValueError(f"{place_of(simulation)} {error}") from None


def run_cell(
    plan: Plan, simulation: Simulation, cell: Cell, start: int, stop: int
) -> tuple[Outcomes, str]:
    """Replicates start … stop − 1, with `failed` true for each that raised or did not converge;
    and the cause of the first failure, if it is known.

    Blocks are always run whole, so a replicate's numbers do not depend on the range asked for.
    A block that raises keeps its place, with NaN for its numbers.
    """
    first, why = start // plan.block, ""
    blocks: list[Outcomes] = []
    for block in range(first, -(-stop // plan.block)):
        try:
            blocks.append(run_block(plan, simulation, cell, block))
        except (ArithmeticError, RuntimeError, np.linalg.LinAlgError) as error:
            if not why:
                traceback.print_exception(error)
            blocks.append({"failed": np.ones(plan.block, bool), WHY: cause(error)})
        latest = blocks[-1].pop(WHY, "")
        why = why or latest

    joined = join(blocks, [plan.block] * len(blocks))
    offset = first * plan.block
    return {name: values[start - offset : stop - offset] for name, values in joined.items()}, why


def join(parts: list[Outcomes], sizes: list[int]) -> Outcomes:
    """Put runs of replicates end to end. Where a run lacks an outcome, its place is kept."""
    joined = {}
    for name, example in {name: each for part in parts for name, each in part.items()}.items():
        blank = False if name == "failed" else np.nan
        pieces = [
            part[name] if name in part else np.full((size, *example.shape[1:]), blank)
            for part, size in zip(parts, sizes)
        ]
        joined[name] = np.concatenate(pieces)
    return joined


def competing(name: str, test: Test, draw: Callable[..., Any]) -> Simulation:
    """The p-values of a test on the samples with which an experiment starts each block."""

    def simulate(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
        # Our samples are sorted, and a user's test may look at their order.
        samples = [rng.permutation(sample) for sample in list(draw(cell, rng, count))]
        found, why = pvalues(place_of(test), test, samples, rng)
        return {name: found, "failed": np.isnan(found), WHY: why}

    return simulate
