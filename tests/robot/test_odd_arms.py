"""The whole job on arms that are nothing like a WAM."""

import numpy as np
import pytest

import wamik
from wamik.planning.motion import Motion
from wamik.planning.timing import time_motion
from wamik.planning.toolpath import ToolPath
from wamik.sim.world import World
from wamik.workflow.job import Job, RobotChoice, Settings
from wamik.workflow.run import run

TURNTABLE = """convention: standard
type,a,alpha,d,lower,upper
continuous,0.3,0,0.1,,
P,0,0,0,0,8
"""


@pytest.mark.parametrize(("seed", "length"), [(0, 4), (1, 6), (2, 9), (3, 12), (4, 20), (5, 36)])
def test_random_chains_are_solved_timed_and_verified(random_chain, configurations, seed, length):
    file, *_ = random_chain(seed, length)
    file.write_text(file.read_text().replace('effort="1"', 'effort="1e5"'))
    choice = RobotChoice(str(file), tip=f"l{length}")
    robot = choice.load()
    start, aim = np.clip(configurations(robot, 2, seed), -2, 2)
    q = np.linspace(start, start + 0.1 * (aim - start), 40)
    assert wamik.solve_ik_batch(robot, robot.fk(configurations(robot, 50))).success.mean() >= 0.98
    outcome = run(Job(ToolPath(robot.fk(q)), choice, settings=Settings(collisions=False)), True)
    assert outcome.good, outcome.problems()


def test_neither_a_continuous_joint_nor_a_long_slide_is_wrapped(save):
    robot = wamik.load_robot(save("turntable.csv", TURNTABLE))
    q = np.linspace([0, 0.1], [5 * np.pi, 7.5], 400)
    path = wamik.solve_path(robot, robot.fk(q), start=q[0], collisions=False)
    np.testing.assert_allclose(path.q, q, atol=1e-5)
    timed = time_motion(robot, ToolPath(robot.fk(q)), Motion(path.q), max_velocity=5).motion
    np.testing.assert_allclose(timed.q[-1], q[-1], atol=1e-5)


def test_an_arm_without_shapes_is_drawn_as_sticks_that_collide_with_nothing(save):
    robot = wamik.load_robot(save("turntable.csv", TURNTABLE))
    with World(robot) as world:
        assert all(world.link_meshes().values())
        assert not world.pairs
