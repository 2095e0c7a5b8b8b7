"""How far four tools are from their goals, and how the joints would move them. Compiled."""

from wamik.arrays import FloatArray
from wamik.compiled import inline, routine
from wamik.robot.kinematics import FRAME, ORIGIN, RATIO, SLIDES, VARIABLE, X, Y, Z
from wamik.robot.lanes import Lanes, spread, sqrt, where
from wamik.robot.vectors import (
    Vector,
    cross,
    dot,
    load_vector,
    minus,
    plus,
    store_vector,
    times,
)

POSE, AXIS, POSITION = 0, 1, 2  # the goal kinds, as kernels know them


@inline
def put_goal(pose: FloatArray, goal: FloatArray, slot: int) -> None:
    """Put a 4×4 pose in one lane of the frame `goal`."""
    for column in range(4):
        for row in range(3):
            goal[3 * column + row, slot] = pose[row, column]


@inline
def residual(
    frames: FloatArray, goal: FloatArray, kind: int
) -> tuple[Vector, Vector, Lanes, Lanes]:
    """The shift and the turn that take the tool to its goal, and their squared sizes.

    The turn's size is the chord 2 sin(angle / 2), which needs no inverse trigonometry and, unlike
    the sine, does not vanish at half a turn.
    """
    tool = len(frames) - FRAME
    shift = minus(load_vector(goal, ORIGIN), load_vector(frames, tool + ORIGIN))
    zero = spread(0.0)
    sine, chord2 = (zero, zero, zero), zero
    if kind != POSITION:
        share = spread(0.5 if kind == POSE else 1.0)
        for axis in range(X if kind == POSE else Z, Z + 1, Y - X):
            here, there = load_vector(frames, tool + axis), load_vector(goal, axis)
            sine = plus(sine, cross(here, there), share)
            gap = minus(there, here)
            chord2 = chord2 + share * dot(gap, gap)
    half_cosine2 = 1 - 0.25 * chord2
    turn = times(sine, 1 / sqrt(where(half_cosine2 < 1e-6, 1e-6, half_cosine2)))
    return shift, turn, dot(shift, shift), chord2


@routine
def fill_jacobian(
    chain: FloatArray, frames: FloatArray, kind: int, lever: float, jacobian: FloatArray
) -> None:
    """Fill six rows for each variable: the tool's velocity, then `lever` times its turn rate."""
    tool = len(frames) - FRAME
    tip, tool_axis = load_vector(frames, tool + ORIGIN), load_vector(frames, tool + Z)
    filled = 0
    for k in range(len(chain) - 1):
        axis = times(load_vector(frames, k * FRAME + Z), spread(chain[k, RATIO]))
        turn = times(axis, spread(0.0 if chain[k, SLIDES] or kind == POSITION else lever))
        if kind == AXIS:
            turn = plus(turn, tool_axis, 0 - dot(turn, tool_axis))
        if not chain[k, SLIDES]:
            axis = cross(axis, minus(tip, load_vector(frames, k * FRAME + ORIGIN)))
        row = 6 * int(chain[k, VARIABLE])
        if row < filled:  # a mimic joint adds to its leader's column
            axis = plus(axis, load_vector(jacobian, row), spread(1.0))
            turn = plus(turn, load_vector(jacobian, row + 3), spread(1.0))
        store_vector(jacobian, row, axis)
        store_vector(jacobian, row + 3, turn)
        filled = max(filled, row + 6)
