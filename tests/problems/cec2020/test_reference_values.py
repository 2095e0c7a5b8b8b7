"""The suite against values from the competition's own functions."""

import json

import numpy as np
import pytest

import wamik
from wamik.problems.cec2020 import ENTRIES

LABELS = [f"RC{number:02}" for number in range(1, 58)]


@pytest.fixture(scope="module")
def reference(shared):
    folder = shared / "cec2020"
    facts, usual, extra = (
        json.loads((folder / f"{name}.json").read_text())
        for name in ("problems", "vectors", "vectors_extra")
    )
    return {
        each["id"]: (
            wamik.load_problem(f"cec2020/{each['id']}", data=folder / "data"),
            each,
            usual[each["id"]] + extra[each["id"]],
        )
        for each in facts
    }


@pytest.mark.parametrize("label", LABELS)
def test_values_match(reference, label):
    problem, facts, vectors = reference[label]
    ours = problem.evaluate([vector["x"] for vector in vectors])
    assert (ours.g.shape[1], ours.h.shape[1]) == (facts["n_g"], facts["n_h"])
    for row, vector in enumerate(vectors):
        # At a solution or a corner, terms cancel to round-off, which has no relative accuracy.
        floor = 1e-12 if "kind" in vector else 0
        for name in "gh":
            theirs = np.array(vector[name], float)[: facts[f"n_{name}"]]
            np.testing.assert_allclose(getattr(ours, name)[row], theirs, rtol=1e-9, atol=floor)
        if not vector.get("skip_f"):
            tolerance = 1e-5 if label == "RC24" else 1e-9  # its f comes from a search to 1e-4
            np.testing.assert_allclose(ours.f[row], float(vector["f"]), rtol=tolerance, atol=floor)


def test_bounds_budgets_and_best_values_match(reference):
    for entry, (problem, facts, _) in zip(ENTRIES, reference.values(), strict=True):
        np.testing.assert_allclose(problem.bounds.T, [facts["lower"], facts["upper"]], rtol=1e-15)
        assert entry.max_evaluations == facts["max_evaluations"]
        best = facts.get("best_f_entrants_final_code", facts["best_known_f_guidelines"])
        assert entry.best_known == best
