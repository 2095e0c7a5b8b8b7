"""Settling what a path's file leaves unsaid."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from wamik.files.paths import PathOptions
from wamik.planning.toolpath import ToolPath
from wamik.workflow.job import RobotChoice
from wamik_gui.control.session import Session
from wamik_gui.dialogs.base import FormDialog
from wamik_gui.model.tasks import reading
from wamik_gui.model.wording import GOALS, can_be_settled
from wamik_gui.widgets.fields import RPY, Choice, Text, Vector

Source = Path | reading.Pasted
Taker = Callable[[ToolPath], object]

_UNSAID = {None: "As the file says"}


def read_path(
    parent: QWidget, session: Session, source: Source, then: Taker, arm: RobotChoice | None = None
) -> None:
    """Read a path for `arm` or the job's own. What is ambiguous is asked in a dialog."""
    arm = arm or session.job.robot

    def fail(message: str) -> None:
        session.complain(message)
        if can_be_settled(message):
            ReadingDialog(parent, session, source, then, arm, message).show()

    session.crew.files.submit(reading.path, source, PathOptions(), arm, done=then, failed=fail)


class _Names(Text):
    """Names with commas between them."""

    def __init__(self) -> None:
        super().__init__(lambda text: tuple(map(str.strip, text.split(","))), _UNSAID[None])

    def written(self, value: tuple[str, ...]) -> str:
        """The names as they are typed."""
        return ",".join(value)


class ReadingDialog(FormDialog):
    """The file's first lines, and a field for each of the commands' reading flags."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        source: Source,
        then: Taker,
        arm: RobotChoice,
        trouble: str,
    ) -> None:
        super().__init__(parent, session, "How should this be read?", "Read")
        self._source, self._then, self._arm = source, then, arm
        excerpt = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        excerpt.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        excerpt.setMaximumHeight(130)
        add, marks = self.form.add, {"point": "Point", "comma": "Comma"}
        add("columns", "Columns", _Names(), None, "A name for each, such as x,y,z,qx,qy,qz,qw")
        add("length_unit", "Length unit", Choice(_options("m", "mm", "cm", "in")), None)
        add("angle_unit", "Angle unit", Choice(_options("rad", "deg")), None)
        add("decimal", "Decimal mark", Choice({**_UNSAID, **marks}), None)
        add("sheet", "Sheet", Text(blank="The only one"), None)
        add("goal", "Goal", Choice({**_UNSAID, **GOALS}), None)
        add("turn_tool", "Turn the tool ({angle})", Vector("angle", RPY), (0.0, 0.0, 0.0))
        self.lay_out(excerpt, self.form)
        self.complain(trouble)
        done = self.while_open(excerpt.setPlainText)
        session.crew.files.submit(reading.excerpt, source, done=done)

    def apply(self) -> None:
        """Try again with these options."""
        arguments = self._source, PathOptions(**self.form.values), self._arm
        done, failed = self.while_open(self._take), self.while_open(self.complain)
        self.session.crew.files.submit(reading.path, *arguments, done=done, failed=failed)

    def _take(self, path: ToolPath) -> None:
        self.accept()
        self._then(path)


def _options(*units: str) -> dict[str | None, str]:
    return {None: _UNSAID[None], **{unit: unit for unit in units}}
