"""A proved bound on how many complex roots a polynomial system has.

A monomial is called standard if no leading monomial of the basis divides it. At the roots, every
polynomial equals a combination of standard monomials, so there are no more roots than standard
monomials. That holds for any part of the ideal, and for a Gröbner basis it is the exact number of
roots, with multiplicity. Cox, Little and O'Shea, "Ideals, Varieties, and Algorithms" (2015).
"""

from __future__ import annotations

import operator
from collections import deque
from collections.abc import Sequence
from math import lcm
from typing import Any

import flint

from boxwood.algebra.buchberger import Buchberger, CriticalPair
from boxwood.algebra.budget import TooLarge, WorkBudget, length_factor
from boxwood.algebra.monomials import without_factors
from boxwood.algebra.polynomials import (
    CONSTANT,
    Monomial,
    Polynomial,
    Rational,
    degree_of,
)
from boxwood.algebra.tuning import FLINT_TERM_WORK, LONGEST_DIVISION, MOST_ROOTS, SWOLLEN_BITS
from boxwood.kernel.watch import Watch


class Divisors:
    """Polynomials, copied into the form in which FLINT divides by them."""

    def __init__(self, members: list[Any]) -> None:
        self.members, self.vector = members, flint.fmpz_mpoly_vec(members, members[0].context())
        sizes = list(map(len, members))
        lengths = [int(each.leading_coefficient().bit_length()) for each in members]
        self.terms = sum(sizes)
        self.bits = sum(map(operator.mul, sizes, lengths)) / self.terms

    def work_on(self, dividend: Any) -> float:
        """An estimate from the sizes alone, since FLINT does not say how many steps it takes. The
        leading coefficient of a polynomial stands for the others."""
        return FLINT_TERM_WORK * (self.terms + len(dividend)) * length_factor(self.bits)


class RootCount(Buchberger[Any]):
    """Buchberger's algorithm on FLINT's polynomials over the integers. These bases have thousands
    of long coefficients, which Python's fractions are too slow for.

    `bound` is true after any number of calls of `advance`, and `work` is what they have cost.
    """

    def __init__(
        self,
        polynomials: Sequence[Polynomial[Rational]],
        unknowns: int,
        watch: Watch = lambda: None,
    ) -> None:
        """The `unknowns` are numbered from 0, and need not all occur."""
        super().__init__(WorkBudget(watch=watch))
        self.unknowns, self.has_given_up = unknowns, False
        # One more unknown occurs in no member: see `normal_form`.
        self.context = flint.fmpz_mpoly_ctx.get(("x", unknowns + 1), "degrevlex")
        for polynomial in sorted(polynomials, key=degree_of):
            scale = lcm(*[each.denominator for each in polynomial.values()])
            terms = {self.exponents(key): int(each * scale) for key, each in polynomial.items()}
            self.generators.append(self.context.from_dict(terms))
        self.latest: Divisors | None = None  # many divisions in a row have the same
        self.given = list(polynomials)
        self.may_homogenise = any(len(set(map(len, each))) > 1 for each in polynomials)
        self.homogeneous: RootCount | None = None  # while that is worked on instead

    def exponents(self, monomial: Monomial) -> tuple[int, ...]:
        """FLINT lists them from the greatest unknown down."""
        exponents = [0] * (self.unknowns + 1)
        for unknown in monomial:
            exponents[unknown] += 1
        return tuple(exponents[::-1])

    @property
    def work(self) -> float:
        return self.budget.spent

    @property
    def is_done(self) -> bool:
        return self.has_given_up or self.is_complete

    def advance(self) -> None:
        """Where degrees fall, coefficients may double in length with each new member. The basis of
        the homogenised system has more members, but no degree falls. So it is the second try."""
        try:
            if self.homogeneous is None:
                self.step()
            else:
                self.homogeneous.step()
        except TooLarge:
            self.has_given_up = True
        if self.homogeneous is not None and self.homogeneous.is_complete:
            self.start_again_from(self.homogeneous)
        elif self.may_homogenise and self.has_swollen and not self.is_done:
            self.may_homogenise = False
            self.homogeneous = RootCount(list(map(_homogenised, self.given)), self.unknowns + 1)
            self.homogeneous.budget = self.budget

    @property
    def has_swollen(self) -> bool:
        newest = self.members[-1].leading_coefficient() if self.members else 0
        return bool(newest.bit_length() > SWOLLEN_BITS)

    def start_again_from(self, homogeneous: RootCount) -> None:
        """With its extra unknown set to 1, each of its members is in this ideal."""
        self.members, self.leads, self.basis, self.pairs = [], [], [], []
        members = [homogeneous.members[place].to_dict() for place in homogeneous.basis]
        generators = [
            self.context.from_dict({exponents[:-1]: value for exponents, value in each.items()})
            for each in members
        ]
        self.generators = deque(sorted(generators, key=lambda each: each.total_degree()))
        self.homogeneous = None

    def lead_of(self, polynomial: Any) -> Monomial:
        exponents = polynomial.monomial(0)[::-1]
        return tuple([unknown for unknown, power in enumerate(exponents) for _ in range(power)])

    def s_polynomial(self, pair: CriticalPair) -> Any:
        return self.members[pair.first].spoly(self.members[pair.second])

    def reduced(self, polynomial: Any, divisors: list[int]) -> Any:
        if not (polynomial and divisors):
            return polynomial
        members = [self.members[each] for each in divisors]
        latest = self.latest.members if self.latest else []
        if self.latest is None or list(map(id, members)) != list(map(id, latest)):
            self.latest = Divisors(members)
        work = self.latest.work_on(polynomial)
        if work > LONGEST_DIVISION:
            raise TooLarge
        self.budget.spend(work)
        return polynomial.reduction_primitive_part(self.latest.vector)

    def normal_form(self, polynomial: Polynomial[int]) -> dict[tuple[int, ...], Any]:
        """Its remainder, which equals it at every root: FLINT's fractions, by `exponents`.

        FLINT gives a remainder only up to a factor. The spare unknown, which nothing divides, is
        added first and so shows that factor.
        """
        spare = self.exponents((self.unknowns,))
        terms = {self.exponents(key): each for key, each in polynomial.items()} | {spare: 1}
        rest = self.reduced(self.context.from_dict(terms), self.basis).to_dict()
        factor = rest.pop(spare)
        return {exponents: flint.fmpq(each, factor) for exponents, each in rest.items()}

    def bound(self) -> int | None:
        """The number of standard monomials. None if they are infinitely many, or too many."""
        monomials = self.standard_monomials()
        return None if monomials is None else len(monomials)

    def standard_monomials(self) -> list[Monomial] | None:
        """By rising degree, so the first is the constant. None as for `bound`."""
        if not all(self.has_a_reducible_power((each,)) for each in range(self.unknowns)):
            return None
        leads = {self.leads[each] for each in self.basis}
        found: list[Monomial] = []
        standard = {CONSTANT} - leads  # those of one degree
        while standard and len(found) <= MOST_ROOTS:
            found += sorted(standard)
            # A monomial is standard if it is no lead, and its divisors of one degree less are.
            higher = set()
            for monomial in standard:
                self.budget.watch()
                for last in range(max(monomial, default=0), self.unknowns):
                    multiple = (*monomial, last)
                    if all(
                        without_factors(multiple, (each,)) in standard for each in set(monomial)
                    ):
                        higher.add(multiple)
            standard = higher - leads
        return found if len(found) <= MOST_ROOTS else None


def _homogenised(polynomial: Polynomial[Rational]) -> Polynomial[Rational]:
    """The extra unknown has the number 0, and so is the least."""
    degree = degree_of(polynomial)
    return {
        (*[0] * (degree - len(monomial)), *[each + 1 for each in monomial]): coefficient
        for monomial, coefficient in polynomial.items()
    }
