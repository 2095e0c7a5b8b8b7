"""A message with an icon for how serious it is."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QToolButton

from wamik_gui.model.wording import sentence
from wamik_gui.widgets.icons import icon
from wamik_gui.widgets.parts import action, label, row
from wamik_gui.widgets.theme import LEVELS, faded

_LONGEST = 700  # characters
_GOOD_NEWS = 6000  # milliseconds for which a banner shows that something is done


class Notice(QFrame):
    """Hidden until it has something to say."""

    def __init__(self) -> None:
        super().__init__()
        self.level = ""
        self._icon, self._text = QLabel(), label(wrap=True)
        self._icon.setFixedWidth(16)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        row(self._icon, self._text, on=self, gap=8, edge=6)
        self.hide()

    @property
    def text(self) -> str:
        """What it says."""
        return self._text.text()

    def say(self, level: str, message: str) -> None:
        """Show a message at one of `LEVELS`."""
        if level != self.level:
            self.level = level
            self._icon.setPixmap(icon(level, LEVELS[level]).pixmap(16))
            tint = faded(LEVELS[level], 0.14)
            self.setStyleSheet(f"Notice {{ background: {tint.name(tint.NameFormat.HexArgb)}; }}")
        self._text.setText(sentence(message[:_LONGEST] + "…" * (len(message) > _LONGEST)))
        self.show()

    def clear(self) -> None:
        """Say nothing."""
        self._text.clear()
        self.hide()


class Banner(Notice):
    """A notice that can be dismissed. Good news goes away by itself."""

    def __init__(self) -> None:
        super().__init__()
        dismiss = QToolButton()
        dismiss.setStyleSheet("padding: 0")
        dismiss.setDefaultAction(action(self, "Dismiss", self.clear, glyph="close"))
        layout = self.layout()
        assert layout is not None
        layout.addWidget(dismiss)
        self._timer = QTimer(self, singleShot=True, interval=_GOOD_NEWS)
        self._timer.timeout.connect(self.clear)

    def say(self, level: str, message: str) -> None:
        """Show a message in place of the last."""
        super().say(level, message)
        self._timer.stop()
        if level == "done":
            self._timer.start()
