"""The complex roots of a square polynomial system."""

from __future__ import annotations

import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv
from cython.cimports.boxwood.intervals.neighbours import touch
from cython.cimports.boxwood.numerics.complex_system import size_of
from cython.cimports.boxwood.numerics.records import Rectangle
from cython.cimports.libcpp.vector import vector

from boxwood.intervals.box_list import BoxList
from boxwood.intervals.rounding import Upward
from boxwood.intervals.widest import widest_build
from boxwood.numerics import tuning
from boxwood.numerics.complex_system import ComplexSystem

SAME_END = cython.declare(cython.double, tuning.SAME_END)

PathTracker = widest_build("boxwood.numerics.paths").PathTracker


class Homotopy:
    """Total-degree homotopy continuation: a `PathTracker` proposes points, and they are certified.

    `roots` has disjoint boxes, each certified to hold exactly one root, with a side for the real
    part and one for the imaginary part of each unknown.
    """

    def __init__(self, system: ComplexSystem) -> None:
        self.system, self.size, self.tracker = system, system.size, PathTracker(system)
        self.roots, self.own_work = BoxList(2 * system.size), 0

    @property
    def work(self) -> int:
        return self.own_work + self.tracker.work  # type: ignore[no-any-return]

    def follow(self, paths: list[int], attempt: int) -> int:
        """Track the paths of these numbers, and return how many end at a certified root, new or
        not. Each attempt has other paths, and takes shorter steps."""
        return sum([self.is_at_a_root(end) for end in self.tracker.ends_of(paths, attempt)])

    def is_at_a_root(self, point: vector[cython.doublecomplex]) -> bool:
        """A new root joins `roots`. So does its conjugate, since the coefficients are real."""
        self.own_work += 3 * self.system.work
        self.system.refine(point.data())
        box, sides = vector[Rectangle](self.size), vector[Iv]()
        with Upward():
            for each in point:
                if not size_of(each) < 1e100:
                    return False
                margin = SAME_END * size_of(each) + 1e-100
                sides.push_back(Iv(each.real - margin, each.real + margin))
                sides.push_back(Iv(each.imag - margin, each.imag + margin))
            if self.is_known(sides):  # should it be another, the count of roots only stays short
                return True
            self.own_work += 10 * self.system.work
            if not self.system.certify(point.data(), box.data()):
                return False
            for place in range(self.size):
                sides[2 * place], sides[2 * place + 1] = box[place].real, box[place].imag
            for _ in range(2):
                if self.is_known(sides):
                    break
                self.roots.push(sides.data(), self.roots.code_of(None))
                for place in range(self.size):
                    sides[2 * place + 1] = -sides[2 * place + 1]
        return True

    def is_known(self, sides: vector[Iv]) -> bool:
        """Whether a box touches one of the `roots`, and so may hold the same root."""
        self.own_work += self.roots.codes.size() // 2
        for place in range(self.roots.codes.size()):
            if touch(self.roots.at(place), sides.data(), sides.size()):
                return True
        return False
