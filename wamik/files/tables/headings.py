"""A column's heading: a name, and perhaps a unit."""

import re
import unicodedata
from dataclasses import dataclass

from wamik.files.units import is_unit

_LONGEST = 200  # characters of a heading that are looked at
_BRACKETED = re.compile(r"(.*?)\s*[(\[{<]([^()\[\]]*)[)\]}>]\W*")
_SUFFIXED = re.compile(r"(.+?)(?:\s+in\s+|[\s_/,.:-]+|(?=°))([^\s_/,.:-]+)")


@dataclass(frozen=True)
class Heading:
    """`X (mm)` has the key `x` and the unit `mm`."""

    text: str = ""
    key: str = ""
    unit: str | None = None
    is_index: bool = False  # whether the column holds a data frame's row numbers

    @classmethod
    def parse(cls, text: str) -> "Heading":
        """Split a heading such as `X (mm)`, `roll [deg]`, `x_mm`, `t/s` or `yaw°`."""
        text = " ".join(text[:_LONGEST].split())
        name, unit = unicodedata.normalize("NFKC", text.replace("º", "°")), None
        if (parts := _BRACKETED.fullmatch(name)) and not re.fullmatch(r"[\d, ]+|[w-z]", parts[2]):
            name, unit = parts[1], parts[2].strip().removeprefix("in ") or None
        elif (parts := _SUFFIXED.fullmatch(name)) and is_unit(parts[2]):
            name, unit = parts[1], parts[2]
        return cls(text, key_of(name), unit)


def key_of(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def headings_of(names: str) -> list[Heading]:
    """The headings that a format implies, separated by commas."""
    return [Heading.parse(name) for name in names.split(",")]
