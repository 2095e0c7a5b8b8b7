import numpy as np
import pytest


@pytest.fixture
def cases():
    """Poses that are known to be reachable, the joints that made them, and unrelated starts."""

    def make(robot, count, seed=0):
        q, starts = np.random.default_rng(seed).uniform(
            robot.lower, robot.upper, (2, count, robot.dof)
        )
        return robot.fk(q), q, starts

    return make
