"""What the workers are doing."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QWidget

from wamik_gui.control.runner import Runner
from wamik_gui.widgets.parts import label, row


class Activity(QWidget):
    """A stage's name and a progress bar, while any of the runners is at work."""

    def __init__(self, *runners: Runner) -> None:
        super().__init__()
        self._runners = runners
        self.stage = label(role="muted")
        self.stage.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(140, 6)
        row(self.stage, self._bar, on=self, gap=8, edge=4)
        for runner in runners:
            runner.busy_changed.connect(self._start_or_end)
            runner.progressed.connect(self._advance)
        self._start_or_end()

    def _start_or_end(self, *_: object) -> None:
        busy = any(runner.busy for runner in self._runners)
        self.stage.setText("Working…" * busy)
        self._bar.setRange(0, 0)
        self._bar.setVisible(busy)

    def _advance(self, stage: str, fraction: float) -> None:
        self.stage.setText(stage)
        self._bar.setRange(0, 1000)
        self._bar.setValue(round(1000 * fraction))
