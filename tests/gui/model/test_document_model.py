import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wamik_gui.model import curves, editing
from wamik_gui.model.arithmetic import evaluate, number
from wamik_gui.model.document import Document, changed, empty_job
from wamik_gui.model.traces import Trace

from wamik.errors import InputError
from wamik.planning.toolpath import ToolPath
from wamik.robot.transforms import transform

ANGLES = st.floats(-np.pi, np.pi)


@pytest.mark.parametrize(
    ("formula", "value"),
    [("3t^2 - 1", 11), ("-t^2", -4), ("2(t + 1)", 6), ("sin(pi t/4)", 1), ("1e-2t", 0.02)],
)
def test_formulas_are_read_as_they_are_written_by_hand(formula, value):
    assert evaluate(formula, {"t": 2.0}) == pytest.approx(value)


@pytest.mark.parametrize("text", ["t.real", "[1][0]", "exit()", "'a'", "9^9^9", "1/0", "", "nan"])
def test_anything_but_finite_arithmetic_is_refused(text):
    with pytest.raises(InputError):
        number(text)


def test_a_helix_keeps_its_radius_and_rises_along_the_normal():
    points = curves.helix((1, 2, 3), 0.5, "yz", 2, 0.3, 41)
    np.testing.assert_allclose(np.hypot(points[:, 1] - 2, points[:, 2] - 3), 0.5)
    np.testing.assert_allclose(points[-1] - points[0], (0.3, 0, 0), atol=1e-12)


@settings(derandomize=True, deadline=None)
@given(ANGLES, ANGLES, ANGLES)
def test_the_angles_on_show_give_the_pose_back(roll, pitch, yaw):
    pose = transform((1, 2, 3), (roll, pitch, yaw))
    shown = editing.coordinates(pose)
    np.testing.assert_allclose(transform(shown[:3], shown[3:]), pose, atol=1e-8)


@pytest.mark.parametrize("row", range(4))
def test_times_go_on_increasing_wherever_waypoints_are_inserted(row):
    path = ToolPath(np.tile(np.eye(4), (3, 1, 1)), times=np.array([0, 1.0, 5]))
    longer = editing.inserted(path, row, path.poses[:2])
    for times in (longer.times, editing.backwards(longer).times):
        assert len(times) == 5
        assert times[0] >= 0
        assert (np.diff(times) > 0).all()


def test_thinning_loses_no_peak():
    values = np.random.default_rng(0).normal(size=(50_000, 3))
    thin = Trace(np.arange(50_000.0), values).thinned()
    assert len(thin.clock) == len(thin.values) < 1000
    np.testing.assert_array_equal(thin.values.max(axis=0), values.max(axis=0))
    np.testing.assert_array_equal(thin.values.min(axis=0), values.min(axis=0))


def test_a_result_that_comes_after_an_edit_is_stale():
    first = empty_job()
    document = Document(first)
    document.edit("Seed", changed(first, "settings.seed", 1))
    document.accept(first, result := object())
    assert document.fresh is None
    document.undo()
    assert document.fresh is result
