"""A local method for a first root, and a proof from the structure that it is the only one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.kernel.watch import Watch
from boxwood.modelling.posting import has_only_usual_propagators
from boxwood.proofs.certifier import Certifier
from boxwood.proofs.sizes import has_scipy, is_a_chain, is_large
from boxwood.roots import tuning
from boxwood.roots.shortcuts.shortcut import Shortcut
from boxwood.tapes.graph import Graph
from boxwood.tapes.relations import tape_of
from boxwood.tapes.tape import Tape


class UniquenessShortcut(Shortcut):
    """Newton's method proposes a root, and the certifier isolates it. If the equations have at most
    one root in a box around both that root and the domains, it is the only candidate. Linear
    equations need no second proof: isolating a root has shown that their matrix is regular.

    A root that is certified goes to `roots` at once, whether or not it is the only one. It is then
    in the answer even if the search never ends, and needs no searching as a candidate.
    """

    name = "uniqueness"

    def __init__(self, certifier: Certifier) -> None:
        super().__init__(certifier)
        self.roots: list[Box] = []

    @cached_property
    def tapes(self) -> list[Tape]:
        return [tape_of(each) for each in self.equations]

    @cached_property
    def is_large(self) -> bool:
        return is_large(self.tapes, self.unknowns)

    @cached_property
    def is_linear(self) -> bool:
        """A tape takes a term for a product if its coefficient may be zero, so graphs decide."""
        for equation in self.equations:
            if not tape_of(equation).is_linear:
                graph = Graph()
                nodes = graph.below([graph.add(equation.difference)])
                if any(graph.nodes[node][0] not in ("sum", "variable") for node in nodes):
                    return False
        return True

    def first_due(self) -> float:
        if not self.is_large:
            return tuning.UNIQUENESS_AFTER_IF_LINEAR
        # What a script has added to the search gets its turn first.
        home = self.certifier.home
        return 0 if has_only_usual_propagators(home) and not home.branchers else 1

    def due_if_nonlinear(self) -> float:
        if self.is_large:
            return 0
        size, entries = len(self.unknowns), sum([len(each.variables) for each in self.tapes])
        if size >= tuning.SMALLEST_NETWORK and entries <= tuning.DENSEST_NETWORK * size**2:
            return tuning.UNIQUENESS_AFTER
        is_tiny = len(self.unknowns) < tuning.FEWEST_FOR_UNIQUENESS
        return math.inf if is_tiny else tuning.UNIQUENESS_AFTER_IF_SMALL

    def advance(self, work: float, watch: Watch) -> list[Box] | None:
        """`due` is set last, so that a run which is stopped here tries again."""
        with self.certifier.watched_by(watch):
            if (candidates := self.in_tiny_domains()) is not None:
                return candidates
            if work < self.due_if_nonlinear() and not self.is_linear:
                self.due = self.due_if_nonlinear()
                return None
            if self.is_linear or has_scipy():
                candidates = self.from_local_search(watch)
        self.due = math.inf
        return candidates

    def in_tiny_domains(self) -> list[Box] | None:
        """A search would divide them below what rounding can tell apart, and find the same root in
        every piece. One test on the whole of them is enough."""
        domains = self.certifier.home.box
        sides = domains.select(self.unknowns)
        if not sides.width < tuning.TINY_DOMAINS * max(side.magnitude for side in sides):
            return None
        root = self.certifier.isolate(self.equations, self.unknowns, domains)
        return None if root is None else self.left_of(root.box)

    def from_local_search(self, watch: Watch) -> list[Box] | None:
        for point in self.proposals(watch):
            root = self.certifier.isolate_near(self.equations, self.unknowns, point)
            if root is not None:
                candidates = self.left_of(root.box)
                if self.is_only_root(root.box, watch):
                    return candidates
                if self.roots:
                    break
        return None

    def left_of(self, root: Box) -> list[Box]:
        """What is still to be searched of a root's box: nothing, if it is certified or refuted."""
        finding = self.certifier.judge(root)
        if finding is not None and finding[0] == "certified":
            self.roots.append(finding[1])
            return []
        return [] if finding is None else [root]

    def is_only_root(self, root: Box, watch: Watch) -> bool:
        if self.is_linear:
            return True
        from boxwood.proofs.uniqueness.injectivity import has_at_most_one_root  # it needs SciPy

        hull = self.certifier.home.box | root
        return has_at_most_one_root(self.equations, self.unknowns, hull, watch)

    def proposals(self, watch: Watch) -> Iterator[Box]:
        if self.is_linear:  # one step from anywhere will do
            origin = self.candidate(Box([Interval(0)] * len(self.unknowns)))
            yield from self.certifier.newton_points(self.tapes, self.unknowns, origin)
            return
        from boxwood.numerics.sparse_newton import SparseNewton

        newton = SparseNewton(self.tapes, self.unknowns, self.certifier.home.box, watch)
        is_long_chain = self.is_large and is_a_chain(self.tapes, self.unknowns)
        for start in newton.starts_in_the_box():
            if newton.is_near_a_root(point := newton.converge(start)):
                yield newton.box(point, point)
            if is_long_chain:
                return  # more starts would cost as much as the search of a chain does
