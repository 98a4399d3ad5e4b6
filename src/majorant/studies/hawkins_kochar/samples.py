"""Real samples that resemble the paper's two, which are not public."""

from collections.abc import Iterator

from majorant.common.arrays import Floats
from majorant.study import Inputs

HEART = "Stanford deaths (stanford2)"
GUINEA_PIGS = {"Guinea pigs, regimen 4.3": 4.3, "Guinea pigs, regimen 5.5": 5.5}


def lookalikes(inputs: Inputs) -> Iterator[tuple[str, str, Floats | None]]:
    """Each sample's name, the shape that the paper takes for its like, and its lifetimes."""
    heart, pigs = inputs.data("heart"), inputs.data("guinea_pigs")
    assert heart is not None
    yield HEART, "nwue-nbue", heart.loc[heart["status"] == 1, "time"].to_numpy(float)
    for name, regimen in GUINEA_PIGS.items():
        days = (
            None if pigs is None else pigs.loc[pigs["regimen"] == regimen, "days"].to_numpy(float)
        )
        yield name, "nbue-nwue", days
