"""Industrial chemical processes: heat exchangers, reactors and pooling (RC01 to RC05)."""

import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, up_to, values

_HEAT_CAPACITY = 1e4  # of every stream, for each degree


def _log(difference: FloatArray) -> FloatArray:
    """The logarithm of a temperature difference, kept finite at zero."""
    return np.log(np.abs(difference) + 1e-8)


@define(
    1,
    "Heat exchanger network, case 1",
    [*up_to(10, 200, 100, 200), (1000, 2e6), (0, 600), (100, 600), (100, 600), (100, 900)],
    189.31162966,
)
def two_exchangers(x: FloatArray) -> Evaluation:
    """The cost of area. Each `mean` is an exchanger's log-mean temperature difference."""
    area1, area2, duty1, mean1, duty2, mean2, between, outlet1, outlet2 = x
    return values(
        35 * (area1**0.6 + area2**0.6),
        h=[
            200 * area1 * mean1 - duty1,
            200 * area2 * mean2 - duty2,
            duty1 - _HEAT_CAPACITY * (between - 100),
            duty2 - _HEAT_CAPACITY * (300 - between),
            duty1 - _HEAT_CAPACITY * (600 - outlet1),
            duty2 - _HEAT_CAPACITY * (900 - outlet2),
            mean1 * (_log(outlet1 - 100) - _log(600 - between)) - outlet1 + between + 500,
            mean2 * (_log(outlet2 - between) - math.log(600)) - outlet2 + between + 600,
        ],
    )


@define(
    2,
    "Heat exchanger network, case 2",
    [(1e4, 819e3), (1e4, 1131e3), (1e4, 2050e3), *up_to(0.05074) * 3]
    + [(100, limit) for limit in (200, 300, 300, 300, 400)],
    7049.036954,
)
def three_exchangers(x: FloatArray) -> Evaluation:
    """A cold stream is heated from 100 to 500 degrees by three hot ones in turn."""
    duty, mean, hot_out = x[:3], x[3:6], x[8:]
    cold = np.empty((4, x.shape[1]))
    cold[0], cold[1:3], cold[3] = 100, x[6:8], 500
    transfer, hot_in = np.array([[120, 80, 40], [300, 400, 600]])[:, :, None]
    cold_end, hot_end = hot_out - cold[:-1], hot_in - cold[1:]
    log_hot_end = _log(hot_end)
    log_hot_end[2] = math.log(100)
    return values(
        ((duty / (transfer * mean)) ** 0.6).sum(axis=0),
        h=[
            *(duty - _HEAT_CAPACITY * (cold[1:] - cold[:-1])),
            *(duty - _HEAT_CAPACITY * (hot_in - hot_out)),
            *(mean * (_log(cold_end) - log_hot_end) - cold_end + hot_end),
        ],
    )


@define(
    3,
    "Alkylation unit",
    [(1000, 2000), (0, 100), (2000, 4000), *up_to(100, 100, 20, 200)],
    -4529.1197395,
)
def alkylation(x: FloatArray) -> Evaluation:
    """The profit, negated. `ratio` is of isobutane to olefin, and `strength` is the acid's."""
    olefin, acid, alkylate, strength, octane, ratio, performance = x
    isobutane, pure_acid, weighted_yield = olefin * ratio, acid * strength, alkylate * strength
    cost = 1.715 * olefin + 0.035 * isobutane + 4.0565 * alkylate + 10 * acid
    return values(
        0.063 * alkylate * octane - cost,
        g=[
            isobutane * (0.0059553571 * ratio - 0.1175625) + 0.88392857 * alkylate - olefin,
            isobutane * (0.1303533 - 0.0066033 * ratio) + 1.1088 * olefin - alkylate,
            ratio * (6.66173269 * ratio - 191.20592)
            + (172.39878 * octane - 56.596669 * strength - 1e4),
            ratio * (1.08702 - 0.03762 * ratio) + 0.32175 * strength - octane + 56.85075,
            weighted_yield * (0.006198 * performance - 1)
            + 2462.3121 * acid
            - 25.125634 * pure_acid,
            weighted_yield * (161.18996 - performance) + 5000 * pure_acid - 489510 * acid,
            0.33 * performance - octane + 44.333333,
            0.022556 * octane - 0.007595 * performance - 1,
            0.00061 * alkylate - 0.0005 * olefin - 1,
            0.819672 * (olefin + 1) - alkylate,
            24500 * acid - 250 * pure_acid - weighted_yield,
            1020.4082 * pure_acid + 1.2244898 * weighted_yield - 1e5 * acid,
            6.25 * (isobutane + olefin) - 7.625 * alkylate - 1e5,
            1.22 * alkylate - isobutane - olefin + 1,
        ],
    )


@define(4, "Reactor network", [*up_to(1) * 4, (1e-5, 16), (1e-5, 16)], -0.38826043623)
def reactor_network(x: FloatArray) -> Evaluation:
    """Two tanks in series turn A into B and B into C; the most B is wanted."""
    a1, a2, b1, b2, volume1, volume2 = x
    rate_a, rate_b = 0.09755988, 0.0391908
    return values(
        -b2,
        g=[np.sqrt(volume1) + np.sqrt(volume2) - 4],
        h=[
            a1 + rate_a * a2 * volume1 - 1,
            a2 - a1 + 0.99 * rate_a * a2 * volume2,
            a1 + b1 + rate_b * b1 * volume1 - 1,
            (a2 + b2) - (a1 + b1) + 0.9 * rate_b * b2 * volume2,
        ],
    )


@define(5, "Haverly's pooling", up_to(100, 200, 100, 100, 100, 100, 200, 100, 200), -400.0056)
def pooling(x: FloatArray) -> Evaluation:
    """Two crudes share a pool, which is blended with a third into two products."""
    product1, product2, sour, sweet, direct1, direct2, pooled1, pooled2, sulphur = x
    return values(
        6 * sour + 16 * sweet + 10 * (direct1 + direct2) - 9 * product1 - 15 * product2,
        g=[
            sulphur * pooled1 + 2 * direct1 - 2.5 * product1,
            sulphur * pooled2 + 2 * direct2 - 1.5 * product2,
        ],
        h=[
            pooled1 + pooled2 - sour - sweet,
            product1 - pooled1 - direct1,
            product2 - pooled2 - direct2,
            sulphur * (pooled1 + pooled2) - 3 * sour - sweet,
        ],
    )
