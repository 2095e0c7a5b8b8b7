"""Choosing solvers to overlay."""

from PySide6.QtWidgets import QWidget

from wamik.errors import SettingsError
from wamik_gui.control.bench import Bench
from wamik_gui.control.solving import MOST_RUNS
from wamik_gui.dialogs.base import FormDialog
from wamik_gui.widgets.fields import Tick
from wamik_gui.widgets.form import Form
from wamik_gui.widgets.parts import label, scrolling

_USUAL = ("ee-eda", "ee-eda-dm")
_HOW = "Each solves every waypoint in turn, warm started as published. Your result stays as it is."


class CompareDialog(FormDialog):
    """A tick for each solver that suits the arm."""

    def __init__(self, parent: QWidget, bench: Bench) -> None:
        super().__init__(parent, bench.session, "Compare solvers", "Compare")
        self._solving = bench.solving
        self.solvers = Form()
        for name in bench.stage.scenery.solvers if bench.stage.scenery else _USUAL:
            self.solvers.add(name, "", Tick(name), name in _USUAL)
        self.form.add("refine", "", Tick("Refine past the published threshold"), False)
        area = scrolling(self.solvers)
        area.setMinimumHeight(240)
        self.lay_out(label(_HOW, "muted", wrap=True), area, self.form)

    def apply(self) -> None:
        """Start the runs."""
        names = [name for name, ticked in self.solvers.values.items() if ticked]
        if not 0 < len(names) <= MOST_RUNS:
            raise SettingsError(f"tick from 1 to {MOST_RUNS} solvers")
        self._solving.compare(names, self.form.values["refine"])
        self.accept()
