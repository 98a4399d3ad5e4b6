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

    offset = first * plan.block
    joined = {}
    for name, example in {
        name: values for block in blocks for name, values in block.items()
    }.items():
        blank = np.full(np.shape(example), False if name == "failed" else np.nan)
        whole = np.concatenate([block.get(name, blank) for block in blocks])
        joined[name] = whole[start - offset : stop - offset]
    return joined
