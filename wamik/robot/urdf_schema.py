"""What a URDF must hold. yourdfpy is given only what passes, as its own errors name no place."""

import math
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from wamik.errors import InputError
from wamik.robot.fields import LARGEST

MOST_LINKS = 1000


@dataclass(frozen=True)
class _Rule:
    """An element's attributes, with how many numbers each holds, and the children that are read."""

    texts: tuple[str, ...] = ()
    numbers: dict[str, tuple[int, ...]] = field(default_factory=dict)
    children: tuple[str, ...] = ()
    required: tuple[str, ...] = ()


def _scalars(*names: str) -> dict[str, tuple[int, ...]]:
    return dict.fromkeys(names, (1,))


_GEOMETRIES = ("box", "sphere", "cylinder", "capsule", "mesh")
_MOMENTS = ("ixx", "ixy", "ixz", "iyy", "iyz", "izz")
_ROD = _Rule(numbers=_scalars("radius", "length"), required=("radius", "length"))
_RULES = {
    "robot": _Rule(("name",), children=("link", "joint", "material")),
    "link": _Rule(("name",), children=("inertial", "visual", "collision"), required=("name",)),
    "inertial": _Rule(children=("origin", "mass", "inertia")),
    "mass": _Rule(numbers=_scalars("value"), required=("value",)),
    "inertia": _Rule(numbers=_scalars(*_MOMENTS)),
    "visual": _Rule(children=("origin", "geometry", "material"), required=("geometry",)),
    "collision": _Rule(children=("origin", "geometry"), required=("geometry",)),
    "material": _Rule(("name",), children=("color",)),
    "color": _Rule(numbers={"rgba": (3, 4)}),
    "geometry": _Rule(children=_GEOMETRIES),
    "box": _Rule(numbers={"size": (3,)}, required=("size",)),
    "sphere": _Rule(numbers=_scalars("radius"), required=("radius",)),
    "cylinder": _ROD,
    "capsule": _ROD,
    "mesh": _Rule(("filename",), {"scale": (1, 3)}, required=("filename",)),
    "origin": _Rule(numbers={"xyz": (3,), "rpy": (3,)}),
    "joint": _Rule(
        ("name", "type"),
        children=("parent", "child", "origin", "axis", "limit", "mimic"),
        required=("name", "type", "parent", "child"),
    ),
    "parent": _Rule(("link",), required=("link",)),
    "child": _Rule(("link",), required=("link",)),
    "axis": _Rule(numbers={"xyz": (3,)}),
    "limit": _Rule(numbers=_scalars("lower", "upper", "effort", "velocity")),
    "mimic": _Rule(("joint",), _scalars("multiplier", "offset"), required=("joint",)),
}
_NEVER_NEGATIVE = ("value", "size", "radius", "length", "ixx", "iyy", "izz")
_MAY_BE_HUGE = ("lower", "upper", "effort", "velocity")  # exporters write 1e16 or inf for no limit


def cleaned(root: Element, source: str) -> Element:
    """A copy of the document with only what wamik reads, all of it well formed."""
    if root.tag != "robot":
        raise InputError(f"{source}: holds <{root.tag}>, not a URDF's <robot>; export it as URDF")
    if any(element.tag.startswith("xacro:") for element in root.iter()):
        raise InputError(f"{source}: holds xacro macros; end its name in .xacro to have them run")
    links = len(root.findall("link"))
    if not links:
        raise InputError(
            f"{source}: defines no robot, as it has no links; if it only defines macros, "
            "load the file that calls them"
        )
    if links > MOST_LINKS:
        raise InputError(f"{source}: has {links:,} links, over the limit of {MOST_LINKS:,}")
    return _copy(root, source, "")


def _copy(element: Element, source: str, owner: str) -> Element:
    rule = _RULES[element.tag]
    if element.tag in ("link", "joint") and element.get("name"):
        owner = f", {element.tag} {element.get('name')}"
    place = f"{source}, line {getattr(element, 'line', '?')}{owner}: <{element.tag}>"
    copy = Element(element.tag, {key: element.get(key, "") for key in rule.texts})
    copy.extend([_copy(child, source, owner) for child in element if child.tag in rule.children])
    for name in rule.required:
        if not element.get(name, "").strip() and copy.find(name) is None:
            wanted = f"<{name}>" if name in rule.children else f'{name}="…"'
            raise InputError(f"{place} has no {wanted}; add it")
    for key, counts in rule.numbers.items():
        if key in element.attrib:
            copy.set(key, _numbers(element.attrib[key], key, counts, place))
    _complete(copy, place)
    return copy


def _numbers(text: str, key: str, counts: tuple[int, ...], place: str) -> str:
    try:
        values = [float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        values = []
    largest = math.inf if key in _MAY_BE_HUGE else LARGEST
    if len(values) not in counts or not all(abs(value) <= largest for value in values):
        wanted = "a finite number" if counts == (1,) else f"{counts[-1]} finite numbers"
        cure = "end the file's name in .xacro to have it run" if "${" in text else f"give {wanted}"
        raise InputError(f'{place} has {key}="{text[:60]}"; {cure}')
    if key in _NEVER_NEGATIVE and min(values) < 0:
        raise InputError(f'{place} has {key}="{text}"; it cannot be negative')
    return " ".join(map(repr, values))


def _complete(element: Element, place: str) -> None:
    """Settle what yourdfpy would get wrong or fail on."""
    if element.tag == "geometry" and len(element) != 1:
        raise InputError(f"{place} must hold exactly one of {', '.join(_GEOMETRIES)}")
    if element.tag == "inertia":
        element.attrib = dict.fromkeys(_MOMENTS, "0") | element.attrib
    if element.tag == "capsule":  # PyBullet's addition to URDF; the cylinder around it stands in
        radius, length = (float(element.attrib[key]) for key in ("radius", "length"))
        element.tag = "cylinder"
        element.set("length", repr(length + 2 * radius))
