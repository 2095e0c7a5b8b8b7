"""The published results that are quick to reach, and the running of tables."""

import json

import pytest

from wamik.reproduce.catalog import tables
from wamik.reproduce.runner import chosen_rows, reproduce
from wamik.reproduce.table import Options


def only_row(table, problem, solver="*", runs=1):
    (row,) = reproduce(table, Options(runs, 7, (problem,), (solver,))).rows
    return row.figures, row.row.published


@pytest.mark.parametrize("name", ["griewank", "rastrigin"])
def test_ee_eda_reaches_zero_in_the_published_generations(name):
    ours, published = only_row("gao/2.5", name, "ee-eda", runs=2)
    assert ours["worst"] == 0
    assert ours["generations"] == pytest.approx(published["generations"], rel=0.1)


@pytest.mark.parametrize(
    ("table", "name"), [("4.2", "P2"), ("4.2", "P6"), ("4.2", "P12"), ("4.4", "welded-beam")]
)
def test_the_multivariate_eda_reaches_the_published_median(table, name):
    ours, published = only_row(f"gao/{table}", name, "ee-eda-mvg")
    assert ours["median"] == pytest.approx(published["median"], rel=1e-5)


@pytest.mark.parametrize(("name", "most"), [("SCH", 0.0036), ("FON", 0.001), ("KUR", 0.099)])
def test_eda_dm_covers_the_front(name, most):
    assert only_row("gao/5.2", name, runs=2)[0]["IGD"] < most


@pytest.mark.parametrize("name", [name for name in tables() if not name.startswith("hellwig")])
def test_every_table_lists_rows_that_can_be_stored(name):
    table = tables()[name]
    rows = chosen_rows(table, Options(variant=next(iter(table.variants), None)))
    assert len({(row.problem, row.solver) for row in rows}) == len(rows) > 0
    assert all(json.dumps(row.arguments) for row in rows)


def test_a_table_is_resumed_and_is_the_same_on_two_workers(command, tmp_path):
    table = "reproduce", "hedar/6", "--problems", "f1,f3", "--max-evaluations", 3000
    assert command(*table, "--runs", 1, "--workers", 1, "-o", tmp_path)[0] == 0
    status, resumed, messages = command(*table, "--runs", 2, "--workers", 1, "-o", tmp_path)
    assert status == 0
    assert "4 runs were already" in messages
    assert "published" in resumed
    assert "DESSP" in resumed
    assert command(*table, "--runs", 2, "--workers", 2)[1] == resumed


def test_the_ablations_run(command):
    status, output, _ = command(
        "reproduce", "zhang/2", "--runs", 1, "--max-evaluations", 2000, "--workers", 1, "--json"
    )
    rows = json.loads(output)["rows"]
    assert (status, len(rows)) == (0, 6)
    assert all(row["measured"]["evaluations"] == 2000 for row in rows)
