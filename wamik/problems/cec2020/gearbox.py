"""Mechanical design: a four-stage gearbox (RC26). Arrays have a row for each stage."""

import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, integers, pick, positions, values, whole

_FACE_WIDTHS = np.array([3.175, 5.715, 8.255, 12.7])  # mm
_SHAFT_PLACES = np.array([12.7, 25.4, 38.1, 50.8, 63.5, 76.2, 88.9, 101.6, 114.3])  # mm
_HOUSING = 127  # mm
_INPUT_SPEED = 5000  # rpm

_SIN, _COS = math.sin(math.radians(20)), math.cos(math.radians(20))  # of the pressure angle
_SERVICE_LOAD = 55.9 * 1.5 * 1.6  # the power, by the overload and mounting factors
_BENDING_LIMIT = 2090 * 0.2 / (0.0167 * _SERVICE_LOAD)
_PITTING_LIMIT = (3290 / 464) ** 2 * _SIN * _COS / (0.0334 * _SERVICE_LOAD)

# Each face width allows a range of teeth for each mm between the shafts. Its two constraints are
# switched off for the other widths by a polynomial that vanishes there.
_PITCH_LIMITS = np.array([1.812, 0.945, 0.646, 0.504, 0])[:, None, None]
_SWITCHES = np.diag([abs(np.prod(b - _FACE_WIDTHS[b != _FACE_WIDTHS])) for b in _FACE_WIDTHS])


@define(
    26,
    "Four-stage gearbox",
    [integers(7, 76)] * 8 + [positions(4)] * 4 + [positions(9)] * 10,
    35.359231973,
)
def gearbox(x: FloatArray) -> Evaluation:
    """The gears' volume in cm³, for an output of 245 to 255 rpm."""
    pinion, gear, face = whole(x[0:8:2]), whole(x[1:8:2]), pick(_FACE_WIDTHS, x[8:12])
    shafts = pick(_SHAFT_PLACES, x[12:]).reshape(2, 5, -1)  # x and y: the input's, then each gear's
    centres = np.hypot(*(shafts[:, 1:] - shafts[:, :1]))  # the suite measures all from the input
    teeth = pinion + gear
    module = 2 * centres / teeth
    speed = _INPUT_SPEED * np.cumprod(pinion / gear, axis=0)
    pinion_speed = speed * gear / pinion
    bending = (366_000 / (math.pi * pinion_speed) + module * pinion) / (face * module**2 * pinion)
    contact = _contact_path(pinion) + _contact_path(gear)

    g = np.concatenate(
        [
            bending - _BENDING_LIMIT,
            bending * teeth / (pinion * gear) - _PITTING_LIMIT,
            1.4 * math.pi * _COS - contact,
            25.4 - module * pinion,
            25.4 - module * gear,
            *_overhangs(shafts[:, [0, 2, 3, 4]], module * (pinion + 2) / 2),
            *_overhangs(shafts[:, 1:], module * (gear + 2) / 2),
            *_pitch_errors(pinion, gear, centres, face),
            [245 - speed[-1], speed[-1] - 255],
        ]
    )
    g[np.isinf(g)] = 1e6
    return values(math.pi / 4000 * (face * module**2 * (pinion**2 + gear**2)).sum(axis=0), g)


def _contact_path(teeth: FloatArray) -> FloatArray:
    """A wheel's part of the path of contact, in modules."""
    return np.sqrt((teeth * _SIN / 2) ** 2 + teeth + 1) - teeth * _SIN / 2


def _overhangs(centre: FloatArray, radius: FloatArray) -> list[FloatArray]:
    """How far wheels stand out beyond each of the housing's four walls."""
    return [side for along in centre for side in (along + radius - _HOUSING, radius - along)]


def _pitch_errors(
    pinion: FloatArray, gear: FloatArray, centres: FloatArray, face: FloatArray
) -> list[FloatArray]:
    """Too few teeth for each face width, then too many."""
    switch = _SWITCHES[:, np.searchsorted(_FACE_WIDTHS, face)]
    limits = _PITCH_LIMITS * centres
    too_many = pinion + gear - limits[:-1]
    too_many[2, 2:] += pinion[1:3] - pinion[2:]  # the suite counts the stage before's pinion here
    return [*(switch * (limits[1:] - pinion - gear)), *(switch * too_many)]
