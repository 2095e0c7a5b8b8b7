"""A picture of a study: each run's convergence, or the front that was found."""

from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from wamik.atomic import replacing
from wamik.errors import InputError
from wamik.problems.study import Findings

_SUFFIXES = (".png", ".svg", ".pdf")
_MOST_OBJECTIVES = 4  # whose pairs are drawn


def check_plot_name(file: Path) -> None:
    """Refuse a file that no plot can be written as."""
    if file.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{file}: a plot's name must end in {', '.join(_SUFFIXES)}")


def save_plot(findings: Findings, file: Path) -> None:
    """Write the picture as PNG, SVG or PDF."""
    from matplotlib.figure import Figure

    check_plot_name(file)
    figure = Figure(figsize=(7, 4.5), dpi=130, layout="constrained")
    figure.suptitle(f"{findings.study.solver} on {findings.study.entry.name}", parse_math=False)
    if np.ndim(findings.results[0].f):
        _draw_front(figure, findings)
    else:
        _draw_convergence(figure.subplots(), findings)
    with replacing(file) as scratch:
        figure.savefig(scratch, format=file.suffix.lower()[1:])


def _draw_convergence(axes: Any, findings: Findings) -> None:
    """The best feasible value so far; the violation, if no run was ever feasible."""
    histories = [
        np.reshape([(p.evaluations, p.best, p.violation) for p in result.history], (-1, 3))
        for result in findings.results
    ]
    feasible = [history[history[:, 2] == 0, :2] for history in histories]
    least = findings.study.entry.best_known
    label = "best f" if least is None else f"best f, less the best known ({least:.8g})"
    if findings.study.problem.noisy:
        least, label = None, "the solver's estimate of its best f"
    curves = [curve - (0, least or 0) for curve in feasible]
    if not any(map(len, curves)):
        curves, label = [history[:, ::2] for history in histories], "least violation"
    for run, curve in enumerate(curves):
        style = (
            {"color": "C0", "zorder": 3} if run == findings.best else {"color": "0.7", "lw": 0.8}
        )
        axes.plot(*curve.T, marker="o" if len(curve) == 1 else None, **style)

    values = np.concatenate(curves)[:, 1]
    positive = values[(values > 0) & np.isfinite(values)]
    if (
        len(positive)
        and (least is not None or (values >= 0).all())
        and np.ptp(np.log10(positive)) > 1
    ):
        axes.set_yscale("log")
    several = f"; {len(curves)} runs, the best in blue" if len(curves) > 1 else ""
    axes.set(xlabel=f"evaluations{several}", ylabel=label)
    axes.grid(alpha=0.3)


def _draw_front(figure: Any, findings: Findings) -> None:
    """The best run's front over the true one, for each pair of objectives."""
    front, reference = findings.results[findings.best].f, findings.study.reference_front()
    pairs = list(combinations(range(min(front.shape[1], _MOST_OBJECTIVES)), 2))
    grid = figure.subplots((len(pairs) + 2) // 3, min(len(pairs), 3), squeeze=False)
    found = f"found, {len(front)} points" if findings.feasible else "nearest to feasible"
    for axes, (across, up) in zip(grid.flat, pairs, strict=True):
        if reference is not None:
            axes.scatter(
                reference[:, across], reference[:, up], 40, "0.82", lw=0, label="true front"
            )
        axes.scatter(front[:, across], front[:, up], 5, "C0", lw=0, label=found)
        axes.set(xlabel=f"f{across + 1}", ylabel=f"f{up + 1}")
        axes.grid(alpha=0.3)
    grid.flat[0].legend(loc="upper right")
