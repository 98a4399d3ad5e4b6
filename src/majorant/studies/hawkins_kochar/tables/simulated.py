"""Tables 1 to 3, the size and power, and Theorem 3 in larger samples."""

import math

import numpy as np
from scipy import special

from majorant.studies.hawkins_kochar.design import LEVELS, WINDOWS, Cubic
from majorant.study import Estimate, Inputs, Rows, mean, quantile, rate, variance
from majorant.study import power as power_above

_QUOTED = (
    "quoted from Klefsjö (1989), whose statistic and p₀ the paper does not give; ours is "
    "√n ψ(p₀) / sd Z(p₀), at the true p₀ of a lognormal and at ½ for the exponential"
)


def table1(inputs: Inputs) -> Rows:
    for experiment in "null", "limit":
        for cell, outcomes in inputs.replicates(experiment):
            for p in 0.9, 0.95, 0.975, 0.99:
                yield {"n": cell.get("n", math.inf), "p": p}, quantile(outcomes["T"], p)


def table2(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("transition"):
        law, found = Cubic(cell["p0"], cell["s0"]), outcomes["found"]
        of_x, on_p, on_t = law.variances()
        quantities = {"var": Estimate(of_x), "no_maximizer": rate(~found)}
        quantities["t0"] = Estimate(law.t0)
        for name, limiting in ("p", on_p), ("t", on_t):
            quantities[f"{name}_mean"] = mean(outcomes[name], among=found)
            quantities[f"{name}_var_asymptotic"] = Estimate(limiting / cell["n"])
            quantities[f"{name}_var"] = variance(outcomes[name], among=found)
        for quantity, estimate in quantities.items():
            yield {"p0": cell["p0"], "s0": f"{cell['s0']:.2f}", "quantity": quantity}, estimate


def table3(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("transition"):
        truths = {"p": cell["p0"], "t": Cubic(cell["p0"], cell["s0"]).t0}
        for method in "asymptotic", "bootstrap":
            for name, truth in truths.items():
                low, high = outcomes[f"{method} {name}"][outcomes["found"]].T
                keys = {"p0": cell["p0"], "s0": f"{cell['s0']:.2f}", "method": method}
                keys["parameter"] = f"{name}0"
                yield (
                    keys | {"quantity": "coverage"},
                    rate((low <= truth) & (truth <= high)),
                )
                yield keys | {"quantity": "median length"}, quantile(high - low, 0.5)


def _rejections(inputs: Inputs, names: list[str]) -> Rows:
    """At asymptotic critical values, as in the paper."""
    critical = inputs.read("critical_values")
    for cell, outcomes in inputs.replicates("power"):
        if ("sigma" in cell) == ("sigma" in names):
            for level in LEVELS:
                keys = {name: cell[name] for name in names} | {"alpha": level}
                plausible = np.asarray(critical[str(level)])
                yield keys | {"test": "T"}, power_above(outcomes["T"], plausible)
                known = rate(outcomes["Klefsjo"] > -special.ndtri(level))
                yield keys | {"test": "Klefsjo"}, known.not_comparable(_QUOTED)


def size(inputs: Inputs) -> Rows:
    return _rejections(inputs, ["n"])


def power(inputs: Inputs) -> Rows:
    return _rejections(inputs, ["sigma", "n"])


def lognormal(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("lognormal"):
        yield dict(cell), rate(outcomes["interior"])


def large_samples(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("large_samples"):
        for window in WINDOWS:
            for parameter, covered in zip(["p0", "t0"], outcomes[f"covered {window}"].T):
                keys = {**cell, "window": window, "parameter": parameter}
                yield keys, rate(covered, among=outcomes["found"])
