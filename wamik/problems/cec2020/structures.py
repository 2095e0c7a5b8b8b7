"""Mechanical design: a vessel, a beam and two trusses (RC18 to RC20, RC27)."""

import functools
import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, integers, up_to, values, whole

_ROOT_2 = math.sqrt(2)


@define(18, "Pressure vessel", [integers(1, 99)] * 2 + [(10, 200)] * 2, 6059.7143)
def pressure_vessel(x: FloatArray) -> Evaluation:
    """The cost of a cylinder with round heads. Plate comes in sixteenths of an inch."""
    (shell, head), (radius, length) = whole(x[:2]) / 16, x[2:]
    material = radius * (0.6224 * shell * length + 1.7781 * head * radius)
    welding = shell**2 * (3.1661 * length + 19.84 * radius)
    volume = math.pi * radius**2 * (length + 4 / 3 * radius)
    return values(
        material + welding,
        g=[0.0193 * radius - shell, 0.00954 * radius - head, 1_296_000 - volume, length - 240],
    )


@define(19, "Welded beam", [(0.125, 2), (0.1, 10), (0.1, 10), (0.1, 2)], 1.6702177263)
def welded_beam(x: FloatArray) -> Evaluation:
    """The cost of a cantilever and its welds, in inches and pounds."""
    weld, seam, height, thickness = x
    load, overhang, young, rigidity = 6000, 14, 30e6, 12e6
    throat, arm = _ROOT_2 * weld * seam, np.hypot(seam, weld + height) / 2
    direct, twisting = load / throat, load * (overhang + seam / 2) / (2 * throat * arm)
    shear = np.sqrt(direct**2 + direct * twisting * seam / arm + twisting**2)
    bending = 6 * load * overhang / (thickness * height**2)
    buckling = 4.013 * young * height * thickness**3 / (math.sqrt(30) * overhang**2)
    buckling *= 1 - height / (4 * overhang) * math.sqrt(young / rigidity)
    return values(
        1.10471 * weld**2 * seam + 0.04811 * height * thickness * (overhang + seam),
        g=[
            shear - 13_600,
            bending - 30_000,
            weld - thickness,
            bending * overhang**2 / young - 0.25,
            load - buckling,
        ],
    )


@define(20, "Three-bar truss", up_to(1, 1), 263.89584338)
def three_bar_truss(x: FloatArray) -> Evaluation:
    """The volume, by the bars' sections, under a limit on the stress in each."""
    outer, middle = x
    stiffness = outer * (_ROOT_2 * outer + 2 * middle)
    stresses = [
        (_ROOT_2 * outer + middle) / stiffness,
        middle / stiffness,
        1 / (outer + _ROOT_2 * middle),
    ]
    return values(100 * (2 * _ROOT_2 * outer + middle), 2 * np.array(stresses) - 2)


_JOINTS = 9.144 * np.array(
    [[2, 1], [2, 0], [1, 1], [1, 0], [0, 1], [0, 0]]
)  # m; the last two fixed
_BARS = ((2, 4), (0, 2), (3, 5), (1, 3), (2, 3), (0, 1), (3, 4), (2, 5), (1, 2), (0, 3))
_FREEDOMS = 8
_YOUNG, _DENSITY, _JOINT_MASS = 6.98e10, 2770, 454  # Pa, kg/m³, kg


@functools.cache
def _unit_bars() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each bar's mass, stiffness matrix and consistent mass matrix for a section of 1 m²."""
    masses, stiffnesses, inertias = [], [], []
    for ends in _BARS:
        start, end = np.eye(len(_JOINTS))[list(ends)]
        axis = (end - start) @ _JOINTS
        length = np.linalg.norm(axis)
        stretch = np.kron(end - start, axis / length)[:_FREEDOMS]
        sharing = (np.diag(start + end) + np.outer(start + end, start + end)) / 6
        masses.append(_DENSITY * length)
        stiffnesses.append(_YOUNG / length * np.outer(stretch, stretch))
        inertias.append(masses[-1] * np.kron(sharing, np.eye(2))[:_FREEDOMS, :_FREEDOMS])
    return np.array(masses), np.stack(stiffnesses, axis=1), np.stack(inertias, axis=1)


@define(27, "Ten-bar truss", [(6.45e-5, 5e-3)] * 10, 524.45076066)
def ten_bar_truss(sections: FloatArray) -> Evaluation:
    """The mass in kg, with the three lowest natural frequencies above 7, 15 and 20 Hz."""
    from scipy.linalg.lapack import dsygv

    masses, stiffnesses, inertias = _unit_bars()
    stiffness = sections.T @ stiffnesses
    inertia = sections.T @ inertias + _JOINT_MASS * np.eye(_FREEDOMS)[:, None]
    squared = np.empty((3, sections.shape[1]))
    for point in range(sections.shape[1]):
        eigenvalues, _, failed = dsygv(stiffness[:, point], inertia[:, point], jobz="N")
        squared[:, point] = np.nan if failed else eigenvalues[:3]
    return values(masses @ sections, 2 * math.pi / np.sqrt(squared) * [[7], [15], [20]] - 1)
