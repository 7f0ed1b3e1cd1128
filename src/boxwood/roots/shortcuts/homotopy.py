"""All the roots of a square polynomial system, by finding as many as there can be."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

from boxwood.algebra.bezout import multihomogeneous_bound
from boxwood.algebra.budget import TooLarge, WorkBudget
from boxwood.algebra.polynomial_systems import lowered, multiplied_out
from boxwood.algebra.polynomials import degree_of
from boxwood.formats.saved.notes import boxes_from, text_of_boxes
from boxwood.intervals.box import Box
from boxwood.kernel.watch import Watch
from boxwood.numerics.complex_system import ComplexSystem
from boxwood.numerics.homotopy import Homotopy
from boxwood.proofs.certifier import Certifier
from boxwood.roots import tuning
from boxwood.roots.shortcuts.groebner import GroebnerShortcut
from boxwood.roots.shortcuts.shortcut import Shortcut

STRIDE = 1_000_003  # through the paths, since neighbours tend to share their fate; it is a prime


class HomotopyShortcut(Shortcut):
    """A system has no other complex root, nor any curve of them, once its distinct regular roots
    are as many as a bound allows: the product of its degrees (Bézout's theorem), its
    multi-homogeneous Bézout number, or the count of a Gröbner basis. That takes about the same time
    whatever the domains are."""

    name = "homotopy"

    def __init__(self, certifier: Certifier, groebner: GroebnerShortcut) -> None:
        super().__init__(certifier)
        self.groebner = groebner
        self.homotopy: Homotopy | None = None
        self.paths = 0  # Bézout's number
        self.work_of_all_paths = 0  # as it is expected
        self.most = 0  # the least bound on the complex roots that is proved so far
        self.followed = self.lost = 0  # paths, and those of them that led to no certified root

    def first_due(self) -> float:
        is_small = len(self.unknowns) <= tuning.MOST_POLYNOMIAL_UNKNOWNS
        return tuning.HOMOTOPY_AFTER if is_small else math.inf

    def advance(self, work: float, watch: Watch) -> list[Box] | None:
        homotopy = self.homotopy or self.prepare(watch)
        if work < self.due:
            return None
        if self.groebner.count is not None:
            self.most = min(self.most, self.groebner.count)
        self.follow(homotopy, work, watch)
        self.due = 1.2 * work
        return self.candidates(homotopy)

    def with_a_count(self, watch: Watch) -> list[Box] | None:
        """The Gröbner basis has just given one. This may be quicker than its eigenvalues."""
        homotopy, count = self.homotopy, self.groebner.count
        work = tuning.PATHS_FIRST * self.groebner.eigenvalue_work
        if homotopy is None or count is None or self.work_of_all_paths > work:
            return None
        self.most = min(self.most, count)
        with suppress(TooLarge):
            self.follow(homotopy, work, watch, homotopy.work + work)
        return self.candidates(homotopy)

    def candidates(self, homotopy: Homotopy) -> list[Box] | None:
        if len(homotopy.roots) < self.most:
            return None
        return [
            self.candidate(Box(sides[::2]))
            for sides in map(list, homotopy.roots)
            if all(0 in imaginary for imaginary in sides[1::2])
        ]

    def progress(self) -> dict[str, Any]:
        if self.homotopy is None:
            return {}
        roots = text_of_boxes(self.homotopy.roots)
        return {"roots": roots, "followed": self.followed, "lost": self.lost}

    def resume(self, progress: dict[str, Any], watch: Watch) -> None:
        roots = self.prepare(watch).roots
        for box in boxes_from(progress["roots"], roots.width):
            roots.append(box, None)
        self.followed, self.lost = int(progress["followed"]), int(progress["lost"])

    def prepare(self, watch: Watch) -> Homotopy:
        budget = WorkBudget(tuning.EXPANSION_WORK, watch)
        polynomials = multiplied_out(self.equations, self.unknowns, budget)
        with suppress(TooLarge):
            polynomials = lowered(polynomials, WorkBudget(tuning.EXPANSION_WORK / 10, watch))
        self.paths = self.most = math.prod(map(degree_of, polynomials))
        if not 0 < self.paths <= tuning.MOST_PATHS:
            raise TooLarge
        with suppress(TooLarge):
            budget = WorkBudget(tuning.EXPANSION_WORK / 10, watch)
            # A bound of 0 says nothing of curves.
            self.most = min(
                self.paths,
                multihomogeneous_bound(list(map(list, polynomials)), budget) or self.paths,
            )
        system = ComplexSystem(polynomials)
        self.homotopy = Homotopy(system)
        self.work_of_all_paths = self.paths * tuning.PATH_STEPS * system.work
        self.due = tuning.HEAD_START * self.work_of_all_paths
        return self.homotopy

    def follow(self, homotopy: Homotopy, work: float, watch: Watch, last: float = math.inf) -> None:
        """For as long as the bound may be reached, and until its own work is at `last`. If only a
        few roots are missing, paths may have run together, so all are followed again. If more paths
        are lost than the bound leaves room for, it waits for a better bound."""
        is_exact = self.groebner.count is not None
        while len(homotopy.roots) < self.most and homotopy.work < last:
            attempt, path = divmod(self.followed, self.paths)
            is_near = len(homotopy.roots) >= 0.9 * self.most - 2
            if attempt >= (tuning.PATH_ATTEMPTS if is_near else 1):
                if is_exact:  # so some roots are multiple, or too close to tell apart
                    raise TooLarge
                return
            if not is_exact and self.lost >= tuning.LOST_PATHS + self.followed / 50:
                is_hopeless = self.most == self.paths or self.is_far_behind()
                if is_hopeless or homotopy.work > tuning.DOUBTFUL_SHARE * work:
                    return
            watch()
            # Few at first, since those may show that it is hopeless.
            count = min(max(tuning.FEWEST_PATHS, self.followed // 2), tuning.MOST_PATHS_AT_ONCE)
            paths = [each * STRIDE % self.paths for each in range(path, self.paths)[:count]]
            self.lost += len(paths) - homotopy.follow(paths, attempt)
            self.followed += len(paths)

    def is_far_behind(self) -> bool:
        """Whether far fewer paths have led to a root than would if the bound were reached."""
        expected = self.followed * self.most / self.paths
        return self.followed - self.lost < expected - 2 * math.sqrt(expected) - 1
