"""Search some boxes of a model, and judge the leaves. Serial and parallel runs both do this."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from boxwood.intervals.box import Box
from boxwood.kernel.space import Space
from boxwood.proofs.certifier import Certifier, Verdict
from boxwood.propagators.disjunction import Disjunction
from boxwood.search.depth_first import DFS
from boxwood.search.engine import Recorder
from boxwood.search.limits import Statistics, Stop
from boxwood.solver.preparation import prepare
from boxwood.solver.settings import Settings

Finding = tuple[Verdict, Box]


class Explorer:
    """Boxes have a side for each variable of the model, and none for those that a strategy adds."""

    def __init__(self, home: Space, settings: Settings, recorder: Recorder | None = None) -> None:
        self.root, self.recorder = prepare(home, settings), recorder
        self.certifier = Certifier(home, self.root.workspace)
        self.sides = range(home.variable_count)
        self.has_extra_sides = self.root.variable_count > home.variable_count
        # While one of these is active no box is inner, which spares evaluating their formulas.
        self.gates = self.certifier.opaque + [
            each for each in home.propagators if isinstance(each, Disjunction)
        ]
        self.waiting: list[Box] = []  # the last is searched first
        self.engine: DFS | None = None
        self.leaf: Box | None = None
        self.finished = Statistics()

    def load(self, boxes: list[Box]) -> None:
        self.waiting, self.engine, self.leaf, self.finished = boxes[::-1], None, None, Statistics()

    def findings(self, watch: Callable[[], None]) -> Iterator[Finding]:
        """`watch` is called every few milliseconds at most, and may raise `Stop`. Until the caller
        asks for the next finding, the last one still counts as pending."""
        while self.engine is not None or self.start_next():
            assert self.engine is not None
            self.engine.watch = watch
            for space in self.engine:
                self.leaf = self.own_sides(space.box)
                self.root.workspace.watch = watch
                if (finding := self.certifier.judge(self.leaf)) is not None:
                    yield finding
                self.leaf = None
            if self.engine.stopped:
                raise Stop(self.engine.stopped)
            self.finished, self.engine = self.statistics, None

    def start_next(self) -> bool:
        if not self.waiting:
            return False
        space = self.root.fork()
        space.restrict(self.waiting[-1])
        self.engine = DFS(space, is_leaf=self.is_inner, recorder=self.recorder, fork=True)
        self.waiting.pop()
        return True

    def is_inner(self, space: Space) -> bool:
        return all(map(space.is_subsumed, self.gates)) and self.certifier.is_inner(
            self.own_sides(space.box)
        )

    def own_sides(self, box: Box) -> Box:
        return box.first(len(self.sides)) if self.has_extra_sides else box

    @property
    def is_between_nodes(self) -> bool:
        """Whether stopping now would keep some work done, and leave none half done."""
        return (
            self.engine is not None
            and not self.engine.is_visiting
            and self.leaf is None
            and self.statistics.nodes > 0
        )

    @property
    def pending(self) -> list[Box]:
        open_boxes = [] if self.engine is None else list(map(self.own_sides, self.engine.pending()))
        return [self.leaf] * (self.leaf is not None) + open_boxes + self.waiting[::-1]  # type: ignore[return-value]

    @property
    def statistics(self) -> Statistics:
        return self.finished if self.engine is None else self.finished + self.engine.statistics
