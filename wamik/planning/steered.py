"""Following a whole path: as few continuous pieces as can be found, and reasons for the rest."""

from dataclasses import replace

import numpy as np

from wamik.arrays import BoolArray, FloatArray
from wamik.ik.descent import LOWER, UPPER
from wamik.ik.solvers import IKSolver
from wamik.ik.task import PATIENT
from wamik.planning.beam import Effort
from wamik.planning.breaks import explain_break
from wamik.planning.causes import diagnose, stretches_of
from wamik.planning.course import Course
from wamik.planning.draft import Draft, Piece
from wamik.planning.result import Stretch, runs
from wamik.planning.starts import Starts
from wamik.planning.steering import EFFORTS, Steering
from wamik.planning.survey import Survey, survey
from wamik.robot.kinematics import ORIGIN

_STUBBORN_BREAKS = 5  # after this many, the path has failed anyway and only a quick search is made


def steer(course: Course, solver: IKSolver, start: FloatArray | None, seed: int) -> Draft:
    """Plan the whole path."""
    rng = np.random.default_rng(seed)
    starts = Starts(course, solver, rng, start)
    poses, last = course.path.poses, len(course.path) - 1
    whole = _roomy_try(starts) or first_try(starts)
    if whole is not None:
        return Draft([whole], [], starts.generations)

    known = survey(course, poses, seed)
    starts = replace(starts, spares=known.q)
    pieces: list[Piece] = []
    stretches: list[Stretch] = []
    for first, last in runs(known.free):
        steering = Steering(course, first, last, rng)
        while first <= last:
            efforts = EFFORTS if len(stretches) < _STUBBORN_BREAKS else EFFORTS[:1]
            allowed = starts if first == 0 else replace(starts, given=None)
            piece = _farthest(steering, first, last, allowed, efforts)
            assert piece is not None, "the survey's own solution is among the candidates"
            pieces.append(piece)
            first = piece.last + 1
            if first <= last:
                stretches.append(explain_break(course, first, piece.q[-1], seed))

    blocked = np.flatnonzero(~known.free)
    if len(blocked):
        q = _closest_attempts(course, known, pieces)
        pieces.append(Piece(q, blocked.astype(float)))
        stretches += stretches_of(
            blocked, diagnose(course, poses[blocked], q, known.reached[blocked])
        )
    return Draft(pieces, stretches, starts.generations)


def first_try(starts: Starts) -> Piece | None:
    """The whole path at the least effort, which is enough for most."""
    course = starts.course
    task, last = course.task, len(course.path) - 1
    radius = task.length + np.linalg.norm(task.robot.chain.table[0, ORIGIN : ORIGIN + 3])
    if np.linalg.norm(course.path.poses[:, :3, 3], axis=1).max() > 1.1 * radius:
        return None  # hopeless, and perhaps so long that sampling it would fill the memory
    steering = Steering(course, 0, last, starts.rng)
    piece = steering.farthest(0, starts.nearest() or starts, EFFORTS[:1])
    return piece if piece is not None and piece.last == last else None


def _roomy_try(starts: Starts) -> Piece | None:
    """`first_try` within narrower limits, unless the start lies outside them."""
    narrow, starts = starts.course.narrowed(), starts.nearest() or starts
    lower, upper = narrow.task.joints[[LOWER, UPPER]]
    crowded = starts.only is not None and np.any((starts.only < lower) | (starts.only > upper))
    if crowded or not starts.course.room:
        return None
    return first_try(replace(starts, course=narrow))


def _farthest(
    steering: Steering, first: int, last: int, starts: Starts, efforts: tuple[Effort, ...]
) -> Piece | None:
    """From the solution nearest a given start if that gets through, or if the start is binding."""
    nearest = starts.nearest()
    if nearest:
        piece = steering.farthest(first, nearest, efforts)
        if nearest.binding or (piece is not None and piece.last == last):
            return piece
    return steering.farthest(first, starts, efforts)


def _closest_attempts(course: Course, known: Survey, pieces: list[Piece]) -> FloatArray:
    """For each blocked waypoint, an attempt that goes on from a solved one if that is as close."""
    blocked: BoolArray = ~known.free
    poses, surveyed = course.path.poses[blocked], known.q[blocked]
    if not pieces:
        return surveyed
    ends = np.array([piece.progress[i] for piece in pieces for i in (0, -1)])
    nearest = np.rint(np.interp(np.flatnonzero(blocked), ends, np.arange(len(ends)))).astype(int)
    neighbours = np.array([piece.q[i] for piece in pieces for i in (0, -1)])[nearest]
    continued = course.task.refine(poses, neighbours, PATIENT)
    unchanged = course.task.refine(poses, surveyed, PATIENT._replace(steps=0))
    as_close = (continued.cost > 0) & (continued.cost <= 1.02 * unchanged.cost)
    return np.where(as_close[:, None], continued.q, surveyed)
