"""The error that the population solvers minimise: Gao 2017, eq. 3.2 to 3.4. Compiled."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.compiled import kernel, routine
from wamik.ik.residual import POSE, POSITION
from wamik.robot.kinematics import FRAME, ORIGIN, gather, place_frames
from wamik.robot.lanes import WIDTH, lane, spread
from wamik.robot.vectors import dot, load_vector, minus


@kernel
def population_cost(chain: FloatArray, pose: FloatArray, kind: int, x: FloatArray) -> FloatArray:
    """The error of each row of `x`."""
    costs = np.empty(len(x))
    q, frames = np.empty((x.shape[1], WIDTH)), np.empty((len(chain) * FRAME, WIDTH))
    fill_costs(chain, pose, kind, x, costs, q, frames)
    return costs


@routine
def fill_costs(
    chain: FloatArray,
    pose: FloatArray,
    kind: int,
    x: FloatArray,
    costs: FloatArray,
    q: FloatArray,
    frames: FloatArray,
) -> None:
    """`population_cost` in the caller's arrays. Axes that the goal leaves free do not count."""
    tool = len(frames) - FRAME
    first_axis = 0 if kind == POSE else 3 if kind == POSITION else 2
    origin = spread(pose[0, 3]), spread(pose[1, 3]), spread(pose[2, 3])
    for first in range(0, len(x), WIDTH):
        gather(x, first, q)
        place_frames(chain, q, frames)
        shift = minus(origin, load_vector(frames, tool + ORIGIN))
        cost = dot(shift, shift)
        for axis in range(first_axis, 3):
            wanted = spread(pose[0, axis]), spread(pose[1, axis]), spread(pose[2, axis])
            off = dot(wanted, load_vector(frames, tool + 3 * axis)) - 1
            cost = cost + off * off
        for slot in range(min(WIDTH, len(x) - first)):
            costs[first + slot] = lane(cost, slot)
