"""A square polynomial system over the complex numbers: its values, and proofs of its roots.

Homotopy continuation follows paths with the floating-point values, and has each end certified here.
The proof is Krawczyk's test on rectangles of the complex plane, as in Breiding, Rose and Timme,
"Certifying Zeros of Polynomial Systems Using Interval Arithmetic" (2023).
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv
from cython.cimports.boxwood.numerics.records import Rectangle
from cython.cimports.libc.math import fabs
from cython.cimports.libcpp.vector import vector

from boxwood.algebra.monomials import without_factors
from boxwood.algebra.polynomials import Monomial, Polynomial, degree_of
from boxwood.expressions.scalars import Scalar, interval_of
from boxwood.intervals.interval import Interval


def size_of(number: cython.doublecomplex) -> float:
    return fabs(number.real) + fabs(number.imag)


def exactly(number: cython.doublecomplex) -> Rectangle:
    return Rectangle(Iv(number.real), Iv(number.imag))


def plus_product(total: Rectangle, first: Rectangle, second: Rectangle) -> Rectangle:
    return Rectangle(
        total.real + first.real * second.real - first.imag * second.imag,
        total.imag + first.real * second.imag + first.imag * second.real,
    )


def _scaled(polynomial: Polynomial[Scalar]) -> dict[Monomial, Interval]:
    """With a largest coefficient of about 1."""
    intervals = {monomial: interval_of(each) for monomial, each in polynomial.items()}
    largest = min(max([each.magnitude for each in intervals.values()]), 1e300)
    return {monomial: each / Interval(largest, largest) for monomial, each in intervals.items()}


def _derivative(row: dict[Monomial, Interval], unknown: int) -> dict[Monomial, Interval]:
    return {
        without_factors(monomial, (unknown,)): coefficient * monomial.count(unknown)
        for monomial, coefficient in row.items()
        if unknown in monomial
    }


class ComplexSystem:
    """The polynomials and their Jacobian, laid out in arrays for quick evaluation. Each monomial
    is computed once, by one multiplication. The interval coefficients enclose those of the given
    polynomials, up to a positive factor for each, so the roots are the same."""

    def __init__(self, polynomials: Sequence[Polynomial[Scalar]]) -> None:
        self.size = size = len(polynomials)
        self.degrees = cython.cast(vector[cython.int], list(map(degree_of, polynomials)))
        rows = list(map(_scaled, polynomials))
        rows += [_derivative(row, unknown) for row in rows for unknown in range(size)]
        numbers: dict[Monomial, int] = {(): 0}
        self.parents, self.factors = vector[cython.int](1), vector[cython.int](1)
        self.starts, self.columns = vector[cython.int](1), vector[cython.int]()
        self.numbers, self.coefficients = vector[cython.double](), vector[Iv]()
        coefficient: Interval
        for row in rows:
            for monomial, coefficient in row.items():
                self.columns.push_back(self.number_of(monomial, numbers))
                self.coefficients.push_back(coefficient.value)
                self.numbers.push_back(coefficient.midpoint)
            self.starts.push_back(self.columns.size())
        self.monomials = vector[cython.doublecomplex](len(numbers), 1)
        self.values, self.pivots = vector[cython.doublecomplex](len(rows)), vector[cython.int](size)
        self.monomial_ranges = vector[Rectangle](len(numbers), exactly(1))
        self.ranges = vector[Rectangle](len(rows))
        self.work = len(numbers) + self.columns.size() // 3 + size * size * (size + 12) // 6 + 30

    def number_of(self, monomial: Monomial, numbers: dict[Monomial, int]) -> int:
        """Its place among the monomials. A new one is added, after the divisors it is made from."""
        missing = []
        while monomial not in numbers:
            factor = max(monomial, key=monomial.count)
            missing.append((monomial, factor))
            monomial = without_factors(monomial, (factor,))
        number = numbers[monomial]
        for higher, factor in reversed(missing):
            self.parents.push_back(number)
            self.factors.push_back(factor)
            numbers[higher] = number = len(numbers)
        return number

    # In floating point. `values` has the equations, and then the Jacobian, row after row.

    def evaluate(self, point: cython.pointer[cython.doublecomplex]) -> None:
        monomials, columns, numbers = (
            self.monomials.data(),
            self.columns.data(),
            self.numbers.data(),
        )
        parents, factors, starts = self.parents.data(), self.factors.data(), self.starts.data()
        for place in range(1, self.monomials.size()):
            monomials[place] = monomials[parents[place]] * point[factors[place]]
        for row in range(self.values.size()):
            real, imag = 0.0, 0.0
            for entry in range(starts[row], starts[row + 1]):
                real += numbers[entry] * monomials[columns[entry]].real
                imag += numbers[entry] * monomials[columns[entry]].imag
            self.values[row] = real + imag * 1j

    def factorise(self) -> bool:
        """LU factorisation of the Jacobian with partial pivoting, in place, with each pivot
        inverted. False if it is singular."""
        size = self.size
        matrix = self.values.data() + size
        for column in range(size):
            best = column
            for row in range(column + 1, size):
                if size_of(matrix[row * size + column]) > size_of(matrix[best * size + column]):
                    best = row
            own, self.pivots[column] = matrix + column * size, best
            if best != column:
                other = matrix + best * size
                for place in range(size):
                    own[place], other[place] = other[place], own[place]
            square = own[column].real * own[column].real + own[column].imag * own[column].imag
            if not 1e-300 < square < 1e300:
                return False
            own[column] = own[column].conjugate() * (1 / square)
            for row in range(column + 1, size):
                other = matrix + row * size
                factor = other[column] = other[column] * own[column]
                if size_of(factor) != 0:
                    for place in range(column + 1, size):
                        other[place] -= factor * own[place]
        return True

    def solve(self, side: cython.pointer[cython.doublecomplex]) -> None:
        """Replace a right-hand side by its solution, once the Jacobian is factorised."""
        size = self.size
        matrix = self.values.data() + size
        for row in range(size):
            total = side[self.pivots[row]]
            side[self.pivots[row]] = side[row]
            for column in range(row):
                total -= matrix[row * size + column] * side[column]
            side[row] = total
        for row in range(size - 1, -1, -1):
            total = side[row]
            for column in range(row + 1, size):
                total -= matrix[row * size + column] * side[column]
            side[row] = total * matrix[row * size + row]

    def refine(self, point: cython.pointer[cython.doublecomplex]) -> None:
        """A few steps of Newton's method."""
        for _ in range(5):
            self.evaluate(point)
            if not self.factorise():
                return
            self.solve(self.values.data())
            length, extent = 0.0, 1.0
            for row in range(self.size):
                point[row] -= self.values[row]
                length, extent = length + size_of(self.values[row]), extent + size_of(point[row])
            if length < 1e-11 * extent:  # so the next step would be lost in rounding
                return

    # In intervals

    def enclose(self, box: cython.pointer[Rectangle], rows: cython.int) -> None:
        """Fill so many of the `ranges`: the equations come first, and then the Jacobian."""
        monomials = self.monomial_ranges.data()
        for place in range(1, self.monomial_ranges.size()):
            parent: Rectangle = monomials[self.parents[place]]
            monomials[place] = plus_product(exactly(0), parent, box[self.factors[place]])
        for row in range(rows):
            total: Rectangle = exactly(0)
            for entry in range(self.starts[row], self.starts[row + 1]):
                total.real = (
                    total.real + self.coefficients[entry] * monomials[self.columns[entry]].real
                )
                total.imag = (
                    total.imag + self.coefficients[entry] * monomials[self.columns[entry]].imag
                )
            self.ranges[row] = total

    def certify(
        self, point: cython.pointer[cython.doublecomplex], box: cython.pointer[Rectangle]
    ) -> bool:
        """Find a box around the point that holds exactly one root, at which the Jacobian is
        regular.

        With Y near the Jacobian's inverse, that is so if -Y f(point) + (I - Y J(box)) (box - point)
        lies strictly inside box - point.
        """
        size = self.size
        self.evaluate(point)
        if not self.factorise():
            return False
        inverse, unit = vector[Rectangle](size * size), vector[cython.doublecomplex]()  # of -J
        largest = 0.0
        for column in range(size):
            unit.assign(size, 0)
            unit[column] = -1
            self.solve(unit.data())
            for row in range(size):
                if not size_of(unit[row]) + size_of(point[row]) < 1e100:
                    return False
                inverse[row * size + column] = exactly(unit[row])
            box[column], largest = exactly(point[column]), max(largest, size_of(point[column]))
        self.enclose(box, size)
        step, offsets = vector[Rectangle](size, exactly(0)), vector[Rectangle](size)
        for row in range(size):
            for column in range(size):
                step[row] = plus_product(
                    step[row], inverse[row * size + column], self.ranges[column]
                )
        image: vector[Rectangle] = step
        for _ in range(3):  # epsilon-inflation: each box is a little larger than the last image
            for row in range(size):
                size_so_far = max(image[row].real.magnitude(), image[row].imag.magnitude())
                radius = 3 * size_so_far + 1e-15 * largest + 1e-100
                offsets[row] = Rectangle(Iv(-radius, radius), Iv(-radius, radius))
                box[row] = plus_product(exactly(point[row]), offsets[row], exactly(1))
            self.enclose(box, self.ranges.size())
            is_inside = True
            for row in range(size):
                image[row] = step[row]
                for column in range(size):
                    entry: Rectangle = exactly(1.0 if row == column else 0.0)
                    for place in range(size):
                        line = size + place * size + column
                        if self.starts[line] < self.starts[line + 1]:  # or else the slope is zero
                            slope: Rectangle = self.ranges[line]
                            entry = plus_product(entry, inverse[row * size + place], slope)
                    image[row] = plus_product(image[row], entry, offsets[column])
                parts: Iv = image[row].real | image[row].imag
                is_inside = is_inside and parts.strictly_inside(offsets[row].real)
            if is_inside:
                for row in range(size):
                    box[row] = plus_product(exactly(point[row]), image[row], exactly(1))
                return True
        return False
