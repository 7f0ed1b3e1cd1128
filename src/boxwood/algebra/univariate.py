"""Real root isolation for a polynomial in one unknown, exactly, by Sturm's theorem.

Such a polynomial is a plain list of coefficients, from the constant up. Nearly all the work is to
evaluate it by Horner's rule, which visits every degree, so a sparse form would only be in the way.
"""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from boxwood.algebra.budget import TooLarge, WorkBudget, rational_work
from boxwood.algebra.tuning import COEFFICIENT_WORK, HORNER_BITS, HORNER_WORK
from boxwood.intervals.interval import OPERATIONS, Interval, enclose

Coefficients: TypeAlias = list[Fraction]


def value_at(polynomial: Coefficients, point: Fraction) -> Fraction:
    value = Fraction(0)
    for coefficient in reversed(polynomial):
        value = value * point + coefficient
    return value


def _divided(
    dividend: Coefficients, divisor: Coefficients, budget: WorkBudget
) -> list[Coefficients]:
    """The quotient and the remainder."""
    quotient, rest = [], dividend.copy()
    while len(rest) >= len(divisor):
        quotient.append(rest.pop() / divisor[-1])
        budget.spend(len(divisor) * rational_work(quotient[-1]))
        for place, coefficient in enumerate(divisor[:-1], len(rest) + 1 - len(divisor)):
            rest[place] -= quotient[-1] * coefficient
    while rest and not rest[-1]:
        rest.pop()
    return [quotient[::-1], rest]


def root_bound(polynomial: Coefficients) -> float:
    """No root is larger in size. The bound is Fujiwara's, slightly widened."""
    ratios = [enclose(abs(each / polynomial[-1])) for each in polynomial[-2::-1]]
    roots = [OPERATIONS["root"](ratio, degree) for degree, ratio in enumerate(ratios, 1)]
    return max([(2 * root).hi for root in roots], default=0.0)


class SturmSequence:
    """A polynomial that is not zero, its derivative, and the negated remainders of Euclid's
    algorithm on those two. All are divided by their greatest common divisor, so the first is the
    square-free part: it has the same roots, each of them simple.

    As the point moves up, the changes of sign along the sequence fall by one at each root, and
    nowhere else. Bisection on that count separates the roots.
    """

    def __init__(self, polynomial: Coefficients, budget: WorkBudget) -> None:
        sequence = [polynomial, [degree * each for degree, each in enumerate(polynomial)][1:]]
        while sequence[-1]:
            rest = _divided(sequence[-2], sequence[-1], budget)[1]
            sequence.append([-each / abs(rest[-1]) for each in rest])
        common = sequence[-2]
        self.sequence = [
            _integer_multiple(_divided(each, common, budget)[0]) for each in sequence[:-1]
        ]
        self.square_free = list(map(Fraction, self.sequence[0]))

    def changes_at(self, point: float, budget: WorkBudget) -> int:
        signs = [_sign_at(each, point, budget) for each in self.sequence]
        return sum(a != b for a, b in pairwise([sign for sign in signs if sign != 0]))

    def roots_in(self, side: Interval, budget: WorkBudget) -> list[Interval]:
        """Each root in a bounded interval, between the nearest doubles."""
        roots = [Interval(side.lo)] if not _sign_at(self.sequence[0], side.lo, budget) else []
        # The drop in the changes of sign counts the roots above one end, up to the other.
        pieces = [
            (side.lo, self.changes_at(side.lo, budget), side.hi, self.changes_at(side.hi, budget))
        ]
        while pieces:
            lo, before, hi, after = pieces.pop()
            if before - after == 1:
                roots.append(self.refined(lo, hi, budget))
            elif before > after:
                middle = _middle(lo, hi)
                if middle in (lo, hi):
                    raise TooLarge  # two roots lie between neighbouring doubles
                changes = self.changes_at(middle, budget)
                pieces += [(middle, changes, hi, after), (lo, before, middle, changes)]
        return roots

    def refined(self, lo: float, hi: float, budget: WorkBudget) -> Interval:
        """The one root above `lo`, up to `hi`."""
        above = _sign_at(self.sequence[0], hi, budget)
        while above and (middle := _middle(lo, hi)) not in (lo, hi):
            value = _sign_at(self.sequence[0], middle, budget)
            if value in (0, above):
                hi, above = middle, value
            else:
                lo = middle
        if above and not _sign_at(self.sequence[0], lo, budget):
            raise TooLarge  # another root is within a double of it
        return Interval(lo if above else hi, hi)


def _integer_multiple(polynomial: Coefficients) -> list[int]:
    """A positive multiple with integer coefficients, which are far quicker than fractions."""
    multiple = math.lcm(*[each.denominator for each in polynomial])
    return [int(each * multiple) for each in polynomial]


def _sign_at(polynomial: list[int], point: float, budget: WorkBudget) -> int:
    """Horner's rule on the value times a power of the point's denominator, to stay in integers."""
    numerator, denominator = point.as_integer_ratio()
    value, scale = 0, 1
    for coefficient in reversed(polynomial):
        value = value * numerator + coefficient * scale
        scale *= denominator
    step_work = HORNER_WORK * (1 + value.bit_length() / HORNER_BITS)
    budget.spend(COEFFICIENT_WORK + len(polynomial) * step_work)
    return (value > 0) - (value < 0)


def _middle(lo: float, hi: float) -> float:
    return 0.0 if lo < 0 < hi else Interval(lo, hi).midpoint
