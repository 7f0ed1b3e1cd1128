"""Interval Newton steps, and the proofs of existence and uniqueness that they give."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.boxwood.intervals.arithmetic import (
    CONTINUOUS,
    INF,
    Iv,
    project_factor,
    share_lost,
)
from cython.cimports.boxwood.intervals.box import box_of
from cython.cimports.boxwood.numerics.records import (
    CONTRACTS,
    HANSEN,
    JACOBIAN,
    NO_ROOT,
    SINGULAR,
    SLOPES,
    UNDECIDED,
)
from cython.cimports.libcpp.vector import vector

from boxwood.intervals.box import Box
from boxwood.intervals.rounding import Upward
from boxwood.kernel.workspace import Workspace
from boxwood.linear.elimination import GaussianElimination
from boxwood.linear.systems import LinearSystem
from boxwood.numerics import tuning
from boxwood.tapes.tape import Tape

MOST_NEWTON_STEPS = cython.declare(cython.int, tuning.MOST_NEWTON_STEPS)
SPARSE_SIZE = cython.declare(cython.int, tuning.SPARSE_SIZE)
MOST_INFLATIONS = cython.declare(cython.int, tuning.MOST_INFLATIONS)
INFLATION = cython.declare(cython.double, tuning.INFLATION)
LAST_GAIN = cython.declare(cython.double, tuning.LAST_NEWTON_GAIN)
NEWTON_GAIN = cython.declare(cython.double, tuning.NEWTON_GAIN)


def newton_of(workspace: Workspace) -> NewtonStep:
    """The search's `NewtonStep`. One is enough, since no Newton step starts inside another."""
    if NewtonStep not in workspace.memory:
        workspace.memory[NewtonStep] = NewtonStep(workspace)
    return workspace.memory[NewtonStep]  # type: ignore[no-any-return]


def is_tight(side: Iv) -> bool:
    """Narrowing further would gain next to nothing, and near zero would reach slow subnormals."""
    return side.width() <= 1e-15 * min(side.magnitude(), 1e300) + 1e-40


class NewtonStep:
    """The interval Newton method, in the preconditioned Gauss-Seidel form of Hansen and Sengupta.

    By the mean value theorem, each root x in the box solves f(c) + A (x - c) = 0 for the centre c
    and some A in an interval matrix: the Jacobian on the box, Hansen's narrower form of it, or
    slopes. The Newton image encloses the solutions of that linear system, so it holds every root in
    the box. If the image misses the box there is no root, and if it lies strictly inside there is
    one.

    `prepare` takes the equations and sets `box`, whose first sides are the unknowns. Then `iterate`
    narrows that box, or `inflate` looks for a proof around it.

    Neumaier, "Interval Methods for Systems of Equations", 1990, chapter 5.
    """

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.system = workspace, LinearSystem()
        self.tapes: list[Tape] = []
        self.variables, self.column_of = vector[cython.int](), vector[cython.int]()
        self.box, self.centre, self.row = vector[Iv](), vector[cython.double](), vector[Iv]()
        self.used = vector[cython.int]()
        self.unknowns, self.is_last = 0, False
        self.elimination, self.eliminated = GaussianElimination(), False

    def prepare(
        self,
        tapes: Sequence[Tape],
        unknowns: vector[cython.int],
        domains: cython.pointer[Iv],
        count: cython.size_t,
    ) -> cython.int:
        """Take a system of equations. Their other variables are parameters: what is shown holds
        for each value of those."""
        self.is_last = False
        for variable in self.variables:
            self.column_of[variable] = -1
        self.column_of.resize(max(self.column_of.size(), count), -1)
        self.tapes, self.variables, self.unknowns = list(tapes), unknowns, unknowns.size()
        for column in range(self.unknowns):
            self.column_of[unknowns[column]] = column
        tape: Tape
        for tape in self.tapes:
            for variable in tape.inputs:
                if self.column_of[variable] < 0:
                    self.column_of[variable] = self.variables.size()
                    self.variables.push_back(variable)
        self.box.clear()
        for variable in self.variables:
            self.box.push_back(domains[variable])
        return 0

    def linearise(self, matrix: cython.int) -> cython.int:
        """Enclose each equation in a linear one around the centre of the box."""
        system = self.system
        self.centre.resize(self.box.size())
        system.offsets.resize(self.box.size())
        for column in range(self.box.size()):
            self.centre[column] = self.box[column].midpoint()
            system.offsets[column] = self.box[column] - Iv(self.centre[column])
        system.clear(self.unknowns)
        self.used.clear()
        for index in range(len(self.tapes)):
            tape = cython.cast(Tape, self.tapes[index])
            if self.expand(tape, matrix):
                for slot in range(tape.arity):
                    system.columns.push_back(self.column_of[tape.inputs[slot]])
                    system.entries.push_back(self.row[slot])
                system.end_row(tape.centres[tape.root])
                self.used.push_back(index)
            self.workspace.spend(4 * tape.work)
        return 0

    def expand(self, tape: Tape, matrix: cython.int) -> bool:
        """Put an equation's slopes in `row`, and its values at the centre in `tape.centres`.

        False where the mean value theorem does not apply, or says nothing.
        """
        for slot in range(tape.arity):
            tape.values[slot] = Iv(self.centre[self.column_of[tape.inputs[slot]]])
        if not tape.forward() or not tape.values[tape.root].is_bounded():
            return False
        tape.centres = tape.values
        for slot in range(tape.arity):
            tape.values[slot] = self.box[self.column_of[tape.inputs[slot]]]
            if not tape.values[slot].is_bounded():
                return False
        if not tape.forward() or tape.regularity() != CONTINUOUS:
            return False
        tape.differentiate(matrix == SLOPES)
        self.row = tape.adjoints
        if matrix == HANSEN:  # each derivative has the variables before it at the centre
            stale = False
            for slot in range(tape.arity):
                if tape.is_nonlinear[slot]:
                    if stale and tape.forward():
                        tape.differentiate(False)
                        self.row[slot] = tape.adjoints[slot]
                        self.workspace.work += 2 * tape.work
                    tape.values[slot], stale = tape.centres[slot], True
        for slot in range(tape.arity):
            if self.row[slot].is_empty() or not self.row[slot].is_bounded():
                return False
        return True

    def step(self, matrix: cython.int, intersect: bool) -> cython.int:
        """Replace the box by its Newton image, which holds all its roots.

        CONTRACTS says that the image lies strictly inside the box, which therefore holds a root
        of the pivot rows. Only with the JACOBIAN matrix is that root also unique.
        """
        self.linearise(matrix)
        self.eliminated = False
        if self.unknowns >= SPARSE_SIZE:
            before: vector[Iv] = self.box
            outcome = self.eliminate(intersect)
            self.eliminated = outcome == CONTRACTS
            if outcome != UNDECIDED or (intersect and self.share_lost_since(before) > 0.5):
                return outcome
        return self.sweep(intersect)

    def eliminate(self, intersect: bool) -> cython.int:
        """The image by Gaussian elimination. Unless asked to intersect, it takes the place of the
        box only if it lies inside."""
        solved = self.elimination.solve(self.system)
        self.workspace.spend(self.system.work)
        self.system.work = 0
        if not solved:
            return UNDECIDED
        contracts = True
        image: Iv
        for column in range(self.unknowns):
            image = Iv(self.centre[column]) + self.elimination.solution[column]
            contracts = contracts and image.strictly_inside(self.box[column])
        if not (contracts or intersect):
            return UNDECIDED
        for column in range(self.unknowns):
            image = Iv(self.centre[column]) + self.elimination.solution[column]
            if not image.meets(self.box[column]):
                return NO_ROOT
            self.box[column] = image & self.box[column]
        return CONTRACTS if contracts else UNDECIDED

    def sweep(self, intersect: bool) -> cython.int:
        """The image by one sweep of preconditioned Gauss-Seidel."""
        system = self.system
        for row in range(system.residuals.size()):
            system.eliminate(row)
            self.workspace.spend(system.work)
            system.work = 0
        pivots: cython.int = system.pivot_columns.size()
        contracts = pivots == self.unknowns
        for pivot in range(pivots):
            column = system.pivot_columns[pivot]
            if intersect and is_tight(self.box[column]) and not self.is_last:
                contracts = False
                continue
            result: Iv = system.isolate(pivot)
            slope: Iv = system.combined[column]
            centre: Iv = Iv(self.centre[column])
            offset: Iv = project_factor(result, slope, system.offsets[column])
            image: Iv = self.box[column]
            if not slope.contains(0.0):
                image = centre + result / slope
            elif not intersect:
                return SINGULAR
            contracts = contracts and image.strictly_inside(self.box[column])
            if not offset.is_empty():
                system.offsets[column] = offset
            if intersect:
                image = offset if offset.is_empty() else (centre + offset) & self.box[column]
                if image.is_empty():
                    return NO_ROOT
            self.box[column] = image
            self.workspace.spend(system.work)
            system.work = 0
        if pivots < self.unknowns and not intersect:
            return SINGULAR
        return CONTRACTS if contracts else UNDECIDED

    def iterate(self, matrix: cython.int, gain: float) -> cython.int:
        """Step for as long as the unknowns lose this share of their widths, on average."""
        outcome: cython.int = UNDECIDED
        for _ in range(MOST_NEWTON_STEPS):
            before: vector[Iv] = self.box
            latest = self.step(matrix, True)
            if latest == NO_ROOT:
                return NO_ROOT
            outcome = max(outcome, latest)
            if not self.share_lost_since(before) > (LAST_GAIN if self.has_converged() else gain):
                break
        return outcome

    def share_lost_since(self, before: vector[Iv]) -> float:
        """The mean over the unknowns that another step could still narrow much."""
        lost, count = 0.0, 0
        for column in range(self.unknowns):
            side: Iv = self.box[column]
            if side.is_bounded() and side.width() > 1e-13 * side.magnitude() + 1e-30:
                lost += share_lost(before[column], side)
                count += 1
        return lost / count if count else 0

    def inflate(self) -> cython.int:
        """Epsilon-inflation: grow the box, never losing the first one, until the Newton image falls
        inside it. Returns CONTRACTS if it does, and else UNDECIDED."""
        start: vector[Iv] = self.box
        growths, largest = 0, 0.0
        for column in range(self.unknowns):
            largest = max(largest, start[column].magnitude())
        for attempt in range(MOST_INFLATIONS):
            # A side at zero needs room for the rounding errors of the others, or else none.
            floor = 1e-290 + (1e-14 * min(largest, 1.0) if attempt == 0 else 0)
            for column in range(self.unknowns):
                side: Iv = self.box[column] | start[column]
                margin = INFLATION * side.width() + 1e-15 * side.magnitude() + floor
                self.box[column] = side + Iv(-margin, margin)
            width = self.widest()
            outcome = self.step(JACOBIAN, False)
            if outcome == CONTRACTS:
                return CONTRACTS
            if attempt == 0:
                self.box = start
                continue
            # Rounding errors explain one jump in size. After two, the iteration is diverging.
            if self.widest() > 2 * width:
                growths += 1
            if outcome == SINGULAR or growths > 1:
                break
        return UNDECIDED

    def has_converged(self) -> bool:
        """Whether only rounding error is left. A side around zero is measured by the largest."""
        largest = 0.0
        for column in range(self.unknowns):
            largest = max(largest, self.box[column].magnitude())
        for column in range(self.unknowns):
            side: Iv = self.box[column]
            size = largest if side.contains(0.0) else side.magnitude()
            if not side.width() <= 1e-13 * size < INF:
                return False
        return True

    def widest(self) -> float:
        width = 0.0
        for column in range(self.unknowns):
            width = max(width, self.box[column].width())
        return width


def find_root(
    workspace: Workspace, tapes: list[Tape], unknowns: list[int], box: Box
) -> tuple[Box, list[int]]:
    """Run Newton's method from the centre of a box, with no guarantee. Returns the point that it
    reaches, and the unknowns that it chose to solve for."""
    newton = newton_of(workspace)
    columns = cython.cast(vector[cython.int], unknowns)
    point: Box = box_of(box.sides)
    with Upward():
        newton.prepare(tapes, columns, box.sides.data(), box.sides.size())
        for iteration in range(MOST_INFLATIONS + 1):
            for column in range(newton.unknowns):
                radius = 1e-12 * min(box.sides[columns[column]].width(), 1.0)
                point.sides[columns[column]] = Iv(newton.box[column].midpoint())
                newton.box[column] = point.sides[columns[column]] + Iv(-radius, radius)
            if iteration < MOST_INFLATIONS:
                newton.linearise(JACOBIAN)
                newton.sweep(False)
    return point, [columns[column] for column in newton.system.pivot_columns]


def has_no_root(workspace: Workspace, tapes: list[Tape], unknowns: list[int], box: Box) -> bool:
    """Whether a Newton step proves that. It works even where the Jacobian may be singular."""
    newton = newton_of(workspace)
    with Upward():
        newton.prepare(
            tapes, cython.cast(vector[cython.int], unknowns), box.sides.data(), box.sides.size()
        )
        return newton.step(SLOPES, True) == NO_ROOT


def isolate_root(
    workspace: Workspace, tapes: list[Tape], unknowns: list[int], box: Box
) -> tuple[Box, list[int]] | None:
    """Prove that as many of the equations as there are unknowns have exactly one root in some box
    around `box`. Returns a tight box around that root, and the indices in `tapes` of those
    equations, or None if nothing is proved. `inflate` is the proof, and later steps only narrow."""
    newton = newton_of(workspace)
    columns = cython.cast(vector[cython.int], unknowns)
    with Upward():
        newton.prepare(tapes, columns, box.sides.data(), box.sides.size())
        if newton.inflate() != CONTRACTS:
            return None
        used = [newton.used[row] for row in newton.system.pivot_rows]
        if newton.eliminated:
            used = list(newton.used)
        newton.tapes = [tapes[index] for index in used]
        newton.is_last = newton.unknowns < SPARSE_SIZE
        if newton.is_last or not newton.has_converged():
            newton.iterate(SLOPES, NEWTON_GAIN)
    root: Box = box_of(box.sides)
    for column in range(newton.unknowns):
        root.sides[columns[column]] = newton.box[column]
    return root, used
