"""Rejection rates."""

from majorant.montecarlo.estimates import rate
from majorant.studies.inputs import Inputs, Rows

# The distributions that lie in each class.
NULLS = {
    "decreasing": {"Exp(1)", "Beta(1,4)", "Unbound"},
    "convex": {"Exp(1)", "Beta(1,2)", "Beta(1,3)"},
    "completely_monotone": {"Exp", "MixExp1", "MixExp2"},
    "log_concave": {"Exp(1)", "Laplace(1)", "Normal(0,1)", "MixNormal(2)"},
}
_PRINTED_AS = {"trace": "Trace"}


def _rates(inputs: Inputs, experiment: str, shape: str = "", largest_nu: str = "n/5") -> Rows:
    for cell, outcomes in inputs.replicates(experiment):
        name = cell["distribution"]
        hypothesis = "H0" if name in NULLS[shape or experiment] else "H1"
        for outcome, rejected in outcomes.items():
            test, _, cap = outcome.partition(" ")
            if test != "asymptotic" and cap in ("", largest_nu):
                keys = {"hypothesis": hypothesis, "distribution": name, "n": cell["n"]}
                yield keys | {"test": _PRINTED_AS.get(test, test)}, rate(rejected)


def table1(inputs: Inputs) -> Rows:
    return _rates(inputs, "decreasing")


def table2(inputs: Inputs) -> Rows:
    return _rates(inputs, "convex")


def table3(inputs: Inputs) -> Rows:
    return _rates(inputs, "completely_monotone")


def table4(inputs: Inputs) -> Rows:
    yield from _rates(inputs, "log_concave")
    yield from _rates(inputs, "split", "log_concave")


def table2_capped(inputs: Inputs) -> Rows:
    return _rates(inputs, "convex", largest_nu="10")


def table3_capped(inputs: Inputs) -> Rows:
    return _rates(inputs, "completely_monotone", largest_nu="10")


def nu_ranges(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("nu_ranges"):
        for cap in cell["largest_nu"]:
            keys = {"distribution": cell["distribution"], "n": cell["n"], "largest_nu": cap}
            yield keys, rate(outcomes[f"LRT {cap}"])


def calibration(inputs: Inputs) -> Rows:
    for shape, nulls in NULLS.items():
        for cell, outcomes in inputs.replicates(shape):
            if cell["distribution"] in nulls and "n/5" in cell["largest_nu"]:
                keys = {"shape": shape.replace("_", "-"), "distribution": cell["distribution"]}
                for method, outcome in ("bootstrap", "LRT n/5"), ("asymptotic", "asymptotic n/5"):
                    yield keys | {"n": cell["n"], "method": method}, rate(outcomes[outcome])


def reselected_nu(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("reselected_nu"):
        keys = {key: cell[key] for key in ("shape", "distribution", "n")}
        yield from ((keys | {"nu": how}, rate(rejected)) for how, rejected in outcomes.items())


def rounded(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("rounded"):
        keys = {key: cell[key] for key in ("shape", "distribution", "width", "n")}
        yield keys, rate(outcomes["LRT"])
