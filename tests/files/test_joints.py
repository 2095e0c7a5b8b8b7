import json

import numpy as np
import pytest

import wamik
from wamik.errors import InputError
from wamik.files.joints import JointOptions, read_joints

Q = np.array([[0.1, -0.2, 0.3, 2.0], [0.5, 0.25, -1.5, 1.0]])
NAMES = ["wam_j1", "wam_j2", "wam_j3", "wam_j4"]


@pytest.fixture
def read(tmp_path, wam4):
    def read(text, robot=wam4, **options):
        (tmp_path / "q").write_text(text, encoding="utf-8")
        return read_joints(tmp_path / "q", robot, JointOptions(**options))

    return read


def table(header, *parts):
    return header + "".join(f"\n{str(row)[1:-1]}" for row in np.column_stack(parts).tolist())


@pytest.mark.parametrize(
    "text",
    [
        table("", Q),
        table("wam_j4,WAM J3,gripper,wam_j2,wam_j1", Q[:, :1:-1], [9, 9], Q[:, 1::-1]),
        table("q0,q1,q2,q3", Q),
        table("Joint 1 (deg),Joint 2 (deg),Joint 3 (deg),Joint 4 (deg)", np.degrees(Q)),
        json.dumps([{"q": row} for row in Q.tolist()]),
        json.dumps({"joint_names": NAMES, "status": ["ok", "ok"], "q": Q.tolist()}),
        json.dumps({"joint_names": NAMES, "points": [{"positions": row} for row in Q.tolist()]}),
    ],
)
def test_joints_are_matched_by_name_or_number(read, text):
    motion = read(text)
    np.testing.assert_allclose(motion.q, Q)
    assert motion.times is None


def test_a_trajectory_as_ros_echoes_it(read):
    motion = read(
        "header: {frame_id: ''}\njoint_names:\n- wam_j2\n- wam_j1\n- wam_j3\n- wam_j4\npoints:\n"
        "- positions: [1, 2, 0, 1e-3]\n  velocities: &still [0, 0, 0, 0]\n  accelerations: []\n"
        "  time_from_start: {secs: 0, nsecs: 0}\n"
        "- positions: [0, 0, 0, 0]\n  velocities: *still\n  accelerations: []\n"
        "  time_from_start:\n    sec: 1\n    nanosec: 500000000\n---\n"
    )
    assert motion.q[0].tolist() == [2, 1, 0, 0.001]
    assert motion.times.tolist() == [0, 1.5]
    assert not motion.velocities.any()
    assert motion.accelerations is None


def test_degrees_are_never_guessed(read):
    header = ",".join(["t", *NAMES, *(f"{name}_velocity" for name in NAMES)])
    text = table(header, [0, 1], np.degrees(Q), np.degrees(Q))
    with pytest.raises(InputError, match=r"row 2.*degrees.*--angle-unit"):
        read(text)
    motion = read(text, angle_unit="deg")
    np.testing.assert_allclose([motion.q, motion.velocities], [Q, Q])


def test_metres_stay_metres_and_endless_joints_are_not_wrapped(read, tmp_path):
    (tmp_path / "arm.toml").write_text(
        'convention = "standard"\n[[joints]]\ntype = "continuous"\n'
        '[[joints]]\ntype = "prismatic"\nlower = 0\nupper = 1\n'
    )
    arm = wamik.load_robot(tmp_path / "arm.toml")
    assert read("q1,q2\n20,0.5", arm).q.tolist() == [[20, 0.5]]
    assert read("q1,q2\n180,0.5", arm, angle_unit="deg").q.tolist() == [[np.pi, 0.5]]
    assert read("q1,q2 (mm)\n1,500", arm).q.tolist() == [[1, 0.5]]


def test_unsolved_rows_do_not_pass_silently(read, caplog):
    text = f"waypoint,status,{','.join(NAMES)}\n1,ok,0,0,0,0\n2,out_of_reach,0,0,0,1"
    with pytest.raises(InputError, match=r"row 3.*out_of_reach.*--allow-unsolved"):
        read(text)
    assert read(text, unsolved=True).progress.tolist() == [0, 1]
    assert "1 of 2 rows are not solved" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("wam_j1,wam_j2,wam_j3,other", Q), "no column for wam4's wam_j4"),
        (table("", [0, 1], Q), "--columns, such as t,wam_j1"),
        ("jp_type\n0,0,0,0,0,0,0,0\n", "7 numbered joints, but wam4 has 4"),
        ("jp_type\n0,0,0,0,0\n0,0,0,0,0\n", "row 3: the time"),
        (f"joint_names: {NAMES}\npoints:\n- positions: [0, 0, 0]", "entry 1: positions"),
        (f"joint_names: {NAMES}\npoints:\n- positions: [0, 0, 0, .nan]", "entry 1.*wam_j4"),
        (f"joint_names: {NAMES}\npoints: [", "not valid YAML"),
        ("joint_names: " + "[" * 40 + "]" * 40, "nested deeper"),
    ],
    ids=lambda text: text[:20],
)
def test_faults_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
