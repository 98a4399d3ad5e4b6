"""The direction of rounding, for a test whose null law can say which is the likeliest."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from majorant.common.arrays import Floats
from majorant.recorded.recording import Recording

LEVEL = 0.05
SECOND_LOOK = 199  # resamples, which are enough to say whether a rejection stands


def _loglik(masses: Floats) -> float:
    floored = np.maximum(masses, 1e-300)
    return np.log(floored, out=floored).sum()


def likeliest(masses: Iterable[Floats]) -> int:
    """Which reading gives the values' cells the most chance under the null; the first, if tied."""
    logliks = np.fromiter(map(_loglik, masses), float)
    return int(np.argmax(logliks >= logliks.max() - 0.01))


def readings(recording: Recording, masses: Callable[[Recording], Floats]) -> list[Recording]:
    """The reading to test, and then the usual one if that is another.

    A wrong direction shifts the data, which a test takes for an effect. The reading that fits the
    null best cannot do that.
    """
    every = [recording.with_mode(mode) for mode in recording.open_modes]
    if len(every) == 1:
        return every
    best = likeliest(map(masses, every))
    return [every[best], every[0]] if best else every[:1]


def weigh_direction(
    tested: Sequence[Recording], pvalues: Sequence[float], fills_an_end: bool
) -> tuple[str, ...]:
    """Speak up if the usual direction rejects and the one tested does not.

    If the tested cells fill an end of the support, that bears out their direction and a note will
    do. Otherwise a real shift and a direction look the same, which takes a warning.
    """
    if not pvalues[-1] <= LEVEL < pvalues[0]:
        return ()
    if not fills_an_end:
        tested[0].doubt_direction()
        return ()
    return (f"With rounding_mode={tested[-1].mode!r}, p would be {pvalues[-1]:.2g}.",)
