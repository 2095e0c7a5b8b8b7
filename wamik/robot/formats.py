"""Telling the kinds of robot file apart, and reading each."""

from pathlib import Path

from wamik.robot.description import Description
from wamik.robot.dh import describe
from wamik.robot.dh_table import read_table
from wamik.robot.safe_xml import MAX_XML_SIZE, xml_text
from wamik.robot.xacro import expand
from wamik.text import MAX_DOCUMENT_SIZE, read_bytes, read_document, read_text


def read_description(file: Path) -> Description:
    """The robot in a URDF, a xacro, or a DH file in TOML, JSON or a table."""
    source, suffix = str(file), file.suffix.lower()
    if suffix in (".toml", ".json"):
        return describe(read_document(file), source, file.stem)
    text = xml_text(read_bytes(file, MAX_XML_SIZE), source)
    if suffix not in (".urdf", ".xacro") and not text.lstrip().startswith("<"):
        return read_table(read_text(file, MAX_DOCUMENT_SIZE), source, file.stem)
    from wamik.robot.urdf import read_urdf

    if suffix == ".xacro":
        return read_urdf(expand(file), file, f"{source} (expanded)")
    return read_urdf(text, file, source)
