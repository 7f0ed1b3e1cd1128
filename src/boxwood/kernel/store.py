# cython: binding=True, embedsignature=False, nonecheck=False, boundscheck=False, wraparound=False
"""Domains and the scheduler: the hot half of a space.

This is Algorithm 4 of Ivezić, "Extending the Gecode Framework with Interval Constraint
Programming", 2012, with a queue for each cost class.
"""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.boxwood.intervals.arithmetic import INF, Iv
from cython.cimports.boxwood.kernel.records import (
    COST_CLASSES,
    END,
    IDLE,
    RESTING,
    RETIRED,
    RUNNING,
    WOKEN,
    Subscription,
)
from cython.cimports.boxwood.kernel.status import Event, Status
from cython.cimports.libcpp.vector import vector

from boxwood.intervals import failures
from boxwood.intervals.rounding import Nearest
from boxwood.kernel.model import Model
from boxwood.kernel.network import Network
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.protocols import FAILURE_LISTENER, Handle
from boxwood.kernel.workspace import Workspace

KEPT = cython.declare(dict, failures.KEPT)


class Store:
    """The domain store and its event-driven propagation loop: the base class of `Space`.

    Domains only shrink. A change that is significant queues each propagator that subscribes to it,
    at most once. The queues are linked lists through `links`, whose entry for a propagator is also
    its state: see records.pxd. If a propagator raises, it is queued again, so a later propagation
    loses nothing.
    """

    def __init__(self) -> None:
        self.domains = vector[Iv]()
        self.failed = False
        self.model, self.network, self.workspace = Model(), Network(), Workspace()
        self.states: dict[object, Any] = {}
        self.owns_states = True
        self.links, self.resting = vector[cython.int](), vector[cython.int]()
        self.first: list[int]
        self.last: list[int]
        self.reset_links(0)
        self.wakings = vector[Subscription]()
        self.propagating = False
        self.waking_share, self.waking_width, self.precision = 0.01, 0.0, 1e-8
        self.depth = 0
        self.touched, self.retired = vector[cython.int](), vector[cython.int]()
        self.is_touched = vector[cython.char]()

    def fixpoint(self) -> bool:
        """Run propagators until none is queued. False if the space has failed."""
        workspace, index = self.workspace, END
        self.propagating = True
        try:
            while not self.failed and (index := self.dequeue()) != END:
                self.execute(index)
                workspace.work += 10
                if workspace.work >= workspace.next_poll:
                    workspace.poll()
        finally:
            self.end_propagation(index)
        return not self.failed

    def execute(self, index: cython.int) -> cython.int:
        """Run a propagator that has left the queue, and settle its next state by what it
        reports."""
        propagator = cython.cast(Propagator, self.network.propagators[index])
        self.workspace.propagations += 1
        self.links[index] = RUNNING
        if propagator.scripted or self.workspace.observer is not None:
            status = self.observe(propagator)
        else:
            status = propagator.revise(self)
        if KEPT:
            failures.raise_kept()
        woken: cython.bint = self.links[index] == WOKEN
        self.links[index] = IDLE
        if status == Status.FAILED:
            self.failed = True
            if not self.depth and FAILURE_LISTENER in self.workspace.memory:
                self.workspace.memory[FAILURE_LISTENER](propagator)
        elif status == Status.SUBSUMED:
            self.links[index] = RETIRED
            if self.depth:
                self.retired.push_back(index)
        elif propagator.once:
            self.links[index] = RESTING
            self.resting.push_back(index)
        elif status == Status.NO_FIXPOINT and woken and propagator.repeats:
            self.enqueue(index, self.network.costs[index])
        return status

    def observe(self, propagator: Propagator) -> cython.int:
        """Run a propagator, in sight of the observer if there is one."""
        observer = self.workspace.observer
        if observer is None:
            return propagator.run(self)
        with Nearest():
            for entry in self.wakings:
                observer.woke(self, self.network.propagators[entry.propagator], entry.variable)
            self.wakings.clear()
            observer.before(self, propagator)
        status = propagator.run(self)
        with Nearest():
            observer.after(self, propagator, status)
        return status

    def end_propagation(self, last: cython.int) -> None:
        if last != END and self.links[last] in (RUNNING, WOKEN):  # it raised, so it must run again
            self.enqueue(last, self.network.costs[last])
        for index in self.resting:
            self.links[index] = IDLE
        self.resting.clear()
        self.wakings.clear()
        self.propagating = False

    def narrow(self, variable: cython.int, to: Iv) -> bool:
        """Intersect a domain with `to`. False if that leaves nothing."""
        old: Iv = self.domains[variable]
        new: Iv = to & old
        if old.inside(new):
            return True
        if new.is_empty():
            self.failed = True
            return False
        self.domains[variable] = new
        if self.depth and not self.is_touched[variable]:
            self.is_touched[variable] = True
            self.touched.push_back(variable)
        events: cython.int = 0
        if self.is_significant(old, new):
            if new.lo() > old.lo():
                events |= Event.LOWER
            if new.hi() < old.hi():
                events |= Event.UPPER
        if self.network.watches_assignment and self.precise_at(variable, new):
            events |= Event.ASSIGNED
        if events:
            self.wake(variable, events)
        return True

    def force(self, variable: cython.int, to: Iv) -> bool:
        """Narrow, and wake the subscribers however small the change."""
        share, width = self.waking_share, self.waking_width
        self.waking_share = self.waking_width = 0
        holds = self.narrow(variable, to)
        self.waking_share, self.waking_width = share, width
        return holds

    def is_significant(self, old: Iv, new: Iv) -> bool:
        """Whether a change is large enough to wake propagators. Ignoring small ones ends slow
        convergence, at the price of stopping short of the fixpoint."""
        share, width = self.waking_share, old.width()
        if width < INF:
            return new.width() <= (1 - share) * width and width > self.waking_width
        # With no width to compare with, a bound must move by a share of its own size.
        return (new.lo() > old.lo() and new.lo() - old.lo() > share * abs(new.lo())) or (
            new.hi() < old.hi() and old.hi() - new.hi() > share * abs(new.hi())
        )

    def precise_at(self, variable: cython.int, domain: Iv) -> bool:
        """Whether a domain is as narrow as the variable needs, or as doubles allow."""
        absolute = self.model.absolute_precision[variable]
        width = domain.width()
        return (
            width <= (-absolute * self.precision if absolute < 0 else absolute)
            or width <= self.model.relative_precision[variable] * domain.mignitude()
            or not domain.can_split()
        )

    def extent(self, variable: cython.int) -> float:
        """The width of a domain, in the variable's unit."""
        return self.domains[variable].width() / self.model.units[variable]

    def wake(self, variable: cython.int, events: cython.int) -> cython.int:
        """Queue the propagators that subscribe to these events on a variable."""
        for entry in self.network.buckets[variable & self.network.mask]:
            link = self.links[entry.propagator]
            if link not in (IDLE, RUNNING) or entry.variable != variable:
                continue
            if entry.events & events:
                if link == IDLE:
                    self.enqueue(entry.propagator, entry.cost)
                else:
                    self.links[entry.propagator] = WOKEN
                if self.workspace.observer is not None:
                    self.wakings.push_back(entry)
        return 0

    def enqueue(self, propagator: cython.int, cost: cython.int) -> None:
        self.links[propagator] = END
        if self.first[cost] == END:
            self.first[cost] = propagator
        else:
            self.links[self.last[cost]] = propagator
        self.last[cost] = propagator

    def reset_links(self, count: cython.int) -> None:
        """Empty the queues, and make each of `count` propagators idle."""
        self.links.assign(count, IDLE)
        for cost in range(COST_CLASSES):
            self.first[cost] = END

    def enqueue_all(self) -> None:
        for index in range(self.links.size()):
            if self.links[index] == IDLE:
                self.enqueue(index, self.network.costs[index])

    def dequeue(self) -> cython.int:
        """The propagator that has waited longest in the cheapest class, or END."""
        cost: cython.int
        for cost in range(COST_CLASSES):
            index = self.first[cost]
            if index != END:
                self.first[cost] = self.links[index]
                self.links[index] = IDLE
                return index
        return END

    def is_subsumed(self, propagator: Propagator) -> bool:
        """Whether a propagator is no longer among `propagators`."""
        index: cython.int = self.network.places.get(propagator, -1)
        return index < 0 or self.links[index] == RETIRED

    def state(self, owner: object, default: Any = None) -> Any:
        """What a propagator or brancher has stored in this space or an ancestor of it."""
        self.check_ready()
        return self.states.get(owner, default)

    def set_state(self, owner: object, value: object) -> None:
        """Store a value for this space and its later clones. It must not be changed afterwards."""
        if not self.owns_states:
            self.states, self.owns_states = self.states.copy(), True
        self.states[owner] = value

    def share_states(self, source: Store) -> None:
        self.states = source.states
        self.owns_states = source.owns_states = False

    def check_ready(self) -> cython.int:
        if self.model is None:
            raise TypeError(f"{type(self).__name__}.__init__ must call super().__init__")
        return 0

    def index_of(self, variable: Handle) -> int:
        """A variable's place in this space's boxes."""
        self.check_ready()
        if not hasattr(variable, "key"):
            raise TypeError(f"expected a variable, not {variable!r}")
        variables = self.model.variables
        index: cython.Py_ssize_t = variable.index
        own = variables[index] if 0 <= index < len(variables) else None
        if own is not variable and (own is None or own.key != variable.key):
            raise ValueError(f"the variable {variable.name} belongs to another model")
        return index

    def check(self, propagator: Propagator) -> int:
        """Raise an error unless the propagator can be posted in this space."""
        if propagator is None or propagator.recipe is None:
            raise TypeError(f"{type(propagator).__name__}.__init__ must call super().__init__")
        self.check_ready()
        own = self.model.variables
        for place in range(propagator.subscribed.size()):
            variable, index = propagator.variables[place], propagator.subscribed[place].variable
            is_own = 0 <= index < len(own) and own[index] is variable
            if not is_own and self.index_of(variable) != index:
                raise ValueError(f"{variable.name} had no space when {propagator!r} was made")
        return 0
