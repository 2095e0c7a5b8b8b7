from pathlib import Path

import pytest

import wamik


@pytest.fixture(scope="session")
def shared():
    """The folder of outside reference material, which is no part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference material is not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def wam7():
    return wamik.load_robot("wam7")


@pytest.fixture(scope="session")
def wam4():
    return wamik.load_robot("wam4")


@pytest.fixture
def command(capfd):
    """Run `wamik` in this process; gives its exit status, standard output and standard error."""
    from wamik.cli.main import main

    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main([str(argument) for argument in arguments])
        return (end.value.code or 0, *capfd.readouterr())

    return run
