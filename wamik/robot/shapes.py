"""The solids that links and obstacles are made of."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from wamik.arrays import FloatArray

ShapeKind = Literal["box", "sphere", "cylinder", "capsule", "mesh"]
Colour = tuple[float, float, float, float]  # red, green, blue and opacity, from 0 to 1


@dataclass(frozen=True, eq=False)
class Shape:
    """A solid centred on `pose`, in metres.

    `size` is a box's three edges, a sphere's radius, the radius and length of a cylinder or capsule
    along z, or a mesh's three scale factors.
    """

    kind: ShapeKind
    size: tuple[float, ...]
    pose: FloatArray = field(default_factory=lambda: np.eye(4))
    mesh: str | None = None  # the mesh file's absolute path
    colour: Colour | None = None
