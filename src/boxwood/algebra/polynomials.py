"""Sparse polynomials, and their arithmetic.

Unknowns are numbered, and each user says what the numbers stand for. A polynomial maps monomials to
coefficients, none of which is zero: 3 * x0**2 * x2 - 5 is {(0, 0, 2): 3, (): -5}.

SymPy and FLINT have polynomials too. But presolve needs these for every model, and a plain model
is solved without loading either. Nor can either be given a budget, or an inexact coefficient.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Generic, TypeAlias, TypeVar

from boxwood.algebra.budget import TooLarge, WorkBudget, rational_work
from boxwood.algebra.monomials import Monomial as Monomial
from boxwood.algebra.monomials import add_terms
from boxwood.algebra.monomials import degree_of as degree_of
from boxwood.algebra.tuning import COEFFICIENT_WORK, HIGHEST_DEGREE
from boxwood.expressions import scalars
from boxwood.expressions.rationals import Rational as Rational
from boxwood.expressions.rationals import rational_product, rational_sum, reciprocal
from boxwood.expressions.scalars import Scalar

Number = TypeVar("Number", bound=Scalar)
Polynomial: TypeAlias = dict[Monomial, Number]

CONSTANT: Monomial = ()  # the monomial of the constant term


def constant(value: Number) -> Polynomial[Number]:
    return {} if value == 0 else {CONSTANT: value}


def value_of(polynomial: Polynomial[Number]) -> Number | int | None:
    """None unless it is constant."""
    if not polynomial:
        return 0
    return polynomial.get(CONSTANT) if len(polynomial) == 1 else None


def unknowns_in(polynomial: Polynomial[Number]) -> set[int]:
    return {unknown for monomial in polynomial for unknown in monomial}


def by_powers(polynomial: Polynomial[Number], unknown: int) -> dict[int, Polynomial[Number]]:
    """The coefficient of each power of one unknown, as a polynomial in the others."""
    coefficients: dict[int, Polynomial[Number]] = {}
    for monomial, coefficient in polynomial.items():
        rest = tuple([each for each in monomial if each != unknown])
        coefficients.setdefault(len(monomial) - len(rest), {})[rest] = coefficient
    return coefficients


class Ring(ABC, Generic[Number]):
    """Sums and products of polynomials, paid for from a budget. A subclass supplies the arithmetic
    of the coefficients. If the budget runs out, the operation raises and changes no polynomial."""

    plus: Callable[[Number, Number], Number]
    times: Callable[[Number | int, Number | int], Number]
    # The cost of multiplying a coefficient by a factor, and adding the product to another.
    work_with: Callable[[Number | int], float]

    def __init__(self, budget: WorkBudget) -> None:
        self.budget = budget

    @abstractmethod
    def inverse(self, number: Number) -> Number:
        """Of a number that is known not to be zero."""

    def add_multiple(
        self,
        total: Polynomial[Number],
        other: Polynomial[Number],
        factor: Number | int,
        monomial: Monomial = CONSTANT,
    ) -> None:
        """total += factor * monomial * other. All the rest of the arithmetic is made of this."""
        self.budget.spend(len(other) * self.work_with(factor))
        add_terms(total, other, factor, monomial, self.plus, self.times)

    def combination(
        self, terms: Iterable[tuple[Number | int, Polynomial[Number]]]
    ) -> Polynomial[Number]:
        """The sum of each factor times its polynomial."""
        total: Polynomial[Number] = {}
        for factor, polynomial in terms:
            self.add_multiple(total, polynomial, factor)
        return total

    def scaled(self, polynomial: Polynomial[Number], factor: Number | int) -> Polynomial[Number]:
        return self.combination([(factor, polynomial)])

    def difference(
        self, first: Polynomial[Number], second: Polynomial[Number]
    ) -> Polynomial[Number]:
        total = first.copy()
        self.add_multiple(total, second, -1)
        return total

    def product(self, first: Polynomial[Number], second: Polynomial[Number]) -> Polynomial[Number]:
        if degree_of(first) + degree_of(second) > HIGHEST_DEGREE:
            raise TooLarge
        total: Polynomial[Number] = {}
        for monomial, coefficient in first.items():
            self.add_multiple(total, second, coefficient, monomial)
        return total

    def power(self, base: Polynomial[Number], exponent: int) -> Polynomial[Number]:
        """For an exponent of at least 0."""
        if exponent > HIGHEST_DEGREE:
            raise TooLarge
        if exponent == 0:
            return {CONSTANT: 1}  # type: ignore[dict-item]
        result = base
        for _ in range(exponent - 1):
            result = self.product(result, base)
        return result


class RationalRing(Ring[Rational]):
    """Exact coefficients of any length, for proofs that something is zero."""

    plus = staticmethod(rational_sum)
    times = staticmethod(rational_product)
    work_with = staticmethod(rational_work)

    def inverse(self, number: Rational) -> Rational:
        return reciprocal(number)


class ScalarRing(Ring[Scalar]):
    """Coefficients like a model's constants: exact while they are rational and not too long, and
    otherwise enclosed by intervals. So each operation has a bounded cost.

    A term is dropped only if its coefficient is exactly zero. One that is kept may be zero too.
    """

    plus = staticmethod(scalars.plus)
    times = staticmethod(scalars.times)
    work_with = staticmethod(lambda factor: COEFFICIENT_WORK)

    def inverse(self, number: Scalar) -> Scalar:
        inverse = scalars.fold("divide", 1, number)
        assert inverse is not None
        return inverse
