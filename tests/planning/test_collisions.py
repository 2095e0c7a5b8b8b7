"""The planner steers clear, and PyBullet is the judge."""

import numpy as np
import pytest

import wamik
from wamik.examples import EXAMPLES
from wamik.robot.scene import Obstacle, Scene
from wamik.robot.shapes import Shape
from wamik.sim.verify import verify
from wamik.workflow.opening import example_job


def scene_of(kind, size, centre, **more):
    pose = np.eye(4)
    pose[:3, 3] = centre
    return Scene((Obstacle("part", Shape(kind, size, pose)),), **more)


@pytest.mark.parametrize("seed", range(3))
def test_the_elbow_ducks_under_a_box_that_it_would_otherwise_hit(wam7, assert_follows, seed):
    job = example_job(EXAMPLES["under-beam"])
    careless = wamik.solve_path(wam7, job.path, seed=seed)
    hit = verify(wam7, careless.motion, scene=job.scene)["collisions"]
    assert hit.status == "failed"
    assert "beam" in hit.bodies and {"upper_arm", "forearm"} & set(hit.bodies)

    planned = wamik.solve_path(wam7, job.path, scene=job.scene, seed=seed)
    assert_follows(wam7, planned, job.path.poses)
    assert verify(wam7, planned.motion, scene=job.scene)["collisions"].status == "passed"


def test_a_thin_wall_between_sparse_waypoints_is_not_passed_through(wam7, tool_down):
    wall = scene_of("box", (0.3, 0.001, 0.2), (0.65, 0.013, -0.05))
    found = wamik.solve_path(wam7, tool_down((0.6, -0.3, 0), (0.6, 0.3, 0)), scene=wall)
    assert found.status == ["ok", "collision"]
    assert "the way from waypoint 1 to 2" in found.stretches[0].message
    assert "part" in found.stretches[0].message


def test_the_clearance_is_kept(wam7, tool_down):
    poses = tool_down((0.6, -0.1, 0), (0.6, 0.1, 0))
    below = {"kind": "sphere", "size": (0.1,), "centre": (0.6, 0, -0.13)}
    assert wamik.solve_path(wam7, poses, scene=scene_of(**below, clearance=0.025)).success
    assert not wamik.solve_path(wam7, poses, scene=scene_of(**below, clearance=0.035)).success


def test_the_mounting_surface_counts_only_in_a_scene(wam7, tool_down):
    poses = tool_down((0.6, 0, -0.3), (0.6, 0, -0.4))
    assert wamik.solve_path(wam7, poses).success
    assert wamik.solve_path(wam7, poses, scene=Scene(floor=True)).status == ["ok", "collision"]


def test_self_collision_is_checked_by_default(wam7, tool_down):
    inside_the_base = tool_down((0.13, 0, -0.24))
    assert wamik.solve_path(wam7, inside_the_base, collisions=False, goal="position").success
    found = wamik.solve_path(wam7, inside_the_base, goal="position")
    assert found.status == ["collision"]
    assert "collides with" in found.stretches[0].message
