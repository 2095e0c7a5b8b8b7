"""The solvers of Hellwig and Beyer 2020."""

from wamik.optimize.hellwig.restarts import RestartedEMAgES
from wamik.optimize.hellwig.strategy import EMAgES
from wamik.optimize.solver import Solver

SOLVERS: dict[str, Solver] = {"bp-emag-es": RestartedEMAgES(), "emag-es": EMAgES()}
