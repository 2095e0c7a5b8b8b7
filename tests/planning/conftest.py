import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp


@pytest.fixture
def tool_down():
    """Poses at some points, with the tool pointing down."""

    def make(*points):
        poses = np.tile(np.diag([-1.0, 1, -1, 1]), (len(points), 1, 1))
        poses[:, :3, 3] = points
        return poses

    return make


@pytest.fixture
def assert_follows():
    """Check a result at its waypoints, and at seven points along each straight joint move."""

    def check(robot, result, poses, goal="pose", metres=1e-3, degrees=0.5):
        assert result.success, result.stretches
        columns = {"pose": [0, 1, 2, 3], "axis": [2, 3], "position": [3]}[goal]
        assert robot.fk(result.q)[..., columns] == pytest.approx(poses[..., columns], abs=1e-6)
        q, progress = result.motion.q, result.motion.progress
        assert np.all((robot.lower <= q) & (q <= robot.upper))
        assert np.array_equal(q[progress % 1 == 0], result.q)
        if len(poses) == 1:
            return
        assert np.abs(np.diff(q, axis=0)).max() <= 0.1

        places = np.linspace(0, len(q) - 1, 7 * len(q))
        dense = np.column_stack([np.interp(places, range(len(q)), joint) for joint in q.T])
        along, knots = np.interp(places, range(len(q)), progress), range(len(poses))
        line = np.column_stack([np.interp(along, knots, poses[:, k, 3]) for k in range(3)])
        reached = robot.fk(dense)
        assert np.linalg.norm(reached[:, :3, 3] - line, axis=1).max() <= metres
        if goal == "pose":
            wanted = Slerp(knots, Rotation.from_matrix(poses[:, :3, :3]))(along)
            off = (Rotation.from_matrix(reached[:, :3, :3]) * wanted.inv()).magnitude()
            assert np.degrees(off.max()) <= degrees

    return check
