"""The arm on show: its shapes, and how it stands."""

from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from wamik.arrays import FloatArray
from wamik.robot.scene import Scene
from wamik.workflow.job import RobotChoice
from wamik_gui.control.runner import Latest
from wamik_gui.control.session import Session
from wamik_gui.model.scenery import Posture, Scenery
from wamik_gui.model.tasks import staging


class Stage(QObject):
    """Keeps a worker's PyBullet world in step with the job, and asks it for postures."""

    loaded = Signal()
    posed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.scenery: Scenery | None = None
        self.posture: Posture | None = None
        self.reading: float | None = None  # of the playback's clock, if the posture is from there
        self._shown: tuple[RobotChoice, Scene] | None = None
        self._arm: RobotChoice | None = None
        self._loads, self._poses = Latest(session.crew.stage), Latest(session.crew.stage)
        session.job_changed.connect(self._follow_job)

    def pose(self, q: FloatArray, reading: float | None = None) -> None:
        """Put the arm in a configuration."""
        self._ask(reading, staging.pose, q)

    def reach(self, target: FloatArray, start: FloatArray | None = None) -> None:
        """Put the tool at a pose, moving on from `start` or from how the arm stands."""
        if self.posture:
            start = self.posture.q if start is None else start
            self._ask(None, staging.reach, target, self._session.path.goal, start)

    def _ask(self, reading: float | None, *task: Any) -> None:
        self._poses.submit(*task, done=partial(self._take_posture, reading), failed=self._fail)

    def _follow_job(self) -> None:
        job = self._session.job
        if self._shown and self._shown[0] == job.robot and self._shown[1] is job.scene:
            return
        self._shown = job.robot, job.scene
        q = self.posture.q if self.posture and self._arm == job.robot else None
        done = partial(self._take_scenery, job.robot)
        self._loads.submit(staging.load, job.robot, job.scene, q, done=done, failed=self._fail)

    def _take_scenery(self, arm: RobotChoice, scenery: Scenery) -> None:
        self.scenery, self.posture, self._arm = scenery, scenery.posture, arm
        self.loaded.emit()
        self.posed.emit()

    def _take_posture(self, reading: float | None, posture: Posture) -> None:
        self.posture, self.reading = posture, reading
        self.posed.emit()

    def _fail(self, message: str) -> None:
        self._shown = None  # so that the next edit tries again
        self._session.complain(message)
