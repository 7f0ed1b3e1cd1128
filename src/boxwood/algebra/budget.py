"""A limit on exact algebra, whose cost can grow doubly exponentially with the size of a model."""

from __future__ import annotations

import math

from cython.cimports.libc.math import sqrt

from boxwood.algebra.tuning import COEFFICIENT_WORK, LONG_COEFFICIENT, WORK_BETWEEN_LOOKS
from boxwood.expressions.rationals import Rational, terms_of
from boxwood.kernel.watch import Watch


class TooLarge(Exception):
    """Algebra gives up: the work has run out, or the question is beyond one of its size limits."""


class WorkBudget:
    """Work that may still be done. It is counted, and never timed, so runs are repeatable.

    The unit is that of `Workspace.work`, and `tuning.COEFFICIENT_WORK` converts to it. `watch` is
    called at the first payment and then every so often, and may raise to stop the run.
    """

    def __init__(self, work: float = math.inf, watch: Watch = lambda: None) -> None:
        self.limit, self.spent, self.watch = work, 0.0, watch
        self.next_look = 0.0

    @property
    def left(self) -> float:
        return self.limit - self.spent

    def spend(self, work: float) -> None:
        """This may raise, so it is called where what the caller keeps is consistent."""
        self.spent += work
        if self.spent >= self.next_look:
            self.next_look = self.spent + WORK_BETWEEN_LOOKS
            self.watch()
        if self.spent > self.limit:
            raise TooLarge


def length_factor(bits: float) -> float:
    """How many operations on short coefficients cost as much as one on coefficients this long."""
    size: float = 1 + bits / LONG_COEFFICIENT
    return size * sqrt(size)


def rational_work(number: Rational) -> float:
    """The cost of an operation on a coefficient of this length."""
    numerator, denominator = terms_of(number)
    return COEFFICIENT_WORK * length_factor(numerator.bit_length() + denominator.bit_length())
