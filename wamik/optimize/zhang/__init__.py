"""The solvers of Zhang, Sun, Tsang and Ford 2004."""

from wamik.optimize.solver import Solver
from wamik.optimize.zhang.design import Design
from wamik.optimize.zhang.eda_l import EDAL
from wamik.optimize.zhang.reproduction import Crossover, MarginalHistogram
from wamik.optimize.zhang.uobdqa import UOBDQA

SOLVERS: dict[str, Solver] = {
    "eda-l": EDAL(),
    # Not in the paper. Its 15 parents leave most bins empty, and an empty bin is never sampled.
    "eda-l-large": EDAL(
        population=1500,
        offspring=None,
        polished=1,
        least_generations=None,
        patience=2,
        polish_late=True,
        feedback=True,
        relative=True,
        design=Design("random"),
        distribution=MarginalHistogram(bins=1000),
        simplex=None,
        uobdqa=UOBDQA(first_radius=0.1, last_radius=1e-15, scatter=10),
    ),
    "eda-l-a": EDAL(design=Design("random")),
    "eda-l-b": EDAL(simplex=None),
    "eda-l-c-one-point": EDAL(distribution=Crossover("one-point")),
    "eda-l-c-uniform": EDAL(distribution=Crossover("uniform")),
    "eda-l-c-intermediate": EDAL(distribution=Crossover("intermediate")),
}
