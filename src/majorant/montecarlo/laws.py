"""Laws named in a config."""

import ast
import math
from functools import cache
from typing import Any


def name_and_arguments(text: Any) -> tuple[str, list[float], dict[str, float]]:
    """Read a name such as "gamma(2, scale=1/3)" as text. Nothing in it is run."""

    def number(node: ast.expr) -> float:
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            return number(node.left) / number(node.right)
        return float(ast.literal_eval(node))

    try:
        call: Any = ast.parse(str(text).strip(), mode="eval").body
        if isinstance(call, ast.Name):
            return call.id, [], {}
        keywords = {keyword.arg: number(keyword.value) for keyword in call.keywords}
        return call.func.id, [number(each) for each in call.args], keywords
    except (SyntaxError, AttributeError, ValueError, TypeError, ZeroDivisionError):
        split = str(text).count("(") != str(text).count(")")
        hint = "; in a YAML list, put quotes around a name that has a comma" if split else ""
        raise ValueError(f"{text!r} is not a law's name, such as weibull_min(1.5){hint}") from None


@cache
def scipy_law(text: str) -> Any:
    """Return the frozen, continuous `scipy.stats` law with this name and these arguments.

    >>> float(scipy_law("gamma(2, scale=3)").mean())
    6.0
    """
    from scipy import stats  # slow to import

    name, arguments, keywords = name_and_arguments(text)
    family = getattr(stats, name, None)
    if not isinstance(family, stats.rv_continuous):
        raise ValueError(f"{text!r} names no continuous law of scipy.stats")
    takes = f"{name} takes ({family.shapes + ', ' if family.shapes else ''}loc=0, scale=1)"
    try:
        law = family(*arguments, **keywords)
    except TypeError:
        raise ValueError(f"{text!r} has the wrong arguments: {takes}") from None
    if math.isnan(law.support()[0]):
        raise ValueError(f"{text!r} has an argument outside its range: {takes}")
    return law
