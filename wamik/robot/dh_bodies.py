"""The optional parts of a DH file: a link's mass and inertia, and the solids that it is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wamik.arrays import FloatArray
from wamik.robot.description import Inertial, Link
from wamik.robot.fields import Fields
from wamik.robot.shapes import Colour, Shape
from wamik.robot.transforms import along, transform

BODY_KEYS = ("link", "mass", "centre", "inertia", "collision", "visual")

_SHAPE_KEYS = {
    "box": ("size", "xyz", "rpy"),
    "sphere": ("radius", "xyz"),
    "cylinder": ("radius", "from", "to"),
    "capsule": ("radius", "from", "to"),
}
_ORIGIN = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Style:
    """What holds throughout a file: its units, and the colours that it names."""

    length: str = "m"
    angle: str = "rad"
    colours: Mapping[str, Colour] = field(default_factory=dict)


def read_pose(fields: Fields, style: Style) -> FloatArray:
    """The pose that a table's `xyz` and `rpy` give."""
    return transform(
        fields.numbers("xyz", 3, default=_ORIGIN, unit=style.length),
        fields.numbers("rpy", 3, default=_ORIGIN, unit=style.angle),
    )


def read_colour(fields: Fields, key: str) -> Colour:
    """Red, green, blue and optionally opacity."""
    red, green, blue, opacity, *_ = values = (*fields.numbers(key, 3, 4), 1.0)
    if not all(0 <= value <= 1 for value in values):
        raise fields.error(f"the parts of {key} must lie between 0 and 1")
    return red, green, blue, opacity


def read_link(fields: Fields, name: str, frame: FloatArray, style: Style) -> Link:
    """A link with its figures in `frame`. Without visuals, its collision shapes are drawn."""
    collisions, visuals = (
        tuple(
            _shape(table, f"{fields.place}, {key} shape {number}", frame, style)
            for number, table in enumerate(fields.items(key), 1)
        )
        for key in ("collision", "visual")
    )
    inertial = _inertial(fields, frame, style)
    return Link(fields.text("link", name), inertial, visuals or collisions, collisions)


def _inertial(fields: Fields, frame: FloatArray, style: Style) -> Inertial | None:
    if not any(key in fields for key in ("mass", "centre", "inertia")):
        return None
    centre = fields.numbers("centre", 3, default=_ORIGIN, unit=style.length)
    xx, yy, zz, xy, xz, yz, *_ = (*fields.numbers("inertia", 3, 6, default=_ORIGIN), *_ORIGIN)
    inertia = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    if np.linalg.eigvalsh(inertia)[0] < -1e-12:
        raise fields.error("inertia has a negative moment; give [ixx, iyy, izz, ixy, ixz, iyz]")
    return Inertial(fields.positive("mass"), frame @ transform(centre), inertia)


def _shape(table: Any, place: str, frame: FloatArray, style: Style) -> Shape:
    every_key = ("shape", "colour", "size", "radius", "xyz", "rpy", "from", "to")
    kind = Fields(table, place, every_key).choice("shape", list(_SHAPE_KEYS))
    fields = Fields(table, place, ("shape", *_SHAPE_KEYS[kind], "colour"))
    pose = read_pose(fields, style)
    if kind == "box":
        size = fields.numbers("size", 3, unit=style.length)
        if min(size) <= 0:
            raise fields.error("every edge of a box must be above zero")
    else:
        size = (fields.positive("radius", unit=style.length),)
    if kind in ("cylinder", "capsule"):
        pose, length = _between_ends(fields, style)
        size = (*size, length)
    return Shape(kind, size, frame @ pose, colour=_colour(fields, style))


def _between_ends(fields: Fields, style: Style) -> tuple[FloatArray, float]:
    """A pose halfway between `from` and `to` with z along them, and their distance."""
    start, end = (np.array(fields.numbers(key, 3, unit=style.length)) for key in ("from", "to"))
    length = float(np.linalg.norm(end - start))
    if length == 0:
        raise fields.error("from and to are the same point; move one, or use a sphere")
    return along(start, end), length


def _colour(fields: Fields, style: Style) -> Colour | None:
    if "colour" not in fields:
        return None
    if isinstance(fields.get("colour"), str) and style.colours:
        return style.colours[fields.choice("colour", list(style.colours))]
    return read_colour(fields, "colour")
