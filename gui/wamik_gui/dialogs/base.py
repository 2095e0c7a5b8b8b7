"""What the dialogs have in common."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from wamik.errors import WamikError
from wamik_gui.control.session import Session
from wamik_gui.widgets.form import Form
from wamik_gui.widgets.notice import Notice
from wamik_gui.widgets.parts import STRETCH, column, finish_typing

_Button = QDialogButtonBox.StandardButton


class FormDialog(QDialog):
    """A form, and what is wrong with it. It blocks nothing, so the 3D view can still be turned."""

    def __init__(self, parent: QWidget, session: Session, title: str, verb: str) -> None:
        super().__init__(parent)
        self.session, self._closed = session, False
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self.form, self.notice = Form(session.units), Notice()
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.ok = self.buttons.button(_Button.Ok)
        self.ok.setText(verb)
        self.buttons.accepted.connect(self.confirm)
        self.buttons.rejected.connect(self.reject)
        self.form.refused.connect(self.complain)
        self.form.changed.connect(self.update_preview)
        self.finished.connect(self._end)

    def lay_out(self, *parts: QWidget) -> None:
        """Put the parts above the notice and the buttons."""
        column(*parts, self.notice, STRETCH, self.buttons, on=self, gap=8, edge=12)
        if parent := self.parentWidget():  # over the panels, and not over the 3D view
            self.move(parent.mapToGlobal(QPoint(0, 40)))
        self.update_preview()
        self.form.adjustSize()
        self.resize(self.minimumWidth(), self.sizeHint().height())

    def event(self, event: QEvent) -> bool:
        """Grow when a long message needs the room, which Qt does not do for wrapped text."""
        if event.type() == QEvent.Type.LayoutRequest and self.hasHeightForWidth():
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        return super().event(event)

    def preview(self) -> None:
        """Show what the present values would do. It may raise `WamikError`."""

    def apply(self) -> None:
        """Do it, and close the dialog. It may raise `WamikError`."""
        raise NotImplementedError

    def update_preview(self, *_: object) -> None:
        """Preview, or say why not."""
        self.notice.clear()
        self.attempt(self.preview)

    def confirm(self) -> None:
        """Apply, or say why not."""
        self.attempt(self.apply)

    def attempt(self, step: Callable[[], object]) -> None:
        """Take a step, if the form is sound."""
        finish_typing()
        try:
            if not self.form.valid:
                raise WamikError(self.notice.text or "mend the field that is marked in red")
            step()
        except WamikError as error:
            self.complain(str(error))

    def complain(self, message: str) -> None:
        """Show an error."""
        self.notice.say("error", message)

    def while_open(self, callback: Callable[[Any], object]) -> Callable[[Any], object]:
        """A task's callback that is dropped if the dialog has closed meanwhile."""
        return lambda value: self._closed or callback(value)

    def _end(self) -> None:
        self._closed = True
        self.session.previewed.emit(None)
