"""The task of finding every solution."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from itertools import count, filterfalse
from typing import Any

from boxwood.feasibility.covering import Covering
from boxwood.feasibility.starts import distance
from boxwood.formats.saved.record import Record
from boxwood.intervals.box import Box
from boxwood.intervals.box_list import BoxList
from boxwood.intervals.neighbours import Groups
from boxwood.isolation.cluster_proofs import ClusterProofs
from boxwood.isolation.clusters import Cluster, Clusters
from boxwood.isolation.precision import Precision
from boxwood.isolation.root_set import RootSet
from boxwood.isolation.unbounded import ExpandingSearch
from boxwood.kernel.space import Space
from boxwood.kernel.watch import Watch
from boxwood.paving.dimension import EquationCount, can_pave
from boxwood.paving.task import Paving
from boxwood.proofs.certifier import Certifier
from boxwood.proofs.labels import CERTIFIED, CROWDED, PENDING, UNPROVED, Label
from boxwood.proofs.reasons import CONTINUUM, FAR, SINGULAR, reason_for
from boxwood.results.advice import ENDLESS, NO_SOLUTION, UNDERDETERMINED, advice_on
from boxwood.roots import tuning
from boxwood.roots.leaf_classifier import LeafClassifier
from boxwood.roots.shortcuts.schedule import Shortcuts
from boxwood.run.task import Summary, Task
from boxwood.search.depth_first import DFS
from boxwood.search.engine import Engine
from boxwood.search.frontier import BestFirst
from boxwood.search.limits import Recorder, Statistics
from boxwood.strategies.preparation import prepare
from boxwood.strategies.settings import Settings

Finding = tuple[Box, Label]


class Roots(Covering):
    """Branch and prune: a depth-first search, whose leaves are put to the certifier.

    Each solution is at all times in a box of one of these lists:

    - `far.beyond`: the part of a wide domain that is not yet searched. A shell of it goes to the
      searcher whenever that is idle. What is given up goes to `settled`, unproved.
    - the searcher: a certified or inner leaf goes to `settled`, an unproved one to `provisional`,
      and one in the zone of a cluster to `crowded`.
    - `provisional` and `crowded`: once the search is over, their boxes move to `clusters`.
    - `clusters`: a small one goes to `settled` as what `ClusterProofs` makes of it. A large one is
      part of a set. It is settled as it is, once its crowded boxes have been searched after all.
    - `settled`: no box leaves it.

    Two events empty all lists but the last. A shortcut may find candidates, which hold every
    solution, and which the searcher then takes. Or the unproved boxes may show that the solutions
    form a set, and a `Paving` takes over.
    """

    def __init__(self, home: Space, settings: Settings) -> None:
        super().__init__(home, settings)
        self.certifier = Certifier(home)
        self.precision = Precision(self.certifier, settings.eps)
        self.root_set = RootSet(self.certifier)
        self.far = ExpandingSearch(self.certifier)
        self.crowded = BoxList(self.width)
        self.clusters: list[Cluster[Finding]] = []
        self.shortcuts = Shortcuts(self.certifier)
        self.earlier_work = 0.0  # of the runs that this one resumes
        self.has_cluster_zones = True
        self.next_look_for_a_set = tuning.MANY_BOXES  # provisional boxes

    def start(self) -> None:
        self.take_on(BoxList(self.width, [self.home.box], PENDING))

    def restore(self, record: Record) -> Task:
        if "level" in record.notes and can_pave(self.certifier):
            return self.paving().restore(record)
        self.classify(record.solutions)
        self.take_on(record.pending)
        self.earlier_work = float(record.notes.get("work", 0))
        self.shortcuts.restore(record.notes.get("shortcuts", {}))
        return self

    def take_on(self, boxes: BoxList) -> None:
        if self.far.wide and self.certifier.may_have_isolated_roots:
            self.far.beyond = [box for box in boxes if self.far.is_wide(box)]
            boxes = BoxList(self.width, filterfalse(self.far.is_wide, boxes), PENDING)
        self.searcher.add(boxes)

    def prepare(self, recorder: Recorder | None, watch: Watch) -> None:
        # A large system may be settled in less time than its search takes to set up.
        if self.settings.strategy == "auto" and self.pending():
            self.take_candidates(lambda: self.shortcuts.attempt_at_once(watch))
            if not (self.pending() or self.provisional):
                return
        engine = self.engine_for(prepare(self.home, self.settings, watch), recorder)
        engine.judge = self.classifier = LeafClassifier(self.certifier, self.precision)
        self.root, self.certifier.workspace = engine.root, engine.workspace
        self.local.install(engine, self.classifier.found)

    def engine_for(self, root: Space, recorder: Recorder | None) -> Engine:
        """With a start, the box nearest to it goes first, and among equals the newest."""
        if not self.first_point:
            return DFS(root, recorder=recorder, fork=True)
        newest = count(0, -1)

        def priority(space: Space) -> tuple[float, int]:
            return distance(self.first_point, space.box), next(newest)

        return BestFirst(root, priority, recorder=recorder, fork=True)

    def paving(self) -> Paving:
        heir = Paving(self.home, self.settings)
        heir.may_hunt = self.may_hunt
        return heir

    def briefing(self) -> bool:
        return self.has_cluster_zones

    def brief(self, briefing: bool) -> None:
        self.classifier.start_afresh(briefing)

    # From the searcher to the other lists

    def classify(self, findings: BoxList) -> None:
        for box in findings.where(lambda label: label.status == "certified"):
            self.add_root(box)
        self.crowded.extend(findings.where(lambda label: label == CROWDED))
        self.settled.extend(findings.where(lambda label: label.status in ("inner", "feasible")))
        unproved = findings.where(lambda label: label.status == "unproved")
        # A box that has a reason was reviewed in an earlier run.
        self.settled.extend(unproved.where(lambda label: label.reason))
        may_merge = self.certifier.may_have_isolated_roots
        target = self.provisional if may_merge else self.settled
        target.extend(unproved.where(lambda label: not label.reason))

    def add_root(self, box: Box) -> None:
        is_new = self.root_set.add(box)
        if is_new:
            self.settled.append(box, CERTIFIED)
        elif is_new is None:
            self.provisional.append(box, UNPROVED)

    @cached_property
    def is_a_set(self) -> bool:
        unknowns = len(self.certifier.unknowns)
        if len(self.certifier.equations) >= unknowns:
            return False
        return EquationCount(self.home).fewest < unknowns

    def add_witness(self, box: Box) -> None:
        """A root without a certificate is left to the search, which would report it again."""
        finding = self.certifier.judge(box)
        if finding is not None and finding[0] == "certified":
            if self.root_set.add(finding[1]):
                self.settled.append(finding[1], CERTIFIED)
        elif self.is_a_set:
            super().add_witness(box)

    def review(self, statistics: Statistics, watch: Watch) -> Task:
        if (refuted := self.heir_if_refuted()) is not None:
            return refuted
        if not (self.searcher.has_work or self.far.beyond or self.provisional or self.crowded):
            return self
        seems_a_set = self.seems_a_set()
        has_candidates = self.try_shortcuts(statistics.nodes, seems_a_set, watch)
        if seems_a_set and not has_candidates and can_pave(self.certifier):
            heir = self.paving()
            heir.settled = self.settled
            heir.deferred.extend(self.provisional + self.pending(), PENDING)
            return heir
        while self.far.beyond and not self.searcher.has_work:
            watch()
            shell = self.far.next_shell(self.root, statistics.nodes, watch)
            self.searcher.add(BoxList(self.width, shell, PENDING))
            while self.far.abandoned:
                self.settled.append(self.far.abandoned.pop(), Label("unproved", FAR))
        if not self.searcher.has_work:  # until then, a cluster may be the start of a curve
            self.review_clusters(watch)
        return self

    def seems_a_set(self) -> bool:
        """Whether there are too many unproved boxes in one piece for a multiple root."""
        if self.settings.eps is not None or len(self.provisional) < self.next_look_for_a_set:
            return False
        self.next_look_for_a_set = 2 * len(self.provisional)
        groups = Groups(self.provisional.columns(self.certifier.unknowns)).of(self.provisional)
        return max(map(len, groups)) >= tuning.MANY_BOXES / 4

    def try_shortcuts(self, nodes: int, seems_a_set: bool, watch: Watch) -> bool:
        """What is settled stays. A root that is found again is recognised."""
        if self.settings.strategy != "auto":
            return False
        work = max(self.earlier_work + self.searcher.work, tuning.LEAST_NODE_WORK * nodes)
        is_unbounded = self.far.is_unbounded(self.root, watch)
        if self.root_set.count > 1:
            self.shortcuts.uniqueness.due = math.inf
        return self.take_candidates(
            lambda: self.shortcuts.attempt(
                work, watch, seems_a_set=seems_a_set, is_unbounded=is_unbounded
            )
        )

    def take_candidates(self, attempt: Callable[[], list[Box] | None]) -> bool:
        """A root that was certified on the way is kept, even if a limit stops the attempt."""
        try:
            candidates = attempt()
        finally:
            while self.shortcuts.uniqueness.roots:
                self.add_root(self.shortcuts.uniqueness.roots.pop())
        if candidates is None:
            return False
        self.searcher.release()
        self.provisional.truncate(0)
        self.crowded.truncate(0)
        self.far.beyond = []
        inside = [box & self.home.box for box in candidates]
        self.searcher.add(BoxList(self.width, [box for box in inside if not box.is_empty], PENDING))
        return True

    # Clusters

    def review_clusters(self, watch: Watch) -> None:
        """Group the unproved boxes, and settle each cluster: as roots if it is small and away from
        the inner boxes, and else as part of a set."""
        clusters: Clusters[Finding] = Clusters(self.certifier.unknowns, self.precision.halo)
        self.crowded.extend(self.provisional.take())  # so that a stop leaves them pending
        for box, label in self.crowded.sorted().items():
            watch()
            clusters.add(box, [(box, label)])
        self.clusters += list(clusters)[::-1]
        self.crowded.truncate(0)
        inner = self.settled.where(lambda label: label.status == "inner")
        is_region = any(self.certifier.is_region("inner", box) for box in inner)
        region = self.precision.alone(inner.hull()) if is_region else None
        while self.clusters:
            watch()
            cluster = self.clusters[-1]
            is_border = region is not None and region.is_near(cluster.hull)
            if is_border or not self.precision.may_be_one_root(cluster.hull):
                self.settle_as_a_set(cluster.members)
            else:
                self.settle_as_roots(cluster.hull, watch)
            self.clusters.pop()
        if not self.searcher.has_work:  # roots of a refinement that could not be told from others
            self.settled.extend(self.provisional.take(), Label("unproved", SINGULAR))

    @cached_property
    def cluster_proofs(self) -> ClusterProofs:
        exact_roots = self.shortcuts.groebner.exact_roots
        return ClusterProofs(self.root, self.certifier, self.root_set.explains, exact_roots)

    def settle_as_roots(self, hull: Box, watch: Watch) -> None:
        deepest = math.inf if self.settings.eps is None else tuning.DEEPEST_REFINEMENT
        for box, label in self.cluster_proofs.resolved(hull, deepest, watch):
            if label == CERTIFIED:
                self.add_root(box)
            else:
                self.settled.append(box, label)

    def settle_as_a_set(self, members: list[Finding]) -> None:
        crowded = [box for box, label in members if label == CROWDED]
        rest = [box for box, label in members if label != CROWDED]
        if crowded:  # they were wrongly taken for part of a multiple root
            self.has_cluster_zones = False
            self.brief(False)
            self.searcher.add(BoxList(self.width, crowded, PENDING))
            self.provisional.extend(BoxList(self.width, rest, UNPROVED))
            return
        reason = reason_for(self.certifier, rest[0])
        label = Label("unproved", CONTINUUM if reason == SINGULAR else reason)
        self.settled.extend(BoxList(self.width, rest, label))

    # The answer

    def pending(self) -> BoxList:
        boxes = self.searcher.pending()
        boxes.extend(self.crowded, PENDING)
        members = [box for cluster in self.clusters for box, _ in cluster.members]
        boxes.extend(BoxList(self.width, self.far.beyond + members, PENDING))
        return boxes

    def summary(self, stopped: str | None) -> Summary:
        solutions, pending = self.settled + self.provisional, self.pending()
        if not pending:
            remarks = advice_on(solutions, self.certifier) if solutions else [NO_SOLUTION]
            return Summary(solutions, pending, remarks, {})
        remarks = []
        is_mostly_unproved = stopped == "boxes" and 2 * self.root_set.count < len(self)
        if solutions.counts().get(UNPROVED, 0) > tuning.MANY_BOXES or is_mostly_unproved:
            remarks = [ENDLESS]
            if not self.certifier.may_have_isolated_roots:
                remarks.insert(0, UNDERDETERMINED)
        notes: dict[str, Any] = {"work": self.earlier_work + self.searcher.work}
        notes["shortcuts"] = self.shortcuts.saved()
        return Summary(solutions, pending, remarks, notes)
