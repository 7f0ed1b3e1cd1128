"""From the leaves of a search to its answer, in which each root stands once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

from sortedcontainers import SortedKeyList

from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.solver.explorer import Explorer, Finding
from boxwood.solver.multiple_roots import is_small

# Rounding hides a root of multiplicity m within about 1e-16 ** (1 / m) of its size. A cluster up
# to this share of its size, and of its domain, may be such a root. A larger one is a paving.
LARGEST_CLUSTER = 0.05
MOST_DISAPPOINTMENTS = 8  # closer looks in a row that prove nothing
NEARLY_TOUCHING = 10  # times eps


@dataclass(eq=False)
class Cluster:
    hull: Box
    core: Box  # the sides of the unknowns: the others can differ between boxes of one root
    shadow: Interval
    members: list[Box]


class Collector:
    def __init__(self, explorer: Explorer, eps: float) -> None:
        self.explorer, self.certifier, self.eps = explorer, explorer.certifier, eps
        self.roots: SortedKeyList[Cluster, float] = SortedKeyList(key=lambda root: root.shadow.lo)
        self.widest_shadow = 0.0
        self.inner: list[Box] = []
        self.unproved: list[Box] = []

    def __len__(self) -> int:
        return len(self.roots) + len(self.inner) + len(self.unproved)

    def add(self, finding: Finding) -> bool:
        """False if it is a root that is already known."""
        status, box = finding
        if status != "certified":
            (self.inner if status == "inner" else self.unproved).append(box)
            return True
        new = self.cluster_of(box)
        known = self.roots_meeting(new)
        for root in known:
            # Each holds exactly one root. It is the same one if a box around both holds only one.
            if new.core in root.core or root.core in new.core or self.is_one_root(box | root.hull):
                return False
        if known:
            self.unproved.append(box)
            return False
        self.roots.add(new)
        self.widest_shadow = max(self.widest_shadow, new.shadow.width)
        return True

    def cluster_of(self, box: Box) -> Cluster:
        core = box.select(self.certifier.unknowns)
        return Cluster(box, core, core.shadow, [box])

    def roots_meeting(self, cluster: Cluster) -> list[Cluster]:
        shadow = cluster.shadow
        near = self.roots.irange_key(shadow.lo - 2 * self.widest_shadow, shadow.hi)
        return [root for root in near if root.core.is_near(cluster.core)]

    def is_one_root(self, box: Box) -> bool:
        finding = self.certifier.judge(box)
        return finding is not None and finding[0] == "certified"

    def findings(self) -> list[Finding]:
        """In an order that does not depend on how the search went."""
        findings: list[Finding] = [("certified", root.hull) for root in self.roots]
        findings += [("inner", box) for box in self.inner]
        findings += [("unproved", box) for box in self.unproved]
        return sorted(findings, key=lambda finding: finding[1].sort_key())

    def merge(self) -> None:
        """Replace each small cluster of unproved boxes by its hull, or by its certified roots.

        Only when the search is over: until then a cluster may be the start of a curve.
        """
        if not self.certifier.may_have_isolated_roots:
            return
        clusters = [self.cluster_of(box) for box in self.unproved]
        count = None
        while count != len(clusters):
            count, clusters = len(clusters), self.swept(clusters)
        regions = [box for box in self.inner if self.certifier.is_region("inner", box)]
        region = self.cluster_of(reduce(Box.__or__, regions)).core if regions else None
        self.unproved, disappointments = [], 0
        for cluster in sorted(clusters, key=lambda each: each.hull.sort_key()):
            hull = cluster.hull
            if not self.is_small(hull) or (region is not None and region.is_near(cluster.core)):
                self.unproved += cluster.members
            elif not any(
                self.is_one_root(hull | root.hull) for root in self.roots_meeting(cluster)
            ):
                is_hopeful = disappointments < MOST_DISAPPOINTMENTS
                roots = self.explorer.closer_look(hull) if is_hopeful else None
                if roots is None:
                    self.unproved.append(hull)
                    disappointments += 1
                else:
                    disappointments = 0
                    for root in roots:
                        self.add(("certified", root))

    def swept(self, clusters: list[Cluster]) -> list[Cluster]:
        """One pass in the order of the shadows, joining clusters that nearly touch."""
        passed: list[Cluster] = []
        active: list[tuple[Cluster, float]] = []
        for cluster in sorted(clusters, key=lambda each: each.shadow.lo - self.reach(each)):
            still_active = []
            joined, reach = cluster, self.reach(cluster)
            for other, gap in active:
                if other.shadow.hi + gap < cluster.shadow.lo - reach:
                    passed.append(other)
                elif other.core.is_near(joined.core, max(gap, reach)):
                    larger, smaller = sorted((other.members, joined.members), key=len, reverse=True)
                    larger += smaller
                    hull, core = other.hull | joined.hull, other.core | joined.core
                    joined = Cluster(hull, core, other.shadow | joined.shadow, larger)
                else:
                    still_active.append((other, gap))
            active = [*still_active, (joined, reach if joined is cluster else self.reach(joined))]
        return passed + [cluster for cluster, _ in active]

    def reach(self, cluster: Cluster) -> float:
        """A cluster attracts boxes from as far away as it is wide, since rounding scatters them."""
        width, least = cluster.core.width, min(NEARLY_TOUCHING * self.eps, max(self.eps, 1e-6))
        return width if width > least and self.is_small(cluster.hull) else least

    def is_small(self, hull: Box) -> bool:
        return is_small(hull, self.certifier, self.eps, LARGEST_CLUSTER)
