"""Expanding a xacro file with xacrodoc, in a process of its own.

Macros are programs: they may never end, and xacrodoc keeps its state in globals.
"""

import importlib.util
import subprocess
import sys
from pathlib import Path
from typing import Any

from wamik.errors import InputError
from wamik.robot.packages import package_folders
from wamik.robot.safe_xml import MAX_XML_SIZE, parse_xml, xml_text
from wamik.text import MEGABYTE, read_bytes

PATIENCE = 30.0  # seconds


def expand(file: Path) -> str:
    """The URDF that a xacro file stands for."""
    if importlib.util.find_spec("xacrodoc") is None:
        raise InputError(f"{file}: reading xacro needs an extra; run pip install 'wamik[xacro]'")
    command = [sys.executable, "-P", "-X", "utf8", "-m", __name__, str(file)]
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE
        )
    except subprocess.TimeoutExpired:
        raise InputError(
            f"{file}: its macros were stopped after {PATIENCE:g} s; look for one that never ends"
        ) from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines()
        raise InputError(said[-1] if said else f"{file}: could not be expanded; check its macros")
    return xml_text(done.stdout, str(file))


def _checked_text(file: str | Path) -> str:
    text = xml_text(read_bytes(file, MAX_XML_SIZE), str(file))
    parse_xml(text, str(file))
    return text


def _expand_here(file: Path) -> bytes:
    from xacrodoc import XacroDoc, packages
    from xacrodoc.xacrodoc import xacro

    folder = file.resolve().parent
    their_parse, their_lookup = xacro.parse, packages.get_path

    def parse(text: Any, included: str | None = None) -> Any:
        return their_parse(text if included is None else _checked_text(included), included)

    def look_up(package: str) -> str:
        try:
            return str(next(package_folders(package, folder), None) or their_lookup(package))
        except packages.PackageNotFoundError:
            raise InputError(
                f"the package {package} was not found; add its folder to ROS_PACKAGE_PATH"
            ) from None

    xacro.parse, packages.get_path = parse, look_up
    xacro.init_stacks(str(file.resolve()))
    document = XacroDoc.from_string(_checked_text(file), rootdir=folder, resolve_packages=False)
    urdf: bytes = document.dom.toprettyxml(indent="", encoding="utf-8")
    if len(urdf) > MAX_XML_SIZE:
        raise InputError(f"it expands past the limit of {MAX_XML_SIZE / MEGABYTE:g} MB")
    return urdf


def _main(file: Path) -> None:
    output, sys.stdout = sys.stdout.buffer, sys.stderr  # macros may print
    try:
        output.write(_expand_here(file))
    except Exception as error:  # an expression can raise anything
        sys.exit(f"\n{_explain(error, file)}")


def _explain(error: Exception, file: Path) -> str:
    """One line. xacro wraps an error in others that repeat it."""
    cause: BaseException | None = error
    while cause and not isinstance(cause, InputError):
        cause = cause.__context__
    fault = " ".join(str(cause or error).split())[:600]
    if cause:
        return fault if fault.startswith(str(file)) else f"{file}: {fault}"
    return f"{file}: cannot be expanded: {fault}; correct it, and give every argument a default"


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
