"""Reading a URDF into a description."""

import io
import math
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import tostring

import numpy as np
import yourdfpy

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik.robot.description import Description, Inertial, Joint, Link, Mimic
from wamik.robot.fields import LARGEST
from wamik.robot.meshes import read_mesh, simulator_ready
from wamik.robot.packages import find_file
from wamik.robot.safe_xml import parse_xml
from wamik.robot.shapes import Colour, Shape
from wamik.robot.urdf_schema import cleaned

_KINDS = ("revolute", "continuous", "prismatic", "fixed")
_LOOSE_KINDS = ("floating", "planar", "spherical")


def read_urdf(text: str, file: Path, source: str) -> Description:
    """The robot in a URDF's text. Meshes are looked for from `file`; `source` is for messages."""
    document = io.BytesIO(tostring(cleaned(parse_xml(text, source), source)))
    robot = yourdfpy.URDF.load(document, build_scene_graph=False, load_meshes=False).robot
    reader = _LinkReader(file.resolve().parent, robot)
    links = tuple(reader.link(link) for link in robot.links)
    return Description(
        robot.name or file.stem,
        links,
        tuple(_joint(joint, f"{source}, joint {joint.name}") for joint in robot.joints),
        missing_meshes=tuple(dict.fromkeys(reader.missing)),
        loose_joints=tuple(joint.name for joint in robot.joints if joint.type in _LOOSE_KINDS),
    )


class _LinkReader:
    """Converts links, and notes the collision meshes that it has to leave out."""

    def __init__(self, folder: Path, robot: Any) -> None:
        self.folder = folder
        self.missing: list[str] = []
        inline = (visual.material for link in robot.links for visual in link.visuals)
        materials = (material for material in (*inline, *robot.materials) if material)
        self.palette = {material.name: material.color for material in materials if material.color}

    def link(self, link: Any) -> Link:
        visuals = (self._shape(visual, self._colour(visual.material)) for visual in link.visuals)
        collisions = (self._solid(collision) for collision in link.collisions)
        inertial = _inertial(link.inertial)
        return Link(link.name, inertial, (*filter(None, visuals),), (*filter(None, collisions),))

    def _solid(self, collision: Any) -> Shape | None:
        shape = self._shape(collision, None)
        try:
            if shape and (shape.mesh is None or read_mesh(shape.mesh)):
                return shape
        except InputError:
            pass
        self.missing.append(collision.geometry.mesh.filename)
        return None

    def _shape(self, part: Any, colour: Colour | None) -> Shape | None:
        geometry, pose = part.geometry, _pose(part.origin)
        if box := geometry.box:
            return Shape("box", tuple(box.size.tolist()), pose, colour=colour)
        if sphere := geometry.sphere:
            return Shape("sphere", (sphere.radius,), pose, colour=colour)
        if cylinder := geometry.cylinder:
            return Shape("cylinder", (cylinder.radius, cylinder.length), pose, colour=colour)
        scale = np.broadcast_to(1.0 if geometry.mesh.scale is None else geometry.mesh.scale, 3)
        file = find_file(geometry.mesh.filename, self.folder)
        try:
            mesh = file and simulator_ready(file)
        except InputError:
            return None
        return Shape("mesh", tuple(scale.tolist()), pose, str(mesh), colour) if mesh else None

    def _colour(self, material: Any) -> Colour | None:
        colour = material and (material.color or self.palette.get(material.name))
        if not colour:
            return None
        red, green, blue, opacity = np.append(colour.rgba, 1).clip(0, 1)[:4].tolist()
        return red, green, blue, opacity


def _pose(origin: FloatArray | None) -> FloatArray:
    return np.eye(4) if origin is None else origin


def _inertial(inertial: Any) -> Inertial | None:
    if inertial is None or not inertial.mass:
        return None
    inertia = np.zeros((3, 3)) if inertial.inertia is None else inertial.inertia
    return Inertial(inertial.mass, _pose(inertial.origin), inertia)


def _joint(joint: Any, place: str) -> Joint:
    if joint.type not in (*_KINDS, *_LOOSE_KINDS):
        raise InputError(f"{place}: has the type {joint.type!r}; choose from {', '.join(_KINDS)}")
    if joint.type in ("fixed", *_LOOSE_KINDS):
        return Joint(joint.name, "fixed", joint.parent, joint.child, _pose(joint.origin))
    length = np.linalg.norm(joint.axis)
    if length < 1e-12:
        raise InputError(f"{place}: its axis has no direction; give one, such as 0 0 1")
    x, y, z = (joint.axis / length).tolist()
    lower, upper = _range(joint, place)
    limit = joint.limit or yourdfpy.Limit()
    effort, velocity = (_rating(value) for value in (limit.effort, limit.velocity))
    mimic = joint.mimic and Mimic(joint.mimic.joint, joint.mimic.multiplier, joint.mimic.offset)
    return Joint(
        joint.name,
        "continuous" if math.isinf(lower) else joint.type,
        joint.parent,
        joint.child,
        _pose(joint.origin),
        (x, y, z),
        lower,
        upper,
        effort,
        velocity,
        mimic,
    )


def _range(joint: Any, place: str) -> tuple[float, float]:
    if joint.type == "continuous":
        return -math.inf, math.inf
    if joint.limit is None:
        other = ", or make it continuous" if joint.type == "revolute" else ""
        raise InputError(f"{place}: has no <limit>; add one with lower and upper{other}")
    lower, upper = joint.limit.lower or 0.0, joint.limit.upper or 0.0
    if lower > upper:
        raise InputError(f"{place}: its lower limit is above its upper; swap them")
    if joint.type == "revolute" and lower <= -LARGEST and upper >= LARGEST:
        return -math.inf, math.inf
    if max(-lower, upper) >= LARGEST:
        raise InputError(f"{place}: a limit is beyond any arm's; give its real lower and upper")
    return lower, upper


def _rating(value: float | None) -> float:
    """Files say 0 or -1 for an effort or velocity limit that is not known."""
    return value if value and value > 0 else math.inf
