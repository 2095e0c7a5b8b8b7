"""What a strategy for following a path works with, and hands back."""

from dataclasses import dataclass

from wamik.arrays import FloatArray
from wamik.planning.result import Stretch


@dataclass(frozen=True, eq=False)
class Piece:
    """Configurations at fractional waypoint indices, in order."""

    q: FloatArray
    progress: FloatArray
    rush: float = 0.0  # the largest joint step between two waypoints, as a share of its leeway

    @property
    def last(self) -> int:
        """The index of the waypoint that it ends at."""
        return int(self.progress[-1])


@dataclass(frozen=True, eq=False)
class Draft:
    """Pieces that together hold every waypoint once, and what is wrong with them."""

    pieces: list[Piece]
    stretches: list[Stretch]
    generations: dict[int, int]
