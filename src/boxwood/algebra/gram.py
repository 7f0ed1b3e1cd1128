"""Sums of squares as Gram matrices, in exact arithmetic.

If z is a list of polynomials and Q is positive semidefinite, z' Q z is a sum of squares. That a
polynomial equals it is a linear condition on Q. Importing this imports FLINT.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import NamedTuple

import flint

from boxwood.algebra.budget import WorkBudget, rational_work
from boxwood.algebra.factorisation import flint_number, fraction_of, pay_for_a_call
from boxwood.algebra.normal_form import Exact
from boxwood.algebra.polynomials import RationalRing


class GramBlock(NamedTuple):
    """It stands for the `weight` times a sum of squares of combinations of the `basis`."""

    weight: Exact
    basis: list[Exact]


def is_semidefinite(matrix: list[list[Fraction]], budget: WorkBudget) -> bool:
    """By symmetric Gaussian elimination, which completes one square after another."""
    while matrix:
        (pivot, *row), *rest = matrix
        if pivot < 0 or (pivot == 0 and any(row)):
            return False
        budget.spend(len(row) ** 2 * rational_work(pivot))
        matrix = [
            [entry - first * above / pivot for entry, above in zip(others, row, strict=True)]
            if first
            else others
            for first, *others in rest
        ]
    return True


class GramEquations:
    """That the blocks add up to the target, once `reduced` has used the equations that hold.

    The blocks' matrices lie along the diagonal of one of this `size`. Its `entries` are those of
    their upper triangles, and `columns` has what each contributes to the sum.
    """

    def __init__(
        self,
        target: Exact,
        blocks: Sequence[GramBlock],
        ring: RationalRing,
        reduced: Callable[[Exact], Exact],
    ) -> None:
        self.target, self.ring, self.size = reduced(target), ring, 0
        self.entries: list[tuple[int, int]] = []
        self.columns: list[Exact] = []
        for weight, basis in blocks:
            for i, j in combinations_with_replacement(range(len(basis)), 2):
                product = reduced(ring.product(weight, ring.product(basis[i], basis[j])))
                self.entries.append((self.size + i, self.size + j))
                self.columns.append(ring.scaled(product, 1 if i == j else 2))
            self.size += len(basis)
        self.monomials = sorted({key for each in [self.target, *self.columns] for key in each})

    def miss(self, values: Sequence[Fraction]) -> Exact:
        total = self.ring.combination(zip(values, self.columns, strict=True))
        return self.ring.difference(self.target, total)

    def corrected(self, values: Sequence[Fraction]) -> list[Fraction]:
        """Entries near these that meet the equations, if any do."""
        height, width = len(self.monomials), len(self.columns)
        pay_for_a_call(height * width * (20 + height / 10), self.ring.budget)
        matrix = flint.fmpq_mat(height, width + 1)
        rows = {monomial: row for row, monomial in enumerate(self.monomials)}
        for column, polynomial in enumerate([*self.columns, self.miss(values)]):
            for monomial, coefficient in polynomial.items():
                matrix[rows[monomial], column] = flint_number(coefficient)
        (echelon, rank), result, column = matrix.rref(), list(values), 0
        for row in range(rank):
            while echelon[row, column] == 0:
                column += 1
            if column < width:
                result[column] += fraction_of(echelon[row, width])
        return result

    def is_certificate(self, values: Sequence[Fraction]) -> bool:
        """The whole proof: these entries meet the equations, and their matrix is semidefinite."""
        matrix = [[Fraction(0)] * self.size for _ in range(self.size)]
        for (i, j), value in zip(self.entries, values, strict=True):
            matrix[i][j] = matrix[j][i] = value
        return not self.miss(values) and is_semidefinite(matrix, self.ring.budget)
