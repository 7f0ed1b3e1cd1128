# cython: binding=True, embedsignature=False, nonecheck=False, boundscheck=False
"""Hull propagators, one for each primitive constraint. They take variables, views and numbers.

Section 3.2 of Ivezić, "Extending the Gecode Framework with Interval Constraint Programming", 2012.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import cython
from cython.cimports.boxwood.intervals.arithmetic import DEFINED, INF, Iv, project_factor
from cython.cimports.boxwood.kernel.status import Cost, Event, Status
from cython.cimports.libcpp.vector import vector

from boxwood.expressions import functions
from boxwood.expressions.expression import OPPOSITE, Expression, Relation, Variable
from boxwood.expressions.nesting import flattened
from boxwood.expressions.printing import ORDER_FIRST
from boxwood.expressions.special import special_work
from boxwood.intervals.interval import OPERATIONS, ORDERS, Interval, enclose
from boxwood.intervals.numbers import Number
from boxwood.intervals.operation_names import OwnName
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.store import Store
from boxwood.tapes.graph import Graph
from boxwood.vars.views import FloatView, ScaleView, View, as_view

Term: TypeAlias = "Variable | View | Interval | Number"


class Primitive(Propagator):
    """Hull consistency on one operation: the base class of the primitive constraints.

    A subclass's `revise` gets the domains with `read`, and narrows each by `write` to the
    projection of the constraint on it. `indices` has the variable of each plain view, or -1, so
    those skip the view.
    """

    def __init__(
        self, items: Iterable[Any], on: Any = Event.BOUNDS, cost: int = Cost.CONSTANT
    ) -> None:
        self.views: list[View] = [as_view(item) for item in items]
        Propagator.__init__(self, self.views, on, cost)
        watched = sum([len(view.subscriptions(Event.BOUNDS)) for view in self.views])
        # Unless a variable stands in two places, a second pass seldom finds anything.
        self.repeats = watched > len(self.variables)
        indices = [view.variable.index if type(view) is FloatView else -1 for view in self.views]
        self.indices = cython.cast(vector[cython.int], indices)

    def write_view(self, home: Store, place: cython.int, to: Iv) -> bool:
        return cython.cast(View, self.views[place]).write(home, to)

    def constraints(self) -> list[Any]:
        parts: list[Any] = [view.expression() for view in self.views]
        return [self if any(part is None for part in parts) else self.relation(*parts)]

    def relation(self, *parts: Expression) -> Relation:
        """The constraint, given an expression for each of its views."""
        raise NotImplementedError


# Functions, because the methods of a base class would not be inlined.
def read(primitive: Primitive, home: Store) -> cython.pointer[Iv]:
    """The domain of each view, followed by as much room again."""
    count = primitive.indices.size()
    if home.workspace.scratch.size() < 2 * count:
        home.workspace.scratch.resize(2 * count)
    domains = home.workspace.scratch.data()
    for place in range(count):
        if primitive.indices[place] >= 0:
            domains[place] = home.domains[primitive.indices[place]]
        else:
            domains[place] = cython.cast(View, primitive.views[place]).read(home)
    return domains


def write(primitive: Primitive, home: Store, place: cython.int, to: Iv) -> bool:
    """Narrow the view at a place. False if that leaves nothing."""
    index = primitive.indices[place]
    if index < 0:
        return primitive.write_view(home, place, to)
    return home.domains[index].inside(to) or home.narrow(index, to)


class Compare(Primitive):
    """x == y, x != y, x < y, x <= y, x > y or x >= y.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home, 0, 9)
    >>> home.post(bw.Compare(x, "<=", 4))
    >>> home.propagate(), home[x]
    (True, Interval(0.0, 4.0))
    """

    def __init__(self, x: Term, sense: str, y: Term) -> None:
        if sense not in OPPOSITE:
            raise ValueError(f"{sense!r} is not one of {' '.join(OPPOSITE)}")
        Primitive.__init__(self, [y, x] if ">" in sense else [x, y])
        self.sense = sense.replace(">", "<")
        self.ordered, self.strict = "<" in self.sense, self.sense in ("<", "!=")
        self.recipe = Compare, x, sense, y

    def relation(self, *parts: Expression) -> Relation:
        return Relation(parts[0], self.sense, parts[1])

    def revise(self, home: Store) -> cython.int:
        domains = read(self, home)
        x: Iv = domains[0]
        y: Iv = domains[1]
        same_point = x.is_point() and x.equals(y)
        if self.ordered:
            if x.hi() < y.lo() or (x.hi() == y.lo() and not self.strict):
                return Status.SUBSUMED
            if self.strict and x.lo() >= y.hi():
                return Status.FAILED
            x, y = Iv(-INF, y.hi()), Iv(x.lo(), INF)
        elif self.strict:  # an interval cannot lose a single point
            if same_point:
                return Status.FAILED
            return Status.FIXPOINT if x.meets(y) else Status.SUBSUMED
        elif same_point:
            return Status.SUBSUMED
        else:
            x = y = x & y
        if write(self, home, 0, x) and write(self, home, 1, y):
            return Status.NO_FIXPOINT
        return Status.FAILED


class Elementary(Primitive):
    """function(x) == z or function(x, y) == z, for an elementary or special function.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home)
    >>> home.post(bw.Elementary(bw.sqrt, [x], 3))
    >>> home.propagate(), home[x]
    (True, Interval(9.0, 9.0))
    """

    def __init__(
        self, function: Callable[..., object] | str, arguments: Iterable[Term], result: Term
    ) -> None:
        name = function if isinstance(function, str) else getattr(function, "name", None)
        name = name or getattr(function, "__name__", "")
        if name not in OPERATIONS and not isinstance(name, OwnName):
            raise ValueError(f"{function!r} is not an elementary function")
        operands: list[Any] = list(arguments)
        self.operation = OPERATIONS[name]
        if len(operands) != self.operation.arity:
            raise TypeError(f"{name} takes {self.operation.arity} argument(s)")
        if name == "power" and (exponent := as_view(operands[1]).expression()) is not None:
            graph = Graph()
            degree = graph.fixed_value(graph.form_of(exponent))
            if isinstance(degree, int):
                name, operands[1] = "integer_power", degree
                self.operation = OPERATIONS[name]
        if name in ORDER_FIRST and not isinstance(function, str):
            operands.reverse()
        if name in ("root", "integer_power") or name in ORDERS:
            self.operation(1, operands[1])  # refuses a degree that is not a whole number
        orders = [int(enclose(operands[1]).lo)] if name in ORDERS else []
        self.extra_work = special_work(name, orders)
        Primitive.__init__(self, [*operands, result])
        self.recipe = Elementary, name, operands, result

    def relation(self, *parts: Expression) -> Relation:
        name = "power" if self.recipe[1] == "integer_power" else self.recipe[1]
        return Relation(Expression(name, parts[:-1]), "==", parts[-1])

    def revise(self, home: Store) -> cython.int:
        rules, domains = self.operation.rules, read(self, home)
        home.workspace.work += self.extra_work
        x: Iv = domains[0]
        y: Iv = domains[rules.arity - 1]
        z: Iv = domains[rules.arity]
        image: Iv = rules.value(x, y)
        if z.is_point() and image.equals(z) and rules.regularity(x, y) >= DEFINED:
            return Status.SUBSUMED
        z = image & z
        if z.is_empty() or not write(self, home, rules.arity, z):
            return Status.FAILED
        x = rules.project(x, y, z)
        if x.is_empty() or not write(self, home, 0, x):
            return Status.FAILED
        if rules.arity == 2 and not write(self, home, 1, rules.project_second(x, y, z)):
            return Status.FAILED
        return Status.NO_FIXPOINT


class Sum(Primitive):
    """x[0] + x[1] + ... == z, in two passes.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, 0, 9), bw.FloatVar(home, 1, 2)
    >>> home.post(bw.Sum([x, y], 5))
    >>> home.propagate(), home[x]
    (True, Interval(3.0, 4.0))
    """

    def __init__(self, terms: Iterable[Term], result: Term) -> None:
        operands = flattened(terms)
        Primitive.__init__(
            self, [*operands, result], cost=Cost.LINEAR if len(operands) > 3 else Cost.CONSTANT
        )
        self.recipe = Sum, operands, result

    def relation(self, *parts: Expression) -> Relation:
        return Relation(functions.sum(parts[:-1]), "==", parts[-1])

    def revise(self, home: Store) -> cython.int:
        count: cython.int = self.indices.size() - 1
        terms = read(self, home)
        before = terms + count + 1  # the sum of the terms before each
        total: Iv = Iv(0.0)
        for index in range(count):
            before[index] = total
            total = total + terms[index]
        rest: Iv = terms[count]
        if rest.is_point() and total.equals(rest):
            return Status.SUBSUMED
        if not write(self, home, count, total):
            return Status.FAILED
        for index in range(count - 1, -1, -1):
            if not write(self, home, index, rest - before[index]):
                return Status.FAILED
            rest = rest - terms[index]
        home.workspace.work += 4 * count
        return Status.NO_FIXPOINT


class Product(Primitive):
    """x[0] * x[1] * ... == z, in two passes.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, 0, 9), bw.FloatVar(home, 1, 2)
    >>> home.post(bw.Product([x, y], 6))
    >>> home.propagate(), home[x]
    (True, Interval(3.0, 6.0))
    """

    def __init__(self, factors: Iterable[Term], result: Term) -> None:
        operands = flattened(factors)
        Primitive.__init__(
            self, [*operands, result], cost=Cost.LINEAR if len(operands) > 3 else Cost.CONSTANT
        )
        self.recipe = Product, operands, result

    def relation(self, *parts: Expression) -> Relation:
        return Relation(functions.prod(parts[:-1]), "==", parts[-1])

    def revise(self, home: Store) -> cython.int:
        count: cython.int = self.indices.size() - 1
        factors = read(self, home)
        before = factors + count + 1  # the product of the factors before each
        total: Iv = Iv(1.0)
        for index in range(count):
            before[index] = total
            total = total * factors[index] if index else factors[0]
        wanted: Iv = factors[count]
        if wanted.is_point() and total.equals(wanted):
            return Status.SUBSUMED
        if not write(self, home, count, total):
            return Status.FAILED
        after: Iv = Iv(1.0)
        for index in range(count - 1, -1, -1):
            others: Iv = before[index] * after
            if not write(self, home, index, project_factor(wanted, others, factors[index])):
                return Status.FAILED
            after = after * factors[index]
        home.workspace.work += 8 * count
        return Status.NO_FIXPOINT


class Linear(Sum):
    """a[0] * x[0] + a[1] * x[1] + ... == z. The coefficients mean what was typed.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, 0, 9), bw.FloatVar(home, 1, 2)
    >>> home.post(bw.Linear([2, -4], [x, y], 0))
    >>> home.propagate(), home[x]
    (True, Interval(2.0, 4.0))
    """

    def __init__(
        self, coefficients: Iterable[Interval | Number], terms: Iterable[Term], result: Term
    ) -> None:
        factors, operands = flattened(coefficients), flattened(terms)
        if len(factors) != len(operands):
            raise ValueError(f"{len(factors)} coefficients were given for {len(operands)} terms")
        typed = [enclose(factor) if isinstance(factor, float) else factor for factor in factors]
        Sum.__init__(self, list(map(ScaleView, operands, typed)), result)


class Difference(Elementary):
    """x - y == z.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home)
    >>> home.post(bw.Difference(x, 2, 5))
    >>> home.propagate(), home[x]
    (True, Interval(7.0, 7.0))
    """

    def __init__(self, x: Term, y: Term, z: Term) -> None:
        Elementary.__init__(self, "subtract", [x, y], z)


class Quotient(Elementary):
    """x / y == z.

    >>> home = bw.Space()
    >>> y = bw.FloatVar(home, 1, 9)
    >>> home.post(bw.Quotient(6, y, 2))
    >>> home.propagate(), home[y]
    (True, Interval(3.0, 3.0))
    """

    def __init__(self, x: Term, y: Term, z: Term) -> None:
        Elementary.__init__(self, "divide", [x, y], z)


class Power(Elementary):
    """x ** y == z. Unless y is a constant whole number, x cannot be negative.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home)
    >>> home.post(bw.Power(x, 2, 9))
    >>> home.propagate(), home[x]
    (True, Interval(-3.0, 3.0))
    """

    def __init__(self, x: Term, y: Term, z: Term) -> None:
        Elementary.__init__(self, "power", [x, y], z)


class Root(Elementary):
    """The real root of x, of a whole degree, == z.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home)
    >>> home.post(bw.Root(x, 3, -2))
    >>> home.propagate(), home[x]
    (True, Interval(-8.0, -8.0))
    """

    def __init__(self, x: Term, degree: int, z: Term) -> None:
        Elementary.__init__(self, "root", [x, degree], z)
