# cython: binding=True, embedsignature=False
"""The base class of propagators."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Self

import cython
from cython.cimports.boxwood.kernel.records import COST_CLASSES, Subscription
from cython.cimports.boxwood.kernel.status import Event
from cython.cimports.libcpp.vector import vector

from boxwood.intervals.rounding import Nearest, Upward
from boxwood.intervals.signatures import SignatureFromSource
from boxwood.kernel import status as enums
from boxwood.kernel import tuning
from boxwood.kernel.protocols import Handle, own_subscriptions

if TYPE_CHECKING:
    from boxwood.kernel.space import Space
    from boxwood.kernel.store import Store

# What makes a formula of a propagator. The kernel knows no formulas, so they enter it themselves.
FORMULA_RULES: list[Callable[[Any], Any]] = []


class Propagator:
    """A filtering rule: it removes values that belong to no solution, and never any other.

    A subclass passes its variables or views to `__init__` and overrides `propagate`. A propagator
    is shared between clones, so whatever it must remember goes in `home.set_state`.

    `on` is the `Event` that wakes it, or one for each variable. With `once` set it runs at most
    once in a propagation. With `repeats` cleared its own narrowing does not wake it.

    It is also a set: `&`, `|` and `~` make formulas of it.

    >>> class AtMostOne(bw.Propagator):
    ...     def propagate(self, home):
    ...         holds = home.intersect(self.variables[0], bw.Interval(float("-inf"), 1))
    ...         return bw.Status.SUBSUMED if holds else bw.Status.FAILED
    >>> home = bw.Space()
    >>> x = bw.FloatVar(home, 0, 9, "x")
    >>> home.post(AtMostOne([x]))
    >>> home.propagate(), home[x]
    (True, Interval(0.0, 1.0))
    """

    __signature__ = SignatureFromSource()

    if TYPE_CHECKING:
        subscribed: vector[Subscription]

    def __init__(
        self,
        variables: Iterable[Any],
        on: int | Iterable[int] = enums.Event.BOUNDS,
        cost: int = enums.Cost.ITERATIVE,
    ) -> None:
        self.with_cost(cost)
        self.set_up(_subscribe(self, variables, on), self.cost)
        self.recipe: tuple[Any, ...] = (Propagator, self.variables, self.conditions)

    def set_up_on_bounds(
        self, variables: list[Any], indices: vector[cython.int], cost: cython.int
    ) -> cython.int:
        """In place of `__init__`, for a compiled propagator that has distinct variables and their
        indices at hand. The caller sets `recipe`."""
        self.subscribed.resize(indices.size())
        for place in range(indices.size()):
            self.subscribed[place] = Subscription(indices[place], 0, Event.BOUNDS, 0)
        return self.set_up(variables, cost)

    def set_up(self, variables: list[Any], cost: cython.int) -> cython.int:
        self.variables: tuple[Any, ...] = tuple(variables)
        self.cost, self.once, self.repeats = cost, False, True
        self._posted_with: dict[str, Any] | None = None
        self.scripted = type(self).propagate is not Propagator.propagate
        return 0

    @property
    def conditions(self) -> tuple[int, ...]:
        """For each of the `variables`, the events that wake it."""
        return _conditions_of(self)

    def with_cost(self, cost: int) -> Self:
        """Move to another cost class, before being posted."""
        if not 0 <= cost < COST_CLASSES:
            raise ValueError(f"{cost} is not a cost class")
        self.cost = cost
        return self

    def propagate(self, home: Space) -> enums.Status:
        """Narrow the domains of `home`, and say how it went."""
        store: Store = home
        store.check(self)
        with Upward():
            status = self.revise(store)
        return enums.Status(status)

    def constraints(self) -> list[Any]:
        """What must hold at a solution because this is posted.

        By default the propagator itself: a box is proved only where it reports subsumption.
        Formulas instead let Newton's method and certificates use it. An empty list says that it
        follows from the other constraints.
        """
        return [self]

    def revise(self, home: Store) -> cython.int:
        """What a compiled propagator defines in place of `propagate`. Rounding is upward."""
        raise NotImplementedError(f"{type(self).__name__} does not define propagate")

    def run(self, home: Store) -> cython.int:
        """The scheduler's way in: `revise`, or the `propagate` of a subclass in Python."""
        if not self.scripted:
            return self.revise(home)
        home.workspace.work += tuning.SCRIPTED_WORK
        with Nearest():
            status = self.propagate(home)  # type: ignore[arg-type]
        if not isinstance(status, enums.Status):
            raise TypeError(f"{type(self).__name__}.propagate returned {status!r}, not a Status")
        return status

    def __invert__(self) -> Any:
        return ~FORMULA_RULES[0](self)

    def __and__(self, other: Any) -> Any:
        return FORMULA_RULES[0](self) & other

    def __or__(self, other: Any) -> Any:
        return FORMULA_RULES[0](self) | other

    def _follow_overrides(self) -> None:
        """A subclass in Python may define `variables`, `conditions` or `cost` itself."""
        variables, conditions, cost = attrgetter("variables", "conditions", "cost")(self)
        if variables is not self.variables or conditions != _conditions_of(self):
            self.variables = tuple(_subscribe(self, variables, conditions))
        self.with_cost(cost)

    def _note_attributes(self) -> None:
        """As they are when it first joins a model, for that model's fingerprint."""
        if self._posted_with is None:
            self._posted_with = {
                name: value.copy() if isinstance(value, (list, dict, set)) else value
                for name, value in attributes_of(self).items()
            }

    def __repr__(self) -> str:
        names = [variable.name for variable in (self.variables or ())[:6]]
        more = ", ..." if len(self.variables or ()) > 6 else ""
        return f"{type(self).__name__}({', '.join(names)}{more})"

    def __reduce__(self) -> tuple[Any, ...]:
        attributes = attributes_of(self) | {"_posted_with": self._posted_with}
        return _rebuild, (type(self), self.recipe), (self.cost, self.once, self.repeats, attributes)

    def __setstate__(self, settings: tuple[int, bool, bool, dict[str, Any]]) -> None:
        cost, self.once, self.repeats, attributes = settings
        self.with_cost(cost)
        for name, value in attributes.items():
            object.__setattr__(self, name, value)


def _conditions_of(propagator: Propagator) -> tuple[int, ...]:
    return tuple([each.events for each in propagator.subscribed])


def _subscribe(
    propagator: Propagator, variables: Iterable[Any], on: int | Iterable[int]
) -> list[Handle]:
    """Replace its subscriptions, and return their variables. After an error they are as before."""
    watched = list(variables)
    events = [on] * len(watched) if isinstance(on, int) else list(on)
    if len(events) != len(watched):
        raise ValueError(f"{len(events)} events were given for {len(watched)} variables")
    subscribed = vector[Subscription]()
    distinct: list[Handle] = []
    places: dict[int, int] = {}  # by key
    for number, item in enumerate(watched):
        event: cython.short = events[number]
        if getattr(type(item), "subscriptions", None) is own_subscriptions:
            pairs = [(item, event)]
        elif hasattr(item, "subscriptions"):
            pairs = item.subscriptions(event)
        else:
            raise TypeError(f"a propagator works on variables and views, not on {item!r}")
        for variable, event in pairs:
            place: cython.size_t = places.setdefault(variable.key, len(distinct))
            if place == subscribed.size():
                distinct.append(variable)
                subscribed.push_back(Subscription(variable.index, 0, 0, 0))
            subscribed[place].events |= event
    propagator.subscribed.swap(subscribed)
    return distinct


def attributes_of(propagator: Propagator) -> dict[str, Any]:
    """Those that a subclass in Python has set."""
    slots = [name for kind in type(propagator).__mro__ for name in getattr(kind, "__slots__", ())]
    attributes = {name: getattr(propagator, name) for name in slots if hasattr(propagator, name)}
    return attributes | getattr(propagator, "__dict__", {})


def _rebuild(kind: type[Propagator], recipe: tuple[Any, ...]) -> Propagator:
    propagator = kind.__new__(kind)
    built_in, *arguments = recipe
    options = arguments.pop() if isinstance(arguments[-1], dict) else {}
    built_in.__init__(propagator, *arguments, **options)
    return propagator
