"""Searching a small box again, more finely, because it is still unproved."""

from __future__ import annotations

from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.isolation import tuning
from boxwood.isolation.clusters import Clusters
from boxwood.kernel.space import Space
from boxwood.kernel.watch import Watch
from boxwood.proofs.certifier import Certifier
from boxwood.search.depth_first import DFS
from boxwood.search.limits import Limits, Stop


class Refinement:
    """However fine the first search was, a model can have roots closer together. So a box is
    searched again at a share of its own width, for as long as that shrinks what is left. No scale
    enters. The solutions of the box are in the parts that come back, or in `roots`."""

    def __init__(self, root: Space, certifier: Certifier, watch: Watch) -> None:
        self.root, self.certifier, self.watch = root, certifier, watch
        self.nodes_left = tuning.MOST_REFINEMENT_NODES
        self.roots: list[Box] = []  # certified on the way

    def parts_of(self, box: Box) -> list[Box] | None:
        """Smaller boxes that hold its solutions, apart from `roots`. None if it does not shrink."""
        if self.nodes_left <= 0 or box.width == float("inf"):
            return None
        for share in tuning.REFINEMENTS:
            parts = self.search(box, share)
            if all(self.is_smaller(part, box) for part in parts):
                return parts
        return None

    def search(self, box: Box, share: float) -> list[Box]:
        space, variables = self.root.fork(), self.certifier.home.variables
        space.eps, space.resolution = share, 0
        for index in self.certifier.unknowns:
            space._set_precision(variables[index], max(box[index].width, 5e-324), 0)
        space.restrict(box)
        engine, rest = (
            DFS(space, Limits(nodes=tuning.REFINEMENT_NODES), is_leaf=self.is_root, fork=True),
            [],
        )
        engine.watch, earlier = self.watch, len(self.roots)
        for leaf in engine:
            finding = self.certifier.judge(leaf.box.first(len(box)))
            if finding is not None and finding[0] == "certified":
                self.roots.append(finding[1])
                engine.limits.nodes = min(
                    tuning.REFINEMENT_NODES * (1 + len(self.roots) - earlier), self.nodes_left
                )
            elif finding is not None:
                rest.append(finding[1])
        if engine.stopped not in (None, "nodes"):
            raise Stop(engine.stopped)
        self.nodes_left -= engine.statistics.nodes
        clusters: Clusters[None] = Clusters(self.certifier.unknowns, self.surroundings)
        for part in reversed([*rest, *engine.open_boxes(len(box))]):
            clusters.add(part)
        return [cluster.hull for cluster in clusters]

    def is_root(self, space: Space) -> bool:
        """Dividing a side that is as narrow as rounding allows would find a root many times."""
        box = space.box.first(self.certifier.home.variable_count)
        finding = self.certifier.judge(box) if self.roots else None
        return finding is not None and finding[0] == "certified"

    def is_smaller(self, part: Box, box: Box) -> bool:
        return any(
            part[index].width < tuning.SHRUNK * box[index].width
            for index in self.certifier.unknowns
        )

    def surroundings(self, box: Box) -> Box:
        """Parts that are no further apart than one of them is wide stay together."""
        sides = [Interval.entire()] * len(box)
        for index in self.certifier.unknowns:
            reach = box[index].width + 1e-15 * box[index].magnitude
            sides[index] = box[index] + Interval(-reach, reach)
        return Box(sides)
