"""Two distillation columns that split a feed of three components (RC06 and RC07).

Both problems have the same twenty flows. A composition has a row for each of A, B and C.
"""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, up_to, values

A, B, C = range(3)
_FIRST_PRODUCT = np.array([[30], [50], [30]])


@dataclass(frozen=True)
class Column:
    """A column's three streams: their flows, and their compositions."""

    feed: FloatArray
    top: FloatArray
    bottom: FloatArray
    in_feed: FloatArray
    in_top: FloatArray
    in_bottom: FloatArray

    @property
    def inflow(self) -> FloatArray:
        """Each component's flow into the column."""
        return self.feed * self.in_feed

    @property
    def outflow(self) -> FloatArray:
        """Each component's flow out of it."""
        return self.top * self.in_top + self.bottom * self.in_bottom

    @property
    def closure(self) -> list[FloatArray]:
        """How far each composition is from adding up to one."""
        return [part.sum(axis=0) - 1 for part in (self.in_feed, self.in_top, self.in_bottom)]


class Flowsheet:
    """The plant around the columns. `compositions` is (column, stream, component)."""

    def __init__(self, flows: FloatArray, compositions: FloatArray) -> None:
        fresh1, fresh2, bypass, _ = fresh = flows[:4]
        feed1, top1, top1_out, _, bottom1, onward, bottom1_out, _ = flows[4:12]
        feed2, top2, recycle, top2_out, _, bottom2, bottom2_out, _ = flows[12:]
        self.first = first = Column(feed1, top1, bottom1, *compositions[0])
        self.second = second = Column(feed2, top2, bottom2, *compositions[1])
        self.splitters = [
            fresh.sum(axis=0) - 300,
            top1 - flows[6:8].sum(axis=0),
            bottom1 - flows[9:12].sum(axis=0),
            top2 - flows[14:17].sum(axis=0),
            bottom2 - flows[18:].sum(axis=0),
        ]
        self.into_first = fresh1 / 3 + recycle * second.in_top
        self.into_second = fresh2 / 3 + onward * first.in_bottom
        from_first = top1_out * first.in_top + bottom1_out * first.in_bottom
        from_second = top2_out * second.in_top + bottom2_out * second.in_bottom
        self.product_error = bypass / 3 + from_first + from_second - _FIRST_PRODUCT


@define(
    6,
    "Blending, pooling and separation",
    up_to(90, 150, 90, 150, 90, 90, 150, 90, 90, 90, 150, 150, 90, 90, 150, 90, 150, 90, 150, 90)
    + up_to(1, 1.2, 1, 1, 1, 0.5, 1, 1, 0.5, 0.5, 0.5, 1.2, 0.5, 1.2, 1.2, 0.5, 1.2, 1.2),
    1.8638304088,
)
def sharp_separation(x: FloatArray) -> Evaluation:
    """The first column splits A from B and C, and the second C from A and B."""
    plant = Flowsheet(x[:20], x[20:].reshape(2, 3, 3, -1).swapaxes(1, 2))
    first, second = plant.first, plant.second
    return values(
        0.9979 + 0.00432 * first.feed + 0.01517 * second.feed,
        h=[
            *plant.splitters,
            *(first.inflow - first.outflow),
            *(second.inflow - second.outflow),
            *(plant.into_first - first.inflow),
            *(plant.into_second - second.inflow),
            *plant.product_error,
            *first.closure,
            *second.closure,
            *(first.in_top[B], first.in_top[C], first.in_bottom[A]),
            *(second.in_top[C], second.in_bottom[A], second.in_bottom[B]),
        ],
    )


# Where RC07 keeps each quantity among its variables.
_COMPOSITIONS = np.array(
    [[[32, 33, 35], [20, 41, 42], [40, 22, 43]], [[37, 38, 39], [44, 21, 47], [45, 46, 29]]]
)
_COMPONENT_FEEDS = np.array([[24, 28, 34], [36, 26, 31]])
_RECOVERIES = np.array([[23, 27], [25, 30]])  # of each column's light and heavy key


def _nonsharp_bounds() -> list[tuple[float, float]]:
    bounds = up_to(35, 90, 90, 140, 90, *[35] * 7, 90, 90, 90, *[35] * 5, *[1] * 28)
    for index in _COMPONENT_FEEDS.flat:
        bounds[index] = (0, 30)
    for index in _RECOVERIES.flat:
        bounds[index] = (0.849999, 1)
    return bounds


@define(7, "Non-sharp separation of propane, isobutane and n-butane", _nonsharp_bounds(), 1.5670451)
def nonsharp_separation(x: FloatArray) -> Evaluation:
    """Each column recovers only a share of its two key components, and a higher one costs more."""
    plant = Flowsheet(x[:20], x[_COMPOSITIONS])
    first, second = plant.first, plant.second
    fed1, fed2 = x[_COMPONENT_FEEDS]
    (light1, heavy1), (light2, heavy2) = x[_RECOVERIES]
    price1 = np.dot(
        [0.0093514, 0.0077308, -0.0005719, 0.0042656], [light1, heavy1, *first.in_feed[:C]]
    )
    price2 = np.dot(
        [0.0338147, 0.0373349, 0.0016371, 0.0288996], [light2, heavy2, *second.in_feed[:C]]
    )
    return values(
        0.23947 + (price1 - 0.0139904) * first.feed + 0.75835 + (price2 - 0.0661588) * second.feed,
        h=[
            *plant.splitters,
            first.top * first.in_top[A] - light1 * fed1[A],
            second.top * second.in_top[B] - light2 * fed2[B],
            first.bottom * first.in_bottom[B] - heavy1 * fed1[B],
            second.bottom * second.in_bottom[C] - heavy2 * fed2[C],
            *(fed1 - first.inflow),
            *(fed2 - second.inflow),
            *(fed1 - first.outflow),
            *(fed2 - second.outflow),
            *(plant.into_first - fed1),
            *(plant.into_second - fed2),
            *first.closure,
            *second.closure,
            *(first.in_top[C], second.in_bottom[A]),
            *plant.product_error,
        ],
    )
