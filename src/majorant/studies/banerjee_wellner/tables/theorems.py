"""What the paper proves or conjectures without simulating it."""

import math

from majorant.pointwise.paper.law import banerjee_wellner
from majorant.studies.banerjee_wellner import design
from majorant.study import Estimate, Inputs, Rows, mean, quantile, rate, standard_deviation

_POINTS = [0.5, 0.75, 0.9, 0.95]


def coverage(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("coverage"):
        yield {"quantity": "coverage", **cell}, rate(outcomes["covered"])
        yield {"quantity": "median length", **cell}, quantile(outcomes["length"], 0.5)


def conjecture(inputs: Inputs) -> Rows:
    replicates = inputs.replicates("coverage")
    largest = max(cell["n"] for cell in replicates.cells)
    for p in _POINTS:
        yield {"model": "limit", "n": math.inf, "p": p}, Estimate(float(banerjee_wellner.ppf(p)))
    for cell in [cell for cell in replicates.cells if cell["n"] == largest]:
        statistics = replicates.of(cell)["statistic"]
        yield from (({**cell, "p": p}, quantile(statistics, p)) for p in _POINTS)


def grouped(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("grouped"):
        yield from (({**cell, "law": law}, rate(covered)) for law, covered in outcomes.items())


def local_power(inputs: Inputs) -> Rows:
    critical = banerjee_wellner.ppf(design.LEVEL)
    for cell, outcomes in inputs.replicates("local_alternatives"):
        keys = {"delta": cell["delta"], "n": cell.get("n", math.inf)}
        yield keys, rate(outcomes["statistic"] > critical)


def fixed_alternatives(inputs: Inputs) -> Rows:
    replicates = inputs.replicates("fixed_alternatives")
    yield from ((dict(cell), mean(found["statistic"] / cell["n"])) for cell, found in replicates)
    for theta in dict.fromkeys(cell["theta"] for cell in replicates.cells):
        yield {"theta": theta, "n": math.inf}, Estimate(design.fixed_alternative_limit(theta))


def several_points(inputs: Inputs) -> Rows:
    replicates = inputs.replicates("several_points")
    for cell, outcomes in replicates:
        yield from (({**cell, "p": p}, quantile(outcomes["statistic"], p)) for p in _POINTS)
    for k in dict.fromkeys(cell["k"] for cell in replicates.cells):
        law = banerjee_wellner.sum_of(k)
        yield from (({"k": k, "n": math.inf, "p": p}, Estimate(float(law.ppf(p)))) for p in _POINTS)


def chernoff(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("local_estimates"):
        if cell["delta"] == 0:
            values = outcomes["free at 0" if "n" in cell else "chernoff"]
            for p in 0.1, 0.25, 0.5, 0.75, 0.9:
                yield {"n": cell.get("n", math.inf), "p": p}, quantile(values, p)


def local_estimates(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("local_estimates"):
        for name in "free at 0", "free at 1", "constrained at 1":
            keys = {"delta": cell["delta"], "n": cell.get("n", math.inf), "estimator": name}
            yield keys | {"summary": "mean"}, mean(outcomes[name])
            yield keys | {"summary": "sd"}, standard_deviation(outcomes[name])


def contiguity(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("local_estimates"):
        if cell["delta"] == 0 and "n" in cell:
            ratios = outcomes["log likelihood ratio"]
            yield {"n": cell["n"], "summary": "mean"}, mean(ratios)
            yield {"n": cell["n"], "summary": "sd"}, standard_deviation(ratios)
    variance = design.contiguous_variance()
    yield {"n": math.inf, "summary": "mean"}, Estimate(-variance / 2)
    yield {"n": math.inf, "summary": "sd"}, Estimate(math.sqrt(variance))
