"""Checking that a description is a tree, and finding the arm in it."""

from collections import Counter
from collections.abc import Iterable

from wamik.errors import InputError, SettingsError, unknown_name
from wamik.robot.description import Description, Joint

_LONGEST_FINGER = 4  # moving joints; a fork with a longer branch is not a gripper
_FLANGES = ("tool0", "tool", "tcp", "ee_link", "flange")  # customary names, the likeliest first


class Tree:
    """The links of a description by parent and child. `source` names its file in messages."""

    def __init__(self, description: Description, source: str) -> None:
        self.source = source
        self.links = [link.name for link in description.links]
        self._refuse_repeats("link", self.links)
        self._refuse_repeats("joint", (joint.name for joint in description.joints))
        self.into: dict[str, Joint] = {}
        self.out_of: dict[str, list[Joint]] = {link: [] for link in self.links}
        for joint in description.joints:
            self._attach(joint)
        self.root = self._only_root()

    def ends(self, base: str | None, tip: str | None) -> tuple[str, str]:
        """The base and the tip: those named, in any letter case, or else the arm's own."""
        base = self.root if base is None else match_name("base link", base, self.links)
        return base, self._tip(base) if tip is None else match_name("tip link", tip, self.links)

    def _refuse_repeats(self, kind: str, names: Iterable[str]) -> None:
        for name, count in Counter(names).items():
            if count > 1:
                raise InputError(f"{self.source}: {count} {kind}s are named {name}; rename them")

    def _attach(self, joint: Joint) -> None:
        for link in (joint.parent, joint.child):
            if link not in self.out_of:
                raise InputError(
                    f"{self.source}: joint {joint.name} names the link {link}, which is not "
                    "defined; add the link or correct the name"
                )
        if joint.child in self.into:
            raise InputError(
                f"{self.source}: link {joint.child} is the child of both "
                f"{self.into[joint.child].name} and {joint.name}; closed loops are not supported"
            )
        self.into[joint.child] = joint
        self.out_of[joint.parent].append(joint)

    def _only_root(self) -> str:
        roots = [link for link in self.links if link not in self.into]
        if len(roots) > 1:
            raise InputError(
                f"{self.source}: no joint connects {_some(roots)}; join them into one tree"
            )
        reached = self._below(roots[0]) if roots else {}
        if looped := [link for link in self.links if link not in reached]:
            raise InputError(
                f"{self.source}: the joints of {_some(looped)} form a loop; remove one of them"
            )
        return roots[0]

    def _below(self, top: str) -> dict[str, int]:
        """Each link from `top` down, parents first, with the moving joints on the way to it."""
        depths, frontier = {top: 0}, [top]
        for link in frontier:
            for joint in self.out_of[link]:
                depths[joint.child] = depths[link] + (joint.kind != "fixed")
                frontier.append(joint.child)
        return depths

    def _tip(self, base: str) -> str:
        """Follow the moving joints as far as the last, or a gripper's palm; then the fixed ones."""
        depths = self._below(base)
        onward = dict.fromkeys(depths, 0)  # the most moving joints below each link
        for link in reversed(depths):
            for joint in self.out_of[link]:
                onward[link] = max(onward[link], onward[joint.child] + (joint.kind != "fixed"))
        link = base
        while moving := [
            joint for joint in self.out_of[link] if joint.kind != "fixed" or onward[joint.child]
        ]:
            if len(moving) > 1:
                if onward[link] <= min(_LONGEST_FINGER, depths[link] - 1):
                    return link
                raise self._ambiguous(self._tips_beyond(moving, depths))
            link = moving[0].child
        return self._flange(link)

    def _flange(self, last: str) -> str:
        """The end of the links that are fixed to the last moving one."""
        rigid = self._below(last)
        leaves = [link for link in rigid if not self.out_of[link]]
        if len(leaves) == 1:
            return leaves[0]
        for ending in _FLANGES:
            named = [link for link in rigid if f"_{link.lower()}".endswith(f"_{ending}")]
            if len(named) == 1:
                return named[0]
        raise self._ambiguous([last, *leaves])

    def _tips_beyond(self, branches: list[Joint], depths: dict[str, int]) -> list[str]:
        """The ends of the branches, those of the longest first."""
        links = [link for joint in branches for link in self._below(joint.child)]
        leaves = (link for link in links if not self.out_of[link])
        return sorted(leaves, key=lambda link: -depths[link])

    def _ambiguous(self, candidates: list[str]) -> SettingsError:
        return SettingsError(
            f"{self.source}: the arm could end at {_some(candidates, 'or')}; choose with --tip"
        )


def match_name(kind: str, name: str, known: list[str]) -> str:
    """The entry of `known` that is `name`, exactly or else in another letter case."""
    alike = [entry for entry in known if entry.lower() == str(name).strip().lower()]
    if name not in known and len(alike) != 1:
        raise unknown_name(kind, name, known)
    return name if name in known else alike[0]


def _some(names: list[str], conjunction: str = "and") -> str:
    shown = names if len(names) <= 20 else [*names[:19], f"{len(names) - 19} more"]
    return f" {conjunction} ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
