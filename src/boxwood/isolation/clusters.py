"""Clusters: boxes that lie so close together that they are best treated as one.

Near a multiple root, or near a minimum, no test can refute the boxes around the one that holds the
point. That is the cluster problem: Kannan and Barton, "The cluster problem in constrained global
optimization", Journal of Global Optimization, 2017. Boxes that merely touch are grouped by
`intervals.neighbours.Groups`, which is quicker for the millions of a set.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.isolation.box_index import BoxIndex

T = TypeVar("T")


@dataclass(eq=False)
class Cluster(Generic[T]):
    hull: Box
    members: list[T]  # whatever the caller keeps of each box
    halo: Box  # a box that meets this joins the cluster
    shadow: Interval  # of the halo: its projection on a line, by which `BoxIndex` finds it


class Clusters(Generic[T]):
    """Single-linkage clustering, one box at a time. No cluster's hull meets another's halo.

    `halo_of` widens a hull by the distance from which it attracts others. Only the sides at
    `columns` are compared.
    """

    def __init__(self, columns: Sequence[int], halo_of: Callable[[Box], Box]) -> None:
        self.columns, self.halo_of = columns, halo_of
        self.clusters: dict[Cluster[T], None] = {}  # in the order in which they last grew
        self.index: BoxIndex[Cluster[T]] = BoxIndex()

    def __iter__(self) -> Iterator[Cluster[T]]:
        return iter(self.clusters)

    def __len__(self) -> int:
        return len(self.clusters)

    def __contains__(self, cluster: Cluster[T]) -> bool:
        return cluster in self.clusters

    def add(self, box: Box, members: Iterable[T] = ()) -> Cluster[T]:
        """Returns the cluster that the box is now in. It replaces all that it has joined."""
        cluster = self.cluster_of(box, list(members))
        while near := self.near(cluster):
            hull, lists = cluster.hull, [cluster.members, *[each.members for each in near]]
            for each in near:
                self.remove(each)
                hull |= each.hull
            longest = max(lists, key=len)  # it is extended in place, or growth would be quadratic
            longest += [member for each in lists if each is not longest for member in each]
            cluster = self.cluster_of(hull, longest)
        self.clusters[cluster] = None
        self.index.add(cluster.shadow, cluster)
        return cluster

    def remove(self, cluster: Cluster[T]) -> None:
        del self.clusters[cluster]
        self.index.remove(cluster.shadow, cluster)

    def beside(self, box: Box) -> list[Cluster[T]]:
        """Those that the box would join."""
        return self.near(self.cluster_of(box, []))

    def cluster_of(self, hull: Box, members: list[T]) -> Cluster[T]:
        halo = self.halo_of(hull).select(self.columns)
        return Cluster(hull, members, halo, halo.shadow)

    def near(self, cluster: Cluster[T]) -> list[Cluster[T]]:
        core = cluster.hull.select(self.columns)
        return [
            other
            for other in self.index.near(cluster.shadow)
            if other.halo.is_near(core) or cluster.halo.is_near(other.hull.select(self.columns))
        ]
