"""A pose goal as a problem for the shared solver layer (Gao 2017, section 3.2.1)."""

from functools import partial

from wamik.arrays import FloatArray
from wamik.ik.cost import population_cost
from wamik.ik.descent import DRAW_LOWER, DRAW_UPPER, KIND
from wamik.ik.goal import Tolerance
from wamik.ik.task import Task
from wamik.optimize.problem import Problem

THRESHOLD = 1e-5  # the error that the thesis accepts

# The error is quadratic in the distance but quartic in the angle: no less than about angle⁴ / 3.
THRESHOLD_ACCEPTS = Tolerance(THRESHOLD**0.5, 1.001 * (3 * THRESHOLD) ** 0.25)


def pose_problem(task: Task, pose: FloatArray) -> Problem:
    """Minimise the error of eq. 3.4 over the joints."""
    cost = partial(population_cost, task.robot.chain.table, pose, int(task.aim[KIND]))
    bounds = task.joints[[DRAW_LOWER, DRAW_UPPER]].T
    return Problem(cost, bounds, vectorized=True, name="inverse kinematics")
