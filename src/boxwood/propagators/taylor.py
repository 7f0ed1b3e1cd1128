# cython: binding=True, embedsignature=False
"""Narrowing by Taylor forms. `numerics/taylor.py` has the forms, and their source."""

from __future__ import annotations

from collections.abc import Iterable

import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv, project_factor
from cython.cimports.boxwood.kernel.status import Cost, Status

from boxwood.expressions.expression import Relation
from boxwood.intervals.rounding import Nearest
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.numerics.taylor import TaylorSystem
from boxwood.propagators import tuning
from boxwood.tapes.relations import tape_of
from boxwood.vars import parameters


class Taylor(Propagator):
    """Narrow by the Taylor forms of a few equations, once a node.

    Each form is solved for its linear terms: as it stands, and then combined with the others so
    that large terms cancel. That pays near a multiple root, where Newton's method does nothing. It
    needs a bounded box, and its cost grows quickly with the number of variables.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home, 0.9, 1.2)
    >>> home.post(bw.Taylor([x**3 - 3 * x**2 + 4 * x == 2]))
    >>> home.propagate(), 1 in home[x], home[x].width < 0.05
    (True, True, True)
    """

    def __init__(self, equations: Iterable[Relation]) -> None:
        self.equations = parameters.relations_in(equations, equations_only=True)
        variables = parameters.distinct([tape_of(each).mentioned for each in self.equations])
        Propagator.__init__(self, variables, cost=Cost.GLOBAL)
        self.once = True
        self.recipe = Taylor, self.equations

    @property
    def estimated_work(self) -> float:
        """What a `Portfolio` is to expect of the first run, in interval operations."""
        return tuning.TAYLOR_SET_UP_WORK

    def constraints(self) -> list[object]:
        return list(self.equations)

    def revise(self, home: Store) -> cython.int:
        system: TaylorSystem = home.workspace.memory.get(self)  # type: ignore[assignment]
        if system is None:
            with Nearest():
                system = TaylorSystem([each.difference for each in self.equations])
            home.workspace.memory[self] = system
        home.workspace.spend(system.work)
        if not system.expand(home.domains.data()):
            return Status.NO_FIXPOINT
        if not self.project(home, system):
            return Status.FAILED
        system.precondition()
        return Status.NO_FIXPOINT if self.project(home, system) else Status.FAILED

    def project(self, home: Store, system: TaylorSystem) -> bool:
        """Solve each form for each linear term whose slope is not zero. False if home fails."""
        for row in system.rows:
            if not system.total(row, -1).contains(0.0):
                return False
            for place in range(system.variables.size()):
                slope: Iv = system.entries[row * system.columns + 1 + place]
                if slope.contains(0.0):
                    continue
                rest: Iv = -system.total(row, 1 + place)
                offset: Iv = project_factor(rest, slope, system.monomials[1 + place])
                if offset.is_empty():
                    return False
                if not home.narrow(system.variables[place], Iv(system.centre[place]) + offset):
                    return False
        return True
