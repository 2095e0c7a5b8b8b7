import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from wamik.errors import InputError
from wamik.files.scenes import read_scene, write_scene
from wamik.robot.scene import Obstacle, Scene
from wamik.robot.shapes import Shape
from wamik.robot.transforms import transform

BALL = '[[obstacles]]\nshape = "sphere"\n'


def test_a_typed_scene(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/jig.stl").touch()
    (tmp_path / "cell.toml").write_text(
        'length_unit = "mm"\nangle_unit = "deg"\nFloor = true\nclearance = 10\n'
        '[[obstacles]]\nname = "Träger"\nshape = "Box"\nsize = [100, 200, "0.3 m"]\n'
        "xyz = [500, 0, 250]\nrpy = [10, 20, 30]\n"
        "[[obstacles]]\nshape = 'mesh'\nfile = 'parts\\jig.stl'\n",
        encoding="utf-16",
    )
    scene = read_scene(tmp_path / "cell.toml")
    box, mesh = scene.obstacles
    assert (scene.floor, scene.clearance, box.name, mesh.name) == (True, 0.01, "Träger", "mesh 2")
    assert box.shape.size == (0.1, 0.2, 0.3)
    assert box.shape.pose[:3, 3].tolist() == [0.5, 0, 0.25]
    turn = Rotation.from_euler("xyz", [10, 20, 30], degrees=True).as_matrix()
    np.testing.assert_allclose(box.shape.pose[:3, :3], turn)
    assert (mesh.shape.mesh, mesh.shape.size) == (str(tmp_path / "parts/jig.stl"), (0.001,) * 3)


@pytest.mark.parametrize("name", ["cell.toml", "cell.json"])
def test_a_written_scene_comes_back_after_a_move(tmp_path, name):
    (tmp_path / "old").mkdir()
    (tmp_path / "old/jig.stl").touch()
    shapes = [
        Shape(
            "box", (20.0, 0.2, 0.3), transform((1, 2, 3), (0.3, np.pi / 2, 1)), None, (1, 0, 0, 1)
        ),
        Shape("sphere", (0.1,)),
        Shape("cylinder", (0.1, 0.5), transform(rpy=(3, -1, 2))),
        Shape("mesh", (1.0, 2.0, 3.0), mesh=str(tmp_path / "old/jig.stl")),
    ]
    obstacles = tuple(Obstacle(f'"{shape.kind}" \\\u00a0👩\u200d🔧', shape) for shape in shapes)
    write_scene(tmp_path / "old" / name, Scene(obstacles, True, 0.02))
    scene = read_scene((tmp_path / "old").rename(tmp_path / "new") / name)
    assert (scene.floor, scene.clearance) == (True, 0.02)
    assert scene.obstacles[-1].shape.mesh == str(tmp_path / "new/jig.stl")
    for now, then in zip(scene.obstacles, obstacles, strict=True):
        assert now.name == then.name
        assert (now.shape.size, now.shape.colour) == (then.shape.size, then.shape.colour)
        np.testing.assert_allclose(now.shape.pose, then.shape.pose, atol=1e-11)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("version = 2\nwalls = 1", "version 2.*upgrade"),
        ("obstacle = []", "did you mean obstacles"),
        ("clearance = -1", "negative"),
        ("clearance = 5", "millimetres"),
        ('floor = "maybe"', "floor"),
        (BALL, "obstacle 1: radius is missing"),
        (BALL + "radius = nan", "finite"),
        (BALL + "radius = 0", "above zero"),
        (BALL + "radius = 50", 'length_unit = "mm"'),
        (BALL + "radius = 1\nrpy = [0, 90, 0]", 'angle_unit = "deg"'),
        (BALL + "radius = 1\nlength = 1", "unknown key 'length'"),
        ((BALL + 'radius = 1\nname = "a"\n') * 2, "obstacle 2: another"),
        ('[[obstacles]]\nshape = "mesh"\nfile = "absent.stl"', "no mesh file"),
        ('{"obstacles": [{"shape": "box", "size": [1, 0, 1]}]}', "above zero"),
        (BALL * 1001, "limit of 1,000"),
    ],
    ids=lambda text: text[-20:],
)
def test_faults_are_refused(tmp_path, text, message):
    (tmp_path / "cell.toml").write_text(text)
    with pytest.raises(InputError, match=f"cell.toml.*{message}"):
        read_scene(tmp_path / "cell.toml")
