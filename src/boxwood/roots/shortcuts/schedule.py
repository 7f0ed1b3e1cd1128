"""The shortcuts of a search for roots, and their turns."""

from __future__ import annotations

import math
from typing import Any

from boxwood.algebra.budget import TooLarge
from boxwood.formats.saved.notes import number_from
from boxwood.intervals.box import Box
from boxwood.kernel.watch import Watch
from boxwood.proofs.certifier import Certifier
from boxwood.roots import tuning
from boxwood.roots.shortcuts.elimination import EliminationShortcut
from boxwood.roots.shortcuts.groebner import GroebnerShortcut
from boxwood.roots.shortcuts.homotopy import HomotopyShortcut
from boxwood.roots.shortcuts.shooting import ShootingShortcut
from boxwood.roots.shortcuts.shortcut import Shortcut
from boxwood.roots.shortcuts.symmetry import SymmetryShortcut
from boxwood.roots.shortcuts.uniqueness import UniquenessShortcut


class Shortcuts:
    """Once one has succeeded, none is tried again."""

    def __init__(self, certifier: Certifier) -> None:
        self.groebner, self.symmetry = GroebnerShortcut(certifier), SymmetryShortcut(certifier)
        self.homotopy = HomotopyShortcut(certifier, self.groebner)
        self.elimination = EliminationShortcut(certifier)
        self.uniqueness = UniquenessShortcut(certifier)
        self.all: list[Shortcut] = [self.uniqueness, self.homotopy, self.groebner, self.symmetry]
        self.all += [ShootingShortcut(certifier), self.elimination]
        self.unread: dict[str, Any] = {}  # an earlier run's progress; reading it takes a set-up

    def attempt(
        self, work: float, watch: Watch, *, seems_a_set: bool = False, is_unbounded: bool = False
    ) -> list[Box] | None:
        """Each gets credit for the work that it might save."""
        for shortcut in self.all:
            credit = work
            if shortcut in (self.homotopy, self.groebner):
                credit += self.symmetry.work / 2 + (tuning.UNBOUNDED_CREDIT if is_unbounded else 0)
            if shortcut is self.groebner and not is_unbounded:
                if not self.homotopy.followed:  # then a basis is worth its cost only as a count
                    continue
                credit *= tuning.GROEBNER_SHARE
            if shortcut is self.elimination and seems_a_set:  # as do roots that rounding hides
                credit = max(work, tuning.ELIMINATION_FOR_A_SET)
            if shortcut.name in self.unread and credit >= shortcut.due:
                try:
                    shortcut.resume(self.unread[shortcut.name], watch)
                except TooLarge:
                    shortcut.due = math.inf
                except (KeyError, TypeError, IndexError, OverflowError) as error:
                    raise ValueError(
                        f"the notes of the saved result are damaged: {error}"
                    ) from None
                del self.unread[shortcut.name]
            if (candidates := self.turn_of(shortcut, credit, watch)) is not None:
                self.close()
                return candidates
        return None

    def turn_of(self, shortcut: Shortcut, credit: float, watch: Watch) -> list[Box] | None:
        """Between a Gröbner basis's count and its eigenvalues, the paths get another turn."""
        has_count = shortcut is self.groebner and self.groebner.has_a_new_count(credit, watch)
        candidates = self.homotopy.with_a_count(watch) if has_count else None
        return shortcut.attempt(credit, watch) if candidates is None else candidates

    def attempt_at_once(self, watch: Watch) -> list[Box] | None:
        """Before the search is set up. Only a large system has a shortcut that is due by then."""
        if (candidates := self.uniqueness.attempt(0, watch)) is not None:
            self.close()
        return candidates

    def close(self) -> None:
        for shortcut in self.all:
            shortcut.due = math.inf

    def saved(self) -> dict[str, Any]:
        saved: dict[str, Any] = {}
        for shortcut in self.all:
            saved[shortcut.name] = {"due": str(shortcut.due)}
            if shortcut.due < math.inf:
                progress = self.unread.get(shortcut.name) or shortcut.progress()
                saved[shortcut.name]["progress"] = progress
        return saved

    def restore(self, saved: dict[str, Any]) -> None:
        for shortcut in self.all:
            if shortcut.name in saved and shortcut.due < math.inf:
                shortcut.due = number_from(saved[shortcut.name]["due"])
                if progress := saved[shortcut.name].get("progress"):
                    self.unread[shortcut.name] = progress
