"""Buchberger's algorithm for a Gröbner basis, one step at a time.

The ideal of some polynomials is all their combinations with polynomial factors. Each of those is
zero wherever the given ones are. A Gröbner basis is a part of the ideal whose leading monomials
(leads, for short) divide the lead of everything in it.

The algorithm takes two members of the basis, a critical pair, and combines them so that their leads
cancel. That is their S-polynomial. If it leaves a remainder on division by the basis, the remainder
joins the basis. Once no pair is left, the basis is a Gröbner basis.

Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms" (2015). Pairs are left out by the
criteria of Gebauer and Möller, "On an Installation of Buchberger's Algorithm" (1988).
"""

from __future__ import annotations

import heapq
from abc import ABC, abstractmethod
from collections import deque
from typing import Generic, NamedTuple, TypeVar

from boxwood.algebra.budget import WorkBudget
from boxwood.algebra.monomials import divides, has_divisor_among, least_common_multiple, order
from boxwood.algebra.polynomials import Monomial
from boxwood.algebra.tuning import DIVISIBILITY_WORK, PAIR_WORK

Member = TypeVar("Member")  # a polynomial in the subclass's arithmetic; zero counts as false


class CriticalPair(NamedTuple):
    """Pairs compare as their multiples do in the monomial order. The least is taken first."""

    degree: int
    multiple: Monomial  # the least common multiple of the two leads
    first: int  # places among the members
    second: int


class Buchberger(ABC, Generic[Member]):
    """Every member is in the ideal, at every step. Proofs rest on that alone, so they hold if the
    budget ends the work early, and would hold if a pair were wrongly left out. After an
    interruption, the next step takes up the same pair.

    A subclass supplies the arithmetic: `Ideal` in Python, and `RootCount` in FLINT.
    """

    def __init__(self, budget: WorkBudget) -> None:
        self.budget = budget
        self.generators: deque[Member] = deque()  # those that have not joined the basis yet
        self.members: list[Member] = []  # all that ever joined, since pairs may refer to any
        self.leads: list[Monomial] = []  # of the members
        self.basis: list[int] = []  # the members whose lead no other's divides, by rising lead
        self.pairs: list[CriticalPair] = []  # a heap

    @abstractmethod
    def lead_of(self, polynomial: Member) -> Monomial:
        """Of one that is not zero."""

    @abstractmethod
    def s_polynomial(self, pair: CriticalPair) -> Member:
        """Or a constant multiple of it."""

    @abstractmethod
    def reduced(self, polynomial: Member, divisors: list[int]) -> Member:
        """A constant multiple of its remainder on division by these members."""

    @property
    def is_complete(self) -> bool:
        return not (self.generators or self.pairs)

    def step(self) -> None:
        """Take in the next generator, or else the next pair."""
        if self.generators:
            rest = self.reduced(self.generators[0], self.basis)
            self.generators.popleft()
        else:
            rest = self.reduced(self.s_polynomial(self.pairs[0]), self.basis)
            heapq.heappop(self.pairs)
        if rest:
            self.insert(rest)

    def insert(self, member: Member) -> None:
        lead, place, leads = self.lead_of(member), len(self.members), self.leads
        work = PAIR_WORK * len(self.basis) + DIVISIBILITY_WORK * len(self.pairs)
        self.pairs = self.surviving_pairs(lead) + self.new_pairs(lead, place)
        heapq.heapify(self.pairs)
        self.members.append(member)
        leads.append(lead)
        basis = [each for each in self.basis if not divides(lead, leads[each])]
        self.basis = sorted([*basis, place], key=lambda each: order(leads[each]))
        self.budget.spend(work)
        self.interreduce(self.basis.index(place))

    def interreduce(self, position: int) -> None:
        """Divide the members after the newcomer at this position by it. That changes no lead, and
        keeps coefficients short."""
        for place in self.basis[position + 1 :]:
            self.members[place] = self.reduced(self.members[place], [self.basis[position]])

    def surviving_pairs(self, lead: Monomial) -> list[CriticalPair]:
        """The chain criterion: if a new lead divides a pair's multiple, that pair follows from the
        two that its members form with the newcomer, provided that both of those are smaller."""
        return [
            pair
            for pair in self.pairs
            if not divides(lead, pair.multiple)
            or least_common_multiple(lead, self.leads[pair.first]) == pair.multiple
            or least_common_multiple(lead, self.leads[pair.second]) == pair.multiple
        ]

    def new_pairs(self, lead: Monomial, place: int) -> list[CriticalPair]:
        """Those of a newcomer with the basis. One is left out if another's multiple divides its
        own, or if its two leads have no factor in common (the product criterion)."""
        candidates = []
        for other in self.basis:
            multiple = least_common_multiple(lead, self.leads[other])
            has_common_factor = len(multiple) < len(lead) + len(self.leads[other])
            candidates.append((order(multiple), has_common_factor, multiple, other))
        pairs, least_multiples = [], list[Monomial]()
        for _, has_common_factor, multiple, other in sorted(candidates):
            if not has_divisor_among(least_multiples, multiple):
                least_multiples.append(multiple)
                if has_common_factor:
                    pairs.append(CriticalPair(len(multiple), multiple, other, place))
        return pairs

    def has_a_reducible_power(self, monomial: Monomial) -> bool:
        """Whether some lead divides a high enough power of the monomial."""
        return any(set(self.leads[each]) <= set(monomial) for each in self.basis)
