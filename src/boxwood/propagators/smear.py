"""The smear function: how much a variable's width moves the constraints.

Kearfott and Novoa, "INTBIS, a portable interval Newton/bisection package". The relative sum is from
Trombettoni, Araya, Neveu and Chabert, "Inner Regions and Interval Linearizations for Global
Optimization".
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv
from cython.cimports.libcpp.vector import vector

from boxwood.expressions.formula import Relation
from boxwood.expressions.tape import Tape
from boxwood.kernel.store import Store

HUGE = cython.declare(cython.double, 1e150)


def smear_of(home: Store) -> Smear:
    """The search's smear table, which holds the tapes of the model's relations."""
    smear: Smear = home.workspace.memory.get(Smear)  # type: ignore[assignment]
    if smear is None:
        smear = home.workspace.memory[Smear] = Smear()
    if smear.model is not home.model:
        smear.model = home.model
        smear.tapes = [each.tape for each in home.model.constraints if isinstance(each, Relation)]
    return smear


class Smear:
    def __init__(self) -> None:
        self.model: object = None
        self.tapes: list[Tape] = []
        self.largest, self.shares = vector[cython.double](), vector[cython.double]()

    def measure(self, home: Store, tapes: Sequence[Tape]) -> cython.int:
        """A guide for choices only, so it need not be rigorous."""
        self.largest.assign(home.domains.size(), 0.0)
        self.shares.assign(home.domains.size(), 0.0)
        self.curved.assign(home.domains.size(), 0.0)
        tape: Tape
        for tape in tapes:
            tape.load(home.domains.data())
            home.workspace.work += 3 * tape.work
            if not tape.forward() or tape.values[tape.root].inside(tape.target):
                continue
            tape.differentiate(False)
            total = 0.0
            for slot in range(tape.arity):
                total += min(HUGE, tape.adjoints[slot].width()) * min(HUGE, tape.values[slot].width())
            for slot in range(tape.arity if total > 0 and not tape.is_linear else 0):
                self.curved[tape.inputs[slot]] += min(HUGE, tape.adjoints[slot].width()) * min(HUGE, tape.values[slot].width()) / total
            total = 0.0
            for slot in range(tape.arity):
                impact = min(HUGE, tape.adjoints[slot].magnitude()) * min(
                    HUGE, tape.values[slot].width()
                )
                tape.adjoints[slot] = Iv(max(impact, 0.0))
                total += tape.adjoints[slot].hi()
            for slot in range(tape.arity if total > 0 else 0):
                variable, impact = tape.inputs[slot], tape.adjoints[slot].hi()
                self.largest[variable] = max(self.largest[variable], impact)
                self.shares[variable] += impact / total
        return 0
