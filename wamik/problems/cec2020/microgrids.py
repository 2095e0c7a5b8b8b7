"""Power systems: a 38-bus feeder with five generators at its last buses (RC40 to RC43)."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.data import DataFiles
from wamik.problems.cec2020.definition import Model, define, up_to, values
from wamik.problems.cec2020.power_flow import (
    FEEDER_BUSES,
    FeederLoads,
    Flow,
    Grid,
    Island,
    Phasors,
    components,
    phasors,
)

_VOLTAGE_PARTS = 2 * (FEEDER_BUSES - 1)
_VOLTAGES = [(-1.0, 1.0)] * _VOLTAGE_PARTS
_ISLAND = _VOLTAGES + up_to(2, 2)  # then the frequency, and the first bus's voltage
_TUNED_ISLAND = _ISLAND + up_to(500) * 10  # then the active and the reactive droop gains

_GENERATORS = slice(-5, None)
_DROOPS = [5.102e-3, 1.502e-3, 4.506e-3, 2.253e-3, 2.253e-3, 0.05, 0.03, 0.05, 0.01, 0.1]
_STANDARD_GAINS = 1 / np.array(_DROOPS)[:, None]


class DroopControl:
    """Generators give active power as the frequency sags, and reactive as the voltage does."""

    def __init__(self, data: DataFiles, cost: Callable[[Flow, Phasors], FloatArray]) -> None:
        self._island, self._loads, self._cost = Island(data), FeederLoads(data, first=0), cost

    def __call__(self, x: FloatArray) -> Evaluation:
        frequency, first_voltage = x[_VOLTAGE_PARTS : len(_ISLAND)]
        gains = x[len(_ISLAND) :] if len(x) > len(_ISLAND) else _STANDARD_GAINS
        voltage = np.concatenate([first_voltage[None] + 1e-5, phasors(x[:_VOLTAGE_PARTS])])
        flow = self._island.flow(voltage, frequency)
        injected = -self._loads.at(voltage)
        sag = 1 - np.abs(voltage[_GENERATORS])
        injected[_GENERATORS] += gains[:5] * (1 - frequency) + 1j * (gains[5:] * sag)
        return values(self._cost(flow, injected), h=components(flow.current_error(injected)))


def _active_loss(flow: Flow, injected: Phasors) -> FloatArray:
    return injected.real.sum(axis=0)


def _mean_loss(flow: Flow, injected: Phasors) -> FloatArray:
    return components(injected).sum(axis=0) / 2


def _connected(grid: Grid, loads: FeederLoads, x: FloatArray) -> Evaluation:
    _, flow = grid.flows(x)
    injected = -loads.at(flow.voltage)
    injected[_GENERATORS] += 0.2 + 0.18j
    return values(flow.squared_power_error(injected), h=components(flow.current_error(injected)))


@define(40, "Microgrid power flow, islanded", _ISLAND, 0.0, needs_data=True)
def islanded(data: DataFiles) -> Model:
    return DroopControl(data, Flow.squared_power_error)


@define(41, "Microgrid power flow, grid-connected", _VOLTAGES, 0.0, needs_data=True)
def grid_connected(data: DataFiles) -> Model:
    return partial(_connected, Grid(data, "PS2", FEEDER_BUSES), FeederLoads(data, first=1))


@define(42, "Droop settings for active loss", _TUNED_ISLAND, 0.077027102, needs_data=True)
def droop_for_active_loss(data: DataFiles) -> Model:
    return DroopControl(data, _active_loss)


@define(43, "Droop settings for reactive loss", _TUNED_ISLAND, 0.07983597, needs_data=True)
def droop_for_reactive_loss(data: DataFiles) -> Model:
    """The suite's objective is the mean of the active and the reactive loss."""
    return DroopControl(data, _mean_loss)
