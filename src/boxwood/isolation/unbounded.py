"""Unbounded and very wide domains, searched from near to far."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import reduce

from boxwood.algebra.elimination import Eliminants
from boxwood.algebra.substitution import without
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.isolation import tuning
from boxwood.kernel.space import Space
from boxwood.kernel.watch import Watch
from boxwood.numerics.growth import FarField, within_radius
from boxwood.proofs.certifier import Certifier, with_sides

Direction = tuple[int, int]  # a variable's index, and a sign


def is_wide_side(side: Interval) -> bool:
    return max(-side.lo, side.hi) > tuning.WIDE * max(1, side.lo, -side.hi)


class ExpandingSearch:
    """Hands out a wide domain in shells of growing radius, the centre first.

    Each solution is in a shell that has been handed out, in a box `beyond` the radius, or in one
    that was `abandoned`. There is at most one box beyond for each direction. Before each shell
    these are narrowed, and the search ends when none is left, or when shells cost too much.
    """

    def __init__(self, certifier: Certifier) -> None:
        self.certifier, domains = certifier, certifier.home.box
        self.wide = [index for index in certifier.unknowns if is_wide_side(domains[index])]
        self.keeps_directions = 2 * len(self.wide) * len(domains) <= tuning.MOST_FAR_SIDES
        self.beyond: list[Box] = []
        self.abandoned: list[Box] = []
        self.radius = 0.0
        self.marks: list[int] = []  # the nodes searched before each shell
        self.far_field: FarField | None = None
        self.has_far_field: bool | None = None

    def distance(self, box: Box) -> float:
        return max([abs(box[index]).lo for index in self.wide], default=0.0)

    def reach(self, box: Box) -> float:
        return max([box[index].magnitude for index in self.wide], default=0.0)

    def is_wide(self, box: Box) -> bool:
        reach = self.reach(box)
        return reach > tuning.WIDE * max(1, self.distance(box)) or reach == math.inf

    def is_unbounded(self, root: Space, watch: Watch) -> bool:
        """Whether a far field is left that propagation cannot refute."""
        if self.has_far_field is None and self.beyond:
            boxes = self.narrowed(root, self.beyond, watch)
            parts = (part for box in boxes for _, part in self.far_parts(box, tuning.WIDE))
            self.has_far_field = next(self.narrowed(root, parts, watch), None) is not None
        return bool(self.has_far_field and self.beyond)

    def next_shell(self, root: Space, nodes: int, watch: Watch) -> list[Box]:
        """The boxes to search next, when so many nodes have been searched. There may be none."""
        level, beyond = len(self.marks), list(self.narrowed(root, self.beyond, watch))
        # At longer and longer intervals, and not at first if propagation may be enough.
        if level.bit_count() <= 1 and (level > 1 or self.has_far_field is not False):
            beyond = [self.clipped(box, watch) for box in beyond]
            beyond = [box for box in beyond if not box.is_empty]
        if level == (2 if self.has_far_field is False else 1) and any(map(self.is_wide, beyond)):
            beyond = self.eliminated(beyond, watch)
        is_last = level > 0 and not self.keeps_directions
        if is_last or self.is_too_dear(nodes):
            beyond = [self.clipped_by_propagation(root, box, watch) for box in beyond]
            self.abandoned += [box for box in beyond if self.reach(box) == math.inf]
            beyond = [box for box in beyond if self.reach(box) < math.inf]
        wide = [] if is_last else [box for box in beyond if self.is_wide(box)]
        shell = [box for box in beyond if is_last or not self.is_wide(box)]
        is_cheap = level > 1 and nodes - self.marks[-1] <= 8 * len(self.wide)
        reached = max(self.radius, min(map(self.distance, wide), default=0))
        self.radius = min(max(tuning.FIRST_RADIUS, reached * (16 if is_cheap else 4)), 1.7e308)
        near = [within_radius(box, self.wide, self.radius) for box in wide]
        self.beyond = self.by_direction(wide) if self.keeps_directions else wide
        self.marks.append(nodes)
        return shell + [box for box in near if not box.is_empty]

    def is_too_dear(self, nodes: int) -> bool:
        if self.radius >= tuning.LAST_RADIUS:
            return True
        if len(self.marks) < 3:
            return False
        last, before = nodes - self.marks[-1], self.marks[-1] - self.marks[-2]
        centre = self.marks[1] - self.marks[0]
        is_growing = last > max(tuning.DEAR_SHELL, centre, 2 * before)
        return is_growing or nodes - self.marks[1] > max(tuning.ALL_SHELLS, 10 * centre)

    def by_direction(self, boxes: list[Box]) -> list[Box]:
        """A hull for each direction, of what the boxes have beyond the radius."""
        hulls: dict[Direction, Box] = {}
        for box in boxes:
            for direction, part in self.far_parts(box, self.radius):
                hulls[direction] = part | hulls.get(direction, part)
        return list(hulls.values())

    def far_parts(self, box: Box, radius: float) -> Iterator[tuple[Direction, Box]]:
        for index in self.wide:
            side = box[index]
            if side.lo < -radius:
                below = Interval(side.lo, min(side.hi, -radius))
                yield (index, -1), with_sides(box, {index: below})
            if side.hi > radius:
                above = Interval(max(side.lo, radius), side.hi)
                yield (index, 1), with_sides(box, {index: above})
            box = within_radius(box, [index], radius)
            if box.is_empty:
                return

    # Ways to narrow the boxes beyond

    def narrowed(self, root: Space, boxes: Iterable[Box], watch: Watch) -> Iterator[Box]:
        """Those that propagation leaves."""
        for box in boxes:
            watch()
            space, root.workspace.watch = root.fork(), watch
            try:
                is_left = space.restrict(box) and space.propagate()
            finally:
                root.workspace.watch = None
            if is_left:
                yield space.box.first(len(box))

    def clipped(self, box: Box, watch: Watch) -> Box:
        """Without what the fastest growing terms refute."""
        if len(self.wide) > tuning.MOST_WIDE:
            return box
        if self.far_field is None:
            relations, variables = self.certifier.relations, self.certifier.variables
            is_small = len(relations) <= tuning.MOST_WIDE
            removed = [variables[index] for index in self.wide] if is_small else []
            self.far_field = FarField(relations + without(relations, removed), watch)
        return self.far_field.clipped(box, self.wide, self.is_wide)

    def clipped_by_propagation(self, root: Space, box: Box, watch: Watch) -> Box:
        if self.reach(box) < math.inf:
            return box
        for radius in tuning.LAST_RESORT_RADII:
            parts = (part for _, part in self.far_parts(box, radius))
            if next(self.narrowed(root, parts, watch), None) is None:
                return within_radius(box, self.wide, max(radius, self.distance(box)))
        return box

    def eliminated(self, boxes: list[Box], watch: Watch) -> list[Box]:
        """By exact elimination, which works where the leading terms cancel in some direction."""
        zeros = [each.difference for each in self.certifier.equations]
        if len(zeros) > tuning.MOST_WIDE:
            return boxes
        eliminants, domains = Eliminants(zeros, watch), self.certifier.home.box
        eliminants.allow(tuning.ELIMINATION_WORK)
        for index in self.wide:
            values = eliminants.values_of(self.certifier.variables[index], domains[index])
            if values is not None:
                side = reduce(Interval.__or__, values, Interval.empty())
                boxes = [with_sides(box, {index: box[index] & side}) for box in boxes]
        return [box for box in boxes if not box.is_empty]
