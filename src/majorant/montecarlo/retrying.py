"""A second try, on as many replicates again, none of which the first try used."""

from collections.abc import Mapping, Sequence

from majorant.montecarlo.cells import Cell
from majorant.montecarlo.replicates import Holdings, Series
from majorant.montecarlo.shards import Piece
from majorant.montecarlo.store import Cover


def fresh_range(used: int) -> list[int]:
    return [used, 2 * used]


class FreshHoldings(Holdings):
    """Each series in `starts` appears to begin at that replicate. The others are as they were."""

    def __init__(self, covers: Sequence[Cover], starts: Mapping[Series, int]) -> None:
        super().__init__(covers)
        self._starts = starts

    def _start(self, method: str, cell: Cell) -> int:
        return self._starts.get(self.series(method, cell), 0)

    def count(self, method: str, cell: Cell) -> int:
        return super().count(method, cell) - self._start(method, cell)

    def ranges(self, method: str, cell: Cell) -> list[tuple[int, int]]:
        first = self._start(method, cell)
        ranges = super().ranges(method, cell)
        return [(max(start, first) - first, stop - first) for start, stop in ranges if stop > first]

    def pieces(self, method: str, cell: Cell, start: int, stop: int) -> list[Piece]:
        first = self._start(method, cell)
        return super().pieces(method, cell, first + start, first + stop)
