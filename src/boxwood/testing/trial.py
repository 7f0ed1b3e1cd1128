"""A trial: a short script of things done to a space, checked against the oracle at every step."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from boxwood.expressions.connectives import Formula
from boxwood.expressions.nesting import flattened
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval, enclose
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.space import Space
from boxwood.kernel.status import Status
from boxwood.modelling.posting import post
from boxwood.testing.points import Oracle, Point, finite_part
from boxwood.vars.float_var import FloatVar

MOST_STEPS = 1000  # of one propagation; slow convergence is no fault, so it is just cut short
MOST_CORNERS = 27


def name_of(place: int) -> str:
    return f"x{place}"


def text_of(point: Point) -> str:
    """A long fraction is shown by its nearest double."""
    shown = [str(value) if value.denominator < 10**4 else repr(float(value)) for value in point]
    return ", ".join(f"{name_of(place)} = {value}" for place, value in enumerate(shown))


@dataclass(frozen=True)
class Narrow:
    place: int
    to: Interval

    def __str__(self) -> str:
        return f"narrow {name_of(self.place)} to [{self.to.lo}, {self.to.hi}]"


@dataclass(frozen=True)
class Post:
    number: int  # among the things that `make` returns

    def __str__(self) -> str:
        return f"post item {self.number}"


@dataclass(frozen=True)
class Propagate:
    def __str__(self) -> str:
        return "propagate"


@dataclass(frozen=True)
class Clone:
    """Clone, send one of the two spaces elsewhere, and go on with the other."""

    elsewhere: Box
    go_on_with_clone: bool

    def __str__(self) -> str:
        sent, kept = ("original", "clone") if self.go_on_with_clone else ("clone", "original")
        return f"clone, propagate the {sent} in {self.elsewhere.bounds()}, go on with the {kept}"


Action: TypeAlias = Narrow | Post | Propagate | Clone


class Fault(Exception):
    def __init__(self, kind: str, detail: str) -> None:
        super().__init__(f"{kind}: {detail}")
        self.kind = kind


@dataclass
class Subject:
    """What is under test. `known` has solutions, each with the tightest box around it."""

    make: Callable[..., Any]
    oracle: Oracle
    domains: Sequence[Interval]
    consistency: str | None
    rejects: bool
    known: Sequence[tuple[Point, Box]] = ()
    non_solutions: Sequence[tuple[Point, Box]] = ()


class Trial:
    """It is also the space's observer, to hear what each propagator claims."""

    def __init__(self, subject: Subject) -> None:
        self.subject, self.home = subject, Space()
        self.variables = [
            FloatVar(self.home, name=name_of(place)) for place in range(len(subject.domains))
        ]
        self.told = list(subject.domains)  # the domains, had nothing been propagated
        self.home.restrict(Box(self.told))
        made = subject.make(*[self.variables[place] for place in subject.oracle.places])
        self.items = [made] if isinstance(made, Formula) else flattened(made)
        self.unposted = len(self.items)
        self.claim: int | None = None

    def play(self, script: Sequence[Action]) -> None:
        """Raises a Fault at the first thing that is wrong. It always ends by propagating."""
        for action in [*script, Propagate()]:
            if isinstance(action, Narrow):
                self.told[action.place] &= action.to
                self.home.intersect(self.variables[action.place], action.to)
            elif isinstance(action, Post):
                post(self.home, self.items[action.number], self.subject.consistency)
                self.unposted -= 1
            elif isinstance(action, Clone):
                self.clone(action)
            else:
                self.propagate()
        self.check_rejection()

    def clone(self, action: Clone) -> None:
        other = self.home.clone()
        if action.go_on_with_clone:
            self.home, other = other, self.home
        before = self.home.box
        other.workspace.observer = None
        other.restrict(action.elsewhere)
        for _ in range(MOST_STEPS):
            if other.step() is None:
                break
        if self.home.box != before:
            raise Fault("domains changed", f"{before.bounds()} became {self.home.box.bounds()}")

    def propagate(self) -> None:
        self.home.workspace.observer = self
        for _ in range(MOST_STEPS):
            if (propagator := self.home.step()) is None:
                break
            if self.claim == Status.FIXPOINT and not self.home.failed:
                self.check_fixpoint(propagator)
        self.check_solutions()
        if not (self.home.failed or self.unposted or self.home.propagators):
            self.check_subsumption()

    def woke(self, home: Any, propagator: Any, variable: int) -> None:
        pass

    def before(self, home: Any, propagator: Any) -> None:
        pass

    def after(self, home: Any, propagator: Any, status: int) -> None:
        self.claim = status  # a propagator finishes after those that it runs in probes

    @property
    def box(self) -> Box:
        """Without auxiliary variables."""
        return self.home.box.select(range(len(self.variables)))

    def check_solutions(self) -> None:
        told, left = Box(self.told), self.box
        for point, around in self.subject.known:
            if around in told and around not in left:
                outcome = "the space failed" if self.home.failed else f"{left.bounds()} is left"
                raise Fault("a solution is lost", f"{text_of(point)} is one, but {outcome}")

    def check_fixpoint(self, propagator: Propagator) -> None:
        twin = self.home.clone()
        twin.workspace.observer = None
        failed = propagator.propagate(twin) == Status.FAILED or twin.failed
        if failed or twin.box != self.home.box:
            outcome = "fails" if failed else f"leaves {twin.box.bounds()}"
            claim = f"{propagator} claimed one on {self.home.box.bounds()}"
            raise Fault("a fixpoint is false", f"{claim}, but a second run {outcome}")

    def check_subsumption(self) -> None:
        box = self.box
        inside = [point for point, around in self.subject.non_solutions if around in box]
        ends = [finite_part(side) for side in box]
        corners = itertools.product(*[sorted({lo, (lo + hi) / 2, hi}) for lo, hi in ends])
        for point in inside[:1] or itertools.islice(corners, MOST_CORNERS):
            if self.subject.oracle(point) is False:
                detail = f"nothing is left to run on {box.bounds()}"
                raise Fault(
                    "a subsumption is false", f"{detail}, but {text_of(point)} is no solution"
                )

    def check_rejection(self) -> None:
        if (
            self.subject.rejects
            and not self.home.failed
            and all(side.is_point for side in self.told)
        ):
            point = tuple([Fraction(side.lo) for side in self.told])
            if self.subject.oracle(point) is False:
                raise Fault("a non-solution does not fail", text_of(point))


def with_box(point: Point) -> tuple[Point, Box]:
    return point, Box(map(_around, point))


_around = lru_cache(maxsize=256)(enclose)  # points of a grid share their coordinates
