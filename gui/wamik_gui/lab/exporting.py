"""The lab's Export menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QWidget

from wamik.errors import WamikError
from wamik_gui.dialogs.files import ask_for_file
from wamik_gui.lab.session import LabSession
from wamik_gui.model.lab import exports
from wamik_gui.widgets.parts import action
from wamik_gui.widgets.picture import save_picture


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
        filters, start = [f"{suffix.upper()} files (*.{suffix})"], self._folder / f"{name}.{suffix}"
        then = partial(self.export, name)
        ask_for_file(self._picture, "Export", filters, start, then, saving=True)

    def export(self, name: str, file: Path) -> None:
        """Write what is on show."""
        self._folder = file.parent
        if task := FORMATS[name].task:
            self._session.export(task, file)
            return
        try:
            save_picture(self._picture, file)
        except WamikError as error:
            self._session.said.emit("error", str(error))
        else:
            self._session.said.emit("done", f"Wrote {file}")
