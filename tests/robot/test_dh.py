import json
import tomllib

import numpy as np
import pytest

import wamik

ARM = """
version = 1
convention = "standard"
[[joints]]
a = 0.3
alpha = "pi/2"
d = 0.1
theta = "30 deg"
lower = -1
upper = 2
[[joints]]
type = "prismatic"
a = 0.2
alpha = -0.4
lower = 0
upper = 0.5
[[joints]]
d = "50 mm"
"""
ROWS = [(0.3, np.pi / 2, 0.1, np.pi / 6), (0.2, -0.4, 0, 0), (0, 0, 0.05, 0)]
TABLE = """convention,standard
joint,type,a,alpha,d,theta,lower,upper
1,R,0.3,pi/2,0.1,30 deg,-1,2
2,P,0.2,-0.4,0,0,0,0.5
3,R,0,0,0.05,0,,
"""


def textbook(convention, a, alpha, d, theta):
    c, s, ca, sa = np.cos(theta), np.sin(theta), np.cos(alpha), np.sin(alpha)
    if convention == "standard":
        rows = [c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d]
    else:
        rows = [c, -s, 0, a], [s * ca, c * ca, -sa, -d * sa], [s * sa, c * sa, ca, d * ca]
    return np.array([*rows, [0, 0, 0, 1]])


def assert_is_the_arm(file, convention="standard"):
    robot = wamik.load_robot(file)
    moved = np.add(ROWS, [[0, 0, 0, 0.7], [0, 0, 0.25, 0], [0, 0, 0, 8]])
    expected = np.linalg.multi_dot([textbook(convention, *row) for row in moved])
    np.testing.assert_allclose(robot.fk([0.7, 0.25, 8]), expected, atol=1e-12)
    np.testing.assert_allclose(robot.chain.limits, [[-1, 0, -np.inf], [2, 0.5, np.inf]])


@pytest.mark.parametrize("convention", ["standard", "modified"])
def test_both_conventions_match_the_textbook(convention, save):
    assert_is_the_arm(save("arm.toml", ARM.replace("standard", convention)), convention)
    assert_is_the_arm(save("arm.csv", TABLE.replace("standard", convention)), convention)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("name", "text"), [("arm.TOML", ARM), ("arm.CSV", TABLE)])
def test_encodings_case_and_line_ends_make_no_difference(name, text, encoding, save):
    text = f"# Gelenkträger\n{text.upper()}".replace("\n", "\r\n")
    assert_is_the_arm(save(name, text.encode(encoding)))


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", ", ").replace("\n", "\n\n"),
        TABLE.replace(",", "   ").replace("30 deg", "30°"),
        TABLE.replace("\n", ",notes\n").replace("standard,notes", "standard,,,"),
        TABLE.replace("convention,standard", 'My arm\n# convention = "standard"'),
        TABLE.replace("a,alpha,d,theta", "a(i-1),α_{i-1},d_i,θi"),
        TABLE.replace(",d,", ",d [mm],").replace("0.1", "100").replace("0.05", "50"),
        TABLE.replace("upper\n", "upper\n,,m,rad,[mm]\n")
        .replace("0.1", "100")
        .replace("0.05", "50"),
        TABLE.replace(",d,", ",d（mm）,").replace("0.1", "１００").replace("0.05", "+50"),
        TABLE.replace("theta", "Theta (degrees)").replace("30 deg", "30"),
        "\n".join('"' + line.replace(",", '","') + '"' for line in TABLE.splitlines()),
    ],
)
def test_tables_as_people_save_them(text, save):
    assert_is_the_arm(save("arm.csv", text))


@pytest.mark.parametrize("cell", ["1,400.5", "1.400,5", "1\u00a0400,5", "1'400.5", "1,400.5 mm"])
def test_thousands_may_be_set_apart(cell, save):
    table = f"convention: standard\njoint;a (mm);alpha;d\n1.0;{cell};0;0\n2.0;0;0;0\n"
    robot = wamik.load_robot(save("arm.csv", table))
    assert (robot.joint_names, robot.fk([0, 0])[0, 3]) == (["joint1", "joint2"], 1.4005)


def test_a_comma_that_may_set_thousands_apart_is_not_guessed(save, refusal):
    table = "convention: standard\na (mm)\talpha\td\n1,400\t0\t0\n250\t0\t0\n"
    assert "1,400 could hold a decimal mark" in refusal(save("arm.tsv", table))


def test_json_holds_the_same_document(save):
    assert_is_the_arm(save("arm.json", json.dumps(tomllib.loads(ARM))))


def test_units_for_the_whole_file_and_shapes_in_the_dh_frame(save):
    rod = "{ shape = 'capsule', radius = 20, from = [-400, 0, 0], to = [0, 0, 0] }"
    joint = f"[[joints]]\na = 400\nlower = -90\nupper = 90\ncollision = [{rod}]\n"
    settings = "convention = 'standard'\nlength_unit = 'mm'\nangle_unit = 'deg'\n"
    robot = wamik.load_robot(save("arm.toml", settings + joint * 2 + "[tool]\nxyz = [0, 0, 50]"))
    (shape,) = robot.description.links[1].collisions
    assert robot.fk(robot.upper)[:3, 3] == pytest.approx([-0.4, 0.4, 0.05])
    assert shape.size == pytest.approx((0.02, 0.4))
    np.testing.assert_allclose(shape.pose[:3, 2:].T, [[1, 0, 0], [0.2, 0, 0]], atol=1e-15)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 1", "version = 2\nnew = 1", "is version 2 of the DH format"),
        ('convention = "standard"', "", "convention is missing; choose from standard, modified"),
        ("a = 0.3", "a = 300", "joint 1: a = 300 looks like millimetres"),
        ("-0.4", "-90", "joint 2: alpha = -90 looks like degrees"),
        ("upper = 2", "upper = 170", "upper = 170 looks like degrees"),
        ("a = 0.3", "a = nan", "a must be a finite number"),
        ("a = 0.3", "a = true", "a must be a finite number"),
        ("a = 0.3", 'a = "3 deg"', "a must be a finite number"),
        ("pi/2", "pi/0", "alpha must be a finite number"),
        ("a = 0.3", "a = 0,3", "line 5"),
        ("a = 0.3", "a =\u00a00.3", "no-break"),
        ("a = 0.3", "a = 0.3\nA = 1", "given twice"),
        ("alpha = -0.4", "alfa = 1", "unknown key 'alfa'; did you mean alpha?"),
        ("lower = -1", "lower = 3", "lower is above upper"),
        ("lower = -1", "", "joint 1: lower is missing"),
        ("lower = 0\nupper = 0.5", "", "joint 2: lower is missing"),
        ("prismatic", "ball", "type is 'ball'"),
        ("prismatic", "continuous", "has no limits"),
        ("a = 0.3", "name = 'joint2'", "2 joints are named joint2"),
        ("a = 0.3", "name = 3", "name must be a line of text"),
        ("a = 0.3", "mass = -1", "mass must be above zero"),
        ("a = 0.3", "mass = 1\ninertia = [1, -1, 1]", "negative moment"),
        ("a = 0.3", "mass = 1\ncentre = [1, 1]", "a list of 3 numbers"),
        ("a = 0.3", "collision = 1", "must be a list"),
        ("a = 0.3", "collision = [1]", "collision shape 1: expected a table"),
        ("a = 0.3", "collision = [{ shape = 'box', size = [1, 0, 1] }]", "above zero"),
        ("a = 0.3", "visual = [{ shape = 'sphere', radius = 1, colour = [9, 0, 0] }]", "0 and 1"),
        ("a = 0.3", "a = " + "[" * 5000 + "]" * 5000, "nested deeper"),
        ("[[joints]]\nd", "[[joints]]\n" * 200 + "d", "has 202 joints"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_dh_file_is_explained(old, new, words, save, refusal):
    message = refusal(save("arm.toml", ARM.replace(old, new)))
    assert words in message
    assert "arm.toml" in message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("convention,standard", "", "does not say which DH convention"),
        (",alpha", ",twist", "has no DH header"),
        ("theta", "thta", "did you mean theta?"),
        ("joint,", "offset,", "two columns give theta"),
        ("0.2,", ",", "line 4: a is empty"),
        ("0.2,", "x,", "line 4: a must be a finite number"),
        ("0.2,", "0,2,", "line 4: has 9 cells under 8 headings"),
        ("0.2,", "200,", "looks like millimetres"),
    ],
)
def test_a_faulty_table_is_explained(old, new, words, save, refusal):
    assert words in refusal(save("arm.csv", TABLE.replace(old, new)))
