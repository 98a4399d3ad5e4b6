"""The paper prints no tables; these hold what it describes, and the comparison of bounds."""

import numpy as np
from scipy import special

from majorant.studies.gaffke import three_point, two_point
from majorant.study import Estimate, Inputs, Rows, mean, quantile, rate


def inequalities(inputs: Inputs) -> Rows:
    for experiment in "inequalities", "large_inequalities":
        for cell, outcomes in inputs.replicates(experiment):
            excess, count = outcomes["excess"], len(outcomes["excess"])
            found = {
                "inputs": count,
                "violations": (excess > two_point.ROUNDING).sum(),
                "largest excess": excess.max(),
            }
            yield from (
                ({**cell, "quantity": k}, Estimate(float(v), 0, count)) for k, v in found.items()
            )


def ascent(inputs: Inputs) -> Rows:
    for experiment in "ascent", "large_ascent":
        for cell, outcomes in inputs.replicates(experiment):
            last, starts = outcomes["last chance"], len(outcomes["excess"])
            quantities = {
                "starts": Estimate(starts, 0, starts),
                "median after one cycle": quantile(outcomes["first chance"], 0.5),
                "median at the end": quantile(last, 0.5),
                "best at the end": Estimate(last.max(), 0, starts),
                "largest excess": Estimate(outcomes["excess"].max(), 0, starts),
            }
            yield from (({**cell, "quantity": key}, value) for key, value in quantities.items())


def level_of_w(inputs: Inputs) -> Rows:
    ((_, outcomes),) = inputs.replicates("level_of_w")
    worst = (outcomes["chance"] - outcomes["alpha"]).argmax()
    law = three_point.masses(*outcomes["inputs"][worst].tolist())
    alpha, chance = three_point.worst_level(law)
    exact = {f"P(X = {float(value):g})": mass for value, mass in law.items()}
    for name, value in (exact | {"P(W ≤ α)": chance}).items():
        yield {"quantity": name}, Estimate(float(value), note=f"exactly {value}")
    yield {"quantity": "α"}, Estimate(alpha)
    yield {"quantity": "laws searched"}, Estimate(len(outcomes["alpha"]))


def order(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("order"):
        for name, gaps in outcomes.items():
            yield {**cell, "quantity": name}, Estimate(gaps.max(), 0, len(gaps))


def exact_level(inputs: Inputs) -> Rows:
    """Remark 2 of section 2: 1 / b is the α-quantile of a uniform order statistic."""
    n, alpha = 10, 0.05
    for k in range(n):
        b = 1 / special.betaincinv(k + 1, n - k, alpha)
        chance = two_point.rejection_chance(np.zeros(n), np.full(n, b), alpha)
        for name, value in ("b", b), ("P(K ≤ α)", chance):
            yield {"n": n, "alpha": alpha, "k": k, "quantity": name}, Estimate(value)


def asymptotics(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("asymptotics"):
        yield {"quantity": "mean of K", **cell}, mean(outcomes["K"])
        yield {"quantity": "P(K ≤ .05)", **cell}, rate(outcomes["K"] <= 0.05)


def bounds(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("bounds"):
        for method, lows in outcomes.items():
            keys = {"population": cell["population"], "n": cell["n"], "method": method}
            yield keys | {"quantity": "coverage"}, rate(lows <= 1)
            yield keys | {"quantity": "median bound"}, quantile(lows, 0.5)


def approximation(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("asymptotics"):
        if cell["mean"] == 1:
            yield {"n": cell["n"]}, mean(np.abs(outcomes["K"] - special.ndtr(-outcomes["T"])))
