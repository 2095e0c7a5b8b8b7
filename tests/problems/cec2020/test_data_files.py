import shutil
import zipfile

import numpy as np
import pytest

import wamik
from wamik.problems.cec2020 import ENTRIES


def cost(**options):
    return wamik.load_problem("cec2020/RC51", **options).evaluate(np.ones((1, 59))).f[0]


def archive_of(content, folder):
    path = folder / "SOFTWARE.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Software/Another solver/FunctionRM_feed.txt", "1 2 3")
        archive.writestr("Software/CEC2020/input data/FunctionRM_feed.txt", content)
    return path


def test_forty_run_without_data_and_the_others_say_where_to_get_it():
    messages = []
    for entry in ENTRIES:
        try:
            entry.build()
        except wamik.WamikError as error:
            messages.append(str(error))
    assert (len(ENTRIES), len(messages)) == (57, 17)
    assert all(
        "SOFTWARE.zip" in m and "--data" in m and "WAMIK_CEC2020_DATA" in m for m in messages
    )


def test_every_way_to_name_the_data(made_up_data, tmp_path, monkeypatch):
    file = made_up_data / "FunctionRM_feed.txt"
    expected = pytest.approx(np.loadtxt(file)[0].sum())
    archive = archive_of(file.read_bytes(), tmp_path)
    shutil.unpack_archive(archive, tmp_path / "unpacked")
    for data in (
        str(made_up_data),
        archive,
        tmp_path,
        tmp_path / "unpacked",
        tmp_path / "unpacked/Software",
    ):
        assert cost(data=data) == expected
    monkeypatch.setenv("WAMIK_CEC2020_DATA", str(archive))
    assert cost() == expected
    monkeypatch.setenv("WAMIK_CEC2020_DATA", str(tmp_path / "elsewhere"))
    assert cost(data=made_up_data) == expected


@pytest.mark.parametrize("content", ["", "1 2 3", "1 2\n3", "price", ("nan " * 59 + "\n") * 7])
def test_a_faulty_file_is_named(tmp_path, content):
    (tmp_path / "FunctionRM_feed.txt").write_text(content)
    with pytest.raises(wamik.WamikError, match=r"FunctionRM_feed.txt must hold 7 × 59 numbers"):
        cost(data=tmp_path)


def test_a_faulty_source_is_named(tmp_path):
    (tmp_path / "notes.zip").write_text("not an archive")
    for data, complaint in (
        (tmp_path, "has no FunctionRM_feed.txt"),
        (tmp_path / "absent", "absent: cannot be read"),
        (tmp_path / "notes.zip", "nor a sound zip file"),
        (3, "must be the path"),
    ):
        with pytest.raises(wamik.WamikError, match=complaint):
            cost(data=data)
    with pytest.raises(wamik.WamikError, match="larger than the limit"):
        cost(data=archive_of(" " * 2_000_000, tmp_path))


def test_a_line_to_no_bus_is_refused(tmp_path):
    np.savetxt(tmp_path / "FunctionPS14_linedata.txt", np.full((37, 6), 39))
    with pytest.raises(wamik.WamikError, match="must join buses 1 to 38"):
        wamik.load_problem("cec2020/RC40", data=tmp_path)
