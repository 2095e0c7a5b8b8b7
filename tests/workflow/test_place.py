from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import wamik
from wamik.errors import SettingsError
from wamik.examples import EXAMPLES
from wamik.ik.goal import Tolerance
from wamik.planning.toolpath import ToolPath
from wamik.workflow.job import Job
from wamik.workflow.opening import example_job
from wamik.workflow.place import Request, place

STRETCHED = np.hypot(0.55, 0.045) + np.hypot(0.3, 0.045) + 0.06


def line(*points):
    poses = np.tile(np.eye(4), (len(points), 1, 1))
    poses[:, :3, 3] = points
    return Job(ToolPath(poses, "position"))


TOO_FAR = line((1.1, 0, 0), (1.1, 0, 0.02))


def test_the_smallest_move_is_towards_the_shoulder():
    (found,) = place(TOO_FAR).found
    assert found.outcome.good
    assert 0 < np.linalg.norm(found.shift) - (1.1 - STRETCHED) < 0.02
    moved = found.transform @ TOO_FAR.path.poses
    assert np.array_equal(found.outcome.job.path.poses, moved)


def test_a_path_that_fits_is_left_where_it_is():
    (found,) = place(example_job(EXAMPLES["square"])).found
    assert found.transform == pytest.approx(np.eye(4), abs=1e-15)


def test_the_ranges_and_the_room_are_kept(wam7):
    request = Request(y=(0, 0), z=(0.1, 0.3), yaw=(0, 0), room=0.3, budget=150)
    (found,) = place(example_job(EXAMPLES["gao-printed"]), request).found
    assert (found.shift[1], found.yaw) == (0, 0)
    assert 0.1 <= found.shift[2] <= 0.3
    q = found.outcome.solution.motion.q
    assert np.minimum(q - wam7.lower, wam7.upper - q).min() == found.room > 0.2999


def test_no_place_is_found_where_there_is_none():
    assert not place(TOO_FAR, Request(x=(-0.1, 0.1))).found
    assert not place(line((0, 0, 0), (2, 0, 0))).found


def test_the_front_trades_time_against_room():
    job = example_job(EXAMPLES["square"])
    front = place(job, Request("pareto", budget=150)).found
    assert len(front) >= 2
    for quicker, roomier in pairwise(front):
        assert quicker.duration <= roomier.duration and quicker.room < roomier.room
    assert all(one.outcome.good and one.outcome.motion.times[-1] == one.duration for one in front)


def test_a_robust_place_survives_errors_that_the_nearest_does_not(wam7):
    def survivals(placement):
        errors = np.random.default_rng(9).uniform(-0.04, 0.04, (100, 3))
        poses = np.repeat(placement.outcome.job.path.poses[:1], 100, axis=0)
        poses[:, :3, 3] += errors
        return wamik.solve_ik_batch(wam7, poses, goal="position").success.mean()

    (robust,) = place(TOO_FAR, Request("robust", error=Tolerance(0.04, 0.01), budget=400)).found
    assert survivals(place(TOO_FAR).found[0]) < 0.8
    assert survivals(robust) >= 0.95
    assert robust.success_rate == pytest.approx(survivals(robust), abs=0.05)


def test_a_start_is_left_out_with_a_word():
    job = replace(TOO_FAR, settings=replace(TOO_FAR.settings, start=(0.0,) * 7))
    assert "start was left out" in place(job).notes[0]


@pytest.mark.parametrize("given", [{"x": (1, 0)}, {"room": -1}, {"budget": 0}, {"aim": "best"}])
def test_a_bad_request_is_refused(given):
    with pytest.raises(SettingsError, match=next(iter(given))):
        Request(**given)
