"""A slider over a range of real numbers."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSlider, QStyle

_STEPS = 10_000


class Slider(QSlider):
    """A click jumps to its place. `moved` is for what the user does."""

    moved = Signal(float)

    def __init__(self, span: tuple[float, float] = (0, 1)) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.span = span
        self.setRange(0, _STEPS)
        self.setSingleStep(_STEPS // 200)
        self.setPageStep(_STEPS // 10)
        self.actionTriggered.connect(self._tell)

    def present(self, value: float) -> None:
        """Show a value, unless the handle is being held."""
        low, high = self.span
        if not self.isSliderDown():
            self.setValue(round(_STEPS * min(max((value - low) / ((high - low) or 1), 0), 1)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Bring the handle under the pointer, and then take hold of it."""
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self)
        x = round(event.position().x()) - handle // 2
        self.setValue(QStyle.sliderValueFromPosition(0, _STEPS, x, self.width() - handle))
        self._tell()
        super().mousePressEvent(event)

    def _tell(self) -> None:
        low, high = self.span
        self.moved.emit(low + (high - low) * self.sliderPosition() / _STEPS)
