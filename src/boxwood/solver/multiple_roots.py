"""Not dividing what rounding has made indivisible.

Near a multiple root, rounding hides the root within a region that may be many times eps wide in
several variables, and so hold millions of boxes that cannot be refuted. They would all be merged in
the end. So once a small region has given many unproved boxes, its neighbours are taken whole.
"""

from __future__ import annotations

from dataclasses import dataclass

from boxwood.intervals.box import Box

CROWD = 4  # unproved boxes, before a region takes its neighbours whole
MOST_REGIONS = 2000


@dataclass
class Region:
    hull: Box
    boxes: int = 1


class MultipleRoots:
    """A region that grows wider than `widest` is a curve, and then nothing more is taken."""

    def __init__(self, eps: float, widest: float) -> None:
        self.eps, self.widest = eps, widest
        self.regions: list[Region] = []
        self.crowded: list[Region] = []
        self.is_active = widest > 50 * eps
        self.taken: list[Box] = []

    def note(self, box: Box) -> None:
        """Count an unproved box."""
        if not self.is_active:
            return
        for region in reversed(self.regions):
            if region.hull.is_near(box, max(4 * self.eps, region.hull.width)):
                region.hull, region.boxes = region.hull | box, region.boxes + 1
                if region.boxes == CROWD:
                    self.crowded.append(region)
                self.is_active = region.hull.width <= self.widest
                return
        self.regions.append(Region(box))
        self.is_active = len(self.regions) < MOST_REGIONS

    def takes(self, box: Box) -> bool:
        width = box.width
        return self.is_active and any(
            width <= max(region.hull.width, 16 * self.eps)
            and region.hull.is_near(box, 4 * self.eps)
            for region in self.crowded
        )
