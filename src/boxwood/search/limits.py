"""What a search has done, who hears of it, and when it must stop."""

from __future__ import annotations

import operator
from dataclasses import dataclass, fields
from typing import Protocol

from boxwood.intervals.interval import Interval
from boxwood.kernel.choice import Choice
from boxwood.kernel.space import Space


class Recorder(Protocol):
    """Hears of each node after its propagation. `choice` is None at a leaf."""

    def __call__(self, space: Space, path: tuple[int, ...], choice: Choice | None) -> None: ...


@dataclass
class Statistics:
    """What a search has done. `choices` counts the nodes that were divided, `solutions` the leaves
    that did not fail, and `depth` is the greatest that was reached.

    >>> home = bw.Space()
    >>> brancher = bw.branch(home, [bw.FloatVar(home, 0, 4, precision=1)])
    >>> search = bw.DFS(home)
    >>> len(list(search)), search.statistics.nodes, search.statistics.choices
    (4, 7, 3)
    """

    nodes: int = 0
    failures: int = 0
    propagations: int = 0
    depth: int = 0  # the greatest reached
    seconds: float = 0.0
    choices: int = 0  # the nodes that were divided: the papers' bisections
    solutions: int = 0  # the leaves that did not fail

    def __add__(self, other: Statistics) -> Statistics:
        total = Statistics(*map(operator.add, COUNTS(self), COUNTS(other)))
        total.depth = max(self.depth, other.depth)
        return total

    def __sub__(self, earlier: Statistics) -> Statistics:
        """What has been done since."""
        since = Statistics(*map(operator.sub, COUNTS(self), COUNTS(earlier)))
        since.depth = self.depth
        return since


COUNTS = operator.attrgetter(*[each.name for each in fields(Statistics)])


@dataclass
class Progress(Statistics):
    """Of a run that is going on."""

    optimum: Interval | None = None  # as it is enclosed so far, if the model has an objective


@dataclass
class Limits:
    """A search stops at the first that it reaches. `time` is in seconds.

    >>> home = bw.Space()
    >>> brancher = bw.branch(home, [bw.FloatVar(home, 0, 1)])
    >>> search = bw.DFS(home, bw.Limits(solutions=3))
    >>> len(list(search)), search.stopped
    (3, 'solutions')
    """

    nodes: int | None = None
    failures: int | None = None
    solutions: int | None = None
    time: float | None = None

    def __post_init__(self) -> None:
        for each in fields(self):
            value = getattr(self, each.name)
            if value is not None and not value >= 0:
                raise ValueError(f"the limit on {each.name} must be at least 0, not {value}")


class Stop(BaseException):
    """Unwinds a propagation, with the reason. It is no error, so `except Exception` lets it by."""
