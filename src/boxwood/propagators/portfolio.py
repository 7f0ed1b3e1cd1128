"""Costly filters, each run only where it has been paying."""

from __future__ import annotations

from collections.abc import Iterable
import os
import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv, share_lost
from cython.cimports.boxwood.kernel.probe import open_probe
from cython.cimports.boxwood.kernel.status import Cost, Status
from cython.cimports.libc.math import log2, sqrt
from cython.cimports.libcpp.vector import vector

from boxwood.kernel.network import Network
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.propagators import parameters

SIZE_CLASSES = cython.declare(cython.int, 64)
NODE_WORK = cython.declare(cython.double, 5000)  # what a node costs besides its stages
REFUTATION = cython.declare(cython.double, 4)  # bits
PRICE = cython.declare(cython.double, 0.3)
AGAIN = cython.declare(cython.double, 0.3)
TRIAL = cython.declare(cython.int, 3)
REST = cython.declare(cython.int, 16)
CHEAP = cython.declare(cython.double, 2e7)


class Ledger:
    def __init__(self, estimates: list[float]) -> None:
        stages = self.stages = len(estimates)
        self.last_run = vector[cython.double](stages)
        count = SIZE_CLASSES * stages
        self.benefit, self.cost = vector[cython.double](count), vector[cython.double](count)
        self.runs, self.skips = vector[cython.int](count), vector[cython.int](count)
        for entry in range(count):
            self.cost[entry] = estimates[entry % stages]

    def is_due(self, size_class: cython.int, stage: cython.int, now: float) -> bool:
        first = size_class * self.stages
        entry = first + stage
        others = NODE_WORK
        for other in range(first, first + self.stages):
            if other != entry and self.skips[other] == 0 and self.runs[other]:
                others += self.cost[other]
        cost = self.cost[entry]
        if self.runs[entry] < TRIAL:
            due = cost < CHEAP or now - self.last_run[stage] > cost
        else:
            due = self.benefit[entry] >= PRICE * sqrt(cost / others)
        self.skips[entry] = 0 if due else self.skips[entry] + 1
        return due or (self.skips[entry] >= REST and now - self.last_run[stage] > REST * cost)

    def record(self, size_class: cython.int, stage: cython.int, benefit: float, cost: float) -> None:
        entry = size_class * self.stages + stage
        self.runs[entry] = min(self.runs[entry] + 1, 20)
        self.benefit[entry] += (benefit - self.benefit[entry]) / self.runs[entry]
        self.cost[entry] += (cost - self.cost[entry]) / self.runs[entry]

    def dump(self):
        for c in range(SIZE_CLASSES):
            if self.runs[c*self.stages]:
                print(c, [(self.runs[c*self.stages+s], round(self.benefit[c*self.stages+s],2), int(self.cost[c*self.stages+s])) for s in range(self.stages)])


class Portfolio(Propagator):
    def __init__(self, stages: Iterable[Propagator], using: Iterable[Propagator]) -> None:
        global PRICE, AGAIN, TRIAL, REST
        PRICE=float(os.environ.get("PRICE",0.3)); AGAIN=float(os.environ.get("AGAIN",0.3)); TRIAL=int(os.environ.get("TRIAL",3)); REST=int(os.environ.get("REST",16))
        self.stages, inner = parameters.propagators_in(stages), parameters.propagators_in(using)
        self.network = Network(inner)
        variables = parameters.distinct([each.variables for each in self.stages])
        Propagator.__init__(self, variables, cost=Cost.GLOBAL)
        self.scope = cython.cast(vector[cython.int], [variable.index for variable in variables])
        self.once = True
        self.recipe = Portfolio, self.stages, inner

    def constraints(self) -> list[object]:
        return [each for inner in self.stages + self.network.propagators for each in inner.constraints()]

    def revise(self, home: Store) -> cython.int:
        ledger: Ledger = home.workspace.memory.get(self)  # type: ignore[assignment]
        if ledger is None:
            ledger = home.workspace.memory[self] = Ledger([getattr(each, "estimated_work", 0) for each in self.stages])
        scratch = open_probe(home, self.network, -1).scratch
        stage: cython.int = 0
        while stage < ledger.stages:
            lost = self.run_stage(scratch, ledger, stage)
            if lost < 0:
                return Status.FAILED
            stage = 0 if lost > AGAIN else stage + 1
        for variable in scratch.touched:
            home.narrow(variable, scratch.domains[variable])
        home.share_states(scratch)
        return Status.NO_FIXPOINT

    def size_class(self, home: Store) -> cython.int:
        """By the mean binary order of the open widths. -1 if all are assigned."""
        orders, count = 0.0, 0
        for variable in self.scope:
            if not home.precise_at(variable, home.domains[variable]):
                orders += min(max(log2(home.domains[variable].width()), -30.0), 30.0)
                count += 1
        return cython.cast(cython.int, (orders / count + 30) / 2) if count else -1

    def run_stage(self, scratch: Store, ledger: Ledger, stage: cython.int) -> float:
        """The mean share that the open domains lose, or -1 if the space fails."""
        size_class = self.size_class(scratch)
        if size_class < 0 or not ledger.is_due(size_class, stage, scratch.workspace.work):
            return 0
        before: vector[Iv] = scratch.domains
        work = scratch.workspace.work
        scratch.propagating = True
        status = cython.cast(Propagator, self.stages[stage]).run(scratch)
        holds = status != Status.FAILED and scratch.fixpoint()
        lost, count = 0.0, 0
        for variable in self.scope:
            if not scratch.precise_at(variable, before[variable]):
                lost += share_lost(before[variable], scratch.domains[variable])
                count += 1
        benefit = min(REFUTATION, 1.5 * lost) if holds else REFUTATION
        ledger.record(size_class, stage, benefit, scratch.workspace.work - work)
        ledger.last_run[stage] = scratch.workspace.work
        return lost / count if holds else -1
