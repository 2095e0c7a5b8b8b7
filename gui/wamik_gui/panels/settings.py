"""How to solve and time the path."""

from dataclasses import replace
from operator import attrgetter
from typing import Any

from wamik.optimize.settings import Setting
from wamik_gui.control.bench import Bench
from wamik_gui.model.units import Measure
from wamik_gui.widgets.fields import POSITIVE, Choice, Number, Tick, whole
from wamik_gui.widgets.form import Form

_STRATEGIES = {"steered": "Steer the whole path", "warm-start": "Warm start, as published"}


class SettingsForm(Form):
    """A field for each of the job's settings, under its dotted name."""

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench.session.units)
        self._session, self._stage = bench.session, bench.stage
        self._add_solving()
        self._add_accuracy()
        self._add_timing()
        self.put("The solver's own")
        self.own = Form()
        self.put(self.own)
        self._own_shown: tuple[list[Setting], Any] = [], None
        self.changed.connect(self._edit)
        self.own.changed.connect(self._edit_own)
        for form in (self, self.own):
            form.refused.connect(self._session.complain)
        for change in (self._session.job_changed, self._session.units_changed, self._stage.loaded):
            change.connect(self._follow)
        self._follow()

    def _add_solving(self) -> None:
        self.put("Solving")
        self.add("solver", "Solver", Choice())
        self.add("strategy", "Strategy", Choice(_STRATEGIES))
        self.add("seed", "Seed", whole(0, 2**63 - 1))
        self.add(
            "start", "Start (rad)", Number(many=True, blank="automatic"), tip="A value a joint"
        )
        tip = "To keep from the joint limits, where the path allows"
        self.add("room", "Room (rad)", Number(low=0), tip=tip)
        self.add("collisions", "", Tick("Avoid and check collisions"))
        self.add("refine", "", Tick("Refine past the published threshold"))

    def _add_accuracy(self) -> None:
        self.put("Tolerances")
        fields: tuple[tuple[str, str, Measure], ...] = (
            ("tolerance.position", "At waypoints ({length})", "length"),
            ("tolerance.orientation", "At waypoints (rad)", None),
            ("path_tolerance.position", "Between ({length})", "length"),
            ("path_tolerance.orientation", "Between ({angle})", "angle"),
        )
        for name, title, measure in fields:
            self.add(name, title, Number(measure, low=POSITIVE))

    def _add_timing(self) -> None:
        self.put("Timing")
        tip = "One limit for all joints, or one for each"
        for name, title in (("velocity", "(rad/s)"), ("acceleration", "(rad/s²)")):
            field = Number(low=POSITIVE, many=True)
            self.add(f"max_{name}", f"{name.title()} {title}", field, tip=tip)
        speed = Number("length", low=POSITIVE, blank="as fast as possible")
        self.add("tool_speed", "Tool speed ({length}/s)", speed)
        self.add("rate", "Samples a second", Number(low=POSITIVE))
        self.add("keep_times", "", Tick("Keep the path's own times"))

    def _follow(self) -> None:
        settings, scenery = self._session.job.settings, self._stage.scenery
        solvers = scenery.solvers if scenery else {}
        if self["solver"].values != list(solvers):
            self["solver"].offer(list(solvers))
        self.present({name: attrgetter(name)(settings) for name in self.names}, self._session.units)
        self.reveal("refine", settings.solver != "hybrid")
        self.reveal("keep_times", self._session.path.times is not None)
        own = solvers.get(settings.solver.lower(), []), settings.solver_settings
        if own != self._own_shown:
            self._own_shown = own
            self.own.clear()
            self.own.add_settings(*own)

    def _edit(self, name: str, value: Any) -> None:
        session, settings = self._session, self._session.job.settings
        if value == attrgetter(name)(settings):
            return
        if name == "solver":
            refine = settings.refine or value == "hybrid"
            changed = replace(settings, solver=value, solver_settings={}, refine=refine)
            session.edit("Change the solver", "settings", changed)
        else:
            with session.complaining():
                session.edit("Change a setting", f"settings.{name}", value)

    def _edit_own(self, name: str, value: Any) -> None:
        given = {**self._session.job.settings.solver_settings, name: value}
        self._own_shown = self._own_shown[0], given
        self._session.edit("Change a setting", "settings.solver_settings", given)
