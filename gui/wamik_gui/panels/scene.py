"""The obstacles, the mounting surface and the clearance."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QListWidget, QWidget

from wamik.robot.scene import Obstacle
from wamik.robot.shapes import Shape, ShapeKind
from wamik.robot.transforms import transform
from wamik_gui.commands.files import Files
from wamik_gui.control.session import Session
from wamik_gui.model import obstacles
from wamik_gui.model.editing import coordinates
from wamik_gui.widgets.fields import POSITIVE, RPY, Number, Text, Tick, Vector
from wamik_gui.widgets.form import Form
from wamik_gui.widgets.parts import STRETCH, action, button, column, menu, toolbar

_SIZES = {  # the title of each kind's size, and the names of its parts
    "box": ("Edges ({length})", "xyz"),
    "sphere": ("Radius ({length})", ["radius"]),
    "cylinder": ("Radius, length ({length})", ["radius", "length"]),
    "capsule": ("Radius, length ({length})", ["radius", "length"]),
    "mesh": ("Scale", "xyz"),
}


class ScenePanel(QWidget):
    """A list of the obstacles, and a form for the one that is selected."""

    def __init__(self, session: Session, files: Files) -> None:
        super().__init__()
        self._session = session
        kinds = [action(self, kind.title(), partial(self.add, kind)) for kind in obstacles.SIZES]
        kinds.append(action(self, "Mesh…", partial(files.ask, "Meshes")))
        self.adding = menu(self, "Add &obstacle", kinds)
        self.delete = action(
            self, "Delete the obstacle", partial(self._replace, None), None, "delete"
        )
        opening = action(self, "Open a scene…", partial(files.ask, "Scenes"), glyph="open")
        self.list = QListWidget()
        self.list.setAccessibleName("Obstacles")
        self.list.setMaximumHeight(130)
        self.list.installEventFilter(self)

        self.whole, self.form = Form(), Form()
        self.whole.add("floor", "", Tick("Keep clear of the mounting surface"))
        self.whole.add("clearance", "Clearance ({length})", Number("length", low=0))
        self.form.add("name", "Name", Text())
        for kind, (title, names) in _SIZES.items():
            field = Vector(None if kind == "mesh" else "length", names, low=POSITIVE)
            self.form.add(kind, title, field)
        self.form.add("xyz", "Centre ({length})", Vector("length"))
        self.form.add("rpy", "Roll, pitch, yaw ({angle})", Vector("angle", RPY))
        for form in (self.whole, self.form):
            form.align("Radius, length (mm)")
        body = column(self.list, self.form, self.whole, STRETCH, gap=10, edge=8)
        column(toolbar(button(self.adding, "add"), self.delete, opening), body, on=self)

        self.whole.changed.connect(self._edit_scene)
        self.form.changed.connect(self._edit_obstacle)
        for form in (self.whole, self.form):
            form.refused.connect(session.complain)
        self.list.currentRowChanged.connect(self._show_obstacle)
        self._scene = session.job.scene
        session.job_changed.connect(self._follow_job)
        session.units_changed.connect(self._show_scene)
        self._show_scene()

    def add(self, kind: ShapeKind) -> None:
        """Add an obstacle of a usual size."""
        with self._session.complaining():
            scene = obstacles.added(self._scene, Shape(kind, obstacles.SIZES[kind]))
            self._session.edit("Add an obstacle", "scene", scene)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        """In the list, the Delete key is for the obstacle and not for the waypoints."""
        if not (isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Delete)):
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self.delete.trigger()
        return True

    def _follow_job(self) -> None:
        if self._scene is not self._session.job.scene:
            self._scene = self._session.job.scene
            self._show_scene()

    def _show_scene(self) -> None:
        scene, last = self._scene, len(self._scene.obstacles) - 1
        row = last if last >= self.list.count() else min(self.list.currentRow(), last)
        self.whole.present(
            {"floor": scene.floor, "clearance": scene.clearance}, self._session.units
        )
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([obstacle.name for obstacle in scene.obstacles])
        self.list.setCurrentRow(row)
        self.list.blockSignals(False)
        self._show_obstacle(row)

    def _show_obstacle(self, row: int) -> None:
        self.delete.setEnabled(row >= 0)
        self.list.setVisible(row >= 0)
        self.form.setVisible(row >= 0)
        if row >= 0:
            obstacle = self._scene.obstacles[row]
            shape, place = obstacle.shape, coordinates(obstacle.shape.pose).tolist()
            for kind in _SIZES:
                self.form.reveal(kind, kind == shape.kind)
            values = {
                "name": obstacle.name,
                shape.kind: shape.size,
                "xyz": place[:3],
                "rpy": place[3:],
            }
            self.form.present(values, self._session.units)

    def _edit_scene(self, name: str, value: Any) -> None:
        self._session.edit(f"Change the {name}", f"scene.{name}", value)

    def _edit_obstacle(self) -> None:
        values, shape = self.form.values, self._scene.obstacles[self.list.currentRow()].shape
        pose = transform(values["xyz"], values["rpy"])
        self._replace(Obstacle(values["name"], replace(shape, size=values[shape.kind], pose=pose)))

    def _replace(self, obstacle: Obstacle | None) -> None:
        label = "Edit an obstacle" if obstacle else "Delete an obstacle"
        with self._session.complaining():
            scene = obstacles.replaced(self._scene, self.list.currentRow(), obstacle)
            self._session.edit(label, "scene", scene)
        self._show_scene()
