# cython: binding=True, embedsignature=False, nonecheck=False
"""Hull consistency on a whole expression.

Benhamou, Goualard, Granvilliers and Puget, "Revising Hull and Box Consistency", 1999.
"""

from __future__ import annotations

import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv
from cython.cimports.boxwood.kernel.status import Cost, Status

from boxwood.expressions.expression import Relation
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.tapes.relations import tape_of
from boxwood.vars import parameters


class HC4(Propagator):
    """Evaluate the expression upward, then project the relation down onto each variable.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, -9, 9), bw.FloatVar(home, 3, 9)
    >>> home.post(bw.HC4(x**2 + y**2 == 25))
    >>> home.propagate(), home.box
    (True, Box([(-4.0, 4.0), (3.0, 5.0)]))
    """

    def __init__(self, relation: Relation) -> None:
        parameters.check_relation(relation)
        self.relation, self.tape = relation, tape_of(relation)
        self.set_up_on_bounds(self.tape.variables, self.tape.inputs, Cost.LINEAR)
        # Where no variable occurs twice, a second pass seldom finds anything. But a function in
        # Python is shaved only a few slices at a time.
        self.repeats = self.tape.repeats_a_variable
        if self.tape.calls_back:
            self.repeats |= True in [getattr(x, "is_shaved", False) for x in self.tape.operations]
        self.recipe = HC4, relation

    def constraints(self) -> list[object]:
        return [self.relation]

    def revise(self, home: Store) -> cython.int:
        tape = self.tape
        home.workspace.work += 2 * tape.work
        tape.load(home.domains.data())
        if not tape.forward():
            return Status.FAILED
        value: Iv = tape.values[tape.root]
        if value.inside(tape.target) and tape.entails(value):
            return Status.SUBSUMED
        if tape.refutes(value) or not tape.backward(tape.target):
            return Status.FAILED
        for slot in range(tape.arity):
            variable = tape.inputs[slot]
            unchanged = home.domains[variable].inside(tape.values[slot])
            if not (unchanged or home.narrow(variable, tape.values[slot])):
                return Status.FAILED
        return Status.NO_FIXPOINT
