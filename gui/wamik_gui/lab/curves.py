"""The plots over evaluations: each trial's median run, inside the spread of all its runs."""

import functools

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF
from PySide6.QtWidgets import QGraphicsPolygonItem

from wamik_gui.model.lab.running import SCORE, VIOLATION
from wamik_gui.model.lab.scale import Scale
from wamik_gui.model.lab.series import Band, Run, Series, band
from wamik_gui.model.lab.survey import Facts
from wamik_gui.widgets.plot import Plot
from wamik_gui.widgets.theme import THEME, faded, series

_TITLES = {"igd": "Distance from the true front (IGD)", "points": "Points on the front"}


class _Curves(Plot):
    """One column of the runs' steps. A run that is not finished is dashed, and in no median."""

    def __init__(self, title: str, column: int) -> None:
        super().__init__(title, "evaluations")
        self.getAxis("bottom").whole = True
        self._column = column
        self._band = functools.lru_cache(16)(lambda runs: band(list(runs), column))

    def _gather(self, board: list[Series]) -> dict[tuple[int, bool], Band]:
        """Bands by their colour and by whether they are of finished runs."""
        bands = {}
        for each in board:
            finished: tuple[Run, ...] = tuple(each.finished)
            if finished:
                bands[each.colour, True] = self._band(finished)
            if len(finished) < len(each.runs):
                bands[each.colour, False] = band(each.runs[-1:], self._column)
        return bands

    def _draw(self, bands: dict[tuple[int, bool], Band], scale: Scale) -> None:
        self.set_log(scale.log)
        for (number, finished), (x, low, median, high) in bands.items():
            colour = series(number)
            self.line((number, finished), x, scale(median), colour, dashed=not finished)
            around = np.r_[x, x[::-1]], self.scaled(scale(np.r_[low, high[::-1]]))
            corners = [QPointF(*xy) for xy in zip(*around, strict=True) if np.isfinite(xy[1])]
            if finished and corners:
                spread = self.keep((number, "spread"), QGraphicsPolygonItem)
                spread.setPolygon(QPolygonF(corners))
                spread.setPen(pg.mkPen(None))
                spread.setBrush(faded(colour, 0.16))
                spread.setZValue(-1)
            if len(x) == 1:
                self.dots((number, finished, "alone"), x, scale(median), colour)
        self.getViewBox().updateAutoRange()

    def _mark_level(self, key: str, value: float, text: str, along: float) -> None:
        self.level(key, value, THEME.colours.muted, text)
        if line := self.curves.get(key):
            line.label.setPosition(along)
            line.label.anchors = [(along > 0.5, 1)] * 2
            line.label.updatePosition()


class ConvergencePlot(_Curves):
    """The score of each run's answer, from when it is feasible, with the known values marked."""

    def __init__(self) -> None:
        super().__init__("Best f", SCORE)

    def present(self, facts: Facts | None, board: list[Series], log: bool) -> None:
        """With `log`, the height is the distance above the best known value."""
        bands = self._gather(board)
        known = {"best known": facts.best_known, "published": facts.published} if facts else {}
        marks = {name: value for name, value in known.items() if value is not None}
        scale = Scale()
        if facts and log and not facts.estimated and facts.figure != "points":
            scale = Scale.logarithmic([*_values(bands), *marks.values()], facts.best_known)
        self.name(_title(facts, scale))
        with self.redrawing():
            self._draw(bands, scale)
            for (name, value), along in zip(marks.items(), (0.01, 0.99), strict=False):
                self._mark_level(name, float(scale(value)), f"{name} {value:.10g}", along)


class ViolationPlot(_Curves):
    """The summed violation of each run's answer."""

    def __init__(self) -> None:
        super().__init__("Violation", VIOLATION)

    def present(self, board: list[Series], log: bool) -> None:
        """Draw the runs."""
        bands = self._gather(board)
        scale = Scale.logarithmic(_values(bands), 0) if log else Scale()
        with self.redrawing():
            self._draw(bands, scale)
            self._mark_level("feasible", float(scale(0)), "feasible", 0.99)


def _values(bands: dict[tuple[int, bool], Band]) -> list[float]:
    return [value for each in bands.values() for part in each[1:] for value in part.tolist()]


def _title(facts: Facts | None, scale: Scale) -> str:
    if facts is None:
        return "Best f"
    if facts.figure in _TITLES:
        return _TITLES[facts.figure]
    title = "Best feasible f" if facts.constrained else "Best f"
    if facts.noisy:
        title = "Estimate of the best f" if facts.estimated else "True mean at the answer"
    return title + ", less the best known" * bool(scale.origin)
