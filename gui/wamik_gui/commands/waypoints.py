"""The actions that edit the path."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QWidget

from wamik.arrays import FloatArray
from wamik.files.paths import path_csv
from wamik.planning.toolpath import ToolPath
from wamik_gui.control.session import Session
from wamik_gui.dialogs.curve import CURVES, CurveDialog
from wamik_gui.dialogs.reading import read_path
from wamik_gui.dialogs.transform import TransformDialog
from wamik_gui.model import editing
from wamik_gui.model.tasks.reading import Pasted
from wamik_gui.widgets.parts import action, menu

_Key = QKeySequence.StandardKey
_FIRST = editing.poses_at(np.array([[0.55, 0, 0.2]]), (0, math.pi, 0))  # ahead, tool down


class WaypointCommands:
    """Each acts on the selected waypoints, and is off while there are none that it could."""

    def __init__(self, owner: QWidget, session: Session) -> None:
        self._owner, self._session = owner, session
        act = partial(action, owner)
        self.add = act("&Add a waypoint", self._add, "Ins", "add")
        self.delete = act("&Delete waypoints", self._delete, _Key.Delete, "delete")
        self.up = act("Move &up", partial(self._shift, -1), "Alt+Up", "up")
        self.down = act("Move do&wn", partial(self._shift, 1), "Alt+Down", "down")
        self.copy = act("&Copy", self._copy, _Key.Copy)
        self.paste = act("&Paste", self._paste, _Key.Paste)
        self.select_all = act("Select a&ll", self._select_all, _Key.SelectAll)
        self.reverse = act("Re&verse", self._reverse)
        self.transform = act("&Transform…", self._transform, "Ctrl+T", tip="Offset, rotate, scale")
        curves = (act(f"{name}…", partial(self._generate, name)) for name in CURVES)
        self.generate = menu(owner, "&Generate", curves)
        session.job_changed.connect(self._enable)
        session.selection_changed.connect(self._enable)
        self._enable()

    def insert(self, label: str, poses: FloatArray) -> None:
        """Add poses after the selection, or at the end, and select them."""
        session = self._session
        row = int(session.selection[-1]) + 1 if len(session.selection) else len(session.path)
        with session.complaining():
            session.edit(label, "path", editing.inserted(session.path, row, poses))
            session.select(range(row, row + len(poses)))

    def _enable(self) -> None:
        rows, count = self._session.selection, len(self._session.path)
        for each in (self.delete, self.copy):
            each.setEnabled(len(rows) > 0)
        for each in (self.reverse, self.transform, self.select_all):
            each.setEnabled(count > 0)
        self.up.setEnabled(len(rows) > 0 and bool(rows[0] > 0))
        self.down.setEnabled(len(rows) > 0 and bool(rows[0] + len(rows) < count))

    def _add(self) -> None:
        path, rows = self._session.path, self._session.selection
        last = int(rows[-1]) if len(rows) else len(path) - 1
        self.insert("Add a waypoint", editing.following(path, last)[None] if len(path) else _FIRST)

    def _delete(self) -> None:
        session, rows = self._session, self._session.selection
        session.select([])
        session.edit("Delete waypoints", "path", editing.without(session.path, rows))
        if len(session.path):
            session.select([min(rows[0], len(session.path) - 1)])

    def _shift(self, step: int) -> None:
        session, rows = self._session, self._session.selection
        first = int(rows[0]) + step
        session.edit("Reorder waypoints", "path", editing.reordered(session.path, rows, first))
        session.select(range(first, first + len(rows)))

    def _copy(self) -> None:
        path = self._session.path
        part = replace(path, poses=path.poses[self._session.selection], times=None)
        QGuiApplication.clipboard().setText(path_csv(part, "\t"))

    def _paste(self) -> None:
        source = Pasted(QGuiApplication.clipboard().text())
        read_path(self._owner, self._session, source, self._take_pasted)

    def _take_pasted(self, pasted: ToolPath) -> None:
        session, path = self._session, self._session.path
        if not len(path):
            session.edit("Paste waypoints", "path", replace(pasted, name=path.name))
            session.opened.emit()
            return
        poses = pasted.poses.copy()
        if pasted.goal == "position":  # they take the orientation of the waypoint before them
            before = session.selection[-1] if len(session.selection) else -1
            poses[:, :3, :3] = path.poses[before, :3, :3]
        self.insert("Paste waypoints", poses)

    def _select_all(self) -> None:
        self._session.select(range(len(self._session.path)))

    def _reverse(self) -> None:
        self._session.edit("Reverse the path", "path", editing.backwards(self._session.path))

    def _transform(self) -> None:
        TransformDialog(self._owner, self._session).show()

    def _generate(self, curve: str) -> None:
        CurveDialog(self._owner, self._session, curve).show()
