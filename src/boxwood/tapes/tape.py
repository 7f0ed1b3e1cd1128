"""Tapes: an expression flattened into steps, walked forward for values and backward for
projections or derivatives.

Each variable and each step has a slot. The variables come first, and a step comes after its
arguments. A call with more than two has a copy of each in the slots just before its own.
"""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.boxwood.intervals.arithmetic import (
    CONTINUOUS,
    DEFINED,
    INF,
    Iv,
    coefficient_in_any_mode,
    empty,
    project_factor,
    project_square,
    square,
)
from cython.cimports.boxwood.intervals.box import box_of
from cython.cimports.boxwood.intervals.callback import CallbackOperation
from cython.cimports.boxwood.intervals.interval import wrap
from cython.cimports.boxwood.intervals.many import (
    narrow_many,
    regularity_of_many,
    slopes_of_many,
    value_of_many,
)
from cython.cimports.boxwood.tapes.records import CALL, CASES, MULTIPLY, SQUARE, SUM, Step, Term
from cython.cimports.libcpp.algorithm import lower_bound, pop_heap, push_heap
from cython.cimports.libcpp.vector import vector

from boxwood.expressions.expression import Expression, Variable
from boxwood.expressions.scalars import interval_of
from boxwood.expressions.special import special_work
from boxwood.intervals.box import Box
from boxwood.intervals.interval import OPERATIONS, Interval, Operation
from boxwood.intervals.rounding import Upward
from boxwood.tapes.graph import Graph, is_total

CALL_WORK = 20  # an elementary function, in interval additions
COSTLY = {name for name in OPERATIONS if special_work(name, [0])}
SIGN = OPERATIONS["sign"]
WHOLE_VALUED = ("sign", "floor", "ceil")


def compile_tape(expression: Expression, sense: str = "==") -> Tape:
    """The tape of the relation `expression sense 0`."""
    return compile_in(Graph(), expression, sense)[0]


def compile_in(graph: Graph, expression: Expression, sense: str) -> tuple[Tape, int]:
    """The same, by way of a graph that may hold other expressions, and the node in that graph."""
    mentioned: dict[int, Variable] = {}
    node = graph.node_of(graph.form_of(expression, mentioned))
    return Tape(graph, [node], sense, None, mentioned), node


def place_of(number: cython.int, numbers: cython.pointer[vector[cython.int]]) -> cython.size_t:
    """Where it is among sorted numbers, or would be."""
    place: cython.size_t = lower_bound(numbers.begin(), numbers.end(), number) - numbers.begin()
    return place


def target_of(sense: str) -> Iv:
    below_zero, above_zero = sense in ("<", "<=", "!="), sense in (">", ">=", "!=")
    return Iv(-INF if below_zero else 0.0, INF if above_zero else 0.0)


class Tape:
    def __init__(
        self,
        graph: Graph,
        roots: list[int],
        sense: str = "==",
        slots: dict[int, int] | None = None,
        mentioned: dict[int, Variable] | None = None,
    ) -> None:
        """The last root is the tape's result. `slots` is filled with the slot of each node. The
        variables that are `mentioned` keep that order."""
        self.sense, self.is_equation = sense, sense == "=="
        self.excludes_zero = sense in ("<", ">", "!=")
        self.target: Iv = target_of(sense)
        self.steps, self.terms = vector[Step](), vector[Term]()
        self.inputs = vector[cython.int]()
        self.variables: list[Variable] = []
        self.mentioned = self.variables if mentioned is None else list(mentioned.values())
        self.operations: list[Operation] = []
        self.work, self.has_cases, self.calls_back = 0, False, False

        numbers: vector[cython.int] = graph.numbers_below(roots)
        slot_at = vector[cython.int](numbers.size(), -1)  # by place in `numbers`
        order = cython.cast(vector[cython.int], [] if mentioned is None else list(mentioned))
        for number in numbers:
            if graph.starts[number] == graph.starts[number + 1] and number in graph.variables:
                order.push_back(number)
        for number in order:
            place = place_of(number, cython.address(numbers))
            if place < numbers.size() and numbers[place] == number and slot_at[place] < 0:
                slot_at[place] = self.inputs.size()
                self.variables.append(graph.variables[number])
                self.inputs.push_back(graph.variables[number].index)
        self.arity: cython.int = self.inputs.size()
        self.steps.reserve(numbers.size() - self.arity)
        places = vector[cython.int]()
        for place in range(numbers.size()):
            number = numbers[place]
            if slot_at[place] < 0:
                places.clear()
                for edge in range(graph.starts[number], graph.starts[number + 1]):
                    places.push_back(slot_at[place_of(graph.edges[edge], cython.address(numbers))])
                slot_at[place] = self.add_node(graph, number, cython.address(places))
            if slots is not None:
                slots[number] = slot_at[place]
        self.root: cython.int = slot_at[place_of(roots[-1], cython.address(numbers))]

        count = self.arity + self.steps.size()
        self.values, self.evaluated = vector[Iv](count), vector[Iv](count)
        self.adjoints = vector[Iv](count)
        # Sized when first needed, unless another thread may come between.
        self.centres = vector[Iv](count if self.calls_back else 0)
        self.prefixes = vector[Iv](self.terms.size() + (2 * count if self.has_cases else 0))
        self.count_uses()

    def add_node(
        self, graph: Graph, number: cython.int, places: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        """The steps of a node whose arguments are in these slots. Returns its own slot."""
        constants: tuple[Any, ...]
        operation, arguments, constants = graph.nodes[number]
        if operation == "sum":
            return self.add_sum(constants, places)
        if places.empty():
            raise ValueError(f"{operation} has no arguments")
        first, second = places.front(), places.back()
        if operation == "multiply" or operation == "square":
            kind = MULTIPLY if places.size() == 2 else SQUARE
            return self.add_step(kind, "multiply", first, second, True)
        if type(operation) is not str or operation in COSTLY:
            self.work += special_work(operation, constants)
        lone = vector[cython.int]()
        if places.size() > 2:
            for place in places[0]:
                lone.assign(1, place)
                second = self.add_sum((0, 1), cython.address(lone))
            return self.add_step(CALL, operation, second + 1 - places.size(), second, False)
        if constants:
            second = self.add_sum(constants, cython.address(lone))
        kind = CALL
        if operation == "by_cases" and graph.nodes[arguments[1]][0] in WHOLE_VALUED:
            kind, self.has_cases = CASES, True
        return self.add_step(kind, operation, first, second, is_total(operation, constants))

    def add_sum(
        self, constants: tuple[Any, ...], slots: cython.pointer[vector[cython.int]]
    ) -> cython.int:
        """The constants are the offset, and then a coefficient for each slot."""
        factors, places, none = vector[Iv](), vector[cython.int](), vector[cython.int]()
        factors.reserve(slots.size())
        places = slots[0]
        for place in range(places.size()):
            enclosure: Interval = interval_of(constants[place + 1])
            factors.push_back(enclosure.value)
            if not (enclosure.value.mignitude() > 1e-150 and enclosure.value.magnitude() < 1e150):
                # A Coefficient must have an inverse.
                alone = self.add_sum((constants[place + 1],), cython.address(none))
                places[place] = self.add_step(MULTIPLY, "multiply", alone, places[place], True)
                factors[place] = Iv(1.0)
        first = self.terms.size()
        self.terms.resize(first + places.size())
        for place in range(places.size()):
            self.terms[first + place] = Term(coefficient_in_any_mode(factors[place]), places[place])
        constant: Interval = interval_of(constants[0])
        self.steps.push_back(Step(constant.value, cython.NULL, SUM, first, self.terms.size(), True))
        self.work += 1 + places.size()
        return self.arity + self.steps.size() - 1

    def add_step(
        self, kind: cython.int, operation: Any, first: cython.int, second: cython.int, total: bool
    ) -> cython.int:
        entry: Operation = OPERATIONS[operation]
        if isinstance(entry, CallbackOperation):
            own: CallbackOperation = entry.for_a_tape()
            own.scratch.push_back(cython.address(self.values))
            own.scratch.push_back(cython.address(self.evaluated))
            own.scratch.push_back(cython.address(self.centres))
            own.scratch.push_back(cython.address(self.adjoints))
            own.scratch.push_back(cython.address(self.prefixes))
            entry, self.calls_back = own, True
        self.operations.append(entry)
        self.steps.push_back(Step(Iv(0.0), entry.rules, kind, first, second, total))
        self.work += CALL_WORK if kind == CALL else 3
        return self.arity + self.steps.size() - 1

    def arguments_of(self, slot: cython.int) -> vector[cython.int]:
        arguments = vector[cython.int]()
        if slot < self.arity:
            return arguments
        step: Step = self.steps[slot - self.arity]
        if step.kind == SUM:
            for term in range(step.first, step.second):
                arguments.push_back(self.terms[term].slot)
        elif step.rules.arity > 2:
            for argument in range(step.first, step.second + 1):
                arguments.push_back(argument)
        else:
            arguments.push_back(step.first)
            if step.kind != SQUARE and step.rules.arity == 2:
                arguments.push_back(step.second)
        return arguments

    def slots_below(self, root: cython.int) -> vector[cython.int]:
        """The slots that a slot depends on, itself included, last first."""
        reached, waiting = vector[cython.int](), vector[cython.int](1, root)
        while not waiting.empty():  # a heap, with the last slot on top
            pop_heap(waiting.begin(), waiting.end())
            slot = waiting.back()
            waiting.pop_back()
            if reached.empty() or reached.back() != slot:
                reached.push_back(slot)
                for argument in self.arguments_of(slot):
                    waiting.push_back(argument)
                    push_heap(waiting.begin(), waiting.end())
        return reached

    def count_uses(self) -> None:
        self.uses = vector[cython.int](self.values.size())
        self.is_nonlinear = vector[cython.char](self.values.size())
        self.uses[self.root] = 1
        self.is_linear, self.repeats_a_variable = True, False
        for slot in range(self.root, self.arity - 1, -1):
            step = cython.address(self.steps[slot - self.arity])
            if step.kind == SUM:
                for term in range(step.first, step.second):
                    self.count_use(self.terms[term].slot, slot, True)
            else:
                self.is_linear = False
                for argument in self.arguments_of(slot):
                    self.count_use(argument, slot, False)
        for slot in range(self.arity):
            self.repeats_a_variable |= self.uses[slot] > 1

    def count_use(self, argument: cython.int, slot: cython.int, is_sum: bool) -> None:
        self.uses[argument] = min(2, self.uses[argument] + self.uses[slot])
        if not is_sum or self.is_nonlinear[slot]:
            self.is_nonlinear[argument] = True

    def load(self, domains: cython.pointer[Iv]) -> None:
        for slot in range(self.arity):
            self.values[slot] = domains[self.inputs[slot]]

    def forward(self) -> bool:
        """Evaluate every step from the variables' slots. False if one is defined nowhere."""
        values, prefixes, terms = self.values.data(), self.prefixes.data(), self.terms.data()
        evaluated = self.evaluated.data()
        slot = self.arity
        value: Iv
        for step in self.steps:
            if step.kind == SUM:
                value = step.constant
                for index in range(step.first, step.second):
                    prefixes[index] = value
                    value = value + terms[index].coefficient.times(values[terms[index].slot])
            elif step.kind == MULTIPLY:
                value = values[step.first] * values[step.second]
            elif step.kind == SQUARE:
                value = square(values[step.first])
            else:
                if step.rules.arity > 2:
                    value = value_of_many(step.rules, values + step.first)
                elif step.kind == CALL:
                    value = step.rules.value(values[step.first], values[step.second])
                else:
                    value = self.over_cases(slot)
                if value.is_empty():
                    return False
            values[slot] = value
            evaluated[slot] = value
            slot += 1
        return True

    def over_cases(self, slot: cython.int) -> Iv:
        """Across a jump, the hull of the values on its two sides. However small the box, plain
        evaluation would mix the two."""
        step = cython.address(self.steps[slot - self.arity])
        cases = self.prefixes.data() + self.terms.size() + 2 * slot
        jump: Iv = self.values[step.second]
        cases[0] = cases[1] = self.values[step.first]
        if jump.width() == 1 and step.second < step.first:
            cases[0] = self.supposing(step.second, jump.lo(), step.first)
            cases[1] = self.supposing(step.second, jump.hi(), step.first)
        return cases[0] | cases[1]

    def supposing(self, fixed: cython.int, whole: float, last: cython.int) -> Iv:
        """The value of the last slot where an earlier one has this value. No slot is changed."""
        values, evaluated, terms = self.values.data(), self.evaluated.data(), self.terms.data()
        value: Iv = Iv(whole)
        values[fixed] = value
        for slot in range(fixed + 1, last + 1):
            step = cython.address(self.steps[slot - self.arity])
            if step.kind == SUM:
                value = step.constant
                for index in range(step.first, step.second):
                    value = value + terms[index].coefficient.times(values[terms[index].slot])
            elif step.rules.arity > 2:
                value = value_of_many(step.rules, values + step.first)
            else:
                value = step.rules.value(values[step.first], values[step.second])
            value = value & evaluated[slot]
            if value.is_empty():
                value = empty()
                break
            values[slot] = value
        for slot in range(fixed, last + 1):
            values[slot] = evaluated[slot]
        return value

    def possible_cases(self, slot: cython.int) -> Iv:
        """After `over_cases`: the sides of the jump on which the slot can have its value."""
        cases = self.prefixes.data() + self.terms.size() + 2 * slot
        jump: Iv = self.evaluated[self.steps[slot - self.arity].second]
        value: Iv = self.values[slot]
        is_low, is_high = value.meets(cases[0]), value.meets(cases[1])
        if is_low != is_high:
            return Iv(jump.lo() if is_low else jump.hi())
        return jump if is_low else empty()

    def backward(self, value: Iv) -> bool:
        """After `forward`: narrow the root to `value`, and each slot to what its users allow.

        False if a step is left empty. The variables' slots are for the caller to check.
        """
        values, prefixes, terms = self.values.data(), self.prefixes.data(), self.terms.data()
        evaluated, steps = self.evaluated.data(), self.steps.data()
        values[self.root] = value & values[self.root]
        for slot in range(self.root, self.arity - 1, -1):
            step = cython.address(steps[slot - self.arity])
            value = values[slot]
            if step.total and evaluated[slot].inside(value):
                continue
            if value.is_empty():
                return False
            if step.kind == SUM:
                for index in range(step.second - 1, step.first - 1, -1):
                    term = cython.address(terms[index])
                    x: Iv = values[term.slot]
                    values[term.slot] = term.coefficient.divide(value - prefixes[index]) & x
                    value = value - term.coefficient.times(x)
                continue
            x = values[step.first]
            y: Iv = values[step.second]
            if x.is_empty() or y.is_empty():
                return False
            if step.kind == SQUARE:
                values[step.first] = project_square(value, x)
            elif step.kind == MULTIPLY:
                values[step.first] = project_factor(value, y, x)
                values[step.second] = project_factor(value, x, y)
            elif step.rules.arity > 2:
                if not narrow_many(step.rules, values + step.first, value):
                    return False
            else:
                x = step.rules.project(x, y, value)
                if x.is_empty():
                    return False
                values[step.first] = x
                if step.rules.arity == 2:
                    values[step.second] = (
                        step.rules.project_second(x, y, value) & values[step.second]
                    )
                if step.kind == CASES:
                    values[step.second] = self.possible_cases(slot) & values[step.second]
        return True

    def regularity(self) -> cython.int:
        """After `forward`: how well the worst step behaves on the whole box."""
        worst: cython.int = CONTINUOUS
        for step in self.steps:
            if step.kind == CALL and step.rules.arity > 2:
                worst = min(worst, regularity_of_many(step.rules, self.values.data() + step.first))
            elif step.kind == CALL:
                worst = min(
                    worst, step.rules.regularity(self.values[step.first], self.values[step.second])
                )
        return worst

    def differentiate(self, around_centres: bool) -> None:
        """After `forward` on a box where the tape is continuous: the gradient, in `adjoints`.

        With `around_centres`, slopes instead: `centres` holds every slot's value at a point c of
        the box, and f(x) - f(c) lies in slopes * (x - c). They are tighter than derivatives, but
        cannot prove a root unique.
        """
        for place in range(self.adjoints.size()):
            self.adjoints[place] = Iv(0.0)
        values, adjoints, terms = self.values.data(), self.adjoints.data(), self.terms.data()
        centres = self.centres.data() if around_centres else values
        adjoints[self.root] = Iv(1.0)
        for slot in range(self.root, self.arity - 1, -1):
            step = cython.address(self.steps[slot - self.arity])
            adjoint: Iv = adjoints[slot]
            first, second = step.first, step.second
            if step.kind == SUM:
                for index in range(first, second):
                    term = cython.address(terms[index])
                    adjoints[term.slot] = adjoints[term.slot] + term.coefficient.times(adjoint)
            elif step.kind == MULTIPLY:
                adjoints[first] = adjoints[first] + adjoint * values[second]
                adjoints[second] = adjoints[second] + adjoint * centres[first]
            elif step.kind == SQUARE:
                adjoints[first] = adjoints[first] + adjoint * (values[first] + centres[first])
            elif step.rules.arity > 2:  # no other step uses these slots
                slopes_of_many(step.rules, values + first, adjoints + first)
                for argument in range(first, second + 1):
                    adjoints[argument] = adjoint * adjoints[argument]
            else:
                slope: Iv = step.rules.slope(values[first], values[second], values[slot])
                adjoints[first] = adjoints[first] + adjoint * slope
                if step.rules.arity == 2:
                    slope = step.rules.slope_second(values[first], values[second], values[slot])
                    adjoints[second] = adjoints[second] + adjoint * slope

    def refutes(self, value: Iv) -> bool:
        """Whether no number in `value` satisfies the relation."""
        allowed: Iv = value & self.target
        return allowed.is_empty() or (self.excludes_zero and allowed.equals(Iv(0.0)))

    def entails(self, value: Iv) -> bool:
        """After `forward` gave `value`: whether every point of the box satisfies the relation."""
        inside = value.inside(self.target) and not (self.excludes_zero and value.contains(0.0))
        return inside and self.regularity() >= DEFINED

    # The same from Python, on a box of all the variables of a space

    def evaluate_on(self, box: Box) -> bool:
        for variable in self.inputs:
            if not 0 <= variable < cython.cast(cython.int, box.sides.size()):
                raise IndexError(f"a box of {len(box)} sides has no side {variable}")
            if box.sides[variable].is_empty():
                return False
        self.load(box.sides.data())
        return self.forward()

    def evaluate(self, box: Box) -> Interval:
        """An enclosure of the values at the points of the box where there is one."""
        with Upward():
            return wrap(self.values[self.root] if self.evaluate_on(box) else empty())

    def enclosure(self, box: Box) -> Interval:
        """The same, with `may_be_undefined` set unless there is a value at every point."""
        with Upward():
            has_value = self.evaluate_on(box)
            result: Interval = wrap(self.values[self.root] if has_value else empty())
            result.may_be_undefined = not has_value or self.regularity() < DEFINED
        return result

    def ranges(self, box: Box) -> Box:
        """The same for every slot. It has no sides if there is no such point."""
        with Upward():
            return box_of(self.values if self.evaluate_on(box) else vector[Iv]())

    def gradient(self, box: Box) -> list[Interval] | None:
        """The partial derivatives, in the order of `variables`. None unless continuous."""
        with Upward():
            if not self.evaluate_on(box) or self.regularity() < CONTINUOUS:
                return None
            self.differentiate(False)
            gradient: vector[Iv] = self.adjoints
        return [wrap(gradient[slot]) for slot in range(self.arity)]

    def narrowed(self, box: Box) -> Box:
        """By one pass of hull consistency, for a box that holds a solution of the relation."""
        result: Box = box_of(box.sides)
        with Upward():
            if self.evaluate_on(box) and self.backward(self.target):
                for slot in range(self.arity):
                    result.sides[self.inputs[slot]] = self.values[slot]
        return result

    def is_defined(self, box: Box) -> bool:
        """Whether the expression is proved to have a value at every point of the box."""
        with Upward():
            return self.evaluate_on(box) and self.regularity() >= DEFINED

    def truth(self, box: Box) -> bool | None:
        """True if the relation holds at every point of the box, False if at none, else None."""
        with Upward():
            if not self.evaluate_on(box) or self.refutes(self.values[self.root]):
                return False
            return True if self.entails(self.values[self.root]) else None

    @property
    def has_a_sign(self) -> bool:
        return SIGN in self.operations

    @property
    def size(self) -> int:
        return self.steps.size()

    @property
    def nonlinear_inputs(self) -> list[int]:
        """The indices of the variables that are below a step which is not a sum."""
        return [self.inputs[slot] for slot in range(self.arity) if self.is_nonlinear[slot]]

    @property
    def repeated_variables(self) -> list[Variable]:
        """Those that occur more than once, on which evaluation may overestimate."""
        return [self.variables[slot] for slot in range(self.arity) if self.uses[slot] > 1]
