"""Write urdf/wam4.urdf and urdf/wam7.urdf from the figures in models/."""

from pathlib import Path

from wamik.atomic import write_text
from wamik.robot.load import MODELS, load_robot
from wamik.robot.urdf_writer import urdf_text

FOLDER = Path(__file__).resolve().parents[1] / "urdf"


def main(folder: Path = FOLDER) -> None:
    """Write each model's URDF into `folder`."""
    for name in MODELS:
        note = f"Generated from models/{name}.toml by scripts/generate_urdf.py. Edit the model."
        write_text(folder / f"{name}.urdf", urdf_text(load_robot(name).description, note))


if __name__ == "__main__":
    main()
