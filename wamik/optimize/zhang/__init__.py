"""The solvers of Zhang, Sun, Tsang and Ford 2004."""

from typing import get_args

from wamik.optimize.solver import Solver
from wamik.optimize.zhang.design import Design
from wamik.optimize.zhang.eda_l import EDAL
from wamik.optimize.zhang.reproduction import Crossover, CrossoverKind, MarginalHistogram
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
        title="eda-l with a large population and a late local search, for optima anywhere",
    ),
    "eda-l-a": EDAL(design=Design("random"), title="eda-l from random points (algorithm A)"),
    "eda-l-b": EDAL(simplex=None, title="eda-l without the simplex search (algorithm B)"),
    **{
        f"eda-l-c-{kind}": EDAL(
            distribution=Crossover(kind), title=f"eda-l with {kind} crossover (algorithm C)"
        )
        for kind in get_args(CrossoverKind)
    },
}
