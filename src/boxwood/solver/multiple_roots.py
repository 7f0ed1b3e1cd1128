"""Not dividing what rounding has made indivisible.

Near a multiple root, rounding hides the root within a region that may be many times eps wide in
several variables, and so hold millions of boxes that cannot be refuted. They would all be merged in
the end. So once a small region has given many unproved boxes, its neighbours are taken whole.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from boxwood.intervals.box import Box

CROWD = 4  # unproved boxes, before a region takes its neighbours whole
MOST_REGIONS = 200  # of each kind; the oldest are forgotten
WIDEST = 0.01  # times its size: how far rounding hides a root of multiplicity 6 or so


@dataclass(eq=False)
class Region:
    hull: Box
    boxes: int = 1


class MultipleRoots:
    """A region that grows too wide is a curve. Then nothing more is taken, and the boxes in
    `taken` must be searched after all."""

    def __init__(self, eps: float, is_active: bool) -> None:
        self.eps, self.is_active = eps, is_active and 100 * eps < WIDEST
        self.regions: deque[Region] = deque(maxlen=MOST_REGIONS)
        self.crowded: deque[Region] = deque(maxlen=MOST_REGIONS)
        self.taken: list[Box] = []

    def note(self, box: Box) -> None:
        """Count an unproved box that is as small as was asked for."""
        if not self.is_active:
            return
        for region in (*self.crowded, *self.regions):
            if region.hull.is_near(box, 3 * self.reach(region)):
                region.hull, region.boxes = region.hull | box, region.boxes + 1
                if region.boxes == CROWD:
                    self.crowded.appendleft(region)
                self.is_active = all(
                    side.width <= WIDEST * max(1, side.magnitude) for side in region.hull
                )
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
