"""Every way of saving a path gives the poses that SciPy makes of the same numbers."""

import json
import subprocess
import sys

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from wamik.errors import InputError
from wamik.files.paths import PathOptions, parse_path, read_path, write_path
from wamik.planning.toolpath import ToolPath

XYZ = np.array([[0.5, -0.125, 0.25], [0.4, 0.0, 1.25], [0.3, 0.2, -0.1], [0.25, 0.1, 0.0]])
TURNS = Rotation.concatenate([Rotation.random(3, 1), Rotation.from_rotvec([np.pi, 0, 0])])
XYZW, RPY, MATRICES = TURNS.as_quat(), TURNS.as_euler("xyz"), TURNS.as_matrix()
WXYZ = np.roll(XYZW, 1, axis=1)
POSES = np.tile(np.eye(4), (4, 1, 1))
POSES[:, :3, :3], POSES[:, :3, 3] = MATRICES, XYZ
TIMES = np.array([0, 0.5, 1.25, 2])


def table(header, *parts):
    rows = [",".join(map(repr, row)) for row in np.column_stack(parts).tolist()]
    return "\n".join([header, *rows]).lstrip("\n") + "\n"


def elements(letter, indices):
    return ",".join(f"{letter}{i}{j}" for i in indices for j in indices)


def each_row(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


def assert_poses(path):
    assert path.goal == "pose"
    np.testing.assert_allclose(path.poses, POSES, atol=1e-11)


CLEAN = table("x,y,z,qx,qy,qz,qw", XYZ, XYZW)
ROS = ",".join([f"pose.position.{a}" for a in "xyz"] + [f"pose.orientation.{a}" for a in "xyzw"])


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        table("qw,qx,qy,qz,x,y,z", WXYZ, XYZ),
        table("Pos X,Pos Y,Pos Z,quat_w,quat_x,quat_y,quat_z", XYZ, WXYZ),
        table(ROS, XYZ, XYZW),
        table("x,y,z,roll,pitch,yaw", XYZ, RPY),
        table("X (mm),Y (mm),Z (mm),roll [deg],pitch [deg],yaw [deg]", XYZ * 1e3, np.degrees(RPY)),
        table("x_cm,y/cm,z in cm,Yaw°,Pitch°,Roll°", XYZ * 100, np.degrees(RPY[:, ::-1])),
        table("x (in),y,z,rx,ry,rz", XYZ / 0.0254, TURNS.as_rotvec()),
        table("x,y,z,roll,pitch,yaw\nmm,mm,mm,°,°,°", XYZ * 1e3, np.degrees(RPY)),
        table("x,y,z," + elements("r", "123"), XYZ, MATRICES.reshape(4, 9)),
        table("x,y,z," + elements("R", "012"), XYZ, MATRICES.reshape(4, 9)),
        table(elements("m", "1234"), POSES.reshape(4, 16)),
        table("i,actual_x,x,y,z,qx,qy,qz,qw", TIMES, TIMES, XYZ, XYZW),
    ],
    ids=lambda text: text[:30],
)
def test_notations_and_units_are_recognised_by_name(text):
    assert_poses(parse_path(text))


SAVED = {
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": each_row(CLEAN, lambda line: "  " + line.replace(",", "   ")),
    "savetxt": "# " + CLEAN.replace(",", " "),
    "spaced units": CLEAN.replace("x,y,z", "x (m),y (m),z (m)").replace(",", " "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": each_row(
        CLEAN, lambda line: '"' + line.replace(",", '" ,"').replace(".", ",") + '"'
    ),
    "hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "capitals": CLEAN.upper(),
    "padding": CLEAN.replace(",", " ,\u00a0"),
    "minus signs": CLEAN.replace("-", "−"),
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,,\n \n"),
    "title": "Weld seam, pass 2,,\nSpeed,5\n\n" + CLEAN,
    "comments": "# made today\n" + CLEAN.replace("\n", "\n# 1,2,3,4,5,6,7\n"),
    "notes": each_row(CLEAN, lambda line: f'label,{line},"a, b\nc",'),
    "dates": each_row(CLEAN, lambda line: line + (",time" if "x" in line else ",2024-05-01 10:00")),
    "margin": each_row(CLEAN, lambda line: f",{line},,"),
    "barrett": table("pose_type", TIMES, XYZ, WXYZ),
}


@pytest.mark.parametrize("kind", SAVED)
def test_text_as_people_save_it(kind):
    assert_poses(parse_path(SAVED[kind]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"])
def test_encodings(tmp_path, encoding):
    text = "Schweißnaht\n" + table("x,y,z,roll (°),pitch (°),yaw (°)", XYZ, np.degrees(RPY))
    (tmp_path / "seam.csv").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert_poses(path := read_path(tmp_path / "seam.csv"))
    assert path.name == "seam"


NAMES = ["x", "y", "z", "qx", "qy", "qz", "qw"]
ROWS = np.hstack([XYZ, XYZW]).tolist()
RECORDS = [dict(zip(NAMES, row, strict=True)) for row in ROWS]
COLUMNS = {name: [record[name] for record in RECORDS] for name in NAMES}
NESTED = [
    {"position": row[:3], "orientation": dict(zip("xyzw", row[3:], strict=True))} for row in ROWS
]


@pytest.mark.parametrize(
    "document",
    [
        RECORDS,
        {"name": "seam", "tool": [0, 0, 1], "waypoints": RECORDS},
        NESTED,
        [{"pose": pose} for pose in NESTED],
        COLUMNS,
        {name: dict(enumerate(column)) for name, column in COLUMNS.items()},
        {"columns": NAMES, "index": [0, 1, 2, 3], "data": ROWS},
        [NAMES, *ROWS],
        {"poses": POSES.tolist()},
        {"positions": XYZ.tolist(), "quaternions_wxyz": WXYZ.tolist()},
        {"units": ["mm", "deg"], "xyz": (XYZ * 1e3).tolist(), "rpy": np.degrees(RPY).tolist()},
    ],
)
def test_json(document):
    assert_poses(parse_path(json.dumps(document, indent=1)))


def test_json_lines_and_single_poses():
    assert_poses(parse_path("\n".join(map(json.dumps, RECORDS))))
    for one in (RECORDS[0], NESTED[0], POSES[0].tolist(), {"xyz": ROWS[0][:3], "rpy": [*RPY[0]]}):
        np.testing.assert_allclose(parse_path(json.dumps(one)).poses, POSES[:1], atol=1e-12)


def test_npy(tmp_path):
    named = np.array(list(map(tuple, ROWS)), [(name, float) for name in NAMES])
    for array, columns in [(POSES, None), (POSES[:, :3], None), (named, None), (ROWS, NAMES)]:
        np.save(tmp_path / "p.npy", array)
        assert_poses(read_path(tmp_path / "p.npy", PathOptions(columns)))
    for array, cause in [
        (ROWS, "--columns"),
        (POSES.swapaxes(1, 2), "transpose"),
        (np.array([{}]), "Python objects"),
        (XYZ * 1j, "real numbers"),
        (np.empty((0, 3)), "no rows"),
    ]:
        np.save(tmp_path / "p.npy", array)
        with pytest.raises(InputError, match=cause):
            read_path(tmp_path / "p.npy")


def test_xlsx(tmp_path):
    book, file = pytest.importorskip("openpyxl").Workbook(), tmp_path / "p.xlsx"
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Seam")
    for row in [["Title"], [], NAMES, ROWS[0], [], list(map(str, ROWS[1])), *ROWS[2:]]:
        sheet.append([None, *row])
    sheet["K4"] = "a remark"
    book.save(file)
    assert_poses(read_path(file))
    book.copy_worksheet(sheet)["C6"] = None
    book.save(file)
    assert_poses(read_path(file, PathOptions(sheet="seam")))
    for name, cause in [(None, "--sheet"), ("Seam Copy", "row 6: column 'y' is empty")]:
        with pytest.raises(InputError, match=cause):
            read_path(file, PathOptions(sheet=name))
    file.write_bytes(file.read_bytes()[:-200])
    with pytest.raises(InputError, match="damaged"):
        read_path(file)


@pytest.mark.parametrize(
    ("text", "flag", "options"),
    [
        (table("", XYZ, XYZW), "--columns", PathOptions(NAMES)),
        (table(",0,1,2,3,4,5,6", range(4), XYZ, XYZW), "--columns", PathOptions(NAMES)),
        (table(",0,1,2,3,4,5,6", range(4), XYZ, XYZW), "--columns", PathOptions(["_", *NAMES])),
        (table("0,1,2,3,4,5,6", XYZ, XYZW), "--columns", PathOptions(NAMES)),
        (table("x,y,z,q0,q1,q2,q3", XYZ, XYZW), "quaternion.*--columns", PathOptions(NAMES)),
        (table("x,y,z,,,,", XYZ, XYZW), "quaternion.*--columns", PathOptions(NAMES)),
        (
            table("X [mm],Y [mm],Z [mm],A,B,C", XYZ * 1e3, RPY[:, ::-1]),
            "orientation.*--columns",
            PathOptions(("x", "y", "z", "yaw", "pitch", "roll")),
        ),
        (
            table("x,y,z,qx,qy,qz,qw", XYZ * 1e3, XYZW),
            "row 2.*millimetres.*--length-unit",
            PathOptions(length_unit="mm"),
        ),
        (
            table("x,y,z,roll,pitch,yaw", XYZ, np.degrees(RPY)),
            "degrees.*--angle-unit",
            PathOptions(angle_unit="deg"),
        ),
        (CLEAN.replace("x,", "x (tool),", 1), "--length-unit", PathOptions(length_unit="m")),
    ],
)
def test_what_is_ambiguous_names_the_flag_that_settles_it(text, flag, options):
    with pytest.raises(InputError, match=flag):
        parse_path(text)
    assert_poses(parse_path(text, options))


def test_a_unit_may_stand_in_every_cell_of_a_column():
    for text in (
        "500mm 0mm 1.5in\n510mm -2mm 2in",
        "x (mm);y;z\n500 mm;0mm;1,5 in\n510 mm;-2mm;2 in",
    ):
        positions = parse_path(text).poses[:, :3, 3]
        np.testing.assert_allclose(positions, [[0.5, 0, 0.0381], [0.51, -0.002, 0.0508]])
    for text in ("x,y,z\n5mm,0,0\n1in,0,0", "x (cm),y,z\n5mm,0,0"):
        with pytest.raises(InputError, match=r"row 2: .*one unit"):
            parse_path(text)


def test_thousands_separators_are_never_guessed():
    def x(text, mark=None):
        return parse_path(f"x (mm)\ty\tz\n{text}", PathOptions(decimal=mark)).poses[0, 0, 3]

    with pytest.raises(InputError, match=r"1,250.*--decimal"):
        x("1,250\t0\t5")
    assert x("1,250\t0\t5", "point") == x("1,250\t0.5\t5") == x("1.250,0\t0\t5") == 1.25
    assert x("1,250\t0\t5", "comma") == x("1,250\t0,5\t5") == 0.00125
    assert x("1\u202f250,0\t0\t5") == 1.25


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("x,y,z\n", "no rows"),
        ("x,y\n1,2", "no column for z"),
        ("x,y,z\n0,0,0\n\n0,nan,0", "row 4: column 'y' holds 'nan'"),
        ("x,y,z\n0,,0\n0,0,0\n0,0,0", "row 2: column 'y' is empty"),
        ("0,,1\n0,0,0\n0,0,0", "row 1: column 2 is empty"),
        ("x,y,z\n0,0,0\n0,0", "row 3: column 'z' is empty"),
        ("x,y,z\na,b,0\n0,0,0\n0,0,0", "row 2: column 'x' holds 'a'"),
        ("x,y,z\n0,0,0\n#REF!,0,0", "row 3: .*#REF!"),
        ("x,y,z\n0,0,1e999", "row 2"),
        ("x,y,z\n0,5,0,2,0,3", "row 2: has 6 cells.*decimal comma"),
        ("x y z f\n0 0 0 1\n0 0 1", "row 3: has 3 cells"),
        ("x;y;z\n0,5;0.2;0", "mixes decimal"),
        ('x,y,z,note\n0,0,0,"open\n0,0,1,\n', "row 2: a quotation mark"),
        ("x,y,z,x\n0,0,0,0", "columns 1 and 4 both give x"),
        ("x,y,z,qx,qy,qz\n0,0,0,0,0,0", "none for qw"),
        ("x,y,z,yaw\n0,0,0,1", "none for roll, pitch"),
        ("x,y,z,qx,qy,qz,qw\n0,0,0,0,0,0,1\n0,0,0,0,0,0,0", "row 3: the quaternion has length 0"),
        ("x,y,z," + elements("r", "123") + "\n0,0,0,1,0,0,0,1,0,0,0,-1", "row 2: .*mirrored"),
        ("x,y,z," + elements("r", "123") + "\n0,0,0,1,0,0,0,1,0,0,.2,1", "row 2: .*no rotation"),
        ("t,x,y,z\n1,0,0,0\n1,0,0,1", "row 3: the time"),
        ("jp_type\n0,0,0,0,0\n", "joint values"),
        ('[{"x": 0, "y": 0, "z": 0}, {"x": 0, "y": true, "z": 0}]', "entry 2: column 'y'"),
        ('[{"position": [0, 0, 0], "orientation": [0, 0, 0, 1]}]', "quaternion"),
        ('{"x": [0, 1], "y": [0, 1], "z": [0]}', "differ in length"),
    ],
)
def test_faults_are_refused_with_their_place(text, message):
    with pytest.raises(InputError, match=f"^seam.*{message}"):
        parse_path(text, name="seam")


def test_a_wrong_count_of_columns_is_refused():
    with pytest.raises(InputError, match="has 7 columns, but --columns names 3"):
        parse_path(CLEAN, PathOptions(("x", "y", "z")))


@pytest.mark.parametrize(
    ("header", "values"), [("qx,qy,qz,qw", XYZW), (elements("r", "123"), MATRICES.reshape(4, 9))]
)
def test_rounded_rotations_are_normalised(header, values):
    turns = parse_path(table(f"x,y,z,{header}", XYZ, values.round(4))).poses[:, :3, :3]
    np.testing.assert_allclose(turns @ turns.swapaxes(1, 2), [np.eye(3)] * 4, atol=1e-14)
    np.testing.assert_allclose(turns, MATRICES, atol=3e-4)


def test_the_goal_is_as_much_as_the_file_holds():
    axes = np.vstack([MATRICES[:3, :, 2], [0, 0, -1]])
    path = parse_path(table("x,y,z,i,j,k", XYZ, axes))
    assert path.goal == "axis"
    np.testing.assert_allclose(path.poses[:, :3, 2], axes, atol=1e-12)
    assert parse_path(table("x,y,z,vx,vy,vz,ax,ay,az", XYZ, XYZ, XYZ)).goal == "position"
    assert parse_path(table("", XYZ)).goal == "position"
    assert parse_path(CLEAN, PathOptions(goal="axis")).goal == "axis"
    unclear = table("x,y,z,a,b,c", XYZ, RPY)
    assert parse_path(unclear, PathOptions(goal="position")).goal == "position"
    with pytest.raises(InputError, match="--turn-tool"):
        parse_path(table("", XYZ), PathOptions(goal="pose"))
    down = parse_path(table("", XYZ), PathOptions(goal="axis", turn_tool=(0, np.pi, 0)))
    np.testing.assert_allclose(down.poses[:, 2, 2], -1)


def test_times_take_their_unit():
    path = parse_path(table("Time (ms),x,y,z", TIMES * 1000, XYZ))
    np.testing.assert_allclose(path.times, TIMES)


def test_a_rotation_vector_in_degrees_is_pointed_out(caplog):
    text = table("x,y,z,rx (deg),ry (deg),rz (deg)", XYZ, TURNS.as_rotvec(degrees=True))
    assert_poses(parse_path(text))
    assert "rotation vector" in caplog.text


def test_placing_rotates_then_shifts_then_turns_the_tool():
    options = PathOptions(rotate=(0.1, 0.2, 0.3), offset=(1, 2, 3), turn_tool=(0, 1.5, 0.4))
    poses = parse_path(CLEAN, options).poses
    whole, tool = (Rotation.from_euler("xyz", r) for r in (options.rotate, options.turn_tool))
    np.testing.assert_allclose(poses[:, :3, 3], whole.apply(XYZ) + options.offset)
    np.testing.assert_allclose(poses[:, :3, :3], (tool * whole * TURNS).as_matrix())


def test_a_joint_file_is_the_path_of_its_tool(wam4):
    q = np.array([[0.1, 0.2, 0.3, 0.4], [0.2, 0.3, 0.4, 0.5]])
    for header in ("jp_type", "time," + ",".join(wam4.joint_names)):
        path = parse_path(table(header, [0, 1], q), robot=wam4)
        np.testing.assert_array_equal(path.poses, wam4.fk(q))
        assert path.times.tolist() == [0, 1]


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".json"])
@pytest.mark.parametrize(("goal", "kept"), [("pose", 0), ("axis", 2), ("position", 3)])
def test_a_written_path_comes_back(tmp_path, suffix, goal, kept):
    poses = POSES.copy()
    poses[0, 0, 3] = 25.0  # which looks like millimetres without a unit
    write_path(tmp_path / f"p{suffix}", ToolPath(poses, goal, TIMES))
    path = read_path(tmp_path / f"p{suffix}")
    assert (path.goal, path.times.tolist()) == (goal, TIMES.tolist())
    np.testing.assert_allclose(path.poses[..., kept:], poses[..., kept:], atol=1e-11)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        pytest.param(lambda: "x,y,z\n" + "0,0,0\n" * 1_000_500, "1,000,000", id="rows"),
        pytest.param(lambda: "0," * 2000, "1,000 columns", id="columns"),
        pytest.param(lambda: "0," * 200_000, "100,000 characters", id="line"),
        pytest.param(lambda: "[" * 50 + "]" * 50, "32 levels", id="nesting"),
    ],
)
def test_limits(text, limit):
    with pytest.raises(InputError, match=f"limit of {limit}"):
        parse_path(text())


def test_a_plain_file_imports_nothing_slow():
    script = (
        "import sys; from wamik.files.paths import parse_path; parse_path('x,y,z\\n0,0,0')\n"
        "print({'scipy', 'numba', 'openpyxl', 'yaml', 'charset_normalizer'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_other_peoples_paths(shared):
    counts = {"hello": 553, "circle": 295, "square": 320, "rot_yz": 209}
    assert {name: len(read_path(shared / f"paths/{name}.csv")) for name in counts} == counts
    options = PathOptions(("x", "y", "z", "qw", "qx", "qy", "qz"))
    assert len(read_path(shared / "paths/1cube.csv", options)) == 200
