"""Properties of all the models, and the shared parts against plain statements of their physics."""

import pickle

import numpy as np
import pytest
from scipy.optimize import fminbound

import wamik
from wamik.problems.cec2020 import ENTRIES
from wamik.problems.cec2020.definition import whole


def table(evaluation):
    return np.column_stack([evaluation.f, evaluation.g, evaluation.h])


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry.name[-4:])
@pytest.mark.filterwarnings("error")
def test_no_row_affects_another(entry, made_up_data):
    problem = pickle.loads(pickle.dumps(entry.build(data=made_up_data)))
    points = np.random.default_rng(1).uniform(problem.lower, problem.upper, (5, problem.dimension))
    awkward = [problem.lower, problem.upper, 0 * problem.lower, np.nan * problem.lower]
    crowd = np.vstack([awkward, points])
    before = crowd.copy()
    together = table(problem.evaluate(crowd))[len(awkward) :]
    alone = np.vstack([table(problem.evaluate([point])) for point in points])
    np.testing.assert_allclose(together, alone, rtol=1e-9, atol=1e-12)
    np.testing.assert_array_equal(crowd, before)
    assert np.isfinite(alone).all()
    assert table(problem.evaluate(crowd[:0])).shape == (0, alone.shape[1])


def test_halves_round_away_from_zero():
    halves = np.array([-1.5, -0.5, 0.49999999999999994, 0.5, 1.5, 2.5])
    assert whole(halves).tolist() == [-2, -1, 0, 1, 2, 3]


def test_distortion_is_that_of_the_waveform():
    angles = np.sort(np.random.default_rng(2).uniform(0, 90, 25))
    phase = (np.arange(100_000) + 0.5) * 90 / 100_000
    wave = np.searchsorted(angles, phase) % 2
    orders = np.array([1, *(k for k in range(5, 98, 2) if k % 3 and k != 89)], float)
    spectrum = np.array([np.pi / 2 * np.mean(wave * np.sin(k * np.radians(phase))) for k in orders])
    distortion = np.linalg.norm(spectrum[1:] / orders[1:]) / np.linalg.norm(orders[1:] ** -2)
    ours = wamik.load_problem("cec2020/RC45").evaluate([angles])
    assert ours.f[0] == pytest.approx(distortion, rel=1e-3)
    assert ours.h[0, 0] == pytest.approx(spectrum[0] - 0.32, abs=1e-3)
    assert (ours.g < 0).all()


def test_the_gripper_searches_as_scipy_does():
    rod, lever, finger, offset, length = 150, 130, 200, 18, 150

    def force(travel):
        run = length - travel
        span = np.hypot(run, offset)
        near = np.arccos((rod**2 + span**2 - lever**2) / (2 * rod * span))
        far = np.arccos((lever**2 + span**2 - rod**2) / (2 * lever * span))
        return 50 * lever * np.sin(near + far) / (finger * np.cos(near + np.arctan(offset / run)))

    least = force(fminbound(force, 0, 99.9999, xtol=1e-4))
    most = force(fminbound(lambda travel: -force(travel), 0, 99.9999, xtol=1e-4))
    designs = [[rod, lever, finger, offset, 50, length, 2], [10, 10, 100, 0, 50, 300, 2]]
    ours = wamik.load_problem("cec2020/RC24").evaluate(designs)
    assert ours.f == pytest.approx([most - least, 1e4], rel=1e-5)
    assert (ours.g[1, :4] == 1e4).all()


def test_a_solved_feeder_meets_every_power_flow_model(made_up_data):
    """The state comes from backward and forward sweeps along the chain of buses."""
    active, reactive = (np.loadtxt(made_up_data / f"FunctionPS2_{part}.txt")[1:] for part in "PQ")
    generated = np.append(np.zeros(32), np.full(5, 0.2 + 0.18j))
    voltage = np.ones(37, complex)
    for _ in range(60):
        p, q = (load[:, 0] * abs(voltage) ** load[:, 5] for load in (active, reactive))
        injected = generated - p - 1j * q
        in_lines = -np.cumsum((injected / voltage).conj()[::-1])[::-1]
        voltage = 1 - np.cumsum((0.002 + 0.001j) * in_lines)

    def evaluate(label, *x):
        return wamik.load_problem(f"cec2020/{label}", data=made_up_data).evaluate([np.hstack(x)])

    parts = voltage.real, voltage.imag
    assert abs(table(evaluate("RC41", *parts))).max() < 1e-9
    sized = evaluate("RC36", *parts, injected.real, injected.imag, [0.2] * 5, [0.18] * 5)
    assert abs(sized.h).max() < 1e-9
    assert sized.f[0] == pytest.approx(0.0015 * (abs(in_lines) ** 2).sum())

    frequency, gains = 1 - 1e-10, 0.18 / (1 - abs(voltage[-5:]))
    island = evaluate("RC42", *parts, frequency, 1 - 1e-5, [0.2 / (1 - frequency)] * 5, gains)
    missing_supply = np.append(in_lines[0], np.zeros(37))
    assert island.h[0, :38] + 1j * island.h[0, 38:] == pytest.approx(missing_supply, abs=1e-8)
