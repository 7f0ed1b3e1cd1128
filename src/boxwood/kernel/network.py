"""Propagators and their subscriptions: the part of a space that its clones share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import cython
from cython.cimports.boxwood.kernel.records import Subscription
from cython.cimports.boxwood.kernel.status import Event
from cython.cimports.libcpp.vector import vector

from boxwood.kernel.propagator import Propagator


class Network:
    """The constraint network: propagators, and for each variable those that subscribe to it.

    A variable's subscriptions are in `buckets[index & mask]`, a hash table that grows with their
    number. So a network of a few propagators stays small, however many variables the model has.
    """

    def __init__(self, propagators: Iterable[Any] = ()) -> None:
        self.propagators: list[Any] = []
        self.places: dict[Any, int] = {}
        self.costs = vector[cython.int]()
        self.buckets = vector[vector[Subscription]](1)
        self.mask = self.subscriptions = self.largest_variable = 0
        self.watches_assignment = False
        self.cheaper: dict[int, Network] = {}
        for propagator in propagators:
            self.add(propagator)

    def add(self, propagator: Propagator) -> cython.int:
        """Subscribe a propagator, and return its index."""
        index: cython.int = len(self.propagators)
        if propagator.scripted:
            propagator._follow_overrides()
        self.make_room(propagator)
        self.propagators.append(propagator)
        self.places[propagator] = index
        self.costs.push_back(propagator.cost)
        self.cheaper.clear()
        for entry in propagator.subscribed:
            bucket = cython.address(self.buckets[entry.variable & self.mask])
            if bucket.empty():
                bucket.reserve(8)
            bucket.push_back(Subscription(entry.variable, index, entry.events, propagator.cost))
            if entry.events & Event.ASSIGNED:
                self.watches_assignment = True
        return index

    def make_room(self, propagator: Propagator) -> None:
        """Double the number of buckets as often as its subscriptions call for."""
        self.subscriptions += propagator.subscribed.size()
        for entry in propagator.subscribed:
            self.largest_variable = max(self.largest_variable, entry.variable)
        if self.mask >= min(self.subscriptions, self.largest_variable):
            return
        mask = self.mask
        while mask < min(self.subscriptions, self.largest_variable):
            mask = 2 * mask + 1
        buckets = vector[vector[Subscription]](mask + 1)
        for bucket in range(self.buckets.size()):
            for entry in self.buckets[bucket]:
                buckets[entry.variable & mask].push_back(entry)
        self.buckets.swap(buckets)
        self.mask = mask

    def copy(self) -> Network:
        twin = Network()
        twin.propagators, twin.costs = self.propagators.copy(), self.costs
        twin.places, twin.buckets, twin.mask = self.places.copy(), self.buckets, self.mask
        twin.subscriptions, twin.largest_variable = self.subscriptions, self.largest_variable
        twin.watches_assignment = self.watches_assignment
        return twin

    def cheaper_than(self, cost: cython.int) -> Network:
        """The network of the propagators in cheaper cost classes. It is made once for each cost."""
        if cost not in self.cheaper:
            self.cheaper[cost] = Network([each for each in self.propagators if each.cost < cost])
        return self.cheaper[cost]
