"""The wording of a finding, which is the same for every test."""

from typing import Any

LEVEL = 0.05  # A finding speaks of evidence at this level. The p-value stands beside it.
_SMALLEST_QUOTED = 0.0001


def quoted_pvalue(pvalue: float) -> str:
    """Return a p-value as a report would give it."""
    if pvalue < _SMALLEST_QUOTED:
        return f"p < {_SMALLEST_QUOTED:g}"
    return f"p = {pvalue:.3g}"


def evidence(claim: str, pvalue: float) -> str:
    """Return the sentence that says whether a test supports the alternative `claim`."""
    if pvalue <= LEVEL:
        return f"There is evidence that {claim} ({quoted_pvalue(pvalue)})."
    return f"There is no evidence at the {LEVEL:.0%} level that {claim} ({quoted_pvalue(pvalue)})."


def outcome(test: Any, how: str) -> str:
    """Return the line with a test's statistic and p-value. `how` says how the p-value was found."""
    if test.mcse:
        how += f"; Monte Carlo error {test.mcse:.1g}"
    return f"{test.name} = {test.statistic:.5g}, p = {test.pvalue:.4g} ({how})."


def percent(level: float) -> str:
    return f"{100 * level:g}%"
