"""The library's messages, as the window words them."""

import re

GOALS = {
    "pose": "Position and orientation",
    "axis": "Position and tool axis",
    "position": "Position only",
}

_FIELDS = {
    "--length-unit": "Length unit",
    "--angle-unit": "Angle unit",
    "--columns": "Columns",
    "--decimal": "Decimal mark",
    "--sheet": "Sheet",
    "--data": "Data",
    "--bounds": "Bounds",
    "--goal": "Goal",
    "--turn-tool": "Turn the tool",
    "--base": "Base",
    "--tip": "Tip",
    "--lock": "Hold joints still",
    "--max-velocity": "Joint velocity",
    "--max-acceleration": "Joint acceleration",
}
_FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]+")


def can_be_settled(message: str) -> bool:
    """Whether a message asks for something that a dialog has a field for."""
    return any(flag in _FIELDS for flag in _FLAG.findall(message))


def sentence(message: str) -> str:
    """A message with the names of fields for those of flags, a capital and a full stop."""
    text = _FLAG.sub(lambda m: f"“{_FIELDS[m[0]]}”" if m[0] in _FIELDS else m[0], message.strip())
    if re.match(r"[a-z]+[,;]? ", text):  # and not a file's name, or a joint's
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?", "…")) else f"{text}."
