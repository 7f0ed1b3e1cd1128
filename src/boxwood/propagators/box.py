# cython: binding=True, embedsignature=False
"""Box consistency, by shaving with univariate Newton steps.

Algorithm 3 of Ivezić, "Extending the Gecode Framework with Interval Constraint Programming", 2012.
The Newton step starts from the bound itself and uses extended division, so it also makes progress
where the derivative holds zero; the slice shrinks as in Algorithm 5 when that progress is poor.
"""

from __future__ import annotations

from collections.abc import Iterable

import cython
from cython.cimports.boxwood.intervals.arithmetic import CONTINUOUS, INF, Iv, empty, project_factor
from cython.cimports.boxwood.kernel.status import Cost, Status
from cython.cimports.libcpp.vector import vector

from boxwood.expressions.expression import Relation, Variable
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.propagators import tuning
from boxwood.tapes.relations import tape_of
from boxwood.vars import parameters

MOST_SLICES = cython.declare(cython.int, tuning.MOST_SLICES)


class BoxConsistency(Propagator):
    """Box consistency: move each bound inward until the relation could hold there, the other
    variables being intervals. It gives up on slices thinner than `tolerance` times the domain.

    `variables` are those to narrow: by default all.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home, 0, 9)
    >>> home.post(bw.BoxConsistency(x * x - x == 6))
    >>> home.propagate(), round(home[x].lo, 3), round(home[x].hi, 3)
    (True, 3.0, 3.0)
    """

    def __init__(
        self,
        relation: Relation,
        variables: Iterable[Variable] | None = None,
        tolerance: float = 0.01,
    ) -> None:
        parameters.check_relation(relation)
        parameters.share("the tolerance", tolerance)
        self.relation, self.tape, self.tolerance = relation, tape_of(relation), tolerance
        chosen = list(self.tape.variables if variables is None else variables)
        keys = {variable.key for variable in chosen}
        self.slots = vector[cython.int]()
        for slot, variable in enumerate(self.tape.variables):
            if variable.key in keys:
                self.slots.push_back(slot)
        self.set_up_on_bounds(self.tape.variables, self.tape.inputs, Cost.ITERATIVE)
        self.recipe = BoxConsistency, relation, chosen, tolerance

    def constraints(self) -> list[object]:
        return [self.relation]

    def revise(self, home: Store) -> cython.int:
        tape = self.tape
        tape.load(home.domains.data())
        if not tape.forward() or tape.refutes(tape.values[tape.root]):
            return Status.FAILED
        if tape.entails(tape.values[tape.root]):
            return Status.SUBSUMED
        for slot in self.slots:
            tape.load(home.domains.data())
            domain: Iv = self.shave(home, slot, tape.values[slot], True)
            if not domain.is_empty():
                domain = self.shave(home, slot, domain, False)
            if not home.narrow(tape.inputs[slot], domain):
                return Status.FAILED
            home.workspace.spend(0)
        return Status.NO_FIXPOINT

    def value_on(self, home: Store, slot: cython.int, piece: Iv) -> Iv:
        """The expression's enclosure with one variable in a piece. Empty where it is undefined."""
        home.workspace.work += self.tape.work
        self.tape.values[slot] = piece
        return self.tape.values[self.tape.root] if self.tape.forward() else empty()

    def shave(self, home: Store, slot: cython.int, domain: Iv, from_left: bool) -> Iv:
        """The domain without the slices at one end that can be refuted. It is written for the left
        bound: the right one is the left bound of the mirror image."""
        tape = self.tape
        rest: Iv = domain if from_left else -domain
        end = rest.midpoint()
        for _ in range(MOST_SLICES):
            bound = rest.lo()
            at_bound: Iv = empty()
            if bound > -INF:
                at_bound = self.value_on(home, slot, Iv(bound if from_left else -bound))
                if not tape.refutes(at_bound):
                    break
            piece: Iv = Iv(bound, end) if bound < end < rest.hi() else rest
            left: Iv = piece
            if tape.refutes(self.value_on(home, slot, piece if from_left else -piece)):
                left = empty()
            elif not at_bound.is_empty() and tape.regularity() == CONTINUOUS:
                tape.differentiate(False)
                slope: Iv = tape.adjoints[slot] if from_left else -tape.adjoints[slot]
                step: Iv = project_factor(tape.target - at_bound, slope, piece - Iv(bound))
                left = step if step.is_empty() else piece & (Iv(bound) + step)
            if not left.is_empty():
                rest, end = Iv(left.lo(), rest.hi()), left.midpoint()
                if left.width() <= self.tolerance * rest.width() < INF or not left.can_split():
                    break
            elif piece.hi() < rest.hi():
                rest = Iv(piece.hi(), rest.hi())
                end = min(rest.midpoint(), piece.hi() + 2 * piece.width())
            else:
                return empty()
        return rest if from_left else -rest
