from dataclasses import dataclass

import numpy as np
import pytest

from wamik import Problem, WamikError, minimize
from wamik.optimize.problem import Evaluation
from wamik.optimize.solver import Context, Generation, Optimizer

LINE = Problem(lambda x: x[0], [(-10, 10)])


@dataclass(frozen=True)
class Script:
    """Evaluates given batches of numbers, a generation each."""

    batches: list
    complaint: str | None = None

    def objection(self, sample):
        return self.complaint

    def search(self, problem, context):
        for batch in self.batches:
            x = np.array(batch, dtype=float)[:, None]
            yield Generation(x, (yield x))
        return "finished"


SCRIPT = Script([[5, 7], [6, 3], [4, 4], [8, 9], [2, 1]])


@pytest.mark.parametrize(
    ("limits", "reason", "evaluations", "f"),
    [
        ({}, "finished", 10, 1),
        ({"max_evaluations": 3}, "max_evaluations", 3, 5),
        ({"max_evaluations": 9.0}, "max_evaluations", 9, 2),
        ({"max_estimates": 4}, "max_estimates", 4, 3),
        ({"target": 3}, "target", 4, 3),
        ({"stall": 2}, "stall", 8, 3),
        ({"cancelled": lambda: True}, "cancelled", 2, 5),
    ],
)
def test_each_way_to_stop(limits, reason, evaluations, f):
    result = minimize(LINE, SCRIPT, **limits)
    assert (result.stop_reason, result.evaluations, result.f) == (reason, evaluations, f)
    assert result.x == [f]


def test_the_history_and_the_callback_describe_each_generation():
    seen = []
    result = minimize(LINE, SCRIPT, on_generation=seen.append)
    assert [snapshot.progress for snapshot in seen] == result.history
    second = result.history[1]
    assert (second.evaluations, second.best, second.mean, second.spread) == (4, 3, 4.5, 1.5)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_an_undefined_value_is_never_the_answer(bad):
    problem = Problem(lambda x: bad if x[0] in (1, 3, 5, 7) else x[0], [(-10, 10)])
    assert minimize(problem, SCRIPT).f == 2


def test_feasible_beats_lower_and_nearer_to_feasible_beats_further():
    above = Problem(lambda x: x[0], [(-10, 10)], lambda x: 3.5 - x[0])
    assert minimize(above, SCRIPT).f == 4
    never = minimize(Problem(lambda x: x[0], [(-10, 10)], lambda x: 10 - x[0]), SCRIPT)
    assert (never.f, never.violation) == (9, 1)


def test_a_front_cut_short_holds_no_dominated_point():
    problem = Problem(lambda x: [x[0] ** 2, (x[0] - 2) ** 2], [(-10, 10)])
    result = minimize(problem, Script([[0, 5, 1, -3, 2]]), max_evaluations=4)
    assert sorted(result.x[:, 0]) == [0, 1]


def test_violations_are_summed_for_each_tolerance():
    g, h = np.array([[1.0, -2], [np.nan, 0], [0, 0]]), np.array([[0.5], [0], [-0.05]])
    evaluation = Evaluation(np.zeros(3), g, h)
    for tolerance, last in ((0.1, 0), (0.01, 0.05), (0.1, 0)):
        assert evaluation.violation(tolerance).tolist() == [1.5, np.inf, last]
        assert evaluation.violations(tolerance).sum(axis=1).tolist() == [1.5, np.inf, last]


def test_ask_and_tell_step_a_solver():
    optimizer = Optimizer(SCRIPT, LINE, Context(np.random.default_rng(0)))
    lows = []
    while (x := optimizer.ask()) is not None:
        lows.append(optimizer.tell(LINE.evaluate(x)).evaluation.f.min())
    assert (lows, optimizer.stop_reason) == ([5, 3, 4, 8, 1], "finished")


def test_a_function_cannot_move_the_population():
    problem = Problem(lambda x: np.multiply(x, 2, out=x)[:, 0], [(-10, 10)], vectorized=True)
    assert minimize(problem, SCRIPT).x == [1]


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Problem(sum, [0, 1]), "pair for each variable"),
        (lambda: Problem(sum, [(0, 1), (2, 1)]), "variable 2"),
        (lambda: Problem("sum", [(0, 1)]), "must be a function"),
        (lambda: LINE.evaluate([1, 2]), "shape"),
        (lambda: LINE.evaluate([["a"]]), "numbers"),
        (lambda: Problem(lambda x: None, [(0, 1)]).evaluate([[0]]), "returned None"),
        (lambda: Problem(np.sum, [(0, 1)], vectorized=True).evaluate([[0]]), "vectorized=False"),
        (lambda: minimize(sum), "takes a Problem"),
        (lambda: minimize(LINE, SCRIPT, max_evaluations=0), "at least 1"),
        (lambda: minimize(LINE, SCRIPT, max_evaluations="many"), "at least 1"),
        (lambda: minimize(LINE, SCRIPT, start=[1, 2]), "start"),
        (lambda: minimize(LINE, Script([[1]], "it is fussy")), "does not suit .*: it is fussy"),
    ],
)
def test_bad_input_is_explained(attempt, words):
    with pytest.raises(WamikError, match=words):
        attempt()
