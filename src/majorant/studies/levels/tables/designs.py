"""Each design's size, coverage or power, and how often it warned."""

from majorant.studies.levels.experiments.trials import FAMILIES
from majorant.study import Inputs, Rows, mean, rate


def _rows(inputs: Inputs, family: str) -> Rows:
    """Yield each design's rates. For an interval, "rejected" means that it missed the truth."""
    for cell, outcomes in inputs.replicates(family):
        design = FAMILIES[family][cell["design"]]
        rejected, warned = outcomes["rejected"], outcomes["warned"]
        events = {"default": rejected, "warned": warned}
        if design.measures != "power":
            events["wrong unwarned"] = rejected * (1 - warned)
        if design.remedy:
            events["remedied"] = outcomes["rejected with remedy"]
        keys = {"measure": design.measures, "data": design.kind_of_data, **cell}
        for quantity, happened in events.items():
            is_coverage = design.measures == "coverage" and quantity in ("default", "remedied")
            yield keys | {"quantity": quantity}, rate(1 - happened if is_coverage else happened)
        if "width" in outcomes:
            yield keys | {"quantity": "width"}, mean(outcomes["width"])


def trends(inputs: Inputs) -> Rows:
    return _rows(inputs, "trends")


def aging(inputs: Inputs) -> Rows:
    return _rows(inputs, "aging")


def intervals(inputs: Inputs) -> Rows:
    return _rows(inputs, "intervals")


def shapes(inputs: Inputs) -> Rows:
    return _rows(inputs, "shapes")


def recordings(inputs: Inputs) -> Rows:
    return _rows(inputs, "recordings")


def held_out(inputs: Inputs) -> Rows:
    return _rows(inputs, "held_out")
