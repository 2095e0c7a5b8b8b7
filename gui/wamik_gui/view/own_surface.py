"""Sparing the other widgets a software OpenGL."""

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtWidgets import QWidget


class OwnSurface(QObject):
    """Gives an OpenGL widget a native surface.

    Otherwise Qt composes the whole window with OpenGL for every frame, which without a graphics
    card halves the frame rate.
    """

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontCreateNativeWidgetSiblings)
        canvas.setAttribute(Qt.WidgetAttribute.WA_DontCreateNativeAncestors)
        canvas.setAttribute(Qt.WidgetAttribute.WA_NativeWindow)
        canvas.installEventFilter(self)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        """Qt then fails to redraw the rest of the window where a dialog has left it, so ask."""
        if event.type() == QEvent.Type.Show and (surface := self._canvas.window().windowHandle()):
            surface.installEventFilter(self)
        elif event.type() == QEvent.Type.Expose:
            self._canvas.window().update()
        return False
