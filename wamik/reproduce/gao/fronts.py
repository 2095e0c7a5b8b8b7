"""Chapter 5: how near EDA-DM's fronts come to the true ones, and how evenly they spread."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from wamik.optimize.metrics import convergence, diversity
from wamik.problems.catalog import find_entry
from wamik.problems.study import Study
from wamik.reproduce.table import Figures, Options, Outcome, Row, Table

_DENSE = 200_000
_VARIANTS = {
    "survivors": "part of each generation's front competes in the next",
    "no-survivors": "nothing is carried over, as the text has it",
}
_PUBLISHED = {  # the mean and variance of Υ, and then of Δ
    "SCH": (0.000068, 0.004648, 0.276182, 0.004648),
    "FON": (0.000714, 0.000796, 0.267022, 0.000232),
    "POL": (0.011078, 0.008225, 1.020100, 0.001512),
    "KUR": (0.060865, 0.045157, 0.658487, 0.000055),
    "ZDT1": (0.005424, 0.001644, 0.419483, 0.009913),
    "ZDT2": (0.003867, 0.001466, 0.508422, 0.035599),
    "ZDT3": (0.020623, 0.020186, 0.658033, 0.010500),
    "ZDT4": (0.977169, 0.236948, 0.711919, 0.009192),
    "ZDT6": (0.000435, 0.000262, 1.450446, 0.002192),
}


def run(seed: int, problem: str, settings: Mapping[str, Any], budget: int | None) -> Outcome:
    """One run with the thesis's solver, and its front's metrics."""
    study = Study.of(problem, settings=settings, max_evaluations=budget)
    findings, dense = study.run(seed=seed), study.reference_front(_DENSE)
    assert dense is not None, "each of these problems has a known front"
    front = findings.results[0].f
    extra = {"dense": convergence(front, dense), "unthinned": diversity(front, dense)}
    return findings.figures[0] | extra


def _rows(first: int, options: Options) -> list[Row]:
    settings = {"survivors": 0} if options.variant == "no-survivors" else {}
    return [
        Row(
            name,
            find_entry(f"gao/{name}").solver,
            run,
            {"problem": f"gao/{name}", "settings": settings, "budget": options.max_evaluations},
            {"mean": figures[first], "variance": figures[first + 1]},
        )
        for name, figures in _PUBLISHED.items()
    ]


def _measure(metric: str, others: Mapping[str, str], row: Row, outcomes: list[Outcome]) -> Figures:
    def values(name: str) -> list[float]:
        return [outcome[name] for outcome in outcomes]

    return {
        "mean": float(np.mean(values(metric))),
        "variance": float(np.var(values(metric), ddof=1)) if len(outcomes) > 1 else None,
        **{column: float(np.mean(values(name))) for column, name in others.items()},
    }


TABLES = [
    Table(
        "gao/5.2",
        "the distance metric of EDA-DM's fronts, against 500 points of the true one",
        30,
        partial(_rows, 0),
        partial(_measure, "convergence", {"dense reference": "dense", "IGD": "igd"}),
        variants=_VARIANTS,
    ),
    Table(
        "gao/5.3",
        "the diversity metric of EDA-DM's fronts, thinned to 100 points",
        30,
        partial(_rows, 2),
        partial(_measure, "diversity", {"unthinned": "unthinned", "points": "points"}),
        variants=_VARIANTS,
    ),
]
