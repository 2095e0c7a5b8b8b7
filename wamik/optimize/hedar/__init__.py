"""The solvers of Hedar, Allam and Fahim 2020."""

from wamik.optimize.hedar.eda import SamplingEDA
from wamik.optimize.hedar.sampling import AverageSampling, FuzzySampling
from wamik.optimize.solver import Solver

SOLVERS: dict[str, Solver] = {
    "deda": SamplingEDA(sampling=AverageSampling(first=1, most=1), budget=100_000),
    "aseda": SamplingEDA(sampling=AverageSampling()),
    "fseda": SamplingEDA(sampling=FuzzySampling()),
}
