import json

import pytest


def test_runs_are_repeated_saved_and_plotted(command, tmp_path):
    files = "-o", tmp_path / "best.csv", "--plot", tmp_path / "plot.png"
    status, output, _ = command(
        "optimize", "gao/booth", "--runs", 3, "--stall", 20, "--json", *files
    )
    found = json.loads(output)
    assert status == 0
    assert [run["x"] for run in found["runs"]] == [pytest.approx([1, 3], abs=1e-3)] * 3
    assert len((tmp_path / "best.csv").read_text().splitlines()) == 4
    assert (tmp_path / "plot.png").read_bytes()[1:4] == b"PNG"


def test_a_front_is_measured(command):
    status, output, _ = command("optimize", "GAO/sch")
    assert status == 0
    assert "igd" in output.lower()


def test_solvers_and_problems_are_listed(command):
    output = command("optimize", "--list")[1]
    assert all(name in output for name in ("eda-dm", "fsrs", "gao/P13", "RC57", "hedar/lands"))
    assert "population" in command("optimize", "--list", "--solver", "eda-l")[1]


def test_a_users_function_is_minimised_and_its_prints_stay_out_of_the_data(command, tmp_path):
    file = tmp_path / "mine.py"
    file.write_text("print('hello')\ndef cost(x):\n    return abs(x - 0.25).sum()\n")
    flags = "--bounds", "-1,1", "--dimension", 2, "--max-evaluations", 4000, "--json"
    status, output, _ = command("optimize", f"{file}:cost", *flags)
    assert status == 0
    assert json.loads(output)["runs"][0]["x"] == pytest.approx([0.25, 0.25], abs=1e-3)


def test_nothing_feasible_is_status_1(command, tmp_path):
    file = tmp_path / "mine.py"
    file.write_text("import wamik\nproblem = wamik.Problem(sum, [(0, 1)], lambda x: 2 - x)\n")
    assert command("optimize", file, "--max-evaluations", 200)[0] == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["gao/P99"], "nearest names"),
        (["gao/SCH", "--solver", "ee-eda"], "ee-eda does not suit"),
        (["gao/P1", "--set", "population=-3"], "population cannot be"),
        (["gao/booth", "--dimension", "3"], "dimension must be 2"),
        (["{}:cost", "--bounds", "0,1"], "line 2: ZeroDivisionError"),
        (["{}:other"], "choose from cost"),
    ],
)
def test_bad_input_is_explained(command, tmp_path, arguments, words):
    file = tmp_path / "mine.py"
    file.write_text("def cost(x):\n    return 1 / 0\n")
    status, _, messages = command("optimize", *(each.format(file) for each in arguments))
    assert status == 2
    assert words in messages
