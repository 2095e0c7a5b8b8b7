"""The tables of Zhang, Sun, Tsang and Ford 2004: EDA/L and its ablations."""

from functools import partial
from statistics import fmean

from wamik.optimize.statistics import describe
from wamik.problems.catalog import find_entry
from wamik.problems.zhang import TABLE_V
from wamik.reproduce.runs import minimize_run
from wamik.reproduce.table import Figures, Options, Outcome, Row, Table

_ABLATIONS = (
    "eda-l", "eda-l-a", "eda-l-b", "eda-l-c-one-point", "eda-l-c-uniform", "eda-l-c-intermediate",
)  # fmt: skip
# For each of those in turn, the mean evaluations and then the mean results.
_PUBLISHED = {
    "f2": (
        (75_014, 77_870, 72_718, 81_706, 88_141, 77_477),
        (0.0, 0.198992, 2.026529, 0.021804, 0.0014333, 2.586894),
    ),
    "f7": (
        (169_887, 183_891, 179_810, 189_103, 198_381, 183_491),
        (-94.3757, -87.1928, -80.2910, -83.4810, -90.3381, -90.2874),
    ),
    "f10": (
        (1_281_401, 1_294_983, 1_592_820, 1_509_894, 1_300_304, 1_582_901),
        (4.324e-3, 5.981e-2, 1.395e-1, 12.987412, 1.292349, 2.183849),
    ),
}
_VARIANTS = {
    "centred": "the functions as published",
    "shift-0.4": "the optimum moved by up to 0.4 half-widths, anew in each run; no f7 or f8",
}


def _run(seed: int, problem: str, solver: str, shift: float, budget: int | None) -> Outcome:
    options = {"shift": shift, "shift_seed": seed} if shift else {}
    return minimize_run(seed, problem, solver, options, max_evaluations=budget)


def _row(name: str, solver: str, published: tuple[int, float] | None, options: Options) -> Row:
    shift = 0.4 * (options.variant == "shift-0.4")
    arguments = {
        "problem": name,
        "solver": solver,
        "shift": shift,
        "budget": options.max_evaluations,
    }
    figures = {"mean": published[1], "evaluations": published[0]} if published else {}
    return Row(name.removeprefix("zhang/"), solver, _run, arguments, figures)


def _ablation_rows(name: str, options: Options) -> list[Row]:
    return [
        _row(f"zhang/{name}", solver, (cost, mean), options)
        for solver, cost, mean in zip(_ABLATIONS, *_PUBLISHED[name], strict=True)
    ]


def _performance_rows(options: Options) -> list[Row]:
    """EDA/L, and beside it our preset."""
    return [
        _row(name, solver, figures, options)
        for name, published in TABLE_V.items()
        if options.variant == "centred" or "shift" in find_entry(name).options
        for solver, figures in (("eda-l", published), ("eda-l-large", None))
    ]


def _measure(row: Row, outcomes: list[Outcome]) -> Figures:
    values = describe([outcome["f"] for outcome in outcomes])
    cost = round(fmean(outcome["evaluations"] for outcome in outcomes))
    return {**{name: values[name] for name in ("mean", "best", "worst")}, "evaluations": cost}


TABLES = [
    *(
        Table(
            f"zhang/{n}",
            f"the ablations on {f}",
            30,
            partial(_ablation_rows, f),
            _measure,
            digits=7,
        )
        for n, f in enumerate(_PUBLISHED, start=2)
    ),
    Table("zhang/5", "the ten functions", 30, _performance_rows, _measure, None, _VARIANTS, 7),
]
