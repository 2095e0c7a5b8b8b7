"""Saving what a widget shows."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from wamik.atomic import replacing


def save_picture(widget: QWidget, file: Path) -> None:
    """As a JPEG if the file is named so, and otherwise as a PNG."""
    with replacing(file) as scratch:
        scratch.touch()  # which, unlike Qt, says why a file cannot be made
        format = "JPEG" if file.suffix.lower() in (".jpg", ".jpeg") else "PNG"
        if not widget.grab().save(str(scratch), format):
            raise OSError("the picture was not saved")
