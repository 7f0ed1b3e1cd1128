"""What all shortcuts have in common."""

from __future__ import annotations

import math
from typing import Any

from boxwood.algebra.budget import TooLarge
from boxwood.intervals.box import Box
from boxwood.kernel.watch import Watch
from boxwood.proofs.certifier import Certifier, with_sides


class Shortcut:
    """A way to find every root of a square system that may be quicker than finishing the search.

    It works beside the search, and its share grows with the work that the search has done. If it
    succeeds it gives candidates: small boxes that hold every solution. They replace what the search
    had left, and are searched and certified like any other box. So a shortcut must lose no
    solution, but need prove none.
    """

    name: str  # in a saved result

    def __init__(self, certifier: Certifier) -> None:
        self.certifier, self.unknowns = certifier, certifier.unknowns
        self.equations = certifier.equations
        self.is_square = 0 < len(self.equations) == len(self.unknowns)
        # The search's work at its next turn.
        self.due = self.first_due() if self.is_square else math.inf

    def attempt(self, work: float, watch: Watch) -> list[Box] | None:
        """The candidates, if they can be found now that the search has done this much work."""
        if work < self.due:
            return None
        try:
            return self.advance(work, watch)
        except TooLarge:
            self.due = math.inf
            return None

    def first_due(self) -> float:
        """Infinite if the system is not of its kind."""
        raise NotImplementedError

    def advance(self, work: float, watch: Watch) -> list[Box] | None:
        """Take a turn. Raises `TooLarge` to give up for good."""
        raise NotImplementedError

    def progress(self) -> dict[str, Any]:
        """What it has done, as JSON, so that a run in many short pieces gets somewhere."""
        return {}

    def resume(self, progress: dict[str, Any], watch: Watch) -> None:
        """Go on from what `progress` gave, if that was not empty. It may raise `TooLarge`."""
        raise NotImplementedError

    def candidate(self, sides: Box) -> Box:
        """The domains, with these sides for the unknowns."""
        return with_sides(self.certifier.home.box, dict(zip(self.unknowns, sides, strict=True)))
