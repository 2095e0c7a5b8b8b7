"""The four engineering designs of section 4.4.2."""

from numpy import sqrt

from wamik.arrays import FloatArray
from wamik.problems.gao.formulas import Values


def welded_beam(x: FloatArray) -> Values:
    """Eq. 4.10, in inches and pounds, with the usual polar moment and buckling load."""
    weld, length, height, width = x
    load, overhang, young, shear_modulus = 6000, 14, 30e6, 12e6
    radius = sqrt(length**2 + (weld + height) ** 2) / 2
    polar_moment = 2 * sqrt(2) * weld * length * (length**2 / 12 + (weld + height) ** 2 / 4)
    direct = load / (sqrt(2) * weld * length)
    twisting = load * (overhang + length / 2) * radius / polar_moment
    shear = sqrt(direct**2 + direct * twisting * length / radius + twisting**2)
    bending = 6 * load * overhang / (width * height**2)
    deflection = 4 * load * overhang**3 / (young * width * height**3)
    buckling = 4.013 * young * height * width**3 / (6 * overhang**2)
    buckling *= 1 - height * sqrt(young / shear_modulus) / (4 * overhang)
    cost = 1.10471 * weld**2 * length + 0.04811 * height * width * (14 + length)
    return Values(
        cost, [shear - 13600, bending - 30000, weld - width, deflection - 0.25, load - buckling]
    )


def spring(x: FloatArray) -> Values:
    """Eq. 4.11."""
    wire, coil, turns = x
    g = [
        1 - coil**3 * turns / (71785 * wire**4),
        coil * (4 * coil - wire) / (12566 * wire**3 * (coil - wire)) + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]
    return Values((2 + turns) * wire**2 * coil, g)


def speed_reducer(x: FloatArray) -> Values:
    """Eq. 4.12. The number of teeth is continuous; at the optimum it is 17."""
    face, module, teeth, length1, length2, shaft1, shaft2 = x
    pitch = module * teeth
    f = 0.7854 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934) * module**2 * face
    f += 7.4777 * (shaft1**3 + shaft2**3) - 1.508 * face * (shaft1**2 + shaft2**2)
    f += 0.7854 * (length1 * shaft1**2 + length2 * shaft2**2)
    ratios = [
        27 / (face * module * pitch),
        397.5 / (face * pitch**2),
        1.93 * length1**3 / (pitch * shaft1**4),
        1.93 * length2**3 / (pitch * shaft2**4),
        sqrt((745 * length1 / pitch) ** 2 + 16.9e6) / (110 * shaft1**3),
        sqrt((745 * length2 / pitch) ** 2 + 157.5e6) / (85 * shaft2**3),
        pitch / 40,
        5 * module / face,
        face / (12 * module),
        (1.5 * shaft1 + 1.9) / length1,
        (1.1 * shaft2 + 1.9) / length2,
    ]
    return Values(f, [ratio - 1 for ratio in ratios])


def three_bar_truss(x: FloatArray) -> Values:
    """Eq. 4.13, in centimetres and kilonewtons."""
    outer, middle = x
    load, stress = 2, 2
    stiffness = sqrt(2) * outer**2 + 2 * outer * middle
    shares = [
        (sqrt(2) * outer + middle) / stiffness,
        1 / (sqrt(2) * middle + outer),
        middle / stiffness,
    ]
    return Values(100 * (2 * sqrt(2) * outer + middle), [load * share - stress for share in shares])
