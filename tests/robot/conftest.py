from pathlib import Path

import numpy as np
import pybullet
import pybullet_data
import pytest
from pybullet_utils.bullet_client import BulletClient
from scipy.spatial.transform import Rotation

import wamik

ARMS = {
    "iiwa": "kuka_iiwa/model.urdf",
    "panda": "franka_panda/panda.urdf",
    "xarm": "xarm/xarm6_with_gripper.urdf",
}


class Twin:
    """A URDF as PyBullet reads it: the independent witness of these tests."""

    def __init__(self, client, file):
        self.client = client
        self.id = client.loadURDF(str(file), useFixedBase=True)
        infos = [client.getJointInfo(self.id, i) for i in range(client.getNumJoints(self.id))]
        self.joints = {info[1].decode(): info[0] for info in infos}
        self.links = {info[12].decode(): info[0] for info in infos}
        self.links[client.getBodyInfo(self.id)[0].decode()] = -1

    def move(self, names, values):
        for name, value in zip(names, values, strict=True):
            self.client.resetJointState(self.id, self.joints[name], value)

    def pose(self, link):
        state = self.client.getLinkState(self.id, self.links[link], computeForwardKinematics=True)
        pose = np.eye(4)
        pose[:3, 3], pose[:3, :3] = state[4], Rotation.from_quat(state[5]).as_matrix()
        return pose

    def gap(self, link, other, reach=0.02):
        """The distance from a link to another link, or to a body's id, up to `reach`."""
        body, index = (self.id, self.links[other]) if other in self.links else (other, -1)
        points = self.client.getClosestPoints(self.id, body, reach, self.links[link], index)
        return min([reach, *(point[8] for point in points)])


@pytest.fixture(scope="module")
def _client():
    client = BulletClient(pybullet.DIRECT)
    yield client
    client.disconnect()


@pytest.fixture
def twin_of(_client):
    _client.resetSimulation()
    return lambda file: Twin(_client, file)


@pytest.fixture(scope="session")
def urdf_of():
    """The path of a WAM's generated URDF, or of an arm that ships with PyBullet."""
    ours, theirs = Path(__file__).parents[2] / "urdf", Path(pybullet_data.getDataPath())
    return lambda name: theirs / ARMS[name] if name in ARMS else ours / f"{name}.urdf"


@pytest.fixture(scope="session")
def arm_named(urdf_of):
    arms = {}
    source = {name: urdf_of(name) for name in ARMS}
    return lambda name: (
        arms.get(name) or arms.setdefault(name, wamik.load_robot(source.get(name, name)))
    )


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file of that name, and give its path."""

    def write(name, content):
        file = tmp_path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return file

    return write


@pytest.fixture
def refusal():
    """The message with which `load_robot` refuses its arguments."""

    def load(source, **options):
        with pytest.raises(wamik.WamikError) as error:
            wamik.load_robot(source, **options)
        return str(error.value)

    return load


@pytest.fixture
def random_chain(save):
    """A seeded URDF with every kind of joint and shape, and its mimic joints' rules by name."""

    def make(seed, length):
        random = np.random.default_rng(seed)

        def numbers(count, low, high):
            return " ".join(map(str, random.uniform(low, high, count)))

        def origin(reach):
            return f'<origin xyz="{numbers(3, -reach, reach)}" rpy="{numbers(3, -3, 3)}"/>'

        parts, leaders, mimics = ['<link name="l0"/>'], [], {}
        for i in range(1, length + 1):
            kind = random.choice(["revolute", "continuous", "prismatic", "fixed"][: 3 + (i > 2)])
            axis = random.choice([numbers(3, -2, 2), "0 -1 0", "0 0 -3", "1 0 0"])
            limit = 0.2 if kind == "prismatic" else 3
            if (
                kind == "prismatic"
            ):  # PyBullet scales a slide by its axis's length, against the rules
                direction = np.array(axis.split(), dtype=float)
                axis = " ".join(map(str, direction / np.linalg.norm(direction)))
            mimic = ""
            if kind != "fixed" and i > 2 and random.random() < 0.25:
                rule = mimics[f"j{i}"] = random.choice(leaders), random.uniform(-1, 1), 0.05
                mimic = '<mimic joint="{}" multiplier="{}" offset="{}"/>'.format(*rule)
            elif kind != "fixed":
                leaders.append(f"j{i}")
            solid = random.choice([
                f'<box size="{numbers(3, 0.01, 0.15)}"/>',
                f'<sphere radius="{numbers(1, 0.01, 0.06)}"/>',
                f'<cylinder radius="{numbers(1, 0.01, 0.06)}" length="{numbers(1, 0.01, 0.3)}"/>',
            ])  # fmt: skip
            parts.append(f"""
                <link name="l{i}">
                  <inertial>{origin(0.2)}<mass value="1"/>
                    <inertia ixx="1" ixy="0" ixz="0" iyy="1" iyz="0" izz="1"/></inertial>
                  <collision>{origin(0.1)}<geometry>{solid}</geometry></collision>
                </link>
                <joint name="j{i}" type="{kind}">
                  <parent link="l{i - 1}"/><child link="l{i}"/>{origin(0.2)}<axis xyz="{axis}"/>
                  <limit lower="{-limit}" upper="{limit}" effort="1" velocity="1"/>{mimic}
                </joint>""")
        text = f'<robot name="random">{"".join(parts)}</robot>'
        return save(f"random{seed}.urdf", text), mimics

    return make


@pytest.fixture(scope="session")
def configurations():
    """Seeded joint values within the limits; a continuous joint goes well past a turn."""

    def draw(robot, count, seed=0):
        limits = np.clip([robot.lower, robot.upper], -9, 9)
        return np.random.default_rng(seed).uniform(*limits, (count, robot.dof))

    return draw
