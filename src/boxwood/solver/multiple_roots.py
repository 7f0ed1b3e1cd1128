"""Not dividing what rounding has made indivisible.

Near a multiple root, rounding hides the root within a region that may be many times eps wide in
several variables, and so hold millions of boxes that cannot be refuted. They would all be merged in
the end. So once a small region has given many unproved boxes, its neighbours are taken whole.
"""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass

from boxwood.intervals.box import Box
from boxwood.proofs.certifier import Certifier

CROWD = 4  # unproved boxes, before a region takes its neighbours whole
MOST_REGIONS = 200  # of each kind; the oldest are forgotten
WIDEST = 0.01  # times its size: how far rounding hides a root of multiplicity 6 or so


def is_small(hull: Box, certifier: Certifier, eps: float, share: float) -> bool:
    """Whether each unknown's side is within this share of its size, and of its domain."""
    if hull.width <= 4 * eps:
        return True
    for index in certifier.unknowns:
        side, domain = hull[index], certifier.allowed[index]
        scale = min(max(1.0, side.magnitude), domain.width)
        if not side.is_bounded or side.width > max(4 * eps, share * scale):
            return False
    return True


@dataclass(eq=False)
class Region:
    hull: Box
    boxes: int = 1


class MultipleRoots:
    """A region that grows too wide is a curve. Then nothing more is taken, and the boxes in
    `taken` must be searched after all."""

    def __init__(self, eps: float, certifier: Certifier) -> None:
        self.eps, self.certifier = eps, certifier
        self.is_active = certifier.may_have_isolated_roots and 100 * eps < WIDEST
        self.regions: deque[Region] = deque(maxlen=MOST_REGIONS)
        self.crowded: deque[Region] = deque(maxlen=MOST_REGIONS)
        self.taken: list[Box] = []

    def note(self, box: Box) -> None:
        """Count an unproved box that is as small as was asked for."""
        # An unbounded box, beyond the largest double, would be near every other.
        if not self.is_active or box.width == math.inf:
            return
        for region in (*self.crowded, *self.regions):
            if region.hull.is_near(box, 3 * self.reach(region)):
                region.hull, region.boxes = region.hull | box, region.boxes + 1
                if region.boxes == CROWD:
                    self.crowded.appendleft(region)
                self.is_active = is_small(region.hull, self.certifier, self.eps, WIDEST)
                return
        self.regions.appendleft(Region(box))

    def reach(self, region: Region) -> float:
        return max(region.hull.width, 16 * self.eps)

    def takes(self, box: Box) -> bool:
        width = box.width
        return self.is_active and any(
            width <= self.reach(region) and region.hull.is_near(box, self.reach(region) / 4)
            for region in self.crowded
        )
