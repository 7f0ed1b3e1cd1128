"""The normal form of expressions: a graph in which equal sub-expressions are one node.

Constants are folded, and linear operations are gathered into sums with like terms merged. No step
changes the points at which an expression is defined.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from math import inf
from typing import Any, TypeAlias

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

from boxwood.expressions.expression import Constant, Expression, Variable, substitute
from boxwood.expressions.scalars import (
    Enclosed,
    Scalar,
    equals,
    fold,
    interval_of,
    key_of,
    plus,
    times,
)
from boxwood.intervals.interval import LARGEST_DEGREE, OPERATIONS, ORDERS, Interval, checked_order
from boxwood.intervals.operation_names import OwnName
from boxwood.intervals.rounding import Nearest
from boxwood.kernel.watch import count_steps

# Cython takes a built-in type in a signature to mean exactly that: for `str` it would refuse a
# subclass such as `OwnName`. With these names the .pxd alone says what is compiled.
Name: TypeAlias = str
NodeNumber: TypeAlias = int
Arguments: TypeAlias = tuple[NodeNumber, ...]
Constants: TypeAlias = tuple[Any, ...]

# (operation, the nodes it works on, its constants). A "sum" has its constant term and then one
# coefficient for each argument, a "variable" has its key, a power or root has its degree, and a
# special function its order or branch.
Node: TypeAlias = tuple[Name, Arguments, Constants]

# A linear combination of nodes, by node. The entry under ONE is the constant term.
Form: TypeAlias = dict[int, Scalar]
ONE = -1
Mentioned: TypeAlias = dict[int, Variable]  # by node

# Multiplying a longer sum out, again at each level of nesting, would take quadratic time.
LONGEST_SCALED_SUM = 64

_LINE = Interval.entire()
TOTAL = {"variable", "sum", "square", "besselj"} | {
    name
    for name, operation in OPERATIONS.items()
    if name not in ("root", "integer_power", *ORDERS)
    and operation.is_defined(*[_LINE] * operation.arity)
}


def is_total(operation: Name, constants: Constants) -> bool:
    """Whether an operation is defined for all real arguments."""
    if type(operation) is str and operation in TOTAL:
        return True
    if operation == "integer_power":
        return bool(constants[0] >= 0)
    if operation == "root":
        return bool(constants[0] % 2)
    return isinstance(operation, OwnName) and operation.is_total


class NodeReference(Expression):
    """A leaf of an expression that stands for a node of the graph to which it is added."""

    __slots__ = ("number",)

    def __init__(self, number: NodeNumber) -> None:
        self.operation, self.arguments, self.number = "node", (), number


class Graph:
    """Nodes are numbered so that each comes after its arguments.

    In an exponent, a variable with a single value is a constant, unless it is the `varying` one.
    """

    def __init__(self, varying: Variable | None = None) -> None:
        self.varying = varying
        self.is_fixed, self.is_reached = vector[cython.char](), vector[cython.char]()
        self.starts, self.edges = vector[cython.int](1), vector[cython.int]()
        self.nodes: list[Node] = []
        self.variables: dict[int, Variable] = {}  # by node
        self.defined_everywhere: list[bool] = []
        self.numbers: dict[Hashable, int] = {}

    def copy(self) -> Graph:
        """With the same nodes, to add others to."""
        twin: Graph = Graph(self.varying)
        twin.nodes, twin.numbers = self.nodes.copy(), self.numbers.copy()
        twin.variables = self.variables.copy()
        twin.defined_everywhere = self.defined_everywhere.copy()
        twin.is_fixed, twin.is_reached = self.is_fixed, self.is_reached
        twin.starts, twin.edges = self.starts, self.edges
        return twin

    def add(self, expression: Expression) -> int:
        return self.node_of(self.form_of(expression))

    def intern(self, operation: Name, arguments: Arguments, constants: Constants) -> int:
        keys = constants
        for each in constants:
            if type(each) is not int:
                keys = tuple([key_of(constant) for constant in constants])
                break
        key = operation, arguments, keys
        count: object = len(self.nodes)
        number = self.numbers.setdefault(key, count)  # type: ignore[arg-type]
        if number == count:
            self.nodes.append(key if keys is constants else (operation, arguments, constants))
            total, fixed = is_total(operation, constants), True
            argument: cython.int
            for argument in arguments:
                total = total and self.defined_everywhere[argument] is True
                fixed = fixed and bool(self.is_fixed[argument])
                self.edges.push_back(argument)
            self.defined_everywhere.append(bool(total))
            self.is_fixed.push_back(fixed)
            self.is_reached.push_back(False)
            self.starts.push_back(self.edges.size())
        return number

    def with_arguments(self, number: NodeNumber, arguments: Sequence[int]) -> int:
        """A node's operation on other arguments. In a sum, those that are now equal are merged."""
        constants: Constants
        operation, own, constants = self.nodes[number]
        others = tuple(arguments)
        if others == own:
            return number
        if operation != "sum":
            return self.intern(operation, others, constants)
        form: Form = {} if equals(constants[0], 0) else {ONE: constants[0]}
        for place in range(len(others)):
            form = self.sum(form, {others[place]: constants[place + 1]})
        return self.node_of(form)

    def variable(self, variable: Variable) -> int:
        number = self.numbers.get(variable.key)  # a second entry, which is quicker to look up
        if number is None:
            number = self.numbers[variable.key] = self.intern("variable", (), (variable.key,))
            self.variables[number] = variable
            self.is_fixed[number] = variable.value is not None and variable is not self.varying
        return number

    def node_of(self, form: Form) -> int:
        if len(form) == 1:
            for term, coefficient in form.items():
                if term != ONE and equals(coefficient, 1):
                    return term
        terms = sorted(form)
        constants = [form[term] for term in terms]
        if ONE in form:
            del terms[0]
        else:
            constants.insert(0, 0)
        return self.intern("sum", tuple(terms), tuple(constants))

    def form_at(self, number: NodeNumber) -> Form:
        arguments: tuple[int, ...]
        constants: tuple[Any, ...]
        operation, arguments, constants = self.nodes[number]
        if operation != "sum":
            return {number: 1}
        form: Form = {} if equals(constants[0], 0) else {ONE: constants[0]}
        for place in range(len(arguments)):
            form[arguments[place]] = constants[place + 1]
        return form

    def form_of(self, expression: Expression, mentioned: Mentioned | None = None) -> Form:
        """The expression as a linear combination of nodes that are not sums, as far as may be.
        `mentioned` gets its variables by node, in the order in which they first appear."""
        reuses = reuses_in(expression)
        shared: dict[Expression, Form] = {}  # of the nodes that have further uses
        forms: list[Any] = []  # of the operands so far, as on a stack machine
        stack: list[Any] = [expression]  # None says that the node below it has its operands
        steps: cython.Py_ssize_t = 0
        arguments: tuple[Expression, ...]
        while stack:
            node = stack.pop()
            if node is None:
                node, form = stack.pop(), None
                first: cython.Py_ssize_t = len(forms) - len(node.arguments)
                if first + 2 == len(forms):
                    form = self.arithmetic(node.operation, forms[first], forms[first + 1])
                if form is None:
                    form = self.apply(node, forms[first:])
                while len(forms) > first:
                    forms.pop()
                if (steps := steps + 1) % 256 == 0:
                    count_steps(256)
            elif not (arguments := node.arguments):
                forms.append(self.leaf(node, mentioned))
                continue
            elif shared and node in shared:
                form = shared[node]
            else:
                stack.append(node)
                stack.append(None)
                for argument in reversed(arguments):
                    stack.append(argument)
                continue
            # The last user of a form takes it over, which makes a long sum linear in time.
            if reuses and reuses.get(node, 0) > 0:
                reuses[node] -= 1
                shared[node] = {self.node_of(form): 1} if len(form) > LONGEST_SCALED_SUM else form
                form = shared[node].copy()
            forms.append(form)
        return forms[0]  # type: ignore[no-any-return]

    def leaf(self, node: Expression, mentioned: Mentioned | None) -> Form:
        if node.operation == "variable":
            number = self.variable(node)  # type: ignore[arg-type]
            if mentioned is not None:
                mentioned[number] = node  # type: ignore[assignment]
            return {number: 1}
        if isinstance(node, Constant):
            scalar = node.scalar
            return {} if equals(scalar, 0) else {ONE: scalar}
        if isinstance(node, NodeReference):
            return self.form_at(node.number)
        return self.apply(node, [])

    def arithmetic(self, operation: Name, left: Form, right: Form) -> Form | None:
        """None unless the operation is one of Python's five operators."""
        if operation == "multiply":
            return self.product(left, right)
        if operation == "add":
            return self.sum(left, right)
        if operation == "subtract":
            return self.sum(left, self.scaled(right, -1))
        if operation == "divide":
            return self.quotient(left, right)
        return self.power(left, right) if operation == "power" else None

    def apply(self, node: Expression, operands: Sequence[Form]) -> Form:
        operation = node.operation
        if operation == "add":
            total = operands[0]
            for operand in operands[1:]:
                total = self.sum(total, operand)
            return total
        if operation == "negate":
            return self.scaled(operands[0], -1)
        if operation == "root":
            degree = self.fixed_value(operands[1])
            if not (isinstance(degree, int) and 1 <= degree <= LARGEST_DEGREE):
                raise ValueError(f"the degree of a root must be a whole number from 1 up: {node}")
            return self.call("root", operands[:1], degree)
        if operation in ORDERS:
            order = self.fixed_value(operands[1])
            whole = checked_order(operation, order if isinstance(order, int) else node.arguments[1])
            return self.call(operation, operands[:1], whole)
        return self.call(operation, operands)

    def sum(self, left: Form, right: Form) -> Form:
        """Both forms are used up."""
        if len(left) < len(right):
            left, right = right, left
        for term, coefficient in right.items():
            if term in left:
                coefficient = plus(left.pop(term), coefficient)  # noqa: PLW2901
            if not self.vanishes(term, coefficient):
                left[term] = coefficient
        return left

    def vanishes(self, term: NodeNumber, coefficient: Scalar) -> bool:
        """0 * log(x) stays: it is undefined for x <= 0."""
        return equals(coefficient, 0) and (term == ONE or self.defined_everywhere[term])

    def scaled(self, form: Form, factor: Scalar) -> Form:
        if len(form) > LONGEST_SCALED_SUM and not equals(factor, 1):
            form = {self.node_of(form): 1}
        scaled = {}
        for term, coefficient in form.items():
            if not self.vanishes(term, factor):
                scaled[term] = times(coefficient, factor)
        return scaled

    def factored(self, form: Form) -> tuple[Scalar, int]:
        """A coefficient and a node whose product is the form."""
        if len(form) == 1 and ONE not in form:
            for term, coefficient in form.items():
                return coefficient, term
        return 1, self.node_of(form)

    def product(self, left: Form, right: Form) -> Form:
        if (factor := constant_in(left)) is not None:
            return self.scaled(right, factor)
        if (factor := constant_in(right)) is not None:
            return self.scaled(left, factor)
        (a, x), (b, y) = self.factored(left), self.factored(right)
        if x == y:
            return {self.intern("square", (x,), ()): times(a, b)}
        return {self.intern("multiply", (x, y) if x < y else (y, x), ()): times(a, b)}

    def quotient(self, left: Form, right: Form) -> Form:
        divisor = constant_in(right)
        if divisor is not None and (inverse := fold("divide", 1, divisor)) is not None:
            return self.scaled(left, inverse)
        coefficient, numerator = self.factored(left)
        return {self.intern("divide", (numerator, self.node_of(right)), ()): coefficient}

    def power(self, base: Form, exponent: Form) -> Form:
        if constant_in(exponent) is None:
            exponent = self.multiplied_out(exponent)
        degree = self.fixed_value(exponent)
        if isinstance(degree, int) and abs(degree) <= LARGEST_DEGREE:
            if degree == 2 and constant_in(base) is None:
                return self.product(base, base)
            return base if degree == 1 else self.call("integer_power", [base], degree)
        if degree is None and self.is_fixed_form(exponent):  # a constant that may be undefined
            values = self.range_of(self.node_of(exponent))
            degree = None if values.is_empty else Enclosed(values)
        if degree is not None and may_be_whole(degree):
            # The declared domains settle it only for an exponent that is not a plain number.
            is_settled = constant_in(base) is not None or constant_in(exponent) is None
            if not (is_settled and self.range_of(self.node_of(base)) in Interval(0, inf)):
                raise ValueError(
                    f"cannot tell whether the exponent {degree} is a whole number below 2**52, "
                    "and so whether the power of a negative base is defined"
                )
        return self.call("power", [base, exponent])

    def multiplied_out(self, form: Form) -> Form:
        """With the long sums in it opened, so that their terms can cancel."""
        while sums := [term for term in form if term != ONE and self.nodes[term][0] == "sum"]:
            factor = form.pop(max(sums))
            opened = {term: times(each, factor) for term, each in self.form_at(max(sums)).items()}
            form = self.sum(opened, form)
        return {term: each for term, each in form.items() if not self.vanishes(term, each)}

    def is_fixed_form(self, form: Form) -> bool:
        """Whether it holds only numbers, and variables with a single value."""
        return False not in [term == ONE or bool(self.is_fixed[term]) for term in form]

    def fixed_value(self, form: Form) -> Scalar | None:
        if (value := constant_in(form)) is not None or not self.is_fixed_form(form):
            return value
        expression = self.expression_at(self.node_of(form))
        # Without variables it may be undefined, and asking again would never end.
        return constant_value(substitute(expression, _value_of)) if expression.variables else None

    def range_of(self, root: int) -> Interval:
        """An enclosure of a node's values over the declared domains."""
        ranges: dict[int, Interval] = {}
        for number in self.below([root]):
            operation, arguments, constants = self.nodes[number]
            parts = [ranges[argument] for argument in arguments]
            if operation == "variable":
                ranges[number] = self.variables[number].domain
            elif operation == "sum":
                ranges[number] = interval_of(constants[0])
                for coefficient, part in zip(constants[1:], parts, strict=True):
                    ranges[number] += interval_of(coefficient) * part
            elif operation == "square":
                ranges[number] = parts[0] ** 2
            else:
                ranges[number] = OPERATIONS[operation].image(*parts, *constants)
        return ranges[root]

    def call(self, operation: Name, operands: Sequence[Form], *constants: int) -> Form:
        values = [constant_in(form) for form in operands]
        if True not in [value is None for value in values]:
            value = fold(operation, *values, *constants)  # type: ignore[arg-type]
            if value is not None:
                return {} if equals(value, 0) else {ONE: value}
        arguments = tuple([self.node_of(form) for form in operands])
        return {self.intern(operation, arguments, constants): 1}

    def below(self, roots: Iterable[int]) -> list[int]:
        """The nodes that the roots depend on, themselves included, in order."""
        return self.numbers_below(roots)  # type: ignore[return-value]

    def numbers_below(self, roots: Iterable[int]) -> vector[cython.int]:
        waiting, reached = vector[cython.int](), vector[cython.int]()
        for root in roots:
            if not 0 <= root < len(self.nodes):
                raise IndexError(f"the graph has no node {root}")
            waiting.push_back(root)
        try:
            while not waiting.empty():
                number = waiting.back()
                waiting.pop_back()
                if not self.is_reached[number]:
                    reached.push_back(number)
                    self.is_reached[number] = True
                    for edge in range(self.starts[number], self.starts[number + 1]):
                        waiting.push_back(self.edges[edge])
        finally:
            for number in reached:
                self.is_reached[number] = False
        sort(reached.begin(), reached.end())
        return reached

    def expression_at(self, root: int, replaced: dict[int, Expression] | None = None) -> Expression:
        """A node as an expression again, with others in place of some nodes below it."""
        built: dict[int, Expression] = {}
        for number in self.below([root]):
            operation, arguments, constants = self.nodes[number]
            parts = [built[argument] for argument in arguments]
            if replaced and number in replaced and number != root:
                built[number] = replaced[number]
            elif operation == "variable":
                built[number] = self.variables[number]
            elif operation == "sum":
                terms = [Constant(c) * part for c, part in zip(constants[1:], parts, strict=True)]
                built[number] = Expression("add", (Constant(constants[0]), *terms))
            elif operation in ("square", "integer_power"):
                built[number] = parts[0] ** (constants[0] if constants else 2)
            else:
                built[number] = Expression(operation, (*parts, *map(Constant, constants)))
        return built[root]


def reuses_in(expression: Expression) -> dict[Expression, int]:
    """For each node that is no leaf and is an argument more than once, how many more times.
    Nodes hash by identity."""
    reuses: dict[Expression, int] = {}
    seen, reached = {expression}, [expression.arguments]
    arguments: tuple[Expression, ...]
    below: tuple[Expression, ...]
    for arguments in reached:
        for argument in arguments:
            if below := argument.arguments:
                seen.add(argument)
                if len(seen) > len(reached):
                    reached.append(below)
                else:
                    reuses[argument] = reuses.get(argument, 0) + 1
    count_steps(len(reached))
    return reuses


def _value_of(node: Expression) -> Constant | None:
    return Constant(node.value) if isinstance(node, Variable) and node.value is not None else None


def constant_in(form: Form) -> Scalar | None:
    if not form:
        return 0
    return form.get(ONE) if len(form) == 1 else None


def constant_value(expression: Expression) -> Scalar | None:
    """The value of an expression that is certainly defined and constant, else None."""
    if isinstance(expression, Constant):
        return expression.scalar
    return constant_in(Graph().form_of(expression))


def may_be_whole(scalar: Scalar) -> bool:
    interval = interval_of(scalar)
    if not interval.is_bounded or isinstance(scalar, int):
        return True
    known_fraction = hasattr(scalar, "denominator") or isinstance(scalar.recipe, float)
    with Nearest():
        holds_whole = interval.hi // 1 >= interval.lo
    return interval.magnitude > LARGEST_DEGREE or (not known_fraction and holds_whole)
