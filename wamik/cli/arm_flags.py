"""The flags that choose an arm and what stands around it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from wamik.cli.options import assignments, numbers

if TYPE_CHECKING:
    from wamik.robot.scene import Scene
    from wamik.workflow.job import RobotChoice


@dataclass(frozen=True)
class RobotFlags:
    robot: Annotated[
        str | None, Option(help="wam7 (the default), wam4, or a URDF, xacro or DH file.")
    ] = None
    base: Annotated[str | None, Option(help="The link that the chain starts at.")] = None
    tip: Annotated[str | None, Option(help="The link that the chain ends at.")] = None
    tool: Annotated[
        str | None, Option(metavar="X,Y,Z[,R,P,Y]", help="The tool's offset from the tip (m, rad).")
    ] = None
    lock: Annotated[list[str] | None, Option(metavar="JOINT=VALUE", help="Hold a joint still.")] = (
        None
    )

    def choice(self, saved: "RobotChoice | None" = None) -> "RobotChoice":
        """The arm chosen. Without `--robot`, the flags change a `saved` choice."""
        from wamik.workflow.job import RobotChoice

        known = RobotChoice(self.robot) if self.robot else saved or RobotChoice()
        locks = assignments("--lock", self.lock).items()
        return RobotChoice(
            known.source,
            self.base or known.base,
            self.tip or known.tip,
            numbers("--tool", self.tool, 3, 6) if self.tool else known.tool,
            {**known.locked, **{name: numbers("--lock", text, 1)[0] for name, text in locks}},
        )


@dataclass(frozen=True)
class SceneFlags:
    scene: Annotated[Path | None, Option(help="A file of obstacles.")] = None
    no_collisions: Annotated[
        bool, Option("--no-collisions", help="Do not check for collisions.")
    ] = False

    def load(self, saved: "Scene | None" = None) -> "Scene":
        """The scene given, or else the `saved` one."""
        from wamik.files.scenes import read_scene
        from wamik.robot.scene import Scene

        return read_scene(self.scene) if self.scene else saved or Scene()
