"""3BCID on as many variables as have lately been worth it.

Neveu, Trombettoni and Araya, "Adaptive constructive interval disjunction: algorithms and
experiments", 2015.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import cython
from cython.cimports.boxwood.intervals.arithmetic import INF
from cython.cimports.boxwood.kernel.status import Status
from cython.cimports.boxwood.numerics.smear import smear_of
from cython.cimports.libcpp.algorithm import stable_sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from boxwood.expressions.expression import Variable
from boxwood.intervals.widest import widest_build
from boxwood.kernel.probe import Probe
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.propagators.cid import ThreeBCID
from boxwood.propagators.hc4 import HC4
from boxwood.tapes.relations import tape_of
from boxwood.vars import parameters

if TYPE_CHECKING:
    from boxwood.propagators.abreast import Abreast
else:
    Abreast = widest_build("boxwood.propagators.abreast").Abreast


class LearningState:
    """What one search has learnt: how many variables are to be `treated` at a node. `useful` adds
    up how many were worth it, over the nodes of this learning phase."""

    def __init__(self, treated: cython.int) -> None:
        self.calls, self.useful, self.treated = 0, 0, treated


class ACID(ThreeBCID):
    """Adaptive 3BCID, which treats the variables of largest smear first.

    For the first `learning` nodes of each `cycle`, treat twice as many as before, and note the last
    that narrowed the box by more than `gain`, on average. The other nodes treat the mean of those.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, -9, 9), bw.FloatVar(home, -9, 9)
    >>> propagators = bw.post(home, [x + y == 4, x - y == 2, bw.ACID([x, y])])
    >>> home.propagate(), 3 in home[x], home[x].width < 1
    (True, True, True)
    """

    def __init__(
        self,
        variables: Iterable[Variable],
        slices: int = 10,
        middle_slices: int = 1,
        *,
        threshold: float = 0.1,
        using: Iterable[Propagator] | None = None,
        learning: int = 50,
        cycle: int = 1000,
        gain: float = 0.002,
    ) -> None:
        ThreeBCID.__init__(self, variables, slices, middle_slices, threshold=threshold, using=using)
        self.learning = parameters.count("learning", learning, 1)
        self.cycle = parameters.count("cycle", cycle, learning)
        self.gain = parameters.share("gain", gain)
        options = {"threshold": threshold, "using": self.options["using"]}
        options.update(learning=learning, cycle=cycle, gain=gain)
        self.recipe = ACID, self.sliced_variables, slices, middle_slices, options

    def revise(self, home: Store) -> cython.int:
        count: cython.int = self.sliced.size()
        if count == 0:
            return Status.SUBSUMED
        learnt: LearningState = home.workspace.memory.get(self)  # type: ignore[assignment]
        if learnt is None:
            learnt = home.workspace.memory[self] = LearningState((count + 1) // 2)
        phase = learnt.calls % self.cycle
        learnt.calls += 1
        if phase == self.learning or (phase == 0 and learnt.useful):
            learnt.treated = (learnt.useful + self.learning // 2) // self.learning
            learnt.useful = 0
        learning = phase < self.learning
        treated = min(max(2, 2 * learnt.treated), 5 * count) if learning else learnt.treated
        if treated == 0:
            return Status.NO_FIXPOINT

        smear = smear_of(home)
        smear.measure_model(home)
        ranked = vector[pair[cython.double, cython.int]](count)
        for place in range(count):
            ranked[place].first = -smear.shares[self.sliced[place]]
            ranked[place].second = self.sliced[place]
        stable_sort(ranked.begin(), ranked.end())  # unlike `sort`, it is safe with a NaN
        probe = self.probe(home)
        useful: cython.int = 0
        best, lowest, ratio = None, INF, INF
        for position in range(treated):
            variable: cython.int = ranked[position % count].second
            if home.precise_at(variable, home.domains[variable]):
                continue
            probe.gain = 0
            if not self.treat(probe, variable, 0, cython.address(ratio)):
                if learning:
                    learnt.useful += position + 1
                return Status.FAILED
            if probe.gain > self.gain * count:
                useful = position + 1
            if ratio < lowest:
                best, lowest = variable, ratio
        if learning:
            learnt.useful += useful
        home.set_state(self, (0, best))
        return Status.NO_FIXPOINT


class VectorisedACID(ACID):
    """ACID over plain HC4, with four slices of a variable filtered at once in vector registers.

    `using` lists the HC4 propagators, and can have no other kind. Each variable gets CID on four
    slices, where `ACID` shaves. An unbounded one is treated as by `ACID`.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, -9, 9), bw.FloatVar(home, -9, 9)
    >>> hull = bw.post(home, [x + y == 4, x - y == 2])
    >>> home.post(bw.VectorisedACID([x, y], using=hull))
    >>> home.propagate(), 3 in home[x], home[x].width < 1
    (True, True, True)
    """

    def __init__(self, variables: Iterable[Variable], using: Iterable[Propagator]) -> None:
        filters = parameters.propagators_in(using)
        for each in filters:
            if type(each) is not HC4:  # only its relation is read, so a subclass would be ignored
                raise TypeError(f"VectorisedACID filters by plain HC4; for {each!r}, use ACID")
        ACID.__init__(self, variables, using=filters)
        self.tapes = [tape_of(each.relation) for each in self.options["using"]]
        self.recipe = VectorisedACID, self.sliced_variables, self.options["using"]

    def treat(
        self, probe: Probe, variable: cython.int, turn: cython.int, ratio: cython.p_double
    ) -> bool:
        home = probe.home
        if not home.domains[variable].is_bounded():
            probe = self.probe(home)  # anew, since the lanes narrow home behind its back
            return ThreeBCID.treat(self, probe, variable, turn, ratio)
        lanes = home.workspace.memory.get(self.network)
        if lanes is None:
            lanes = home.workspace.memory[self.network] = Abreast(self.tapes)
        probe.gain = lanes.treat(home, variable)
        return probe.gain >= 0
