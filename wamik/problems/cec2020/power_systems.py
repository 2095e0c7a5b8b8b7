"""Power systems: sizing and dispatch of generators (RC34 to RC39).

The variables begin with the buses' voltages: all real parts, then all imaginary parts.
"""

import cmath
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.data import DataFiles
from wamik.problems.cec2020.definition import Model, define, up_to, values
from wamik.problems.cec2020.power_flow import (
    FEEDER_BUSES,
    FeederLoads,
    FixedLoads,
    Flow,
    Grid,
    Phasors,
    components,
    phasors,
)

_UNIT = [(-1.0, 1.0)]
_GENERATORS = 5  # on the feeder, they are at the last five buses
_PHASES = (1, cmath.rect(1, 4 * cmath.pi / 3), cmath.rect(1, 2 * cmath.pi / 3))


@dataclass(frozen=True)
class Dispatch:
    """The held buses' state, the power injected at each other bus, and each generator's output."""

    source: Flow
    injected: Phasors
    generated: Phasors

    @property
    def loss(self) -> Phasors:
        """The power that stays in the lines."""
        return self.source.power[0] + self.injected.sum(axis=0)


@dataclass(frozen=True)
class OptimalFlow:
    """Voltages, injections and generators' outputs are variables that must agree at each bus."""

    grid: Grid
    loads: FixedLoads | FeederLoads
    buses: int  # those that are not held
    generator_rows: list[int]  # among those
    cost: Callable[[Dispatch], FloatArray]
    load_sign: int = 1

    def __call__(self, x: FloatArray) -> Evaluation:
        source, flow = self.grid.flows(x[: 2 * self.buses])
        injected, outputs = phasors(x[2 * self.buses : 4 * self.buses]), x[4 * self.buses :]
        generated = phasors(outputs) if len(outputs) > _GENERATORS else outputs.astype(complex)
        imbalance = injected + self.load_sign * self.loads.at(flow.voltage)
        imbalance[self.generator_rows] -= generated
        cost = self.cost(Dispatch(source, injected, generated))
        return values(cost, h=components(flow.current_error(injected), imbalance))


def _unbalance(dispatch: Dispatch) -> FloatArray:
    """The zero- and negative-sequence currents at the transformer."""
    current = dispatch.source.current
    return np.abs(current.sum(axis=0)) + np.abs(np.dot(_PHASES, current))


def _active_loss(dispatch: Dispatch) -> FloatArray:
    return dispatch.loss.real


def _mean_loss(dispatch: Dispatch) -> FloatArray:
    loss = dispatch.loss
    return (loss.real + loss.imag) / 2


def _fuel(dispatch: Dispatch, loss_price: float = 0, demand: float = 0) -> FloatArray:
    output = np.concatenate([dispatch.source.power.real, dispatch.generated.real])
    linear = np.dot([2, 1.75, 1, 3.25, 3, 3], output)
    quadratic = np.dot([0.02, 0.0175, 0.0625, 0.00834, 0.025, 0.0025], output**2)
    return linear + quadratic + loss_price * (output.sum(axis=0) - demand)


@define(34, "Generator sizing for phase balance", _UNIT * 118, 0.0, needs_data=True)
def phase_balance(data: DataFiles) -> Model:
    grid, loads = Grid(data, "PS1", 30, _PHASES), FixedLoads(data, "PS1", first=3)
    return OptimalFlow(grid, loads, 27, [5, 12, 17, 20, 26], _unbalance, load_sign=-1)


def _feeder(data: DataFiles, cost: Callable[[Dispatch], FloatArray]) -> Model:
    grid, loads = Grid(data, "PS2", FEEDER_BUSES), FeederLoads(data, first=1)
    return OptimalFlow(grid, loads, FEEDER_BUSES - 1, list(range(-_GENERATORS, 0)), cost)


@define(35, "Generator sizing for active loss", _UNIT * 153, 0.079963854, needs_data=True)
def generator_sizing(data: DataFiles) -> Model:
    return _feeder(data, _active_loss)


@define(36, "Generator and capacitor sizing", _UNIT * 158, 0.047733529, needs_data=True)
def capacitor_sizing(data: DataFiles) -> Model:
    return _feeder(data, _mean_loss)


_TRANSMISSION_BOUNDS = _UNIT * 116 + up_to(1) * 10


def _transmission(data: DataFiles, cost: Callable[[Dispatch], FloatArray]) -> Model:
    grid, loads = Grid(data, "PS11", 30), FixedLoads(data, "PS11", first=1)
    return OptimalFlow(grid, loads, 29, [0, 11, 20, 21, 25], cost)


@define(37, "Optimal power flow: active loss", _TRANSMISSION_BOUNDS, 0.018593563, needs_data=True)
def least_loss(data: DataFiles) -> Model:
    return _transmission(data, _active_loss)


@define(38, "Optimal power flow: fuel cost", _TRANSMISSION_BOUNDS, 2.7139366, needs_data=True)
def least_fuel(data: DataFiles) -> Model:
    return _transmission(data, _fuel)


@define(39, "Optimal power flow: loss and fuel", _TRANSMISSION_BOUNDS, 2.7515909, needs_data=True)
def least_loss_and_fuel(data: DataFiles) -> Model:
    demand = data.table("PS11_P", 30).sum()
    return _transmission(data, partial(_fuel, loss_price=0.75, demand=demand))
