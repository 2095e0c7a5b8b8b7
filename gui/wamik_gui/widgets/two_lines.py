"""List entries with a title, and under it a text that wraps."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from wamik_gui.widgets.theme import THEME, faded

Index = QModelIndex | QPersistentModelIndex

_INDENT, _EDGE = 30, 4  # pixels
_WRAP = Qt.TextFlag.TextWordWrap


class TwoLines(QStyledItemDelegate):
    """An entry's first line is its title."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, _: QStyleOptionViewItem, index: Index) -> QSize:
        """As tall as the text needs at the list's width."""
        width = self._view.width() - self._view.verticalScrollBar().sizeHint().width()
        room = QRect(0, 0, width - _INDENT - _EDGE, 0)
        height = self._view.fontMetrics().boundingRect(room, _WRAP, index.data()).height()
        return QSize(width, height + 2 * _EDGE)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """The icon, the title, and the rest in a quieter colour."""
        colours, line = THEME.colours, self._view.fontMetrics().lineSpacing()
        title, _, rest = index.data().partition("\n")
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, faded(colours.accent, 0.16))
        room = option.rect.adjusted(_INDENT, _EDGE, -_EDGE, 0)
        index.data(Qt.ItemDataRole.DecorationRole).paint(painter, 6, room.top(), 16, line)
        painter.setPen(QColor(colours.text))
        painter.drawText(room, _WRAP, title)
        painter.setPen(QColor(colours.muted))
        painter.drawText(room.adjusted(0, line, 0, 0), _WRAP, rest)
