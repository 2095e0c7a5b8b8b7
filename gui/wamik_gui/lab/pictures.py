"""The plots of one generation: the population on a contour map, and the Pareto front."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from wamik.arrays import FloatArray
from wamik_gui.model.lab.landscape import Landscape
from wamik_gui.model.lab.running import Frame
from wamik_gui.model.lab.survey import Facts
from wamik_gui.widgets.plot import Plot
from wamik_gui.widgets.theme import LEVELS, THEME, Colours, faded, series


class MapPlot(Plot):
    """Lower ground is more deeply shaded, infeasible ground is red, and a ring marks the answer."""

    def __init__(self) -> None:
        super().__init__("", "x1")
        self._painted: tuple[Landscape, Colours] | None = None

    def present(self, facts: Facts, frames: dict[int, Frame]) -> None:
        """Show a frame for each colour."""
        land = facts.landscape
        assert land is not None
        self.name(f"x2, on contours of {'f' if facts.objectives == 1 else 'f1'}")
        with self.redrawing():
            self._paint(land)
            for number, frame in frames.items():
                colour = series(number)
                x, y = frame.population.T
                self.dots((number, "population"), x, y, faded(colour, 0.75), 4)
                if facts.objectives == 1:
                    ring = self.keep((number, "answer"), pg.ScatterPlotItem)
                    ring.setData(
                        pos=frame.answer, size=13, pen=pg.mkPen(colour, width=2), brush=None
                    )

    def _paint(self, land: Landscape) -> None:
        image = self.keep("ground", lambda: pg.ImageItem(axisOrder="col-major"))
        contours, borders = (self.keep(key, pg.PlotCurveItem) for key in ("contours", "borders"))
        if self._painted == (land, THEME.colours):
            return
        self._painted = land, THEME.colours
        (left, right), (bottom, top) = land.bounds
        image.setImage(_shades(land), levels=(0, 255))
        image.setRect(QRectF(left, bottom, right - left, top - bottom))
        image.setZValue(-2)
        for curve, points, colour in (
            (contours, land.contours, faded(THEME.colours.muted, 0.55)),
            (borders, land.borders, QColor(LEVELS["error"])),
        ):
            curve.setData(*points.T.copy(), pen=pg.mkPen(colour), connect="finite", antialias=True)
            curve.setZValue(-1)


class FrontPlot(Plot):
    """The first two objectives, over the true front where that is known."""

    def __init__(self) -> None:
        super().__init__("f2", "f1")

    def present(self, facts: Facts, frames: dict[int, Frame]) -> None:
        """Show a frame for each colour."""
        self.name("f2 along the front" + ", with the true one in grey" * (facts.front is not None))
        with self.redrawing():
            if facts.front is not None:
                self.dots("true", facts.front[:, 0], facts.front[:, 1], THEME.colours.line, 9)
                self.curves["true"].setZValue(-1)
            for number, frame in frames.items():
                x, y = frame.front[np.isfinite(frame.front).all(axis=1)].T
                self.dots(number, x, y, series(number), 4)


def _shades(land: Landscape) -> FloatArray:
    """Red, green and blue for each cell."""
    base, deep, red = (
        np.array([colour.red(), colour.green(), colour.blue()], dtype=float)
        for colour in map(QColor, (THEME.colours.base, THEME.colours.muted, LEVELS["error"]))
    )
    depth = 0.45 * (1 - np.nan_to_num(land.height, nan=1))[:, :, None]
    tinted = base + depth / 3 * (deep - base) + 0.14 * (red - base)
    return np.where(land.infeasible[:, :, None], tinted, base + depth * (deep - base))
