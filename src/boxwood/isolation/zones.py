"""Stopping the search from dividing the many boxes around a multiple root."""

from __future__ import annotations

import math
from collections import deque

from boxwood.intervals.box import Box
from boxwood.isolation import tuning
from boxwood.isolation.clusters import Cluster, Clusters
from boxwood.isolation.precision import Precision


class ClusterZones:
    """Zones around the dense clusters of unproved boxes, in which the search divides no box.

    Rounding hides a multiple root within a region that may be many times eps wide in several
    variables, and so hold millions of boxes that would all be merged in the end. A cluster that
    grows too wide is a curve, and from then on there are no zones.
    """

    def __init__(self, precision: Precision) -> None:
        self.precision = precision
        self.is_active = 100 * precision.eps < tuning.WIDEST_ZONE
        self.clusters: Clusters[None] = Clusters(precision.unknowns, lambda x: self.widened(x, 3))
        self.dense: deque[tuple[Cluster[None], Box]] = deque(maxlen=tuning.MOST_ZONES)

    def widened(self, hull: Box, times: int) -> Box:
        reach = max(self.precision.width(hull), 16 * self.precision.eps)
        return self.precision.around(hull, times * reach)

    def note(self, box: Box) -> None:
        """Count an unproved box that is as small as was asked for."""
        # An unbounded box, beyond the largest double, would be near every other.
        if not self.is_active or self.precision.width(box) == math.inf:
            return
        cluster = self.clusters.add(box, [None])
        if len(cluster.members) >= tuning.DENSE_CLUSTER:
            for replaced in [each for each in self.dense if each[0] not in self.clusters]:
                self.dense.remove(replaced)
            self.dense.appendleft((cluster, self.widened(cluster.hull, 1)))
        self.is_active = self.precision.is_small(cluster.hull, tuning.WIDEST_ZONE)

    def zones(self) -> list[Box]:
        return [zone for _, zone in self.dense] if self.is_active else []
