"""Mechanical design: gear trains and a belt drive (RC15, RC22, RC23, RC31)."""

import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import (
    define,
    integers,
    pick,
    positions,
    up_to,
    values,
    whole,
)


@define(
    15,
    "Speed reducer",
    [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
    2994.4244658,
)
def speed_reducer(x: FloatArray) -> Evaluation:
    """The weight of a gear pair and its two shafts."""
    (face, module, teeth), length, diameter = x[:3], x[3:5], x[5:]
    pinion, tooth_section = module * teeth, face * module**2
    gears = 0.7854 * tooth_section * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    shafts = diameter**2 * (7.477 * diameter + 0.7854 * length - 1.508 * face)
    stress = 10 * np.sqrt((745 * length / pinion) ** 2 + [[16.91e6], [157.5e6]]) / diameter**3
    return values(
        gears + shafts[0] + shafts[1],
        g=[
            27 - tooth_section * teeth,
            397.5 - tooth_section * teeth**2,
            *(1.93 - pinion * diameter**4 / length**3),
            *(stress - [[1100], [850]]),
            pinion - 40,
            5 - face / module,
            face / module - 12,
            *(diameter * [[1.5], [1.1]] + 1.9 - length),
        ],
    )


_PLANET_COUNTS = np.array([3.0, 4, 5])
_MODULES = np.array([1.75, 2, 2.25, 2.5, 2.75, 3])  # mm


@define(
    22,
    "Planetary gear train",
    [
        *map(integers, (17, 14, 14, 17, 14, 48), (96, 54, 51, 46, 51, 124)),
        *map(positions, (3, 6, 6)),
    ],
    0.52576870748,
)
def planetary_train(x: FloatArray) -> Evaluation:
    """The largest signed error of three gear ratios. The first six variables count teeth."""
    sun1, planet1, stepped, sun2, planet2, ring = whole(x[:6])
    planets, (module1, module2) = pick(_PLANET_COUNTS, x[6]), pick(_MODULES, x[7:])
    first = ring / sun2
    second = ring * (sun1 * stepped + planet1 * sun2) / (sun1 * stepped * (ring - sun2))
    reverse = -planet1 * ring / (sun1 * stepped)

    # Distances between axes, in half modules.
    orbit1, outer, inner, between = (
        sun1 + planet1,
        ring - stepped,
        sun2 + planet2,
        stepped + planet2,
    )
    tips = 2.5  # two addenda and the clearance
    half_pitch = np.sin(math.pi / planets)
    lag = np.arccos((outer**2 + inner**2 - between**2) / (2 * outer * inner))
    next_squared = outer**2 + inner**2 - 2 * outer * inner * np.cos(2 * math.pi / planets - lag)
    return values(
        np.maximum(np.maximum(first - 3.11, second - 1.84), reverse + 3.11),
        g=[
            module2 * (ring + 2.5) - 220,
            module1 * (orbit1 + planet1 + 2) - 220,
            module2 * (inner + planet2 + 2) - 220,
            np.abs(module1 * orbit1 - module2 * outer) - module1 - module2,
            planet1 + tips - orbit1 * half_pitch,
            stepped + tips - outer * half_pitch,
            planet2 + tips - inner * half_pitch,
            np.where(np.isnan(lag), 1e6, (between + tips) ** 2 - next_squared),
            sun2 + 2 * (stepped + tips) - ring,
            sun2 + 2 * (planet2 + tips) - ring,
        ],
        h=[np.fmod(ring - sun2, planets)],
    )


_STEP_SPEEDS = np.array([[750], [450], [250], [150]])  # rpm, from a shaft at 350


@define(23, "Step-cone pulley", up_to(60, 60, 90, 90, 90), 16.069868725)
def step_cone_pulley(x: FloatArray) -> Evaluation:
    """The mass in kg of four steps that one belt must fit. The variables are in mm."""
    diameter, width = x[:4] / 1000, x[4] / 1000
    centres, friction, density, belt_stress, belt_thickness = 3, 0.35, 7200, 1.75e6, 0.008
    ratio = _STEP_SPEEDS / 350
    taper = (ratio - 1) * diameter
    belt = math.pi / 2 * diameter * (1 + ratio) + taper**2 / (4 * centres) + 2 * centres
    tension_ratio = np.exp(friction * (math.pi - 2 * np.arcsin(taper / (2 * centres))))
    pull = belt_stress * belt_thickness * width * (1 - 1 / tension_ratio)
    power = pull * diameter * (math.pi / 60 * _STEP_SPEEDS)
    return values(
        density * math.pi / 4 * width * (diameter**2 * (1 + ratio**2)).sum(axis=0),
        g=[*(2 - tension_ratio), *(0.75 * 745.6998 - power)],
        h=belt[0] - belt[1:],
    )


@define(31, "Gear train", [(12, 60)] * 4, 0.0)
def gear_train(x: FloatArray) -> Evaluation:
    """The squared error of a ratio. The suite does not round these teeth."""
    driver1, driver2, driven1, driven2 = x
    return values((1 / 6.931 - driver1 * driver2 / (driven1 * driven2)) ** 2)
