"""Putting an arm and its obstacles into PyBullet."""

import math
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik.robot.description import Description, Link
from wamik.robot.meshes import read_mesh
from wamik.robot.shapes import Shape
from wamik.robot.urdf_writer import urdf_text
from wamik.sim.bullet import Client, placement, pybullet, silenced
from wamik.sim.sticks import with_sticks

_FLAGS = pybullet.URDF_USE_INERTIA_FROM_FILE | pybullet.URDF_USE_IMPLICIT_CYLINDER


class Loader:
    """Loads bodies through a scratch folder.

    PyBullet reads few mesh formats, and some of those only in part, so each mesh is handed to it as
    a plain OBJ file of what wamik itself read.
    """

    def __init__(self, client: Client) -> None:
        self._client = client
        self._scratch = tempfile.TemporaryDirectory(prefix="wamik-")
        self._copies: dict[str, str] = {}

    def close(self) -> None:
        """Remove the scratch folder."""
        self._scratch.cleanup()

    def arm(self, description: Description, visuals: bool) -> int:
        """Load a robot with its root link at the origin, and return the body's id."""
        links = tuple(
            replace(
                link,
                visuals=self._readable(_largest_last(link)) if visuals else (),
                collisions=self._readable(link.collisions),
            )
            for link in (with_sticks(description) if visuals else description).links
        )
        file = Path(self._scratch.name, "robot.urdf")
        file.write_text(urdf_text(replace(description, links=links)), encoding="utf-8")
        flags = _FLAGS if visuals else _FLAGS | pybullet.URDF_IGNORE_VISUAL_SHAPES
        try:
            with silenced():
                return self._client.loadURDF(str(file), useFixedBase=True, flags=flags)
        except pybullet.error:
            raise InputError(
                f"{description.name}: PyBullet cannot load this robot; "
                "check that its links form one tree, and that its meshes hold triangles"
            ) from None

    def obstacle(self, shape: Shape, frame: FloatArray) -> int:
        """Load a solid that stands still in `frame`, and return its id. A mesh may be concave."""
        create = self._client.createCollisionShape
        with silenced():
            if shape.kind == "mesh":
                solid = create(
                    pybullet.GEOM_MESH,
                    fileName=self._copy(str(shape.mesh)),
                    meshScale=shape.size,
                    flags=pybullet.GEOM_FORCE_CONCAVE_TRIMESH,
                )
            elif shape.kind == "box":
                solid = create(pybullet.GEOM_BOX, halfExtents=[edge / 2 for edge in shape.size])
            else:
                kind = getattr(pybullet, f"GEOM_{shape.kind.upper()}")
                solid = create(kind, radius=shape.size[0], height=shape.size[-1])
            return self._client.createMultiBody(0, solid, -1, *placement(frame @ shape.pose))

    def original(self, copy: str) -> str:
        """The mesh file that one of the scratch files was made from."""
        return list(self._copies)[int(Path(copy).stem)]

    def _readable(self, shapes: Iterable[Shape]) -> tuple[Shape, ...]:
        return tuple(replace(s, mesh=self._copy(s.mesh)) if s.mesh else s for s in shapes)

    def _copy(self, mesh: str) -> str:
        if mesh not in self._copies:
            file = Path(self._scratch.name, f"{len(self._copies)}.obj")
            file.write_text(_obj_text(mesh), encoding="ascii")
            self._copies[mesh] = str(file)
        return self._copies[mesh]


def _largest_last(link: Link) -> list[Shape]:
    """What to draw of a link. PyBullet's own window paints it all in the last shape's colour."""

    def bulk(shape: Shape) -> float:
        across = shape.size if len(shape.size) == 3 else (2 * shape.size[0],) * 2 + shape.size[-1:]
        return math.prod(across)

    return sorted(link.visuals or link.collisions, key=bulk)


def _obj_text(mesh: str) -> str:
    """Each part stays an object of its own: PyBullet takes a link's convex hulls part by part."""
    lines, first = [], 1
    for number, part in enumerate(read_mesh(mesh)):
        lines.append(f"o part{number}\n")
        lines.append("v %.7g %.7g %.7g\n" * len(part.vertices) % _flat(part.vertices))
        lines.append("f %d %d %d\n" * len(part.faces) % _flat(part.faces + first))
        first += len(part.vertices)
    return "".join(lines)


def _flat(rows: np.ndarray) -> tuple[float, ...]:
    return tuple(rows.ravel().tolist())
