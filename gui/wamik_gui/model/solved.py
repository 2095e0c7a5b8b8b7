"""A result in the form that the window shows."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.planning.motion import Motion
from wamik.robot.robot import Robot
from wamik_gui.model.traces import Trace, traces

if TYPE_CHECKING:
    from wamik.workflow.outcome import Outcome

STATUSES = {
    "unsolved": "not solved",
    "ok": "ok",
    "unverified": "unverified",
    "out_of_reach": "out of reach",
    "orientation": "orientation",
    "joint_limit": "joint limit",
    "collision": "collision",
    "reconfiguration": "needs a flip",
    "no_solution": "no solution",
}
_TRACE_POINTS = 4000


@dataclass(frozen=True, eq=False)
class Timeline:
    """A motion on a clock: seconds, or waypoint numbers (from 1) if it has no times."""

    clock: FloatArray
    q: FloatArray
    progress: FloatArray
    timed: bool
    trace: FloatArray  # where the tool goes, (K, 3)

    @classmethod
    def of(cls, robot: Robot, motion: Motion, progress: FloatArray) -> Self:
        """Made in a worker, since it runs the kinematics."""
        clock = progress + 1 if motion.times is None else motion.times
        rows = np.linspace(0, len(motion) - 1, min(len(motion), _TRACE_POINTS)).round().astype(int)
        trace = robot.fk(motion.q[rows])[:, :3, 3].copy()
        return cls(clock, motion.q, progress, motion.times is not None, trace)

    @property
    def span(self) -> tuple[float, float]:
        """The clock's first and last readings."""
        return float(self.clock[0]), float(self.clock[-1])

    @property
    def pace(self) -> float:
        """How far the clock moves in a second. Without times, a motion takes 3 to 20 seconds."""
        length = self.span[1] - self.span[0]
        return 1.0 if self.timed else length / min(max(length / 10, 3), 20)

    def q_at(self, reading: float) -> FloatArray:
        """The joints at a reading of the clock."""
        after = min(int(np.searchsorted(self.clock, reading)), len(self.clock) - 1)
        before = max(after - 1, 0)
        share = np.interp(reading, self.clock[[before, after]], (0, 1))
        return self.q[before] + share * (self.q[after] - self.q[before])

    def reading_at(self, waypoint: float) -> float:
        """When the tool is at the waypoint with this index."""
        return float(np.interp(waypoint, self.progress, self.clock))


@dataclass(frozen=True, eq=False)
class Solved:
    """An outcome, with what takes too long to work out while drawing."""

    outcome: "Outcome"
    timeline: Timeline
    status: IntArray  # of each waypoint, as an index into STATUSES
    traces: dict[str, Trace]

    @classmethod
    def of(cls, outcome: "Outcome") -> Self:
        """Made in a worker."""
        motion = outcome.motion or outcome.solution.motion
        progress = outcome.report.series.progress if motion.progress is None else motion.progress
        if progress is None:
            progress = np.linspace(0, len(outcome.job.path) - 1, len(motion))
        codes = {name: code for code, name in enumerate(STATUSES)}
        status = np.array([codes[name] for name in outcome.status])
        timeline = Timeline.of(outcome.robot, motion, progress)
        return cls(outcome, timeline, status, traces(outcome, timeline.clock))
