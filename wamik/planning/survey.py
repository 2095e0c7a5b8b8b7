"""Which poses can be reached at all, each by itself."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import BoolArray, FloatArray
from wamik.ik.avoid import avoid_collisions
from wamik.ik.hybrid import Hybrid
from wamik.ik.reach import beyond_reach
from wamik.ik.task import PATIENT
from wamik.planning.course import Course

GLANCE = Hybrid(generations=10)
_SEARCH = Hybrid()


@dataclass(frozen=True, eq=False)
class Survey:
    """For each pose a free solution, or else one that collides, or else the closest attempt."""

    q: FloatArray
    reached: BoolArray
    free: BoolArray  # reached, and without a collision


def survey(course: Course, poses: FloatArray, seed: int) -> Survey:
    """Solve poses that follow one another along a path."""
    task, watcher = course.task, course.watcher.named("Checking each waypoint")
    found = GLANCE.solve(task, poses, None, seed, watcher)
    doubtful = np.flatnonzero(~found.success)
    if len(doubtful):
        doubtful = doubtful[beyond_reach(task, poses[doubtful]) == 0]
        again = _SEARCH.solve(task, poses[doubtful], found.q[doubtful], seed, watcher)
        found.q[doubtful], found.success[doubtful] = again.q, again.success
    reached = found.success.copy()
    if course.collisions:
        avoid_collisions(found, GLANCE, task, course.collisions, poses, None, seed, watcher)
    result = Survey(found.q, reached, found.success)
    _borrow(course, poses, result)
    return result


def _borrow(course: Course, poses: FloatArray, result: Survey) -> None:
    """Try neighbours' solutions on the poses that have none: a search can miss a narrow gap."""
    for side in (-1, 1):
        lenders = np.flatnonzero(result.free)
        while len(lenders):
            course.watcher.check()
            rows = lenders + side
            rows = rows[(rows >= 0) & (rows < len(poses))]
            rows = rows[~result.free[rows]]
            if not len(rows):
                break
            found = course.task.refine(poses[rows], result.q[rows - side], PATIENT)
            works = found.success & (course.crowding(found.q) < np.inf)
            lenders = rows[works]
            result.q[lenders] = found.q[works]
            result.reached[lenders] = result.free[lenders] = True
