"""Process synthesis and design: problems with whole-numbered variables (RC08 to RC14)."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import BINARY, define, integers, up_to, values, whole


@define(8, "Process synthesis, one unit", [(0, 1.6), BINARY], 2.0)
def one_unit(x: FloatArray) -> Evaluation:
    flow, built = x[0], whole(x[1])
    return values(2 * flow + built, g=[1.25 - flow**2 - built, flow + built - 1.6])


@define(9, "Process synthesis and design", [(0.5, 1.4), (0.5, 1.4), BINARY], 2.557654574)
def synthesis_and_design(x: FloatArray) -> Evaluation:
    flow, size, built = x[0], x[1], whole(x[2])
    return values(2 * flow + size - built, g=[size - flow + built], h=[flow - 2 * np.exp(-size)])


@define(10, "Process flow sheeting", [(0.2, 1), (-2.22554, -1), BINARY], 1.0765430833)
def flow_sheeting(x: FloatArray) -> Evaluation:
    flow, level, built = x[0], x[1], whole(x[2])
    return values(
        5 * (flow - 0.5) ** 2 - 0.7 * built + 0.8,
        g=[-np.exp(flow - 0.2) - level, level + 1.1 * built + 1, flow - built - 0.2],
    )


@define(11, "Two reactors", [*up_to(20, 20, 10, 10), BINARY, BINARY, (0, 40)], 99.238463653)
def two_reactors(x: FloatArray) -> Evaluation:
    """One of two reactors is to make ten units of product."""
    feed, volume, built, total_feed = x[:2], x[2:4], whole(x[4:6]), x[6]
    output1 = 0.9 * (1 - np.exp(-0.5 * volume[0])) * feed[0]
    output2 = 0.8 * (1 - np.exp(-0.4 * volume[1])) * feed[1]
    return values(
        7.5 * built[0] + 5.5 * built[1] + 7 * volume[0] + 6 * volume[1] + 5 * total_feed,
        g=[*(volume - 10 * built), *(feed - 20 * built)],
        h=[
            built[0] + built[1] - 1,
            output1 + output2 - 10,
            feed[0] + feed[1] - total_feed,
            built[0] * output1 + built[1] * output2 - 10,
        ],
    )


@define(12, "Process synthesis, four units", up_to(100) * 3 + [BINARY] * 4, 2.9248305537)
def four_units(x: FloatArray) -> Evaluation:
    flow, built = x[:3], whole(x[3:])
    flow_squared, built_squared = flow**2, built**2
    flow_cost = (flow[0] - 1) ** 22 + (flow[1] - 2) ** 2 + (flow[2] - 3) ** 2
    return values(
        ((built[:3] - 1) ** 2).sum(axis=0) - np.log(built[3] + 1) + flow_cost,
        g=[
            (flow + built[:3]).sum(axis=0) - 5,
            flow_squared.sum(axis=0) + built_squared[2] - 5.5,
            *(flow + built[:3] - [[1.2], [1.8], [2.5]]),
            flow[0] + built[3] - 1.2,
            flow_squared[1] + built_squared[1] - 1.64,
            flow_squared[2] + built_squared[2] - 4.25,
            flow_squared[2] + built_squared[1] - 4.64,
        ],
    )


@define(13, "Process design", [*[(27, 45)] * 3, integers(78, 102), integers(33, 45)], 26887.422)
def process_design(x: FloatArray) -> Evaluation:
    """A mixed-integer relative of Himmelblau's regression model, whose variables have no names."""
    (u, v, w), (m, n) = x[:3], whole(x[3:])
    return values(
        40792.141 - 5.357854 * u**2 - m * (0.835689 * w + 37.29329),
        g=[
            85.334407 + w * (0.0056858 * n - 0.0022053 * m**2) + 0.0006262 * m * v - 92,
            80.51249 + 0.0071317 * n * w + 0.0029955 * m * v + 0.0021813 * u**2 - 110,
            9.300961 + m * (0.0047026 * v + 0.0012547 * u) + 0.0019085 * u * v - 25,
        ],
    )


_SIZE_FACTORS = np.array(
    [[2.0, 3, 4], [4, 6, 3]]
)  # a row for each product, a column for each stage
_PROCESSING_HOURS = np.array([[8.0, 20, 8], [16, 4, 4]])
_DEMANDS = np.array([40_000.0, 20_000])


@define(
    14,
    "Multi-product batch plant",
    [integers(1, 3)] * 3 + [(250, 2500)] * 3 + [(6, 20), (4, 16), (40, 700), (10, 450)],
    53638.942722,
)
def batch_plant(x: FloatArray) -> Evaluation:
    """Three stages of parallel vessels must meet the demand for two products in 6000 hours."""
    vessels, volume, cycle, batch = whole(x[:3]), x[3:6], x[6:8], x[8:]
    overrun = _PROCESSING_HOURS[:, :, None] - vessels * cycle[:, None]
    return values(
        250 * (vessels * volume**0.6).sum(axis=0),
        g=[
            _DEMANDS @ (cycle / batch) - 6000,
            *(_SIZE_FACTORS.T @ batch - volume),
            *overrun[0],
            *overrun[1],
        ],
    )
