"""The solvers of Hedar, Allam and Fahim 2020."""

from wamik.optimize.solver import Solver

SOLVERS: dict[str, Solver] = {}
