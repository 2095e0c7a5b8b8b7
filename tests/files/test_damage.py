"""However a file is damaged, reading it gives a result or a `WamikError`."""

import io
import json
import random
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from wamik.errors import WamikError
from wamik.files.joints import read_joints
from wamik.files.paths import read_path
from wamik.files.scenes import read_scene
from wamik.workflow.project import load_project

ROUNDS = 100
PIECES = [
    *(bytes([byte]) for byte in b',;\t \n"#[]{}():.-e0\0\xff'),
    *(b"", b"[]", b"{}", b"null", b"nan", b"1e999", b"9" * 400, b"true", b'"x"', b"[[1]]", b"\n\n"),
]


def npy():
    np.save(stream := io.BytesIO(), np.tile(np.eye(4), (2, 1, 1)))
    return stream.getvalue()


POSE = {"position": [0, 0, 1], "orientation": {"x": 0, "y": 0, "z": 0, "w": 1}}
BOX = {"shape": "box", "size": [1, 1, 1], "rpy": [0, 0, 1], "colour": [1, 0, 0]}
SAMPLES = [
    ("path", b"Title\nt,x (mm),y,z,qx,qy,qz,qw\n0,1,2,3,0,0,0,1\n1,1,2,3,0,0,1,0\n"),
    ("path", b"# x y z\n0 0 0\n"),
    ("path", b",0,1,2\n0,1,2,3\n"),
    ("path", json.dumps({"units": "m", "poses": [POSE, POSE]}).encode()),
    ("path", b'{"columns": ["x", "y", "z"], "data": [[1, 2, 3]]}'),
    ("path", npy()),
    ("joints", b"jp_type\n0,0,0,0,1\n1,0,0,0,2\n"),
    ("joints", b'{"joint_names": ["q1", "q2", "q3", "q4"], "status": ["ok"], "q": [[0, 0, 0, 0]]}'),
    ("joints", b"joint_names: [q1, q2, q3, q4]\npoints:\n- positions: [0, 0, 0, 0]\n"
               b"  time_from_start: {sec: 1}\n"),
    ("scene", json.dumps({"clearance": 0.1, "obstacles": [BOX]}).encode()),
    ("project", (Path(__file__).parents[1] / "workflow/version-1.wamik").read_bytes()),
]  # fmt: skip


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(("kind", "sample"), SAMPLES, ids=range(len(SAMPLES)))
def test_damage_never_crashes_a_reader(tmp_path, wam4, kind, sample):
    readers = {"path": read_path, "scene": read_scene, "project": load_project}
    read, file = readers.get(kind, partial(read_joints, robot=wam4)), tmp_path / "file"
    rng, results = random.Random(0), []
    for damages in [0, *rng.choices([1, 2, 4], k=ROUNDS)]:
        data = sample
        for _ in range(damages):
            start = rng.randrange(len(data) + 1)
            data = data[:start] + rng.choice(PIECES) + data[start + rng.choice([0, 1, 1, 3, 9]) :]
        file.write_bytes(data)
        with suppress(WamikError):
            results.append(read(file))
    assert 0 < len(results) <= ROUNDS
