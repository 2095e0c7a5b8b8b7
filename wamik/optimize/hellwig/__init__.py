"""The solvers of Hellwig and Beyer 2020."""

from wamik.optimize.solver import Solver

SOLVERS: dict[str, Solver] = {}
