"""The certified roots, each once."""

from __future__ import annotations

from boxwood.intervals.box import Box
from boxwood.isolation.box_index import BoxIndex
from boxwood.proofs.certifier import Certifier


class RootSet:
    """A root on the face between two nodes is certified in both. The boxes kept here are proved to
    hold different roots, since no two of them meet in the unknowns."""

    def __init__(self, certifier: Certifier) -> None:
        self.certifier, self.count = certifier, 0
        self.index: BoxIndex[Box] = BoxIndex()

    def add(self, box: Box) -> bool | None:
        """True for a new root, False for a known one, and None if it cannot be told."""
        core, known = self.core(box), self.roots_meeting(box)
        for root in known:
            # Each holds exactly one root. It is the same one if a box around both holds only one.
            if core in self.core(root) or self.core(root) in core or self.is_one_root(box | root):
                return False
        if known:
            return None
        self.index.add(core.shadow, box)
        self.count += 1
        return True

    def explains(self, box: Box) -> bool:
        """Whether a known root is the only solution in or beside the box."""
        return any(self.is_one_root(box | root) for root in self.roots_meeting(box))

    def core(self, box: Box) -> Box:
        """The sides of the unknowns alone."""
        return box.select(self.certifier.unknowns)

    def roots_meeting(self, box: Box) -> list[Box]:
        core = self.core(box)
        return [root for root in self.index.near(core.shadow) if self.core(root).is_near(core)]

    def is_one_root(self, box: Box) -> bool:
        finding = self.certifier.judge(box)
        return finding is not None and finding[0] == "certified"
