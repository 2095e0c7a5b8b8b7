import csv
import json
from dataclasses import dataclass

import numpy as np
import pytest
from wamik_gui.model.lab import exports
from wamik_gui.model.lab.landscape import map_out
from wamik_gui.model.lab.running import SCORE, VIOLATION, run_trial
from wamik_gui.model.lab.scale import Scale
from wamik_gui.model.lab.series import Run, Series, band
from wamik_gui.model.lab.subject import Subject, Trial, box
from wamik_gui.model.lab.survey import examine, list_everything
from wamik_gui.model.serving import Channel

import wamik
from wamik.optimize import registry
from wamik.optimize.settings import setting
from wamik.optimize.solver import Generation, needs_one_objective
from wamik.problems.study import Study


def ran(name, trial, **options):
    series = Series(trial)
    channel = Channel(lambda kind, news: kind == "news" and series.hear(news), lambda: False)
    run_trial(channel, Subject(name, options), trial)
    return series


def test_runs_are_those_of_the_library():
    series = ran("gao/P3", Trial("emag-es", {"population": 12}, True, 3, 4, 900))
    study = Study.of("gao/P3", "emag-es", settings={"population": 12}, max_evaluations=900)
    findings = study.run(3, 4)
    assert series.statistics("f") == findings.statistics()["f"]
    for run, result in zip(series.runs, findings.results, strict=True):
        counts = np.array([step.evaluations for step in result.history])
        best = [np.inf if step.violation else step.best for step in result.history]
        assert run.at(counts, SCORE).tolist() == best
        assert run.at(counts, VIOLATION).tolist() == [step.violation for step in result.history]


def test_a_front_is_scored_by_igd_and_noise_by_the_true_mean():
    front = ran("gao/SCH", Trial("eda-dm", {"generations": 5}))
    assert front.runs[0].steps[-1, SCORE] == front.figures("igd")[0]
    assert [frame.generation for frame in front.frames] == [1, 2, 3, 4, 5]

    noisy, problem = ran("hedar/f1", Trial("aseda", max_evaluations=5000)), "hedar/f1"
    for frame in noisy.frames[:-1]:
        true = wamik.load_problem(problem).noise_free(frame.answer)
        assert noisy.runs[0].at(np.array([frame.evaluations]), SCORE) == true


def test_a_budget_below_one_generation_still_gives_an_answer():
    series = ran("gao/branin", Trial("ee-eda", max_evaluations=3))
    assert (series.frames, len(series.figures("f"))) == ([], 1)
    assert band(series.runs, SCORE).median.tolist() == series.figures("f")


def test_a_band_counts_infeasible_runs_as_the_worst_and_holds_ended_ones():
    steps = [[10, 5, 0], [20, 1, 0]], [[10, 0, 2], [30, 3, 0]], [[10, 0, 1], [40, 7, 0]]
    found = band([Run(np.array(each, dtype=float)) for each in steps], SCORE)
    at = np.searchsorted(found.evaluations, [15, 35, 40])
    assert found.low[at].tolist() == [5, 1, 1]
    assert found.median[at].tolist() == [np.inf, 3, 3]
    assert found.high[at].tolist() == [5, 3, 7]


def test_the_log_scale_has_a_floor_for_what_reaches_the_best_known():
    scale = Scale.logarithmic([-2, -3, -3.5, np.inf], -3)
    assert scale([-2, -3, -3.5, np.inf]) == pytest.approx([1, 0.1, 0.1, np.nan], nan_ok=True)
    assert not Scale.logarithmic([-2, 5], None).log
    assert Scale.logarithmic([0, 5e-324], 0)(0) > 0


def test_the_map_has_its_lines_where_the_formulas_put_them():
    problem = wamik.Problem(
        lambda X: np.hypot(X[:, 0] - 1, X[:, 1]), [(-2, 4), (-2, 1)],
        inequalities=lambda X: X[:, 0] - 2, equalities=lambda X: X[:, 1] + 1, vectorized=True,
    )  # fmt: skip
    land = map_out(problem)
    x1, x2 = land.borders[~np.isnan(land.borders[:, 0])].T
    assert (np.isclose(x1, 2) | np.isclose(x2, -1)).all()
    assert min(np.ptp(x1), np.ptp(x2)) > 2.5
    assert land.infeasible[-1].all()
    assert land.infeasible.mean() == pytest.approx(1 / 3, abs=0.05)
    innermost = land.contours[: np.isnan(land.contours[:, 0]).argmax()]
    assert np.ptp(problem.evaluate(innermost).f) < 0.02
    assert map_out(wamik.Problem(sum, [(0, 1), (2, 2)])) is None


@pytest.mark.parametrize("name", ["gao/ZDT1", "cec2020/RC20", "zhang/f2", "hedar/lands"])
def test_each_suite_is_offered_the_solvers_that_suit(name):
    facts = examine(None, Subject(name)).facts
    assert facts.solver in facts.solvers
    assert ("emag-es" in facts.solvers) != ("eda-dm" in facts.solvers)


@dataclass(frozen=True)
class Darts:
    """Uniform samples."""

    throws: int = setting(7, "Points in all", 1)

    def objection(self, sample):
        return needs_one_objective(sample)

    def search(self, problem, context):
        x = context.rng.uniform(problem.lower, problem.upper, (self.throws, problem.dimension))
        yield Generation(x, (yield x))
        return "done"


def test_a_new_solver_needs_only_to_be_registered(monkeypatch):
    monkeypatch.setitem(registry._family("zhang"), "darts", Darts())
    assert [entry.name for entry in list_everything(None).settings["darts"]] == ["throws"]
    assert examine(None, Subject("gao/branin")).facts.solvers["darts"] == {"throws": 7}
    assert len(ran("gao/branin", Trial("darts", {"throws": 9})).frames[0].population) == 9


def test_exports_hold_every_run_as_strict_json_and_csv(tmp_path):
    source = tmp_path / "own.py"
    source.write_text(
        "import wamik\n"
        "problem = wamik.Problem(sum, [(0, 1)] * 2, inequalities=lambda x: float('nan'))"
    )
    brief = examine(None, Subject(str(source)))
    board = [ran(str(source), Trial("emag-es", {"sigma": 0.5}, runs=2, max_evaluations=40))]
    for write in (exports.write_answers, exports.write_curves, exports.write_everything):
        write(None, tmp_path / write.__name__, brief, board)

    data = json.loads((tmp_path / "write_everything").read_text(), parse_constant=pytest.fail)
    (trial,) = data["trials"]
    assert (data["version"], trial["feasible"], trial["settings"]["sigma"]) == (1, 0, 0.5)
    answers, curves = (
        list(csv.DictReader((tmp_path / name).read_text().splitlines()))
        for name in ("write_answers", "write_curves")
    )
    assert [float(row["x2"]) for row in answers] == [run["x"][1] for run in trial["runs"]]
    assert (curves[-1]["solver"], curves[-1]["f"]) == (trial["label"], answers[-1]["f"])


def test_bounds_are_typed_as_pairs():
    assert box("-5, 5; 0 pi;") == [(-5, 5), (0, pytest.approx(np.pi))]
    with pytest.raises(wamik.WamikError, match="a low and a high"):
        box("1, 2, 3")
