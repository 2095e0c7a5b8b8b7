"""Scene files: obstacles in TOML or JSON."""

import json
from pathlib import Path
from typing import Any

from wamik.atomic import write_text
from wamik.errors import InputError
from wamik.files.links import follow_link, link_to
from wamik.files.paths import PLAUSIBLE_ANGLE, PLAUSIBLE_LENGTH
from wamik.files.rotations import to_rpy
from wamik.robot.dh_bodies import Style, read_colour, read_pose
from wamik.robot.fields import ANGLE_UNITS, LENGTH_UNITS, Fields
from wamik.robot.scene import Obstacle, Scene
from wamik.robot.shapes import Shape, ShapeKind
from wamik.text import read_document

VERSION = 1
MAX_OBSTACLES = 1_000

_TOP_KEYS = ("version", "obstacles", "floor", "clearance", "length_unit", "angle_unit")
_COMMON_KEYS = ("name", "shape", "xyz", "rpy", "colour")
_SIZE_KEYS: dict[ShapeKind, tuple[str, ...]] = {
    "box": ("size",),
    "sphere": ("radius",),
    "cylinder": ("radius", "length"),
    "capsule": ("radius", "length"),
    "mesh": ("file", "scale"),
}
_EVERY_KEY = (*_COMMON_KEYS, "size", "radius", "length", "file", "scale")


def read_scene(file: str | Path) -> Scene:
    """The scene in a file. Its meshes are looked for beside it."""
    document = read_document(file)
    if not document:
        raise InputError(f"{file}: is empty; for a scene without obstacles, write version = 1")
    check_version(document, file, "scene", VERSION)
    top = Fields(document, str(file), _TOP_KEYS)
    style = Style(
        top.choice("length_unit", list(LENGTH_UNITS), "m"),
        top.choice("angle_unit", list(ANGLE_UNITS), "rad"),
    )
    tables = top.items("obstacles")
    if len(tables) > MAX_OBSTACLES:
        raise top.error(f"has more than the limit of {MAX_OBSTACLES:,} obstacles; merge some")
    obstacles: dict[str, Obstacle] = {}
    for number, table in enumerate(tables, 1):
        place = f"{file}, obstacle {number}"
        kind = Fields(table, place, _EVERY_KEY).choice("shape", list(_SIZE_KEYS))
        fields = Fields(table, place, (*_COMMON_KEYS, *_SIZE_KEYS[kind]))
        _check_units(fields, top)
        name = fields.text("name", f"{kind} {number}")
        if name in obstacles:
            raise fields.error(f"another obstacle is called {name!r}; rename one")
        obstacles[name] = Obstacle(name, _shape(fields, kind, style, file))
    clearance = top.number("clearance", 0.0, style.length)
    if clearance < 0:
        raise top.error(f"clearance must not be negative, but is {top.get('clearance')}")
    if clearance >= 1 and "length_unit" not in top and _is_bare(top.get("clearance")):
        raise top.error(
            f'clearance = {clearance:g} looks like millimetres; write "{clearance:g} mm"'
        )
    floor = top.choice("floor", ("true", "false"), "false") == "true"
    return Scene(tuple(obstacles.values()), floor, clearance)


def write_scene(file: str | Path, scene: Scene) -> None:
    """Save a scene as TOML, or as JSON if the file's name ends so."""
    top = {
        "version": VERSION,
        "length_unit": "m",
        "angle_unit": "rad",
        "floor": bool(scene.floor),
        "clearance": float(scene.clearance),
    }
    tables = [_table(obstacle, file) for obstacle in scene.obstacles]
    if Path(file).suffix.lower() == ".json":
        write_text(file, json.dumps({**top, "obstacles": tables}, indent=2) + "\n")
    else:
        write_text(file, "\n[[obstacles]]\n".join(map(_toml, [top, *tables])))


def check_version(document: dict[str, Any], file: str | Path, kind: str, newest: int) -> None:
    """Refuse a later version of a format, before its new keys are taken for mistakes."""
    version = next((value for key, value in document.items() if key.lower() == "version"), 1)
    if str(version).removesuffix(".0") not in map(str, range(1, newest + 1)):
        raise InputError(
            f"{file}: is version {str(version)[:20]} of the {kind} format, and this wamik reads "
            f"up to version {newest}; upgrade wamik"
        )


def _shape(fields: Fields, kind: ShapeKind, style: Style, file: str | Path) -> Shape:
    mesh = None
    if kind == "mesh":
        mesh = follow_link(fields.text("file"), file)
        if not mesh.is_file():
            raise fields.error(
                f"there is no mesh file {mesh}; give its path from the scene's folder"
            )
        uneven = isinstance(fields.get("scale", 1), list)
        default = LENGTH_UNITS[style.length]
        size = fields.numbers("scale", 3) if uneven else (fields.positive("scale", default),) * 3
    elif kind == "box":
        size = fields.numbers("size", 3, unit=style.length)
    else:
        size = tuple(fields.positive(key, unit=style.length) for key in _SIZE_KEYS[kind])
    if min(size) <= 0:
        raise fields.error(f"every part of {_SIZE_KEYS[kind][-1]} must be above zero")
    colour = read_colour(fields, "colour") if "colour" in fields else None
    return Shape(kind, size, read_pose(fields, style), str(mesh) if mesh else None, colour)


def _check_units(fields: Fields, top: Fields) -> None:
    """Refuse numbers that are implausible in metres and radians, unless the file names a unit."""
    lengths = ("xyz", "size", "radius", "length")
    for setting, keys, plausible, suspect, standard in (
        ("length_unit", lengths, PLAUSIBLE_LENGTH, "mm", "m"),
        ("angle_unit", ("rpy",), PLAUSIBLE_ANGLE, "deg", "rad"),
    ):
        for key in () if setting in top else keys:
            given = fields.get(key, [])
            values = given if isinstance(given, list) else [given]
            if any(_is_bare(value) and abs(float(str(value))) > plausible for value in values):
                raise fields.error(
                    f"{key} = {given} is large for {standard}; "
                    f'set {setting} = "{suspect}" or "{standard}" at the top of the file'
                )


def _is_bare(value: object) -> bool:
    """Whether a value is a number without a unit of its own."""
    try:
        float(str(value))
    except ValueError:
        return False
    return True


def _table(obstacle: Obstacle, file: str | Path) -> dict[str, Any]:
    shape = obstacle.shape
    table: dict[str, Any] = {"name": obstacle.name, "shape": shape.kind}
    size = [float(value) for value in shape.size]
    if shape.mesh is not None:
        table |= {"file": link_to(shape.mesh, file), "scale": size}
    else:
        table |= (
            {"size": size}
            if shape.kind == "box"
            else zip(_SIZE_KEYS[shape.kind], size, strict=True)
        )
    table["xyz"] = (shape.pose[:3, 3].round(12) + 0.0).tolist()
    if (rpy := to_rpy(shape.pose[:3, :3]).round(12) + 0.0).any():
        table["rpy"] = rpy.tolist()
    if shape.colour is not None:
        table["colour"] = [float(part) for part in shape.colour]
    return table


def _toml(table: dict[str, Any]) -> str:
    """A flat table. TOML spells strings, numbers, booleans and lists as JSON does."""
    return "".join(f"{k} = {json.dumps(v, ensure_ascii=False)}\n" for k, v in table.items())
