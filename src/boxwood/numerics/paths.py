# cython: nonecheck=False, boundscheck=False, wraparound=False
"""Following the paths of a homotopy, several at once in the processor's vector registers."""

from __future__ import annotations

import cmath
from typing import Any

import cython
from cython.cimports.boxwood.intervals.lanes import LANES, Complexes, Row, below, filled, where
from cython.cimports.libc.math import sqrt
from cython.cimports.libcpp.vector import vector

from boxwood.numerics import tuning
from boxwood.numerics.complex_system import ComplexSystem

MOST_PATH_STEPS = cython.declare(cython.int, tuning.MOST_PATH_STEPS)
DIVERGED = cython.declare(cython.double, tuning.DIVERGED)
PIVOT_THRESHOLD = cython.declare(cython.double, tuning.PIVOT_THRESHOLD)

# What becomes of a step.
REJECTED = cython.declare(cython.int, 0)
ACCEPTED = cython.declare(cython.int, 1)
ARRIVED = cython.declare(cython.int, 2)
LOST = cython.declare(cython.int, 3)


class PathTracker:
    """Predictor-corrector path tracking for the total-degree homotopy.

    As `rest` falls from 1 to 0, a root of rest * twist * (x**degree - 1) + (1 - rest) * f moves to
    a root of the system f, or away to infinity. `twist` is a complex number that keeps the paths
    apart: the gamma trick.

    Each lane has a path, with its own `rest` and its own step, and takes the next path when that
    one ends. Lanes do not affect each other, so the ends and the `work` are the same however many
    there are. This is all in floating point, and only proposes.

    Sommese and Wampler, "The Numerical Solution of Systems of Polynomials Arising in Engineering
    and Science", 2005.
    """

    def __init__(self, system: ComplexSystem) -> None:
        self.system, self.size, self.work = system, system.size, 0
        self.point = vector[Complexes](self.size, Complexes(0.0, 0.0))
        self.earlier = self.earlier_slope = self.slope = self.trial = self.trial_slope = self.point
        self.monomials = vector[Complexes](system.parents.size(), Complexes(1.0, 0.0))
        self.matrix = vector[Complexes](self.size * (self.size + 2))
        self.rests = self.steps = self.lasts = vector[cython.double](LANES)
        self.tries = vector[cython.int](LANES)
        self.twist, self.aim = 0j, 0.0

    def ends_of(self, paths: list[int], attempt: int) -> list[list[complex]]:
        """Points near the ends of the paths of these numbers, but for those that are lost. Each
        attempt has other paths, and takes shorter steps."""
        self.twist, self.aim = cmath.rect(1, 0.83 + 1.9 * attempt), tuning.USUAL_RATIO / 5**attempt
        waiting, ends = paths[::-1], {}
        following: list[int] = [0] * LANES  # the path in each lane
        busy: cython.int = 0  # a bit for each lane that has one
        while waiting or busy:
            for lane in range(LANES):
                if waiting and not busy >> lane & 1:
                    following[lane] = waiting.pop()
                    self.start(lane, following[lane])
                    busy |= 1 << lane
            self.predict()
            first: Row = self.correct()
            second: Row = self.correct()
            accepted: Row = filled(0.0)
            for lane in range(LANES):
                if busy >> lane & 1:
                    self.work += self.system.work * 2 // 3  # its share of two Newton steps
                    outcome = self.judge(lane, first.at(lane), second.at(lane))
                    accepted.set(lane, outcome == ACCEPTED)
                    if outcome in (ARRIVED, LOST):
                        busy ^= 1 << lane
                    if outcome == ARRIVED:
                        point = [complex(x.real.at(lane), x.imag.at(lane)) for x in self.trial]
                        ends[following[lane]] = point
            self.accept(below(filled(0.0), accepted))
        return [ends[path] for path in paths if path in ends]

    def start(self, lane: cython.int, path: Any) -> cython.int:
        """At roots of unity, with a first step of length 0, which only finds the tangent."""
        for place in range(self.size):
            path, turn = divmod(path, self.system.degrees[place])
            root: cython.doublecomplex = cmath.rect(
                1, cmath.tau * turn / self.system.degrees[place]
            )
            self.point[place].real.set(lane, root.real)
            self.point[place].imag.set(lane, root.imag)
        self.rests[lane], self.steps[lane], self.lasts[lane], self.tries[lane] = 1, 0, 0, 0
        return 0

    def predict(self) -> None:
        """Set `trial` by Hermite's cubic through the last two points and their tangents. At the
        start of a path, those are left over from another."""
        step: Row = filled(0.0)
        last: Row = filled(0.0)
        for lane in range(LANES):
            step.set(lane, self.steps[lane])
            last.set(lane, self.lasts[lane])
        share: Row = step / last
        for place in range(self.size):
            point: Complexes = self.point[place]
            slope: Complexes = self.slope[place]
            chord: Complexes = (point - self.earlier[place]) * (filled(1.0) / last)
            both: Complexes = slope + self.earlier_slope[place] - chord - chord
            bend: Complexes = both + slope - chord + both * share
            slope = where(below(filled(0.0), last), slope + bend * share, slope)
            self.trial[place] = where(below(filled(0.0), step), point + slope * step, point)

    def correct(self) -> Row:
        """A Newton step on `trial`, which also gives the tangent. Returns its relative length."""
        rest: Row = filled(0.0)
        for lane in range(LANES):
            rest.set(lane, self.rests[lane] - self.steps[lane])
        self.evaluate(rest)
        self.solve()
        length: Row = filled(0.0)
        extent: Row = filled(1.0)
        for place in range(self.size):
            sides = self.matrix.data() + place * (self.size + 2) + self.size
            self.trial[place], self.trial_slope[place] = self.trial[place] - sides[0], sides[1]
            length, extent = length + sides[0].size(), extent + self.trial[place].size()
        return length / extent

    def evaluate(self, rest: Row) -> None:
        """Fill `matrix` at `trial`: the homotopy's Jacobian, its value, and its rate of change."""
        system, size, trial = self.system, self.size, self.trial.data()
        monomials, starts = self.monomials.data(), system.starts.data()
        columns, numbers = system.columns.data(), system.numbers.data()
        for place in range(1, self.monomials.size()):
            monomials[place] = monomials[system.parents[place]] * trial[system.factors[place]]
        done: Row = filled(1.0) - rest
        twist: Complexes = Complexes(self.twist.real, self.twist.imag)
        for row in range(size):
            entries = self.matrix.data() + row * (size + 2)
            for column in range(size + 1):
                line = size + row * size + column if column < size else row
                total: Complexes = Complexes(0.0, 0.0)
                for entry in range(starts[line], starts[line + 1]):
                    total = total + monomials[columns[entry]] * filled(numbers[entry])
                entries[column] = total * done
            power: Complexes = twist
            for _ in range(system.degrees[row] - 1):
                power = power * trial[row]
            start: Complexes = power * trial[row] - twist
            entries[row] = entries[row] + power * (rest * filled(system.degrees[row]))
            entries[size], entries[size + 1] = entries[size] + start * rest, start - total

    def solve(self) -> None:
        """Gaussian elimination, which leaves the solutions in place of the right-hand sides. Each
        lane exchanges rows by itself. A singular matrix gives no numbers, which rejects the step.
        """
        size, width, matrix = self.size, self.size + 2, self.matrix.data()
        factor: Complexes
        for column in range(size):
            own = matrix + column * width
            for row in range(column + 1, size):
                other = matrix + row * width
                is_better: Row = below(
                    own[column].size(), other[column].size() * filled(PIVOT_THRESHOLD)
                )
                if is_better.bits():
                    for place in range(column, width):
                        factor = own[place]
                        own[place] = where(is_better, other[place], factor)
                        other[place] = where(is_better, factor, other[place])
            factor = own[column].inverse()
            for place in range(column + 1, width):
                own[place] = own[place] * factor
            for row in range(column + 1, size):
                other = matrix + row * width
                factor = other[column]
                if below(filled(0.0), factor.size()).bits():
                    for place in range(column + 1, width):
                        other[place] = other[place] - factor * own[place]
        for column in range(size - 1, 0, -1):
            own = matrix + column * width
            for row in range(column):
                other = matrix + row * width
                other[size] = other[size] - other[column] * own[size]
                other[size + 1] = other[size + 1] - other[column] * own[size + 1]

    def judge(self, lane: cython.int, first: float, second: float) -> cython.int:
        """Go by the ratio of Newton's second correction to its first, and choose the next step."""
        rest, step = self.rests[lane], self.steps[lane]
        self.tries[lane] += 1
        if self.tries[lane] == 1:
            self.steps[lane] = 0.01
            return ACCEPTED
        ratio = max(second - 1e-11, 0.0) / (first + 1e-300)
        if not (first < 0.3 and second < 0.3 and ratio < 4 * self.aim):
            self.steps[lane] = step = 0.4 * step
            is_stuck = step < 1e-5 * rest and (step < 1e-14 or rest < 1e-4)
            return LOST if is_stuck or self.tries[lane] > MOST_PATH_STEPS else REJECTED
        if step == rest:
            return ARRIVED
        growth = sqrt(sqrt(min(self.aim / (ratio + 1e-300), 0.05 / (first + 1e-300))))
        self.rests[lane], self.lasts[lane] = rest - step, step
        self.steps[lane] = min(step * min(2.0, growth), rest - step)
        for place in range(self.size):
            if self.trial[place].size().at(lane) > DIVERGED:
                return LOST
        return LOST if rest - step < 1e-13 or self.tries[lane] > MOST_PATH_STEPS else ACCEPTED

    def accept(self, lanes: Row) -> None:
        """Move on to `trial`, in the lanes that are true."""
        for place in range(self.size):
            self.earlier[place] = where(lanes, self.point[place], self.earlier[place])
            self.earlier_slope[place] = where(lanes, self.slope[place], self.earlier_slope[place])
            self.point[place] = where(lanes, self.trial[place], self.point[place])
            self.slope[place] = where(lanes, self.trial_slope[place], self.slope[place])
