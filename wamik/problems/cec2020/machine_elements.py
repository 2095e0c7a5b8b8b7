"""Mechanical design: springs, bearings and a brake (RC17, RC21, RC25, RC28, RC30)."""

import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, integers, pick, positions, values, whole


@define(17, "Coil spring, case 1", [(0.05, 2), (0.25, 1.3), (2, 15)], 0.012665232788)
def light_spring(x: FloatArray) -> Evaluation:
    """The weight, under limits on deflection, shear, surge frequency and outer diameter."""
    wire, coil, turns = x
    shear = coil * (4 * coil - wire) / (12566 * wire**3 * (coil - wire)) + 1 / (5108 * wire**2)
    return values(
        (turns + 2) * coil * wire**2,
        g=[
            1 - turns * coil**3 / (71785 * wire**4),
            shear - 1,
            1 - 140.45 * wire / (turns * coil**2),
            (wire + coil) / 1.5 - 1,
        ],
    )


# Inches. The suite has 0.0105 where the standard gauge is 0.105.
_WIRE_GAUGES = np.ravel(
    [
        [0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014],
        [0.015, 0.0162, 0.0173, 0.018, 0.02, 0.023, 0.025],
        [0.028, 0.032, 0.035, 0.041, 0.047, 0.054, 0.063],
        [0.072, 0.08, 0.092, 0.0105, 0.12, 0.135, 0.148],
        [0.162, 0.177, 0.192, 0.207, 0.225, 0.244, 0.263],
        [0.283, 0.307, 0.331, 0.362, 0.394, 0.4375, 0.5],
    ]
)


@define(30, "Coil spring, case 2", [integers(1, 70), (0.6, 3), positions(42)], 2.6585592)
def gauged_spring(x: FloatArray) -> Evaluation:
    """The volume of a spring of standard wire, preloaded by 300 lb and loaded by 1000 lb."""
    turns, coil, wire = whole(x[0]), x[1], pick(_WIRE_GAUGES, x[2])
    index = coil / wire
    wahl_factor = (4 * index - 1) / (4 * index - 4) + 0.615 / index
    stiffness = 11.5e6 * wire**4 / (8 * turns * coil**3)
    solid_length = 1.05 * (turns + 2) * wire
    free_length = 1000 / stiffness + solid_length
    preload_travel, working_travel = 300 / stiffness, 700 / stiffness
    return values(
        math.pi**2 / 4 * (turns + 2) * coil * wire**2,
        g=[
            8000 * wahl_factor * coil / (math.pi * wire**3) - 189_000,
            free_length - 14,
            0.2 - wire,
            coil - 3,
            3 - index,
            preload_travel - 6,
            preload_travel + working_travel + solid_length - free_length,  # zero but for round-off
            1.25 - working_travel,
        ],
    )


@define(
    21, "Multiple-disc clutch brake", [(60, 80), (90, 110), (1, 3), (0, 1000), (2, 9)], 0.2352424579
)
def clutch_brake(x: FloatArray) -> Evaluation:
    """The mass in kg of a brake that stops a shaft at 250 rpm within 15 s. Lengths are in mm."""
    inner, outer, thickness, force, surfaces = x
    spin = 250 * math.pi / 30
    squares, cubes = outer**2 - inner**2, outer**3 - inner**3
    pressure = force / (math.pi * squares)
    sliding_speed = spin * 2 / 3 * cubes / (outer * inner) ** 2
    torque = 0.6 * force * surfaces * 2 / 3 * cubes / squares
    stopping_time = 55 * spin / (torque + 3)
    return values(
        7.8e-6 * math.pi * squares * thickness * (surfaces + 1),
        g=[
            20 - (outer - inner),
            (surfaces + 1) * (thickness + 0.5) - 30,
            pressure - 1,
            pressure * sliding_speed - 10,
            sliding_speed - 10,
            stopping_time - 15,
            1.5 * 40 - torque,
            -stopping_time,
        ],
    )


@define(25, "Hydrostatic thrust bearing", [(1, 16), (1, 16), (1e-6, 16e-6), (1, 16)], 1616.1197651)
def thrust_bearing(x: FloatArray) -> Evaluation:
    """The power lost in carrying 101,000 lb at 750 rpm. Lengths are in inches."""
    radius, recess, viscosity, flow = x
    oil_density, specific_heat, gravity, spin = 0.0307, 0.5, 386.4, 750 * math.pi / 30
    offset = 1e-5  # the suite's guard against dividing by zero
    log_temperature = (10.04 - np.log10(np.log10(8.122e6 * viscosity + 0.8))) / 3.55
    warming = 2 * (10**log_temperature - 560)
    friction_loss = 9336 * oil_density * specific_heat * flow * warming
    film = spin**2 * math.pi / 2 * viscosity * (radius**4 - recess**4) / friction_loss - offset
    log_ratio, land = np.log(radius / recess), math.pi * (radius**2 - recess**2)
    inlet_pressure = 6 * viscosity * flow * log_ratio / (math.pi * film**3)
    load = inlet_pressure * land / (2 * (log_ratio - offset))
    exit_speed = flow / (2 * math.pi * radius * film)
    return values(
        (flow * inlet_pressure / 0.7 + friction_loss) / 12,
        g=[
            101_000 - load,
            inlet_pressure - 1000,
            warming - 50,
            0.001 - film,
            recess - radius,
            oil_density * exit_speed / (gravity * inlet_pressure) - 0.001,
            load / (land + offset) - 5000,
        ],
    )


@define(
    28,
    "Rolling-element bearing",
    [
        *[(125, 150), (10.5, 31.5), integers(5, 50), (0.515, 0.6), (0.515, 0.6)],
        *[(0.4, 0.5), (0.6, 0.7), (0.3, 0.4), (0.02, 0.1), (0.6, 0.85)],
    ],
    16958.202,
)
def ball_bearing(x: FloatArray) -> Evaluation:
    """The dynamic load capacity, which the suite minimises. Lengths are in mm."""
    pitch, ball, _, inner_groove, outer_groove, least_ball, most_ball, wall, play, fill = x
    balls = whole(x[2])
    outside, bore, width = 160, 90, 30
    ring = (outside - bore - 2 * ball) / 4
    shift, reach, seat = (outside - bore) / 2 - 3 * ring, outside / 2 - ring - ball, bore / 2 + ring
    assembly_angle = 2 * math.pi - 2 * np.arccos(
        (shift**2 + reach**2 - seat**2) / (2 * shift * reach)
    )

    ratio = ball / pitch
    inner_fit, outer_fit = (2 * f / (2 * f - 1) for f in (inner_groove, outer_groove))
    races = 1.04 * ((1 - ratio) / (1 + ratio)) ** 1.72 * (inner_fit / outer_fit) ** 0.41
    shape = ratio**0.3 * (1 - ratio) ** 1.39 / np.cbrt(1 + ratio)
    rating = 37.91 * (1 + races ** (10 / 3)) ** -0.3 * shape * inner_fit**0.41
    return values(
        rating * balls ** (2 / 3) * np.where(ball > 25.4, 3.647 * ball**1.4, ball**1.8),
        g=[
            balls - 1 - assembly_angle / (2 * np.arcsin(ratio)),
            least_ball * (outside - bore) - 2 * ball,
            2 * ball - most_ball * (outside - bore),
            fill * width - ball,
            (outside + bore) / 2 - pitch,
            pitch - (0.5 + play) * (outside + bore),
            wall * ball - (outside - pitch - ball) / 2,
            0.515 - inner_groove,
            0.515 - outer_groove,
        ],
    )
