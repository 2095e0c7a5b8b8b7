"""Each check passes a sound motion, and fails one that is spoilt in its own way."""

import numpy as np
import pytest

from wamik import WamikError
from wamik.planning.motion import Motion
from wamik.planning.toolpath import ToolPath
from wamik.robot.scene import Obstacle, Scene
from wamik.robot.shapes import Shape
from wamik.robot.transforms import transform
from wamik.sim.dynamics import simulate
from wamik.sim.verify import verify

BENT = np.array([0, 0.5, 0, 1.4, 0, 0.9, 0])


def swing(seconds=4.0, turn=1.0, joint=0, count=201):
    """From rest to rest on half a cosine."""
    times = np.linspace(0, seconds, count)
    q = np.tile(BENT, (count, 1))
    q[:, joint] += turn * (1 - np.cos(np.pi * times / seconds)) / 2
    return Motion(q, times)


def failed(robot, motion, **options):
    return [check.name for check in verify(robot, motion, **options).failures]


def ball_at(point, radius):
    return Scene((Obstacle("ball", Shape("sphere", (radius,), transform(point))),))


def test_a_sound_motion_passes_with_its_true_rates(wam7):
    motion = swing()
    path = ToolPath(wam7.fk(motion.q[::5]))
    report = verify(wam7, motion, path=path, max_velocity=0.5, max_acceleration=0.5)
    assert report.passed
    assert not report.notes
    assert abs(report["velocity"].worst) == pytest.approx(np.pi / 8, rel=1e-3)
    assert abs(report["acceleration"].worst) == pytest.approx(np.pi**2 / 32, rel=1e-2)


def test_too_fast_fails_whatever_rates_the_file_states(wam7):
    motion = swing(seconds=2)
    lying = Motion(motion.q, motion.times, 0 * motion.q, 0 * motion.q)
    assert failed(wam7, lying, max_velocity=0.5, max_acceleration=0.5) == [
        "velocity",
        "acceleration",
    ]
    assert {"fault speed", "torque"} <= set(failed(wam7, swing(seconds=0.15)))


def test_a_joint_past_its_limit_is_named(wam7):
    check = verify(wam7, swing(turn=0.8, joint=5))["joint limits"]
    assert (check.status, check.joint, check.sample) == ("failed", "wam_j6", 200)


def test_a_waypoint_that_is_missed_by_ten_microns_is_found(wam7):
    q = swing().q[::5]
    poses = wam7.fk(q)
    assert failed(wam7, Motion(q), path=ToolPath(poses)) == []
    poses[17, 2, 3] += 1e-5
    (check,) = verify(wam7, Motion(q), path=ToolPath(poses)).failures
    assert (check.name, check.waypoint) == ("waypoint position", 17)
    assert check.worst == pytest.approx(1e-5, abs=5e-7)


def test_a_bow_between_exact_waypoints_is_measured(wam7):
    q = swing().q[[0, -1]]
    poses = wam7.fk(q)
    (check,) = verify(wam7, Motion(q), path=ToolPath(poses)).failures
    assert check.name == "path position"
    assert check.worst == pytest.approx(poses[0, 0, 3] * (1 - np.cos(0.5)), rel=0.01)


def test_a_motion_that_stops_short_or_runs_backwards_fails(wam7):
    motion = swing()
    path = ToolPath(wam7.fk(motion.q[::5]))
    assert "waypoint position" in failed(
        wam7, Motion(motion.q[:150], motion.times[:150]), path=path
    )
    assert failed(wam7, Motion(motion.q[::-1], motion.times), path=path)


def test_a_wrist_flip_is_found(wam7):
    flipped = BENT + np.array([0, 0, 0, 0, -np.pi, -1.8, np.pi - 0.5])
    assert "flips" in failed(wam7, Motion(np.array([BENT - (0, 0, 0, 0, 0, 0, 0.5), flipped])))


def test_a_collision_between_two_free_samples_is_found(wam7):
    q = swing().q
    scene = ball_at(wam7.fk(q[100])[:3, 3], 0.01)
    assert (
        failed(wam7, Motion(q[:1]), scene=scene) == failed(wam7, Motion(q[-1:]), scene=scene) == []
    )
    check = verify(wam7, Motion(q[[0, -1]]), scene=scene)["collisions"]
    assert check.status == "failed"
    assert "ball" in check.bodies
    assert (
        verify(wam7, Motion(q), scene=scene, collisions=False)["collisions"].status == "not checked"
    )


def test_the_torque_at_rest_is_the_slope_of_the_potential_energy(wam7):
    def energy(q):
        poses = wam7.link_poses(q)
        masses = [link for link in wam7.description.links if link.inertial]
        return 9.81 * sum(m.inertial.mass * (poses[m.name] @ m.inertial.pose)[2, 3] for m in masses)

    q = np.array([0.3, 0.9, -0.7, 1.1, 0.2, 0.6, 0.1])
    slopes = [(energy(q + step) - energy(q - step)) / 2e-6 for step in 1e-6 * np.eye(7)]
    np.testing.assert_allclose(verify(wam7, Motion(q[None])).series.torque[0], slopes, atol=0.02)


@pytest.mark.parametrize(
    "motion", [Motion(np.full((2, 7), np.nan)), Motion(np.zeros((2, 7)), np.zeros(2))]
)
def test_nonsense_is_refused_and_not_passed(wam7, motion):
    with pytest.raises(WamikError):
        verify(wam7, motion)


def test_under_gravity_a_gentle_motion_is_tracked_and_a_blocked_one_is_not(wam7):
    motion = swing(seconds=1.5, turn=0.4)
    gentle = simulate(wam7, motion)
    assert 0 < gentle.tool_error.max() < 1e-3
    assert not gentle.saturated
    blocked = simulate(wam7, motion, ball_at(wam7.fk(motion.q[-1])[:3, 3], 0.1))
    assert blocked.tool_error.max() > 0.02
    assert blocked.saturated
