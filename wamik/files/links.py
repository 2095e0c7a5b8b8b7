"""How one file names another, so that the two can be moved together."""

import os
from pathlib import Path


def link_to(target: str | Path, holder: str | Path) -> str:
    """What the file `holder` should call `target`."""
    try:
        return Path(os.path.relpath(Path(target).resolve(), _folder(holder))).as_posix()
    except ValueError:  # on another drive
        return Path(target).resolve().as_posix()


def follow_link(link: str, holder: str | Path) -> Path:
    """The absolute path of what the file `holder` calls `link`, written on any system."""
    return Path(os.path.normpath(_folder(holder) / link.replace("\\", "/")))


def _folder(holder: str | Path) -> Path:
    return Path(holder).resolve().parent
