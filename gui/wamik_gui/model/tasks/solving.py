"""Solving, checking and simulating a job."""

from typing import TYPE_CHECKING

import numpy as np

from wamik.planning.placement.request import Request
from wamik.watch import Watcher
from wamik.workflow.job import Job
from wamik_gui.model.convergence import as_row
from wamik_gui.model.serving import Channel
from wamik_gui.model.solved import Solved, Timeline

if TYPE_CHECKING:
    from wamik.optimize.record import Progress
    from wamik.workflow.place import Placements
    from wamik.workflow.project import Project


def solve(channel: Channel, job: Job, timed: bool) -> Solved:
    """Run a job. Its generations are sent as news, in rows for a `Run`."""
    from wamik.workflow.run import run

    rows: list[tuple[float, ...]] = []

    def flush() -> None:
        if rows:
            channel.send("news", np.array(rows))
            rows.clear()

    def hear(waypoint: int, step: "Progress") -> None:
        rows.append(as_row(waypoint, step))
        if channel.due("generations"):
            flush()

    def report(stage: str, fraction: float) -> None:
        channel.progress(stage, fraction)
        if channel.due("generations"):
            flush()

    outcome = run(job, timed, Watcher(report, hear, channel.cancelled))
    flush()
    return Solved.of(outcome)


def verdict(channel: Channel, job: Job) -> str:
    """Run a job for its generations alone."""
    return solve(channel, job, timed=False).outcome.verdict()


def recheck(channel: Channel, project: "Project") -> Solved:
    """Verify a saved result afresh."""
    from wamik.workflow.outcome import Outcome
    from wamik.workflow.run import check

    job, solution, motion = project.job, project.solution, project.motion
    assert solution is not None
    robot = job.robot.load()
    report = check(job, robot, solution, motion, channel.watcher)
    notes = (*solution.notes, *report.notes)
    return Solved.of(Outcome(job, robot, solution, motion, report, notes))


def simulate(channel: Channel, result: Solved) -> tuple[Timeline, str]:
    """The motion that the arm makes under PyBullet's dynamics, and how far it strays."""
    from wamik.sim import dynamics

    outcome = result.outcome
    assert outcome.motion is not None
    made = dynamics.simulate(
        outcome.robot, outcome.motion, outcome.job.scene, watcher=channel.watcher
    )
    return Timeline.of(outcome.robot, made.motion, result.timeline.progress), made.summary()


def place(channel: Channel, job: Job, request: Request) -> "Placements":
    """Search for where the path can be followed."""
    from wamik.workflow import place

    return place.place(job, request, channel.watcher)
