"""A search of one cell of a symmetric system, whose images then hold all the roots."""

from __future__ import annotations

import math
from functools import reduce
from typing import Any

from boxwood.algebra.budget import TooLarge, WorkBudget
from boxwood.algebra.polynomial_systems import expression_of, multiplied_out
from boxwood.algebra.symmetry import Symmetry, symmetry_of
from boxwood.formats.saved.notes import boxes_from, text_of_boxes
from boxwood.intervals.box import Box
from boxwood.intervals.box_list import BoxList
from boxwood.intervals.interval import Interval
from boxwood.kernel.space import Space
from boxwood.kernel.watch import Watch
from boxwood.modelling.posting import post
from boxwood.proofs.certifier import Certifier
from boxwood.roots import tuning
from boxwood.roots.shortcuts.shortcut import Shortcut
from boxwood.search.depth_first import DFS
from boxwood.search.limits import Stop
from boxwood.strategies.preparation import prepare
from boxwood.strategies.settings import Settings
from boxwood.vars.float_var import FloatVar


class SymmetryShortcut(Shortcut):
    """Symmetry breaking. If permuting the unknowns leaves the equations as they are, every root is
    the image of one whose entries are in a certain order. Only that cell is searched."""

    name = "symmetry"

    def __init__(self, certifier: Certifier) -> None:
        super().__init__(certifier)
        self.engine: DFS | None = None
        self.symmetry = Symmetry(1, [], [])
        self.boxes: set[Box] = set()  # the leaves and their images, of the unknowns alone
        self.earlier_work = 0  # of the runs that this one resumes

    def first_due(self) -> float:
        is_small = len(self.unknowns) <= tuning.MOST_POLYNOMIAL_UNKNOWNS
        return tuning.SYMMETRY_AFTER if is_small else math.inf

    @property
    def work(self) -> int:
        return self.earlier_work + (0 if self.engine is None else self.engine.workspace.work)

    def advance(self, work: float, watch: Watch) -> list[Box] | None:
        self.engine = engine = self.engine or self.prepare(watch)
        engine.watch = watch
        while self.work < tuning.SYMMETRY_SHARE * work and not engine.is_exhausted:
            engine.limits.nodes = engine.statistics.nodes + 20
            for leaf in engine:
                self.add_images(leaf.box.first(len(self.unknowns)))
            if engine.stopped not in (None, "nodes"):
                raise Stop(engine.stopped)
        if not engine.is_exhausted:
            return None
        return [self.candidate(box) for box in sorted(self.boxes, key=Box.bounds)]

    def prepare(self, watch: Watch) -> DFS:
        """The cell has only the equations, on domains that are symmetric too."""
        budget = WorkBudget(tuning.SYMMETRY_EXPANSION_WORK, watch)
        polynomials = multiplied_out(self.equations, self.unknowns, budget)
        self.symmetry = symmetry_of(polynomials, len(self.unknowns), watch)
        domains = self.certifier.home.box.select(self.unknowns)
        if self.symmetry.size < tuning.SMALLEST_GROUP or domains.width == math.inf:
            raise TooLarge
        while (wider := reduce(Box.__or__, self.images_of(domains), domains)) != domains:
            domains = wider
        home = Space()
        unknowns = [FloatVar(home, side.lo, side.hi) for side in domains]
        post(home, [expression_of(each, unknowns) == 0 for each in polynomials])
        post(home, [unknowns[i] >= unknowns[j] for i, j in self.symmetry.order])
        return DFS(prepare(home, Settings(), watch), fork=True)

    def progress(self) -> dict[str, Any]:
        if self.engine is None:
            return {}
        return {
            "symmetry": repr(self.symmetry),
            "pending": text_of_boxes(self.engine.open_boxes(len(self.unknowns))),
            "found": text_of_boxes(self.boxes),
            "work": self.work,
        }

    def resume(self, progress: dict[str, Any], watch: Watch) -> None:
        engine, width = self.prepare(watch), len(self.unknowns)
        if progress.get("symmetry") != repr(self.symmetry):
            return  # the boxes of another cell say nothing of this one
        engine.clear()
        engine.add(BoxList(width, boxes_from(progress["pending"], width)))
        self.earlier_work = int(progress["work"])
        self.engine, self.boxes = engine, set(boxes_from(progress["found"], width))

    def images_of(self, box: Box) -> list[Box]:
        return [box.select(each) for each in self.symmetry.generators]

    def add_images(self, box: Box) -> None:
        """Sides that meet are made equal, or a root with equal entries would have many images."""
        groups = [[each for each in box if not (each & side).is_empty] for side in box]
        fresh = [Box([reduce(Interval.__or__, group) for group in groups])]
        while fresh:
            if (box := fresh.pop()) not in self.boxes:
                self.boxes.add(box)
                fresh += self.images_of(box)
            if len(self.boxes) > tuning.MOST_CANDIDATES:
                raise TooLarge
