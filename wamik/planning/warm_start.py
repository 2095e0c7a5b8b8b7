"""Following a path waypoint by waypoint, each search around the last answer (Gao 2017, 3.4)."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.ik.hybrid import Hybrid
from wamik.ik.solvers import IKSolver
from wamik.planning.breaks import explain_break
from wamik.planning.bridge import connect
from wamik.planning.causes import diagnose, stretches_of
from wamik.planning.course import Course
from wamik.planning.draft import Draft, Piece
from wamik.planning.result import runs


def warm_start(course: Course, solver: IKSolver, start: FloatArray | None, seed: int) -> Draft:
    """Solve each waypoint in turn. Nothing looks ahead, or steers round a collision."""
    poses = course.path.poses
    q, reached = np.empty((len(poses), course.task.robot.dof)), np.empty(len(poses), dtype=bool)
    generations = {}
    previous = None if start is None else start[None]
    for i, own_seed in enumerate(np.random.default_rng(seed).integers(2**63, size=len(poses))):
        course.watcher.report("Solving waypoints", i / len(poses))
        found = solver.solve(
            course.task, poses[i : i + 1], previous, int(own_seed), course.watcher.at(i)
        )
        q[i], reached[i], generations[i] = found.q[0], found.success[0], int(found.generations[0])
        previous = found.q

    good = reached & course.collisions.free(q) if course.collisions else reached
    failed = np.flatnonzero(~good)
    pieces, stretches = [Piece(q[failed], failed.astype(float))], []
    if len(failed):
        stretches = stretches_of(
            failed, diagnose(course, poses[failed], q[failed], reached[failed])
        )
    for first, last in runs(good):
        piece = Piece(q[first : last + 1], np.arange(first, last + 1.0))
        if isinstance(solver, Hybrid) or solver.refine:
            piece, passable = connect(course, piece)
            for i in (first + 1 + np.flatnonzero(~passable)).tolist():
                stretches.append(explain_break(course, i, q[i - 1], seed))
        pieces.append(piece)
    return Draft(pieces, stretches, generations)
