import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import wamik
from wamik.errors import Cancelled, InputError, SettingsError
from wamik.ik.goal import Tolerance
from wamik.robot.collision.model import CollisionModel
from wamik.robot.scene import Scene
from wamik.watch import Watcher

HOME = (0, -2, 0, 3.13, 0, 0, 0)


def misses(robot, q, poses):
    reached = robot.fk(q)
    turn = Rotation.from_matrix(reached[..., :3, :3] @ poses[..., :3, :3].swapaxes(-1, -2))
    return np.linalg.norm((reached - poses)[..., :3, 3], axis=-1), turn.magnitude()


def within_limits(robot, q):
    return np.all((robot.lower <= q) & (q <= robot.upper))


@pytest.mark.parametrize("name", ["wam7", "wam4"])
def test_cold_poses_are_solved_within_the_limits(name, cases):
    robot = wamik.load_robot(name)
    poses, _, starts = cases(robot, 10_000)
    found = wamik.solve_ik_batch(robot, poses, starts)
    distance, angle = misses(robot, found.q, poses)
    assert found.success.mean() >= 0.9999
    assert np.array_equal(found.success, (distance <= 1e-6) & (angle <= 1e-6))
    assert found.position_error == pytest.approx(distance, abs=1e-12)
    assert found.orientation_error == pytest.approx(angle, abs=1e-9)
    assert within_limits(robot, found.q)


def test_one_pose_gets_the_answer_of_a_batch_of_one(wam7, cases):
    for seed, (pose, _, start) in enumerate(zip(*cases(wam7, 50), strict=True)):
        for given in (start, None):
            one = wamik.solve_ik(wam7, pose, given, seed=seed)
            batch = wamik.solve_ik_batch(wam7, pose[None], given, seed=seed)
            assert one.success is True
            assert np.array_equal(one.q, batch.q[0])
            assert one.generations == batch.generations[0]


def test_the_seed_decides_the_answers_and_the_workers_do_not(wam7, cases):
    poses, _, _ = cases(wam7, 1500)
    one, three, other = (
        wamik.solve_ik_batch(wam7, poses, seed=seed, workers=workers).q
        for seed, workers in ((4, 1), (4, 3), (5, 1))
    )
    assert np.array_equal(one, three)
    assert not np.allclose(one, other)


def test_a_near_solution_is_found_first(wam7, cases):
    poses, q, _ = cases(wam7, 2000)
    nudge = np.random.default_rng(2).uniform(-0.05, 0.05, q.shape)
    starts = np.clip(q + nudge, wam7.lower, wam7.upper)
    travel = np.abs(wamik.solve_ik_batch(wam7, poses, starts).q - starts).max(axis=1)
    assert np.median(travel) < 0.06
    assert np.mean(travel < 0.5) > 0.995


def test_a_start_that_solves_the_pose_comes_back_unchanged(wam7, cases):
    (pose,), (q,), _ = cases(wam7, 1)
    found = wamik.solve_ik(wam7, pose, q)
    assert np.array_equal(found.q, q)
    assert found.generations == 0


def test_an_unreachable_goal_gives_the_closest_attempt(wam7):
    pose = np.eye(4)
    pose[:3, 3] = 0, 1.2, 0.9
    found = wamik.solve_ik(wam7, pose, goal="position")
    reach = np.hypot(0.55, 0.045) + np.hypot(0.3, 0.045) + 0.06
    assert not found.success
    assert found.position_error == pytest.approx(1.5 - reach, abs=1e-4)
    assert found.position_error == pytest.approx(misses(wam7, found.q, pose)[0])
    assert within_limits(wam7, found.q)


@pytest.mark.parametrize("name", ["wam7", "wam4"])
def test_goals_that_leave_the_spin_or_the_orientation_free(name, cases):
    robot = wamik.load_robot(name)
    poses, _, _ = cases(robot, 300)
    spun, tumbled = poses.copy(), poses.copy()
    spun[:, :3, :3] = poses[:, :3, :3] @ Rotation.from_euler("z", 2.0).as_matrix()
    tumbled[:, :3, :3] = Rotation.random(300, random_state=0).as_matrix()
    for goal, goals, columns in (("axis", spun, [2, 3]), ("position", tumbled, [3])):
        found = wamik.solve_ik_batch(robot, goals, goal=goal)
        assert found.success.all()
        assert robot.fk(found.q)[..., columns] == pytest.approx(poses[..., columns], abs=1e-6)


def test_the_tolerance_is_settable(wam7, cases):
    poses, _, _ = cases(wam7, 200)
    tight = wamik.solve_ik_batch(wam7, poses, tolerance=Tolerance(1e-11, 1e-11))
    loose = wamik.solve_ik_batch(wam7, poses, tolerance=Tolerance(1e-2, 1e-1))
    assert tight.success.all() and loose.success.all()
    assert np.max(misses(wam7, tight.q, poses)) <= 1e-11
    assert 1e-3 < misses(wam7, loose.q, poses)[0].max() <= 1e-2


def test_a_tool_offset_holds_in_ik(wam7, cases):
    robot = wamik.load_robot("wam7", tool=(0.03, 0, 0.2))
    poses, _, _ = cases(robot, 20)
    flange = wam7.fk(wamik.solve_ik_batch(robot, poses).q)
    assert flange @ (0.03, 0, 0.2, 1) == pytest.approx(poses[:, :, 3], abs=1e-6)


def test_a_start_beyond_the_limits_is_clamped_with_a_word(wam7, cases):
    (pose,), _, _ = cases(wam7, 1)
    with pytest.warns(UserWarning, match="wam_j4 by 0.03 rad"):
        found = wamik.solve_ik(wam7, pose, HOME)
    assert found.success and within_limits(wam7, found.q)
    assert "clamped" in found.notes[0]


def test_collisions_are_avoided_only_on_request(wam7, cases):
    poses, q, _ = cases(wam7, 400)
    model = CollisionModel(wam7, Scene())
    assert not model.free(wamik.solve_ik_batch(wam7, poses, q).q).all()
    careful = wamik.solve_ik_batch(wam7, poses, q, collisions=True)
    assert np.array_equal(careful.success, model.free(careful.q))
    assert careful.success.sum() > model.free(q).sum()


def test_any_array_like_is_taken_and_left_as_it_was(wam7, cases):
    (pose,), _, (start,) = cases(wam7, 1)
    frozen, rounded = pose.copy(), pose.round(4)
    frozen.flags.writeable = False
    for given in (pose.tolist(), np.asfortranarray(pose), frozen, pose.astype(np.float32), rounded):
        found = wamik.solve_ik(wam7, given, list(start), seed=np.int32(3))
        assert found.success
        assert wam7.fk(found.q) == pytest.approx(pose, abs=2e-4)
    assert wamik.solve_ik_batch(wam7, rounded[None]).success.all()
    assert np.array_equal(rounded, pose.round(4))


def test_an_empty_batch(wam7):
    assert wamik.solve_ik_batch(wam7, np.empty((0, 4, 4))).q.shape == (0, 7)


@pytest.mark.parametrize(
    ("pose", "words"),
    [
        (np.eye(3), "shape"),
        ("far", "matrices of numbers"),
        (np.full((4, 4), np.nan), "NaN"),
        (np.diag([1.0, 1, -1, 1]), "mirrored"),
        (np.diag([2.0, 2, 2, 1]), "orthonormal"),
        (np.eye(4) + np.eye(4, k=-3), "transposed"),
        (np.stack([np.eye(4)] * 2), "solve_ik_batch"),
    ],
)
def test_a_bad_pose_is_refused(wam7, pose, words):
    with pytest.raises(InputError, match=words):
        wamik.solve_ik(wam7, pose)


def test_a_bad_pose_in_a_batch_is_named(wam7, cases):
    poses, _, _ = cases(wam7, 1000)
    poses[700, 1, 3] = np.inf
    with pytest.raises(InputError, match="pose 701"):
        wamik.solve_ik_batch(wam7, poses)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"start": [0, 0]}, r"shape \(7,\)"),
        ({"start": []}, r"shape \(7,\)"),
        ({"start": [np.nan] * 7}, "finite"),
        ({"solver": "newton"}, "choose from hybrid"),
        ({"goal": "line"}, "pose, axis, position"),
        ({"refine": False}, "always refines"),
        ({"seed": -1}, "seed"),
        ({"settings": {"populaton": 3}}, "population"),
    ],
)
def test_bad_arguments_are_refused(wam7, arguments, words):
    with pytest.raises((InputError, SettingsError), match=words):
        wamik.solve_ik(wam7, np.eye(4), **arguments)


def test_a_batch_can_be_stopped(wam7, cases):
    with pytest.raises(Cancelled):
        wamik.solve_ik_batch(wam7, cases(wam7, 2000)[0], watcher=Watcher(cancelled=lambda: True))
