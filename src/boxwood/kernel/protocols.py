"""What the kernel needs of the things that it does not define."""

from __future__ import annotations

from typing import Any, Protocol

from boxwood.intervals.interval import Interval

# The key, in a workspace's memory, of a function that is called with each propagator that fails.
FAILURE_LISTENER = "failure listener"


class Handle(Protocol):
    """A variable: its place in a space, and a key that tells it from those of other models."""

    index: int
    key: int
    name: str
    auxiliary: bool


def own_subscriptions(self: Any, events: int) -> list[tuple[Any, int]]:
    """As for a `View`: the variable itself, with these events."""
    return [(self, events)]


class Enclosable(Protocol):
    """An expression, which can enclose its values on the domains of a space."""

    def _enclosure_in(self, home: Any) -> Interval: ...


class Observer(Protocol):
    """Hears of every step of the scheduler."""

    def woke(self, home: Any, propagator: Any, variable: int) -> None: ...
    def before(self, home: Any, propagator: Any) -> None: ...
    def after(self, home: Any, propagator: Any, status: int) -> None: ...


def yield_to_interpreter() -> None:
    """Entering interpreted code runs signal handlers and lets other threads take a turn."""
