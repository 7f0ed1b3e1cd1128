"""Affine forms of a system of relations: linear rows that every solution in a box satisfies.

de Figueiredo and Stolfi, "Affine Arithmetic: Concepts and Applications". Each nonlinear step is
replaced by a linear one plus an error, and the forms are then accumulated backward like a gradient.
A step that several rows share has the same error in all of them, so that error is an unknown of the
linear system and can cancel.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.boxwood.intervals.arithmetic import (
    CONTINUOUS,
    Iv,
    RulesPointer,
    scale,
    square,
)
from cython.cimports.boxwood.tapes.records import MULTIPLY, SQUARE, SUM
from cython.cimports.boxwood.tapes.tape import target_of
from cython.cimports.libcpp.vector import vector

from boxwood.expressions.expression import Relation
from boxwood.linear.systems import SparseRows
from boxwood.tapes.relations import common_graph
from boxwood.tapes.tape import Tape


class AffineSystem:
    def __init__(self, relations: Sequence[Relation]) -> None:
        graph, roots = common_graph(relations)
        slots: dict[int, int] = {}
        self.tape = Tape(graph, roots, "==", slots)
        self.roots = cython.cast(vector[cython.int], [slots[root] for root in roots])
        self.targets = vector[Iv]()
        self.member_starts, self.members = vector[cython.int](1), vector[cython.int]()
        count: cython.int = self.tape.values.size()
        users = vector[cython.int](count)
        for row, relation in enumerate(relations):
            self.targets.push_back(target_of(relation.sense))
            for slot in self.tape.slots_below(self.roots[row]):
                users[slot] += 1
                self.members.push_back(slot)
            self.member_starts.push_back(self.members.size())
        self.column_of, self.slot_of = vector[cython.int](count, -1), vector[cython.int]()
        for slot in range(count):
            is_variable = slot < self.tape.arity
            if is_variable or (
                users[slot] > 1 and self.tape.steps[slot - self.tape.arity].kind != SUM
            ):
                self.column_of[slot] = self.slot_of.size()
                self.slot_of.push_back(slot)
        self.first, self.second = vector[cython.double](count), vector[cython.double](count)
        self.errors = vector[Iv](count)
        self.tape.adjoints.assign(count, Iv(0.0))
        self.rows, self.bounds = SparseRows(), vector[Iv]()
        self.offsets = vector[Iv](self.slot_of.size())
        self.centres = vector[cython.double](self.slot_of.size())
        self.work = 4 * self.tape.work + 6 * self.members.size()

    def linearise(self, domains: cython.pointer[Iv]) -> bool:
        """False if some relation is defined nowhere in the box."""
        tape = self.tape
        tape.load(domains)
        if not tape.forward():
            return False
        for slot in range(cython.cast(cython.int, tape.values.size())):
            self.errors[slot] = tape.values[slot]
            if slot >= tape.arity:
                self.linearise_step(slot)
        for column in range(self.slot_of.size()):
            span: Iv = self.errors[self.slot_of[column]]
            self.centres[column] = span.midpoint()
            self.offsets[column] = span - Iv(self.centres[column])
        self.rows.clear()
        self.bounds.clear()
        for row in range(self.roots.size()):
            self.add_row(row)
        return True

    def linearise_step(self, slot: cython.int) -> None:
        """Where no line fits well, the step keeps slopes of zero and its whole range as error."""
        step = cython.address(self.tape.steps[slot - self.tape.arity])
        self.first[slot] = self.second[slot] = 0
        if step.kind == SUM:
            self.errors[slot] = step.constant
            return
        x: Iv = self.tape.values[step.first]
        y: Iv = self.tape.values[step.second]
        z: Iv = self.tape.values[slot]
        if not (is_moderate(x) and is_moderate(y) and is_moderate(z)):
            return
        a: Iv = Iv(x.midpoint())
        b: Iv = Iv(y.midpoint())
        rules, first, second = step.rules, 0.0, 0.0
        error: Iv
        if step.kind == MULTIPLY:
            first, second, error = b.hi(), a.hi(), (x - a) * (y - b) - a * b
        elif step.kind == SQUARE:
            first, error = 2 * a.hi(), square(x - a) - square(a)
        elif (x.is_point() and y.is_point()) or rules.regularity(x, y) != CONTINUOUS:
            return
        elif rules.arity == 1 or y.is_point():  # the chord
            at_lo: Iv = rules.value(Iv(x.lo()), y)
            at_hi: Iv = rules.value(Iv(x.hi()), y)
            first = (at_hi.hi() - at_lo.hi()) / x.width()
            if not abs(first) < 1e100:
                return
            error = deviation(rules, x, y, first, at_lo, at_hi, 2)
        else:  # the mean value form
            along: Iv = rules.slope(x, y, z)
            across: Iv = rules.slope_second(x, y, z)
            if not (is_moderate(along) and is_moderate(across)):
                return
            first, second = along.midpoint(), across.midpoint()
            error = (along - Iv(first)) * (x - a) + (across - Iv(second)) * (y - b)
            error = error + rules.value(a, b) - Iv(first) * a - Iv(second) * b
        if error.width() < FIT * z.width():
            self.first[slot], self.second[slot], self.errors[slot] = first, second, error

    def add_row(self, row: cython.int) -> None:
        tape, rows = self.tape, self.rows
        adjoints, terms = tape.adjoints.data(), tape.terms.data()
        adjoints[self.roots[row]] = Iv(1.0)
        rest: Iv = Iv(0.0)
        for member in range(self.member_starts[row], self.member_starts[row + 1]):
            slot = self.members[member]
            adjoint: Iv = adjoints[slot]
            adjoints[slot] = Iv(0.0)
            column = self.column_of[slot]
            if column >= 0 and is_moderate(self.errors[slot]) and is_moderate(adjoint):
                coefficient = 0.5 * (adjoint.lo() + adjoint.hi())
                rest = rest + adjoint * Iv(self.centres[column])
                rest = rest + (adjoint - Iv(coefficient)) * self.offsets[column]
                if coefficient != 0:
                    rows.append(column, coefficient)
            else:
                rest = rest + adjoint * self.errors[slot]
            if slot < tape.arity:
                continue
            step = cython.address(tape.steps[slot - tape.arity])
            if step.kind == SUM:
                for index in range(step.first, step.second):
                    argument = terms[index].slot
                    adjoints[argument] = adjoints[argument] + terms[index].coefficient.times(
                        adjoint
                    )
            if self.first[slot] != 0:
                adjoints[step.first] = adjoints[step.first] + scale(adjoint, self.first[slot])
            if self.second[slot] != 0:
                adjoints[step.second] = adjoints[step.second] + scale(adjoint, self.second[slot])
        rows.end_row()
        self.bounds.push_back(self.targets[row] - rest)


FIT = cython.declare(cython.double, 0.9)  # a line must leave less than this share of the range


def is_moderate(x: Iv) -> bool:
    """Products of such intervals do not overflow."""
    return not x.is_empty() and x.magnitude() < 1e100


def deviation(
    rules: RulesPointer, x: Iv, y: Iv, slope: float, at_lo: Iv, at_hi: Iv, halvings: cython.int
) -> Iv:
    """Enclose f(t) - slope * t for t in x, given f at the ends of x. f is continuous there."""
    z: Iv = rules.value(x, y)
    curvature: Iv = rules.curvature(x, y, z)
    if halvings and not curvature.width() <= 0.7 * curvature.magnitude() < 1e300:
        middle = x.midpoint()
        at_middle: Iv = rules.value(Iv(middle), y)
        left: Iv = deviation(rules, Iv(x.lo(), middle), y, slope, at_lo, at_middle, halvings - 1)
        return left | deviation(rules, Iv(middle, x.hi()), y, slope, at_middle, at_hi, halvings - 1)
    start: Iv = at_lo - Iv(slope) * Iv(x.lo())
    end: Iv = at_hi - Iv(slope) * Iv(x.hi())
    run: Iv = Iv(0.0, x.width())
    # A function differs from its chord by f'' / 2 * (t - lo) * (t - hi), for some value of f''.
    bound: Iv = (start | end) - curvature * scale(square(run), 0.125)
    if curvature.width() <= 0.7 * curvature.magnitude() < 1e300:
        return bound
    drift: Iv = (rules.slope(x, y, z) - Iv(slope)) * run
    return bound & (start + drift) & (end - drift) & (z - Iv(slope) * x)
