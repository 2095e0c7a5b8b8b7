"""A plot's axis with few ticks, for small plots."""

import math
from collections.abc import Sequence

import pyqtgraph as pg

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class PlainAxis(pg.AxisItem):
    """One level of ticks at round values. With `decades`, a value is an exponent of ten."""

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=3)
        self.decades = False
        self.whole = False  # whether only whole values make sense
        self.enableAutoSIPrefix(False)
        self.setStyle(tickAlpha=255, hideOverlappingLabels=side == "bottom")

    def tickSpacing(self, low: float, high: float, pixels: float) -> list[tuple[float, float]]:
        """The round step that leaves room for each label."""
        room = 26 if self.orientation == "left" else 48
        least = abs(high - low) * room / max(pixels, room)
        if not 0 < least < math.inf:
            return []
        power = 10 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        whole = self.whole or (self.decades and abs(high - low) >= 2)
        return [(max(step, 1) if whole else step, 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        """The labels."""
        if self.decades and spacing >= 1:
            return [f"10{str(round(value)).translate(_RAISED)}" for value in values]
        if self.decades:
            digits = 1 + math.ceil(-math.log10(spacing))
            return [f"{10.0 ** min(value, 300):.{digits}g}" for value in values]
        return [f"{round(value / spacing) * spacing + 0.0:.8g}" for value in values]
