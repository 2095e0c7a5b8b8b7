"""Reading users' files."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from wamik.errors import WamikError
from wamik.examples import named_example
from wamik.files.paths import PathOptions, parse_path, read_path
from wamik.files.scenes import read_scene
from wamik.planning.toolpath import ToolPath
from wamik.robot.description import Description
from wamik.robot.scene import Scene
from wamik.text import decode, read_bytes, read_document
from wamik.workflow.job import RobotChoice
from wamik.workflow.opening import example_job
from wamik.workflow.project import SUFFIX, Project, load_project
from wamik_gui.model.serving import Channel

MESH_SUFFIXES = (".stl", ".obj", ".ply", ".dae", ".glb")
_EXCERPT = 12, 160  # lines, and characters of each


@dataclass(frozen=True)
class Pasted:
    """Text from the clipboard, in place of a file."""

    text: str


def kind_of(_: Channel, file: Path) -> str:
    """Whether a file holds a project, a robot, a scene, a mesh or a path."""
    suffix = file.suffix.lower()
    if suffix == SUFFIX or named_example(file):
        return "project"
    if suffix in (".urdf", ".xacro", ".xml"):
        return "robot"
    if suffix in MESH_SUFFIXES:
        return "mesh"
    keys: set[str] = set()
    if suffix in (".toml", ".json"):
        with suppress(WamikError):  # the reader for its kind says what is wrong
            keys = {str(key).lower() for key in read_document(file)}
    if keys & {"obstacles", "floor", "clearance"}:
        return "scene"
    return "robot" if suffix == ".toml" or {"joints", "convention"} <= keys else "path"


def project(_: Channel, file: Path) -> Project:
    """A saved project, or `example:NAME`."""
    example = named_example(file)
    return Project(example_job(example)) if example else load_project(file)


def path(_: Channel, source: Path | Pasted, options: PathOptions, arm: RobotChoice) -> ToolPath:
    """A path. Joint values are taken to be those of `arm`."""
    robot = None
    with suppress(WamikError):
        robot = arm.load()
    if isinstance(source, Pasted):
        return parse_path(source.text, options, robot=robot)
    return read_path(source, options, robot)


def excerpt(_: Channel, source: Path | Pasted) -> str:
    """The first lines of a text; nothing for any other file."""
    try:
        text = (
            source.text if isinstance(source, Pasted) else decode(read_bytes(source), source.name)
        )
    except WamikError:
        return ""
    lines = re.split(r"\r\n?|\n", text[:100_000])[: _EXCERPT[0]]
    return "" if "\0" in text else "\n".join(line[: _EXCERPT[1]] for line in lines)


def scene(_: Channel, file: Path) -> Scene:
    """A scene."""
    return read_scene(file)


def mesh_size(_: Channel, file: Path) -> float:
    """The farthest that a mesh reaches along any axis, in its own unit."""
    from wamik.robot.meshes import read_mesh

    return max(float(abs(part.vertices).max()) for part in read_mesh(str(file)))


def description(_: Channel, choice: RobotChoice) -> Description:
    """All of a robot's links and joints, even if its chain is in doubt."""
    from wamik.robot.formats import read_description
    from wamik.robot.load import MODELS

    if choice.source in MODELS:
        return RobotChoice(choice.source).load().description
    return read_description(Path(choice.source))


def arm(_: Channel, choice: RobotChoice) -> str:
    """What a choice comes to, if it loads."""
    robot = choice.load()
    return f"{robot.name}: {robot.dof} joints from {robot.base} to {robot.tip}"
