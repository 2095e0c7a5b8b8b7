"""The power-flow model of RC34 to RC43.

Quantities are complex and per unit, with a row for each bus and a column for each point. Power is
active + j reactive.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik.problems.cec2020.data import HOW_TO_GET, DataFiles

Phasors = NDArray[np.complex128]

FEEDER_BUSES = 38


def phasors(parts: FloatArray) -> Phasors:
    """Complex rows from their real parts followed by their imaginary parts."""
    joined = np.empty((len(parts) // 2, parts.shape[1]), complex)
    joined.real, joined.imag = parts[: len(joined)], parts[len(joined) :]
    return joined


def components(*groups: Phasors) -> FloatArray:
    """The real and then the imaginary rows of each group."""
    return np.concatenate([part for group in groups for part in (group.real, group.imag)])


@dataclass(frozen=True)
class Flow:
    """A network's state: the voltage at each bus, and the current that it sends into the lines."""

    voltage: Phasors
    current: Phasors

    def __getitem__(self, buses: slice) -> "Flow":
        return Flow(self.voltage[buses], self.current[buses])

    @property
    def power(self) -> Phasors:
        """The power that each bus sends into the lines."""
        return self.voltage * self.current.conj()

    def current_error(self, injected: Phasors) -> Phasors:
        """The current beyond what the injected power accounts for."""
        return self.current - (injected / self.voltage).conj()

    def squared_power_error(self, injected: Phasors) -> FloatArray:
        """The sum of the squared differences between injected and sent power."""
        return (components(injected - self.power) ** 2).sum(axis=0)


class Grid:
    """A network whose first buses are held at fixed voltages."""

    def __init__(
        self, data: DataFiles, name: str, buses: int, held: tuple[complex, ...] = (1,)
    ) -> None:
        conductance, susceptance = (data.table(f"{name}_{part}", buses, buses) for part in "GB")
        self._admittance = conductance + 1j * susceptance
        self._held = np.array(held)[:, None]

    def flows(self, voltage_parts: FloatArray) -> tuple[Flow, Flow]:
        """The state of the held buses and that of the others, whose voltages are given."""
        held = len(self._held)
        voltage = np.empty((len(self._admittance), voltage_parts.shape[1]), complex)
        voltage[:held], voltage[held:] = self._held, phasors(voltage_parts)
        flow = Flow(voltage, self._admittance @ voltage)
        return flow[:held], flow[held:]


class Island:
    """The feeder cut off from the grid, where the lines' reactances follow its frequency."""

    def __init__(self, data: DataFiles) -> None:
        lines = data.table("PS14_linedata", FEEDER_BUSES - 1, 6)
        if not np.isin(lines[:, :2], np.arange(FEEDER_BUSES) + 1).all() or not lines[:, 5].all():
            raise InputError(
                f"FunctionPS14_linedata.txt must join buses 1 to {FEEDER_BUSES} by lines whose tap "
                f"is not 0; for a good copy, {HOW_TO_GET}"
            )
        start, end = np.eye(FEEDER_BUSES, dtype=complex)[lines[:, :2].T.astype(int) - 1]
        self._resistance, self._reactance, charging, tap = lines[:, 2:].T[..., None]
        self._incidence = start / tap - end
        self._shunt = 1j * (start + end).T @ charging

    def flow(self, voltage: Phasors, frequency: FloatArray) -> Flow:
        """The state at these voltages."""
        impedance = self._resistance + 1j * (self._reactance * frequency)
        in_lines = self._incidence @ voltage / impedance
        return Flow(voltage, self._incidence.T @ in_lines + self._shunt * voltage)


class FixedLoads:
    """The loads of a 30-bus network, from bus `first` (counted from 0) on."""

    def __init__(self, data: DataFiles, name: str, first: int) -> None:
        active, reactive = (data.table(f"{name}_{part}", 30) for part in "PQ")
        self._power = (active + 1j * reactive)[first:, None]

    def at(self, voltage: Phasors) -> Phasors:
        """The power drawn."""
        return self._power


class FeederLoads:
    """The feeder's loads, from bus `first` on. Each follows a power of its voltage."""

    def __init__(self, data: DataFiles, first: int) -> None:
        tables = np.array([data.table(f"PS2_{part}", FEEDER_BUSES, 6)[first:] for part in "PQ"])
        self._nominal, self._rated_voltage, self._exponent = (tables[..., [i]] for i in (0, 4, 5))

    def at(self, voltage: Phasors) -> Phasors:
        """The power drawn."""
        active, reactive = self._nominal * (np.abs(voltage) / self._rated_voltage) ** self._exponent
        return active + 1j * reactive
