"""The published solvers on the arm, against a plain reading of Gao 2017, chapter 3."""

import numpy as np
import pytest

import wamik
from wamik.examples import EXAMPLES
from wamik.files.paths import read_path
from wamik.ik.solvers import ik_solver_names, ik_solver_settings
from wamik.watch import Watcher


def error(robot, q, pose):
    """Eq. 3.4."""
    reached = robot.fk(q)
    alignment = np.sum(reached * pose, axis=-2)[..., :3]
    return np.sum((reached - pose)[..., :3, 3] ** 2, axis=-1) + np.sum(
        (alignment - 1) ** 2, axis=-1
    )


def test_ee_eda_on_the_four_joint_example(wam4):
    pose = wam4.fk(np.radians([60, 70, 80, 45]))
    assert pose[:3, 3] == pytest.approx([0.1750, 0.8167, 0.2411], abs=1e-4)
    runs = wamik.solve_ik_batch(wam4, [pose] * 20, solver="ee-eda", refine=False)
    assert runs.success.all()
    assert (error(wam4, runs.q, pose) < 1e-5).all()
    assert 11 <= np.median(runs.generations) <= 15


def test_the_threshold_is_loose_and_refinement_finishes_the_answer(wam7, cases):
    poses, _, _ = cases(wam7, 30)
    rough = wamik.solve_ik_batch(wam7, poses, solver="ee-eda-dm", refine=False)
    assert np.array_equal(rough.success, error(wam7, rough.q, poses) <= 1e-5)
    assert rough.success.mean() > 0.6
    assert 1e-3 < np.median(rough.position_error[rough.success]) < 3.2e-3
    assert 1.5 < np.degrees(np.median(rough.orientation_error[rough.success])) < 4.3

    exact = wamik.solve_ik_batch(wam7, poses, solver="ee-eda-dm")
    assert exact.success.all()
    assert wam7.fk(exact.q) == pytest.approx(poses, abs=1e-6)


def test_the_warm_start_on_the_moved_curve(wam7):
    path = read_path(EXAMPLES["gao-moved"].path)
    found = wamik.solve_path(wam7, path, solver="ee-eda-dm", refine=False, collisions=False)
    assert found.solved.all()
    assert (error(wam7, found.q, path.poses) <= 1e-5).all()
    assert 3 <= np.median(found.generations[1:]) <= 6


def test_the_thesis_settings_are_the_defaults_on_an_arm():
    seven, four = ({s.name: s.value for s in ik_solver_settings("ee-eda-dm", n)} for n in (7, 4))
    assert (seven["population"], seven["selection.copies"]) == (2500, (100, 80, 60, 40, 20))
    assert (four["population"], four["selection.copies"]) == (2000, (50, 40, 30, 20, 10))


@pytest.mark.parametrize("solver", ik_solver_names())
def test_every_solver_that_suits_solves_a_pose_and_reports_its_generations(wam7, solver):
    pose, heard = wam7.fk([0.4, 0.7, -0.3, 1.5, -1.0, 0.6, 0.2]), []
    watcher = Watcher(on_generation=lambda _, progress: heard.append(progress))
    found = wamik.solve_ik(wam7, pose, solver=solver.upper(), watcher=watcher)
    assert found.success
    assert wam7.fk(found.q) == pytest.approx(pose, abs=1e-6)
    assert len(heard) == found.generations
