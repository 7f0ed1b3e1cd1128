# cython: binding=True, embedsignature=False
"""Costly filters, each run only where it has been paying."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv, share_lost
from cython.cimports.boxwood.kernel.probe import open_probe
from cython.cimports.boxwood.kernel.status import Cost, Status
from cython.cimports.libc.math import log2, sqrt
from cython.cimports.libcpp.vector import vector

from boxwood.kernel.network import Network
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.propagators import tuning
from boxwood.vars import parameters

SIZE_CLASSES = cython.declare(cython.int, 32)  # each is a factor of 4 in width
OVERHEAD_WORK = cython.declare(cython.double, tuning.OVERHEAD_WORK)
BENEFIT_OF_REFUTING = cython.declare(cython.double, tuning.BENEFIT_OF_REFUTING)
PRICE = cython.declare(cython.double, tuning.PRICE)
START_OVER = cython.declare(cython.double, tuning.START_OVER)
TRIALS = cython.declare(cython.int, tuning.TRIALS)
MEMORY = cython.declare(cython.int, tuning.MEMORY)
RETRY = cython.declare(cython.int, tuning.RETRY)
CHEAP_TRIAL = cython.declare(cython.double, tuning.CHEAP_TRIAL)
BENEFIT_OF_NARROWING = cython.declare(cython.double, tuning.BENEFIT_OF_NARROWING)


class StageStatistics:
    """The mean benefit and cost of each stage of a portfolio, in one search.

    What a filter is worth depends on the size of the box: Newton's method does nothing on large
    ones, and shaving little on small ones. So the means are kept for each class of sizes. Costs are
    counted in work, not time, so that a run can be repeated exactly.
    """

    def __init__(self, estimates: list[float]) -> None:
        self.stages: cython.int = len(estimates)
        count = SIZE_CLASSES * self.stages
        self.benefit = vector[cython.double](count)
        self.cost = cython.cast(vector[cython.double], estimates * SIZE_CLASSES)
        self.runs, self.skips = vector[cython.int](count), vector[cython.int](count)
        self.last_run = vector[cython.double](self.stages)

    def is_due(self, size_class: cython.int, stage: cython.int, now: float) -> bool:
        """Whether a stage is to run, `now` being the work so far: while it is on trial, while its
        benefit is worth its cost, and else once in a while, in case that has changed."""
        first = size_class * self.stages
        entry = first + stage
        cost, others, waited = self.cost[entry], OVERHEAD_WORK, now - self.last_run[stage]
        for other in range(first, first + self.stages):
            if other != entry and self.runs[other] and not self.skips[other]:
                others += self.cost[other]
        if self.runs[entry] < TRIALS:
            due = cost < CHEAP_TRIAL or waited > cost
        else:
            # The square root errs towards running: without its best filter a search may never end.
            due = self.benefit[entry] >= PRICE * sqrt(cost / others)
        self.skips[entry] = 0 if due else self.skips[entry] + 1
        return due or (self.skips[entry] % RETRY == 0 and waited > RETRY * cost)

    def record(
        self, size_class: cython.int, stage: cython.int, benefit: float, cost: float
    ) -> None:
        """Add a run to the means."""
        entry = size_class * self.stages + stage
        if not self.runs[entry]:  # what it cost here is a better guess for the sizes not yet tried
            for other_class in range(SIZE_CLASSES):
                other = other_class * self.stages + stage
                if not self.runs[other]:
                    self.cost[other] = min(self.cost[other], cost)
        self.runs[entry] = min(self.runs[entry] + 1, MEMORY)
        self.benefit[entry] += (benefit - self.benefit[entry]) / self.runs[entry]
        self.cost[entry] += (cost - self.cost[entry]) / self.runs[entry]


class Portfolio(Propagator):
    """An adaptive portfolio of costly filters: each runs only on the sizes of box where it pays.

    Once a node, the `stages` run in order, each followed by the cheap propagators in `using`. A
    stage is a propagator, or a list of them that are run to their fixpoint. One that narrows little
    for its cost is skipped, and tried again now and then. So the stages should only add to
    constraints that are posted anyway. One that may be very costly says so in an `estimated_work`
    attribute, counted in interval operations, and its first run waits until the search has cost as
    much.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, -9, 9), bw.FloatVar(home, -9, 9)
    >>> equations = [x + y == 4, x - y == 2]
    >>> hull = bw.post(home, equations)
    >>> home.post(bw.Portfolio([bw.ACID([x, y]), bw.Newton(equations)], using=hull))
    >>> home.propagate(), round(home[x].lo, 6), round(home[x].hi, 6)
    (True, 3.0, 3.0)
    """

    def __init__(
        self, stages: Iterable[Propagator | Sequence[Propagator]], using: Iterable[Propagator]
    ) -> None:
        self.stages = parameters.propagators_in(
            [Fixpoint(each) if isinstance(each, (list, tuple)) else each for each in stages]
        )
        inner = parameters.propagators_in(using)
        self.network = Network(inner)
        measured = parameters.distinct([each.variables for each in self.stages])
        Propagator.__init__(
            self,
            parameters.distinct([measured, [each.variables for each in inner]]),
            cost=Cost.GLOBAL,
        )
        self.scope = cython.cast(
            vector[cython.int], [each.index for each in measured if not each.auxiliary]
        )
        self.once = True
        self.recipe = Portfolio, self.stages, inner

    def constraints(self) -> list[object]:
        inner = self.stages + self.network.propagators
        return [constraint for each in inner for constraint in each.constraints()]

    def revise(self, home: Store) -> cython.int:
        statistics: StageStatistics = home.workspace.memory.get(self)  # type: ignore[assignment]
        if statistics is None:
            estimates = [getattr(each, "estimated_work", 0.0) for each in self.stages]
            statistics = home.workspace.memory[self] = StageStatistics(estimates)
        scratch = open_probe(home, self.network, -1).scratch
        stage: cython.int = 0
        while stage < statistics.stages:
            lost = self.run_stage(scratch, statistics, stage)
            if lost < 0:
                return Status.FAILED
            if lost > START_OVER:
                stage = 0
            else:
                stage += 1
        for variable in scratch.touched:
            home.narrow(variable, scratch.domains[variable])
        home.share_states(scratch)
        return Status.NO_FIXPOINT

    def size_class(self, home: Store) -> cython.int:
        """The class of a box's size, by the geometric mean of the widths that are not yet precise.
        -1 if all are."""
        orders, product = 0.0, 1.0
        count: cython.int = 0
        for variable in self.scope:
            if not home.precise_at(variable, home.domains[variable]):
                product *= min(max(home.extent(variable), 2.0**-30), 2.0**30)
                count += 1
                if count % 32 == 0:  # before it can overflow
                    orders, product = orders + log2(product), 1.0
        return cython.cast(cython.int, ((orders + log2(product)) / count + 30) / 2) if count else -1

    def run_stage(self, scratch: Store, statistics: StageStatistics, stage: cython.int) -> float:
        """Run a stage if it is due. Returns the mean share that the domains lose, of those not yet
        precise, or -1 if the space fails."""
        size_class, start = self.size_class(scratch), scratch.workspace.work
        if size_class < 0 or not statistics.is_due(size_class, stage, start):
            return 0
        before: vector[Iv] = scratch.domains
        status = scratch.observe(self.stages[stage])
        holds = status != Status.FAILED and scratch.fixpoint()
        lost, count = 0.0, 0
        for variable in self.scope:
            if not scratch.precise_at(variable, before[variable]):
                lost += share_lost(before[variable], scratch.domains[variable])
                count += 1
        benefit = (
            min(BENEFIT_OF_REFUTING, BENEFIT_OF_NARROWING * lost) if holds else BENEFIT_OF_REFUTING
        )
        statistics.record(size_class, stage, benefit, scratch.workspace.work - start)
        statistics.last_run[stage] = scratch.workspace.work
        return lost / count if holds else -1


class Fixpoint(Propagator):
    """Several propagators, run to their fixpoint as one stage."""

    def __init__(self, members: Iterable[Propagator]) -> None:
        self.network = Network(parameters.propagators_in(members))
        variables = parameters.distinct([each.variables for each in self.network.propagators])
        Propagator.__init__(self, variables, cost=Cost.PROBING)
        self.recipe = Fixpoint, self.network.propagators

    def constraints(self) -> list[object]:
        return [
            constraint for each in self.network.propagators for constraint in each.constraints()
        ]

    def revise(self, home: Store) -> cython.int:
        probe = open_probe(home, self.network, -1)
        if probe.holds():
            probe.keep()
        return Status.NO_FIXPOINT if probe.narrow_to_hull() else Status.FAILED
