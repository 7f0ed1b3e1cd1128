# cython: nonecheck=False, boundscheck=False, wraparound=False
"""The inner loop of `VectorisedACID`, in the processor's vector registers."""

from __future__ import annotations

import math

import cython
from cython.cimports.boxwood.intervals.arithmetic import Iv, empty, share_lost
from cython.cimports.boxwood.intervals.lanes import (
    ALL_LANES,
    LANES,
    Lanes,
    divided,
    project_factors,
    project_squares,
    squares,
    times,
)
from cython.cimports.boxwood.propagators.slicing import slice_of
from cython.cimports.boxwood.tapes.records import CALL, MULTIPLY, SQUARE, SUM, Excerpt, Step, Term
from cython.cimports.libcpp.vector import vector

from boxwood.kernel.store import Store
from boxwood.propagators import tuning
from boxwood.tapes.tape import Tape

KEPT_SHARE = cython.declare(cython.double, tuning.KEPT_SHARE)
SLICE_AGAIN = cython.declare(cython.double, tuning.SLICE_AGAIN)
MOST_ROUNDS = cython.declare(cython.int, tuning.MOST_ROUNDS)
LATE_REFUTATION = cython.declare(cython.double, tuning.LATE_REFUTATION)
REVISION_WORK = cython.declare(cython.int, tuning.REVISION_WORK)


class Abreast:
    """Constructive interval disjunction (CID) over HC4, with all the slices of a domain filtered at
    once by SIMD instructions.

    The slices run the same tapes on different boxes, so each takes a lane of the registers.
    `forward` and `backward` are the two passes of HC4, as a `Tape` makes them, and `propagate` is
    the scheduler. Every solution stays in the box of some lane that is `alive`, so the hull of
    those loses none. A refuted lane goes on being computed, but nothing is read from it.

    The tapes share the slots of their variables, which come first, and take turns in the slots
    after those. `cid.py` has the plain form of the method, and its source.
    """

    def __init__(self, tapes: list[Tape]) -> None:
        self.slots: dict[int, int] = {}
        self.variables, self.inputs = vector[cython.int](), vector[cython.int]()
        self.relations, self.steps, self.terms = vector[Excerpt](), vector[Step](), vector[Term]()
        self.patience = tuning.REVISIONS if len(tapes) <= tuning.MOST_IMPATIENT else math.inf
        self.calls = vector[Lanes]()
        self.queue, self.loaded = vector[cython.int](), vector[cython.int]()
        tape: Tape
        for tape in tapes:
            for variable in tape.inputs:
                if self.slots.setdefault(variable, len(self.slots)) == self.variables.size():
                    self.variables.push_back(variable)
        self.first_step = count = self.variables.size()
        self.readers = vector[vector[cython.int]](count)
        self.values, self.announced = vector[Lanes](count), vector[Lanes](count)
        self.is_loaded = vector[cython.char](count)
        for tape in tapes:
            self.add(tape)
        self.prefixes = vector[Lanes](self.terms.size())
        self.evaluated = vector[Lanes](self.values.size())
        self.is_queued = vector[cython.char](len(tapes))
        self.is_visited = vector[cython.char](len(tapes))

    def add(self, tape: Tape) -> cython.int:
        """Copy a tape's steps, with its slots renamed."""
        first_step, first_input = self.steps.size(), self.inputs.size()
        places = vector[cython.int]()
        places.reserve(tape.values.size())
        for variable in tape.inputs:
            places.push_back(self.slots[variable])
            self.inputs.push_back(places.back())
            self.readers[places.back()].push_back(self.relations.size())
        step: Step
        term: Term
        for step in tape.steps:
            if step.kind == SUM:
                first = self.terms.size()
                for index in range(step.first, step.second):
                    term = tape.terms[index]
                    term.slot = places[term.slot]
                    self.terms.push_back(term)
                step.first, step.second = first, self.terms.size()
            else:
                step.first, step.second = places[step.first], places[step.second]
            if step.kind >= CALL:  # its kind also tells where its last call is remembered
                step.kind = CALL + self.calls.size()
                self.calls.resize(self.calls.size() + 3, Lanes(empty()))
            places.push_back(self.first_step + self.steps.size() - first_step)
            self.steps.push_back(step)
        root, work = places[tape.root], 2 * tape.work + REVISION_WORK
        last_step, last_input = self.steps.size(), self.inputs.size()
        self.relations.push_back(
            Excerpt(tape.target, first_step, last_step, first_input, last_input, root, work)
        )
        self.values.resize(max(self.values.size(), self.first_step + tape.steps.size()))
        return 0

    def treat(self, home: Store, variable: cython.int) -> float:
        """Slice a bounded domain. The sum of the shares that domains lose, or -1 on failure."""
        if variable not in self.slots:
            return 0
        slot: cython.int = self.slots[variable]
        gain = 0.0
        for _ in range(MOST_ROUNDS):
            self.clear()
            self.load(home.domains.data(), slot)
            domain: Iv = home.domains[variable]
            for lane in range(LANES):
                self.values[slot].set(lane, slice_of(domain, lane, LANES))
            self.wake(slot, -1)
            self.propagate(home)
            if not self.alive:
                return -1
            gain += self.narrow_to_hull(home)
            left: Iv = home.domains[variable]
            if not left.width() < SLICE_AGAIN * domain.width() or home.precise_at(variable, left):
                break
        return gain

    def clear(self) -> None:
        """Forget the last slicing. That costs as much as it reached, not the size of the model."""
        for slot in self.loaded:
            self.is_loaded[slot] = False
        for index in self.queue:
            self.is_queued[index] = self.is_visited[index] = False
        self.loaded.clear()
        self.queue.clear()
        self.alive = ALL_LANES

    def load(self, domains: cython.pointer[Iv], slot: cython.int) -> cython.int:
        """Put a variable's domain in every lane, the first time that this slicing reaches it."""
        if not self.is_loaded[slot]:
            self.is_loaded[slot] = True
            self.loaded.push_back(slot)
            self.values[slot] = self.announced[slot] = Lanes(domains[self.variables[slot]])
        return 0

    def wake(self, slot: cython.int, cause: cython.int) -> cython.int:
        """Queue the relations that read a slot, except the one that narrowed it."""
        self.announced[slot] = self.values[slot]
        for index in self.readers[slot]:
            if not self.is_queued[index] and index != cause:
                self.is_queued[index] = True
                self.queue.push_back(index)
        return 0

    def propagate(self, home: Store) -> cython.int:
        """Revise the queued relations, until none is left or every lane is refuted. A slice that
        holds a root may go on narrowing for a long time, which does little for the hull. So the
        revisions are limited in proportion to the relations that have been reached. A box that
        is refuted only late shows that more patience pays on this model."""
        turn: cython.size_t = 0
        workspace, reached = home.workspace, 1.0
        while self.alive and turn < self.queue.size() and turn < self.patience * reached:
            index = self.queue[turn]
            turn += 1
            relation = cython.address(self.relations[index])
            if not self.is_visited[index]:
                reached += 1
                for place in range(relation.first_input, relation.last_input):
                    self.load(home.domains.data(), self.inputs[place])
            self.is_queued[index], self.is_visited[index] = False, True
            self.forward(relation)
            self.backward(relation)
            self.announce(relation, index)
            workspace.work += relation.work
            if workspace.work >= workspace.next_poll:
                workspace.poll()
        if not self.alive:
            self.patience = max(self.patience, LATE_REFUTATION * turn / reached)
        return 0

    def announce(self, relation: cython.pointer[Excerpt], index: cython.int) -> cython.int:
        """After a revision: refute the lanes that it left empty, and wake the readers of what it
        has narrowed enough."""
        values, announced, alive = self.values.data(), self.announced.data(), self.alive
        inputs = self.inputs.data()
        for place in range(relation.first_input, relation.last_input):
            slot = inputs[place]
            alive &= ~values[slot].are_empty()
            if values[slot].narrower(announced[slot], KEPT_SHARE) & alive:
                self.wake(slot, index)
        self.alive = alive
        return 0

    def forward(self, relation: cython.pointer[Excerpt]) -> None:
        values, prefixes, terms = self.values.data(), self.prefixes.data(), self.terms.data()
        evaluated, steps, slot = self.evaluated.data(), self.steps.data(), self.first_step
        value: Lanes
        for place in range(relation.first_step, relation.last_step):
            step = steps + place
            if step.kind == SUM:
                value = Lanes(step.constant)
                for index in range(step.first, step.second):
                    prefixes[index] = value
                    value = value + times(terms[index].coefficient, values[terms[index].slot])
            elif step.kind == MULTIPLY:
                value = values[step.first] * values[step.second]
            elif step.kind == SQUARE:
                value = squares(values[step.first])
            else:
                self.call(step, values + slot)
                value = values[slot]
            values[slot] = value
            evaluated[slot] = value
            slot += 1

    def call(self, step: cython.pointer[Step], value: cython.pointer[Lanes]) -> None:
        """Evaluate a function. It goes lane by lane, and is costly. So a value is used again where
        the arguments are as they last were, or as in the lane before."""
        last = self.calls.data() + (step.kind - CALL)
        x, y = self.values.data() + step.first, self.values.data() + step.second
        changed = self.alive & ~(x.equal(last[0]) & y.equal(last[1]))
        previous: cython.int = -1
        for lane in range(LANES):
            if changed >> lane & 1:
                if (
                    previous >= 0
                    and x.at(lane).equals(x.at(previous))
                    and y.at(lane).equals(y.at(previous))
                ):
                    last[2].set(lane, last[2].at(previous))
                else:
                    last[2].set(lane, step.rules.value(x.at(lane), y.at(lane)))
                last[0].set(lane, x.at(lane))
                last[1].set(lane, y.at(lane))
                previous = lane
        value[0] = last[2]
        self.alive &= ~value.are_empty()

    def backward(self, relation: cython.pointer[Excerpt]) -> None:
        values, prefixes, terms = self.values.data(), self.prefixes.data(), self.terms.data()
        evaluated, steps = self.evaluated.data(), self.steps.data()
        values[relation.root] = values[relation.root] & Lanes(relation.target)
        slot = self.first_step + relation.last_step - relation.first_step
        value: Lanes
        x: Lanes
        y: Lanes
        for place in range(relation.last_step - 1, relation.first_step - 1, -1):
            slot -= 1
            step, value = steps + place, values[slot]
            self.alive &= ~value.are_empty()
            narrowed = self.alive & ~evaluated[slot].inside(value) if step.total else self.alive
            if not narrowed:
                continue
            if step.kind == SUM:
                for index in range(step.second - 1, step.first - 1, -1):
                    term = terms + index
                    x = values[term.slot]
                    values[term.slot] = divided(value - prefixes[index], term.coefficient) & x
                    value = value - times(term.coefficient, x)
            elif step.kind == SQUARE:
                values[step.first] = project_squares(value, values[step.first])
            elif step.kind == MULTIPLY:
                x, y = values[step.first], values[step.second]
                values[step.first] = project_factors(value, y, x)
                values[step.second] = project_factors(value, x, y)
            else:
                self.project(step, values + slot, narrowed)

    def project(
        self, step: cython.pointer[Step], value: cython.pointer[Lanes], lanes: cython.int
    ) -> None:
        """Narrow a function's arguments by its value, in the lanes that have their bit in
        `lanes`."""
        firsts, seconds = self.values.data() + step.first, self.values.data() + step.second
        self.alive &= ~(firsts.are_empty() | seconds.are_empty())
        for lane in range(LANES):
            if (lanes & self.alive) >> lane & 1:
                y: Iv = seconds.at(lane)
                x: Iv = step.rules.project(firsts.at(lane), y, value.at(lane))
                firsts.set(lane, x)
                if x.is_empty():
                    self.alive &= ~(1 << lane)
                elif step.rules.arity == 2:
                    seconds.set(
                        lane, step.rules.project_second(x, y, value.at(lane)) & seconds.at(lane)
                    )

    def narrow_to_hull(self, home: Store) -> float:
        """Narrow home to the hull of the live lanes. Returns the sum of the shares that domains
        lose."""
        gain = 0.0
        for slot in self.loaded:
            before: Iv = home.domains[self.variables[slot]]
            if self.values[slot].spans(before, self.alive):
                continue
            hull: Iv = empty()
            for lane in range(LANES):
                if self.alive >> lane & 1:
                    hull = hull | self.values[slot].at(lane)
            home.narrow(self.variables[slot], hull)
            gain += share_lost(before, hull)
        return gain
