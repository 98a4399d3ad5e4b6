"""Loading the functions of an experiment, and making what runs them."""

import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from majorant.montecarlo.comparison import Comparison, Competition
from majorant.montecarlo.experiments import Runner
from majorant.montecarlo.plan import Plan
from majorant.pipeline.planning import Experiment
from majorant.study.folder import Folder


def load(text: str, study: Folder) -> Callable[..., Any]:
    """Return a function of the study's experiments by its name, or any other as `module:function`.

    The module is looked for among the installed ones, and in the working folder.
    """
    if ":" not in text:
        return study.function("experiments", text)
    module, _, name = text.partition(":")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    study.enter()
    try:
        found = import_module(module)
    except ModuleNotFoundError as error:
        if not f"{module}.".startswith(f"{error.name}."):
            raise
        raise ValueError(f"no module {module} is installed, or in {Path.cwd()}") from None
    function: object = found
    for part in name.split("."):
        function = getattr(function, part, None)
    if not callable(function):
        raise ValueError(f"{found.__file__} defines no function {name!r}")
    return function


def runner_of(experiment: Experiment, plan: Plan) -> Runner | Comparison:
    """Return what runs a plan: an experiment's own function, a method or a competitor."""
    function = load(experiment.methods[plan.method], experiment.study)
    if not plan.method:
        return Runner(plan, function)
    generate = load(experiment.samples, experiment.study)
    if plan.is_comparison:
        return Comparison(plan, generate, {plan.method: function}, experiment.cells)
    from majorant.montecarlo.pvalues import as_method  # It loads SciPy.

    methods = {plan.method: as_method(plan.method, function)}
    return Competition(plan, generate, methods, experiment.cells)
