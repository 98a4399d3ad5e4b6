"""Running a range of replicates of one cell."""

import sys
import traceback

import numpy as np

from majorant.montecarlo.plan import Plan
from majorant.montecarlo.streams import Cell, Outcomes, Simulation, stream


def run_block(plan: Plan, simulation: Simulation, cell: Cell, block: int) -> Outcomes:
    rng = stream(plan.seed, plan.study, plan.experiment, cell, block)
    return simulation(cell, rng, plan.block)


def run_cell(plan: Plan, simulation: Simulation, cell: Cell, start: int, stop: int) -> Outcomes:
    """Replicates start … stop − 1, with `failed` true for each that raised or did not converge.

    Blocks are always run whole, so a replicate's numbers do not depend on the range asked for.
    A block that raises keeps its place, with NaN for its numbers.
    """
    first = start // plan.block
    blocks: list[Outcomes] = []
    for block in range(first, -(-stop // plan.block)):
        try:
            blocks.append(run_block(plan, simulation, cell, block))
        except (ArithmeticError, RuntimeError) as error:
            print(f"{plan.experiment}, {cell}, replicate {block * plan.block}:", file=sys.stderr)
            traceback.print_exception(error)
            blocks.append({"failed": np.ones(plan.block, bool)})

    joined = join(blocks, [plan.block] * len(blocks))
    offset = first * plan.block
    return {name: values[start - offset : stop - offset] for name, values in joined.items()}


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
