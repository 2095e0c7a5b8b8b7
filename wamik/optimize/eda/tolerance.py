"""The equality tolerance that starts wide and shrinks (Gao 2017, section 4.4.1)."""

from dataclasses import dataclass

from wamik.optimize.settings import setting

_SHRINKING_SHARE = 0.97  # of a run: the thesis reaches 1e-5 in generation 582 of 600
_TIGHTEST = 1e-16


@dataclass(frozen=True)
class ShrinkingTolerance:
    """ε = rate^-g, down to the problem's own. It shrinks faster in a run too short to get there."""

    rate: float = setting(1.02, "What the equality tolerance is divided by in a generation", 1.001)
    shrinking: bool = setting(True, "Whether the equality tolerance starts wide")

    def at(self, generation: int, generations: int, final: float) -> float:
        """The tolerance in one of a run's `generations`."""
        if not self.shrinking:
            return final
        in_time = max(final, _TIGHTEST) ** (generation / (_SHRINKING_SHARE * generations))
        return max(final, min(self.rate**-generation, in_time))
