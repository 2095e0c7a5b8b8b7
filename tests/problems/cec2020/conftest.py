import numpy as np
import pytest


def chain_admittance(buses, impedance=0.002 + 0.001j):
    incidence = np.diff(np.eye(buses), axis=0)
    return incidence.T @ incidence / impedance


@pytest.fixture(scope="session")
def made_up_data(tmp_path_factory):
    """Files in the organisers' layout: buses in a chain of equal lines, and random feeds."""
    rng = np.random.default_rng(0)
    tables = {"RM_feed": rng.random((7, 59)), "RM_dairy": rng.random((14, 64))}
    for name, buses in (("PS1", 30), ("PS11", 30), ("PS2", 38)):
        admittance = chain_admittance(buses)
        tables |= {f"{name}_G": admittance.real, f"{name}_B": admittance.imag}
        for part in "PQ":
            loads = np.append(0, rng.uniform(0.03, 0.06, buses - 1))
            exponents = rng.uniform(0, 2, buses)
            with_exponents = np.column_stack(
                [loads, np.zeros((buses, 3)), np.ones(buses), exponents]
            )
            tables[f"{name}_{part}"] = with_exponents if name == "PS2" else loads
    tables["PS14_linedata"] = [[bus, bus + 1, 0.002, 0.001, 0, 1] for bus in range(1, 38)]
    folder = tmp_path_factory.mktemp("cec2020")
    for name, table in tables.items():
        np.savetxt(folder / f"Function{name}.txt", table, newline="\r\n")
    return folder


@pytest.fixture(autouse=True)
def no_data_in_the_environment(monkeypatch):
    monkeypatch.delenv("WAMIK_CEC2020_DATA", raising=False)
