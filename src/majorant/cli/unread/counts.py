"""Unread columns that are named as counts, weights or exposures."""

import re

import numpy as np

from majorant.cli.unread.checking import Unread
from majorant.common.arrays import Floats
from majorant.reader import vocabulary as known
from majorant.reader.profiles import Profile
from majorant.reader.vocabulary import Words

# A name is plain if it has a word of one of these sets, and beside it only words of an OF_ set.
OF_COUNT = known.NUMBER | known.FREQUENCY | Words("of in")
_ROWS = Words("obs observations rows records units items subjects state")
_WEIGHT = Words("w wt weight gewicht poids peso waga вес")  # which may also be of a body
_ONLY_WEIGHT = Words("weights wts wgt wgts pweight aweight sampwt ipw iptw gewichtung ponder*")
_OF_WEIGHT = Words("sample sampling survey case design analysis final regression")
_BODY = Words("height length bmi")
_SUM_OF_MONEY = Words("total subtotal amount line extended revenue sales")
_EXPOSURE = Words("exposure* population pop pyears pyrs py pyr personyears persontime effort")
_USAGE = Words("hours miles km mileage")
_AT_RISK = re.compile(
    r"(person|patient|man|subject|child|policy|vehicle|passenger|machine) "
    r"(time|years?|yrs?|months?|weeks?|days?|hours|km|miles)|at risk"
)


def is_named_as_frequency(unread: Unread) -> bool:
    if unread.is_named(known.FREQUENCY, OF_COUNT | _ROWS):
        return True
    if unread.is_named(_ROWS, OF_COUNT) and known.NUMBER.occur_in(unread.name):
        return True  # as "number of units" is
    if unread.is_named(Words("qty quantity")) and unread.was_read("observed", "status"):
        return True  # Beside a time and a status, it can only be a quantity of units on test.
    # Beside a height, a weight is of a body. Beside a line's amount, a quantity is already in it.
    has_everyday_sense = (_BODY | _SUM_OF_MONEY).occur_in(unread.main.name)
    named = unread.is_named(known.COUNT, OF_COUNT) or unread.is_named(_WEIGHT)
    return named and unread.is_alone and not has_everyday_sense


def _is_named_as_weight(unread: Unread) -> bool:
    if unread.is_named(_ONLY_WEIGHT, _OF_WEIGHT):
        return True
    if not unread.is_named(_WEIGHT, _OF_WEIGHT):
        return False
    beside_body = any(_BODY.occur_in(column.name) for column in unread.table.sample.values())
    return _OF_WEIGHT.occur_in(unread.name) or (unread.is_alone_but_for_ids and not beside_body)


def is_named_as_exposure(name: str) -> bool:
    if _AT_RISK.search(" ".join(known.words(name))):
        return True
    return _EXPOSURE.make_up_with(known.DURATION | Words("total size"), name)


def is_exposure(unread: Unread) -> bool:
    named = is_named_as_exposure(unread.name) or (
        unread.is_named(_USAGE, Words("operating flight test")) and unread.is_alone_but_for_ids
    )
    return named and unread.weights is not None and not unread.profile.is_binary


def frequency(unread: Unread) -> str | None:
    """Advise --frequency for a column that says how often each row occurred."""
    if unread.was_read("frequency", "trials", "negatives", "weights", "exposure"):
        return None
    if not is_named_as_frequency(unread) or unread.counts is None:
        return None
    return f"if it says how many observations each row stands for, say {unread.option('frequency')}"


def unusable_weight(unread: Unread) -> str | None:
    """Warn of a column of weights, in a command that takes none.

    Weights of a survey are no frequencies, even if they are whole: they would inflate n.
    """
    if not _is_named_as_weight(unread) or unread.weights is None or np.ptp(unread.weights) == 0:
        return None
    return "if it weights the rows, the answer does not allow for that, and this command cannot"


def _is_named_as_denominator(unread: Unread) -> bool:
    return is_exposure(unread) or unread.is_named(known.TRIALS, OF_COUNT)


def _responses_beside_exposure(unread: Unread) -> Floats | None:
    """Return the responses, if this column could be the exposure or the trials behind them."""
    if unread.was_read("weights", "exposure") or unread.weights is None:
        return None
    y = unread.values_beside(unread.table.sample["y"])
    return None if y is None or y.min() < 0 or y[unread.weights == 0].any() else y


def exposure_of_counts(unread: Unread) -> str | None:
    """Advise --exposure, if the responses could be counts out of this column."""
    # A bare n may be an exposure too, and then its other meanings are offered as well.
    if not (_is_named_as_denominator(unread) or unread.is_named(Words("n"))):
        return None
    y = _responses_beside_exposure(unread)
    if y is None or (y % 1).any():
        return None
    advice = f"if each y counts the events in so much exposure, say {unread.option('exposure')}"
    return "; ".join(filter(None, [advice, regression_weight(unread)]))


def exposure_of_rates(unread: Unread) -> str | None:
    """Advise --weights, if the responses could be rates or shares out of this column."""
    y = _responses_beside_exposure(unread) if _is_named_as_denominator(unread) else None
    if y is None or (y.max() > 1 and not (y % 1).any()):
        return None
    return f"if each y is a rate or a share out of so many, say {unread.option('weights')}"


def regression_weight(unread: Unread) -> str | None:
    if unread.was_read("weights", "exposure") or unread.weights is None:
        return None
    if _is_named_as_weight(unread) and np.ptp(unread.weights) > 0:
        return f"if it weights the rows, say {unread.option('weights')}"
    if repeated := frequency(unread):
        return f"if each y is the mean of so many, say {unread.option('weights')}; {repeated}"
    return None


def group_size(unread: Unread) -> str | None:
    """Advise on a count in current status data, which may be of trials, negatives or like rows."""
    if unread.was_read("frequency", "trials", "negatives") or unread.counts is None:
        return None
    positives = unread.values_beside(unread.table.sample["status"])
    if unread.is_named(known.NEGATIVE, OF_COUNT):
        only_restates = positives is None or (positives + unread.counts == 1).all()
        advice = f"if it counts those without the event, say {unread.option('negatives')}"
        return None if only_restates else advice
    if not (is_named_as_frequency(unread) or unread.is_named(known.TRIALS, OF_COUNT)):
        return None

    clauses = []
    if positives is not None and (positives <= unread.counts).all():
        clauses.append(f"if it counts those tested, say {unread.option('trials')}")
    if not clauses or Profile("", unread.main.fields.tolist()).has_repeats:
        clauses.append(
            f"if it counts those with this row's status, say {unread.option('frequency')}"
        )
    return None if unread.profile.is_binary else "; ".join(clauses)


def censored_count(unread: Unread) -> str | None:
    named = unread.is_named(known.CENSORED | Words("susp* withdrawn withdrawals"), OF_COUNT)
    if not named or unread.counts is None or unread.counts.max() == 1:
        return None
    return "if it counts the censored, give them rows of their own, and each row a count"
