"""The solvers of Gao 2017, as compositions of the shared parts."""

from wamik.optimize.eda.loop import EDA
from wamik.optimize.eda.mutation import DifferentialMutation
from wamik.optimize.eda.selection import ExtremeElitism, Proportional, Tournament, Truncation
from wamik.optimize.solver import Solver

SOLVERS: dict[str, Solver] = {
    "ee-eda": EDA(selection=ExtremeElitism()),
    "ee-eda-dm": EDA(selection=ExtremeElitism(), mutation=DifferentialMutation()),
    "tr-eda": EDA(selection=Truncation()),
    "to-eda": EDA(selection=Tournament()),
    "pr-eda": EDA(selection=Proportional()),
}
