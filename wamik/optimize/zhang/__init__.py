"""The solvers of Zhang, Sun, Tsang and Ford 2004."""

from wamik.optimize.solver import Solver

SOLVERS: dict[str, Solver] = {}
