"""The lab's Export menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from wamik.atomic import replacing
from wamik.errors import WamikError
from wamik_gui.lab.session import LabSession
from wamik_gui.model.lab import exports
from wamik_gui.widgets.parts import action


class Format(NamedTuple):
    """What can be exported. The picture has no task, since only the window can draw it."""

    title: str
    suffix: str
    task: Callable[..., None] | None


FORMATS = {
    "answers": Format("&Answers as CSV…", "csv", exports.write_answers),
    "curves": Format("&Convergence as CSV…", "csv", exports.write_curves),
    "results": Format(
        "&Statistics, settings and answers as JSON…", "json", exports.write_everything
    ),
    "plots": Format("&Plots as PNG…", "png", None),
}


class ExportMenu(QMenu):
    """An entry for each of `FORMATS`."""

    def __init__(self, session: LabSession, picture: QWidget, parent: QWidget) -> None:
        super().__init__("Export", parent)
        self._session, self._picture = session, picture
        self._folder = Path()
        for name, kind in FORMATS.items():
            self.addAction(action(self, kind.title, partial(self.ask, name)))

    def ask(self, name: str) -> None:
        """Ask for a file, and export to it."""
        suffix = FORMATS[name].suffix
        dialog = QFileDialog(self._picture, "Export", filter=f"{suffix.upper()} files (*.{suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(str(self._folder / f"{name}.{suffix}"))
        dialog.fileSelected.connect(lambda file: self.export(name, Path(file)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def export(self, name: str, file: Path) -> None:
        """Write what is on show."""
        self._folder = file.parent
        if task := FORMATS[name].task:
            self._session.export(task, file)
            return
        try:
            with replacing(file) as scratch:
                scratch.touch()  # which, unlike Qt, says why a file cannot be made
                if not self._picture.grab().save(str(scratch), "PNG"):
                    raise OSError("the picture was not saved")
        except WamikError as error:
            self._session.said.emit("error", str(error))
        else:
            self._session.said.emit("done", f"Wrote {file}")
