"""Table 4's split tests."""

import numpy as np

from majorant.shape.paper.split import Support, mean_ratios_reach
from majorant.studies.chan_et_al.distributions import distribution
from majorant.study import Cell, Outcomes, one_at_a_time

CRITICAL_RATIO = 20


@one_at_a_time
def split(cell: Cell, rng: np.random.Generator) -> Outcomes:
    law = distribution(cell["distribution"])
    supports: dict[str, Support] = {
        "Split1": law.support,
        "Split2": (None, None),
        "Split3": "range",
    }
    distinct = list(dict.fromkeys(supports.values()))  # on the whole line Split1 is Split2
    x = law.sorted_sample(cell["n"], rng)
    reached, converged = mean_ratios_reach(x, distinct, cell["splits"], rng, CRITICAL_RATIO)
    rejected = dict(zip(distinct, reached))
    return {name: rejected[support] for name, support in supports.items()} | {
        "failed": not converged
    }


@one_at_a_time
def split_as_printed(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """Split3 with the range of the whole sample, which the held-out half has helped to set."""
    x = distribution(cell["distribution"]).sorted_sample(cell["n"], rng)
    (reached,), converged = mean_ratios_reach(
        x, [(x[0], x[-1])], cell["splits"], rng, CRITICAL_RATIO
    )
    return {"Split3": reached, "failed": not converged}
