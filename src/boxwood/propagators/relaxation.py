# cython: binding=True, embedsignature=False, nonecheck=False
"""Narrowing by linear programs over a linear relaxation: the polytope hull.

The simplex only proposes a combination of rows. The bound comes from that combination in interval
arithmetic, so its accuracy does not matter: Neumaier and Shcherbina, "Safe Bounds in Linear and
Mixed-Integer Linear Programming", 2004.
"""

from __future__ import annotations

from collections.abc import Iterable

import cython
from cython.cimports.boxwood.intervals.arithmetic import INF, Iv, product_of, project_factor, scale
from cython.cimports.boxwood.kernel.status import Cost, Status
from cython.cimports.libcpp.vector import vector

from boxwood.expressions.expression import Relation, Variable
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.linear.simplex import Simplex
from boxwood.propagators import tuning
from boxwood.tapes.affine import AffineSystem
from boxwood.tapes.relations import tape_of
from boxwood.vars import parameters

LARGEST_TABLEAU = cython.declare(cython.double, tuning.LARGEST_TABLEAU)
REACHED = cython.declare(cython.double, tuning.REACHED)
PATIENCE = cython.declare(cython.double, tuning.SIMPLEX_PATIENCE)
LEAST_PATIENCE = cython.declare(cython.double, tuning.LEAST_SIMPLEX_PATIENCE)


class LinearRelaxation(Propagator):
    """Minimise and maximise each variable over the affine forms of the relations, once a node.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, -9, 9), bw.FloatVar(home, -9, 9)
    >>> home.post(bw.LinearRelaxation([x + y <= 4, x - y <= 2]))
    >>> home.propagate(), round(home[x].hi, 6)
    (True, 3.0)
    """

    def __init__(self, relations: Iterable[Relation]) -> None:
        self.relations = parameters.relations_in(relations)
        variables = parameters.distinct([_variables_of(relation) for relation in self.relations])
        Propagator.__init__(self, variables, cost=Cost.GLOBAL)
        self.once = True
        self.recipe = LinearRelaxation, self.relations

    @property
    def estimated_work(self) -> int:
        """A pivot on the whole tableau for each bound, and a few more. The tableau has
        columns for the errors of nonlinear steps too, and so is seldom narrower than it is high."""
        rows, unknowns = len(self.relations), len(self.variables)
        return 2 * rows * max(rows, unknowns) * unknowns

    def constraints(self) -> list[object]:
        return list(self.relations)

    def revise(self, home: Store) -> cython.int:
        if not self.relations:
            return Status.SUBSUMED
        program: LinearProgram = home.workspace.memory.get(self)  # type: ignore[assignment]
        if program is None:
            program = home.workspace.memory[self] = LinearProgram(AffineSystem(self.relations))
        return Status.NO_FIXPOINT if program.contract(home) else Status.FAILED


def _variables_of(relation: Relation) -> list[Variable]:
    """A tape has listed them already."""
    return relation.variables if relation.compiled is None else tape_of(relation).mentioned


class LinearProgram:
    """The linear programs of one search's `LinearRelaxation`.

    The simplex sees the affine system with each column scaled to [-1, 1] and each row to a largest
    entry of 1. A bound is skipped once any feasible point has come near it, since little could be
    cut off there. Every narrowing and refutation comes from `combine`, which is rigorous.
    """

    def __init__(self, system: AffineSystem) -> None:
        self.system, self.simplex = system, Simplex()
        self.scales, self.combined = vector[cython.double](), vector[Iv]()
        self.last_work, self.open_bounds = 0.0, vector[cython.int]()

    def contract(self, home: Store) -> bool:
        """Narrow each bound in turn, nearest first. False if the box holds no solution."""
        system, simplex = self.system, self.simplex
        if system.roots.size() * system.offsets.size() > LARGEST_TABLEAU:
            return True
        home.workspace.spend(system.work)
        entries: float = system.roots.size() * system.offsets.size()
        patience: float = LEAST_PATIENCE + PATIENCE * entries * system.tape.arity
        self.last_work = home.workspace.work + patience
        if not system.linearise(home.domains.data()) or not self.is_feasible(home):
            return False
        self.open_bounds.clear()
        for bound in range(2 * system.tape.arity):
            if 0 < system.offsets[bound // 2].width() < 1e100:
                self.open_bounds.push_back(bound)
        while home.workspace.work < self.last_work and (bound := self.take_nearest_bound()) >= 0:
            column, direction = bound // 2, 1.0 if bound % 2 else -1.0
            if not simplex.push(column, direction, direction * REACHED):
                rest: Iv = self.combine(column)
                offset: Iv = project_factor(rest, self.combined[column], system.offsets[column])
                variable = system.tape.inputs[column]
                if offset.is_empty() or not home.narrow(
                    variable, Iv(system.centres[column]) + offset
                ):
                    return False
                if offset.width() < REACHED * system.offsets[column].width():
                    self.last_work = home.workspace.work + patience
                system.offsets[column] = offset
            home.workspace.spend(simplex.work)
            simplex.work = 0
        return True

    def is_feasible(self, home: Store) -> bool:
        """Load the simplex and find a point. False only with a proof that there is none."""
        system, simplex, rows = self.system, self.simplex, self.system.rows
        count: cython.int = system.bounds.size()
        columns: cython.int = system.offsets.size()
        simplex.reset(count, columns)
        self.scales.assign(count, 1.0)
        for row in range(count):
            largest: float = 0.0
            entries = simplex.tableau + row * simplex.stride
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                column = rows.columns[entry]
                entries[column] = rows.numbers[entry] * system.offsets[column].magnitude()
                largest = max(largest, abs(entries[column]))
            if largest > 1e-200:
                self.scales[row] = 1 / largest
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                entries[rows.columns[entry]] *= self.scales[row]
        simplex.work += count * columns // 4
        for row in range(count):
            if home.workspace.work >= self.last_work:
                break
            bounds: Iv = scale(system.bounds[row], self.scales[row])
            satisfied = simplex.enforce(row, bounds.lo(), bounds.hi())
            if not (satisfied or self.combine(columns + row).contains(0.0)):
                return False
            home.workspace.spend(simplex.work)
            simplex.work = 0
        return True

    def take_nearest_bound(self) -> cython.int:
        """Close the bounds that the simplex's point has reached, and the nearest of the others,
        which is returned. -1 when none is left."""
        bounds, point = self.open_bounds.data(), self.simplex.point.data()
        kept: cython.int = 0
        best: cython.int = -1
        nearest = -INF
        for bound in self.open_bounds:
            progress = (2 * (bound & 1) - 1) * point[bound >> 1]
            if nearest < progress < REACHED:
                best, nearest = kept, progress
            bounds[kept] = bound
            kept += progress < REACHED
        self.simplex.work += self.open_bounds.size()
        taken = bounds[best] if best >= 0 else -1
        if best >= 0:
            kept -= 1
            bounds[best] = bounds[kept]
        while cython.cast(cython.int, self.open_bounds.size()) > kept:
            self.open_bounds.pop_back()
        return taken

    def combine(self, variable: cython.int) -> Iv:
        """Sum the rows that block a simplex variable, and move all other columns to one side.

        For a column, its offset times its entry in `combined` lies in the result. For a row, zero
        lies in it.
        """
        system, rows = self.system, self.system.rows
        self.simplex.explain(variable)
        self.combined.assign(system.offsets.size(), Iv(0.0))
        combined, columns, numbers = self.combined.data(), rows.columns.data(), rows.numbers.data()
        total: Iv = Iv(0.0)
        multipliers, offsets = self.simplex.multipliers.data(), system.offsets.data()
        for row in range(system.bounds.size()):
            weight = multipliers[row] * self.scales[row]
            if not abs(multipliers[row]) > 1e-13 or not 0 < abs(weight) < 1e200:
                continue
            total = total + scale(system.bounds[row], weight)
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                column = columns[entry]
                combined[column] = combined[column] + product_of(weight, numbers[entry])
            self.simplex.work += rows.starts[row + 1] - rows.starts[row]
        for column in range(self.simplex.columns):
            if column != variable:
                total = total - combined[column] * offsets[column]
        self.simplex.work += 2 * self.simplex.columns
        return total
