"""Current status data whose inspection times are rounded, as ages in completed years are."""

from dataclasses import dataclass, replace

import numpy as np

from majorant.common.arrays import Floats
from majorant.pointwise.default.procedure import Limits, Tested
from majorant.pointwise.default.risks import no_risk
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.paper.groups import Hypothesis
from majorant.pointwise.rounded.envelope import LEVEL_FOR_RISKS
from majorant.recorded.detection import check_stated, detect_recording
from majorant.recorded.grid import ARITHMETIC_NOISE, SHARE_BELOW
from majorant.recorded.recording import NOT_STATED

# At most this many subjects at one time count towards the grid, since a group may hold millions.
_MOST_SUBJECTS = 100


@dataclass(eq=False, repr=False, kw_only=True)
class RoundedStatusFit(MonotoneFit):
    """The share of positives at a recorded time x is G(x), a mean of the cdf F over the
    rounding interval of x.

    `recorded` is the fit of G. A true time is at most `earlier` before its recorded one, and at
    most `later` after it, so G(t − later) ≤ F(t) ≤ G(t + earlier). `times` are the midpoints.
    """

    recorded: MonotoneFit
    earlier: float
    later: float

    def _against_direction(self) -> tuple[str, ...]:
        return self.recorded._against_direction()

    def _bracket(self, t: Floats) -> tuple[Floats, Floats]:
        """Return the recorded times whose G is at most F(t), and those whose G is at least it."""
        return self._without_noise(t - self.later), self._without_noise(t + self.earlier)

    def _without_noise(self, t: Floats) -> Floats:
        """A time that differs from a recorded one only by the noise of arithmetic becomes it."""
        noise, times = ARITHMETIC_NOISE * (self.earlier + self.later), self.recorded.times
        nearby = times.take(times.searchsorted(t - noise), mode="clip")
        return np.where(np.abs(nearby - t) <= noise, nearby, t)

    def _estimate_at(self, t: Floats) -> Floats:
        shift = (self.later - self.earlier) / 2
        return self.recorded._estimate_at(self._without_noise(t - shift))

    def _limits(self, t: Floats, level: float, law: str) -> Limits:
        """Return G's lower limit at the start of each bracket, and its upper limit at the end."""
        before, after = self._bracket(t)
        (low, _), (low_risks, _) = self.recorded._limits(before, level, law)
        (_, high), (_, high_risks) = self.recorded._limits(after, level, law)
        return Limits(np.array([low, high]), np.array([low_risks, high_risks]))

    def _test(self, hypothesis: Hypothesis, law: str) -> Tested:
        """Test each value of F as a value of G, at the end of the bracket that it lies beyond.

        A value between the estimates of G at the two ends agrees with the data, and is not tested.
        """
        t, values = hypothesis
        before, after = self._bracket(t)
        shortfall = self.recorded(before) - values
        excess = values - self.recorded(after)
        places = np.where(excess > 0, after, before)
        chosen = np.flatnonzero(np.maximum(shortfall, excess) > 0)
        # Brackets may overlap. A point whose place is not after those before it is left untested.
        latest = np.maximum.accumulate(np.append(-np.inf, places[chosen]))[:-1]
        chosen = chosen[places[chosen] > latest]
        if not len(chosen):
            return Tested(statistic=0.0, pvalue=1.0, risks=no_risk(len(t)))

        tested = self.recorded._test(Hypothesis(places[chosen], values[chosen]), law)
        # Choosing which points to test must not make the joint test bolder.
        untested = len(t) - len(chosen)
        pvalue = min(tested.pvalue * (1 + untested), 1.0)
        return Tested(tested.statistic, pvalue, self._limits(t, LEVEL_FOR_RISKS, law).risks)

    def _band(self, level: float) -> tuple[Floats, Floats]:
        """Return G's band at the nearest recorded times that lie outside or on each bracket."""
        low, high = self.recorded._band(level)
        before, after = self._bracket(self.times)
        times = self.recorded.times
        low = np.append(0.0, low)[times.searchsorted(before, "right")]
        return low, np.append(high, 1.0)[times.searchsorted(after)]


def _step_of_times(fit: MonotoneFit) -> float | None:
    """Find the step of an even grid that holds nearly all the inspections. Two times show none."""
    if len(fit.times) < 3:
        return None
    if fit.weights.max() == 1:
        return detect_recording(fit.times).step
    subjects = np.minimum(fit.weights, _MOST_SUBJECTS).astype(np.int64)
    return detect_recording(fit.times.repeat(subjects)).step


def with_rounding(fit: MonotoneFit, rounding: float | None, mode: str) -> MonotoneFit:
    """Allow for rounding that the user has stated. Otherwise only note any grid of the times.

    Times on a grid may be exact, as scheduled inspections are, and nothing in them shows which.
    """
    rounding = check_stated(rounding, mode)
    if rounding == 0:
        return fit
    if rounding is None:
        rounding = _step_of_times(fit)
        if rounding is None and mode != NOT_STATED:
            raise ValueError("the times lie on no even grid, so rounding_mode needs rounding=WIDTH")
        if rounding is None:
            return fit
        if mode == NOT_STATED:
            fit.notes += (
                f"The times lie on a grid of {rounding:.6g}, and were taken as exact. If they are "
                f"rounded, pass rounding={rounding:.6g}, and for ages in completed years also "
                "rounding_mode='down'.",
            )
            return fit

    if mode == NOT_STATED:
        earlier = later = rounding
        direction = "in any direction; stating rounding_mode would narrow the intervals"
    else:
        earlier = SHARE_BELOW[mode] * rounding
        later = rounding - earlier
        direction = "to nearest" if mode == "nearest" else mode
    note = f"The times were taken as rounded to {rounding:.6g}, {direction}."
    midpoints = replace(fit._groups, times=fit.times + (later - earlier) / 2)
    shifted = replace(fit, _groups=midpoints, notes=(*fit.notes, note))
    return RoundedStatusFit(**vars(shifted), recorded=fit, earlier=earlier, later=later)
