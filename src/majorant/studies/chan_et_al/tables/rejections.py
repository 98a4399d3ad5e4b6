"""Rejection rates."""

from majorant.studies.chan_et_al.membership import hypothesis
from majorant.study import Inputs, Rows, rate

_LEVEL = 0.05
_CLASSES = ["decreasing", "convex", "completely_monotone", "log_concave"]
_PRINTED_AS = {"trace": "Trace"}


def _label(inputs: Inputs, shape: str, name: str) -> str:
    return inputs.hypotheses[shape].get(name) or hypothesis(name, shape)


def _rates(inputs: Inputs, experiment: str, largest_nu: str = "", shape: str = "") -> Rows:
    for cell, outcomes in inputs.replicates(experiment):
        name = cell["distribution"]
        keys = {
            "hypothesis": _label(inputs, shape or experiment, name),
            "distribution": name,
            "n": cell["n"],
        }
        for outcome, rejected in outcomes.items():
            test, _, cap = outcome.partition(" ")
            if test != "asymptotic" and cap in ("", largest_nu):
                yield keys | {"test": _PRINTED_AS.get(test, test)}, rate(rejected)
        for test, estimate in inputs.competitors(experiment, cell, _LEVEL).items():
            yield keys | {"test": test}, estimate


def table1(inputs: Inputs) -> Rows:
    return _rates(inputs, "decreasing", inputs.reading("wide_range"))


def table2(inputs: Inputs) -> Rows:
    return _rates(inputs, "convex", inputs.reading("narrow_range"))


def table3(inputs: Inputs) -> Rows:
    return _rates(inputs, "completely_monotone", inputs.reading("narrow_range"))


def table4(inputs: Inputs) -> Rows:
    yield from _rates(inputs, "log_concave", inputs.reading("wide_range"))
    as_printed = inputs.reading("split_support") == "whole"
    for keys, estimate in _rates(inputs, "split", shape="log_concave"):
        if not (as_printed and keys["test"] == "Split3"):
            yield keys, estimate
    if as_printed:
        yield from _rates(inputs, "split_as_printed", shape="log_concave")


def table2_capped(inputs: Inputs) -> Rows:
    return table2(inputs)


def table3_capped(inputs: Inputs) -> Rows:
    return table3(inputs)


def nu_ranges(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("nu_ranges"):
        for cap in cell["largest_nu"]:
            keys = {"distribution": cell["distribution"], "n": cell["n"], "largest_nu": cap}
            yield keys, rate(outcomes[f"LRT {cap}"])


def calibration(inputs: Inputs) -> Rows:
    for shape in _CLASSES:
        for cell, outcomes in inputs.replicates(shape):
            if _label(inputs, shape, cell["distribution"]) == "H0" and "n/5" in cell["largest_nu"]:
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


def uniform(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("uniform"):
        for cap in cell["largest_nu"]:
            keys = {"shape": cell["shape"], "largest_nu": cap, "n": cell["n"]}
            yield keys, rate(outcomes[f"LRT {cap}"])


def further_tests(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("further_tests"):
        keys = {key: cell[key] for key in ("test", "hypothesis", "distribution", "n")}
        yield keys, rate(outcomes["rejected"])


def parametric_null(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("parametric_null"):
        yield dict(cell), rate(outcomes["rejected"])
