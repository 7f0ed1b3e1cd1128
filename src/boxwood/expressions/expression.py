"""Expressions and the relations between them, as Python's operators build them.

An expression is only syntax, and costs one small object for each operator. Nothing here or
elsewhere walks one by recursion, so its depth has no limit.
"""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, TypeAlias

from boxwood.expressions.connectives import Formula
from boxwood.expressions.dispatch import Symbolic
from boxwood.expressions.equality import NotAConstraint, compared_as_objects
from boxwood.expressions.printing import text_of
from boxwood.expressions.refusals import DECIDER, is_tracing, refusal
from boxwood.expressions.scalars import Scalar, scalar_of
from boxwood.expressions.ufuncs import UFUNCS
from boxwood.expressions.walking import bottom_up, variables_of
from boxwood.intervals.interval import Interval
from boxwood.intervals.numbers import Number, if_complex, is_complex, is_infinite, is_number
from boxwood.kernel.protocols import own_subscriptions
from boxwood.kernel.watch import count_steps

Operand: TypeAlias = "Expression | Interval | Number"

# What encloses an expression on a space. Tapes are made of expressions, so they enter it here.
ENCLOSING: list[Callable[[Expression, Any], Interval]] = []

OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}


def _operator(name: str, reflected: bool = False) -> Callable[[Expression, Operand], Expression]:
    def method(self: Expression, other: Operand) -> Expression:
        if not isinstance(other, Expression):
            if type(other) is not int and not is_constant(other):
                operands = (other, self) if reflected else (self, other)
                return if_complex(name, *operands)  # type: ignore[no-any-return]
            other = as_expression(other)
        return Expression(name, (other, self) if reflected else (self, other))

    return method


def _power(reflected: bool = False) -> Callable[[Expression, Operand], Expression]:
    """In a traced function it has a value wherever NumPy's has one."""
    as_written = _operator("power", reflected)

    def method(self: Expression, other: Operand) -> Expression:
        power = as_written(self, other)
        return UFUNCS["as_in_c"](power) if is_tracing() and type(power) is Expression else power

    return method


def _comparison(sense: str) -> Callable[[Expression, Operand], Relation]:
    def method(self: Expression, other: Operand) -> Relation:
        if isinstance(other, float) and math.isinf(other) and DECIDER.get() is not None:
            return Relation(0 * self, sense, math.copysign(1, other))  # as any number compares
        if isinstance(other, Expression) or is_constant(other):
            return Relation(self, sense, other)
        if sense in ("==", "!=") and not is_complex(other):
            return compared_as_objects(self, sense, other)  # type: ignore[no-any-return]
        return if_complex(sense, self, other)  # type: ignore[no-any-return]

    return method


def _as_in_numpy(name: str, reflected: bool = False) -> Callable[..., Expression]:
    def method(self: Expression, *others: Operand) -> Any:
        if not all(isinstance(other, Expression) or is_constant(other) for other in others):
            return NotImplemented
        return UFUNCS[name](*others, self) if reflected else UFUNCS[name](self, *others)

    return method


class Expression(Symbolic):
    """What `+ - * / **` and functions such as `sin` build. Comparing two gives a `Relation`.

    It is an `operation`, by name, on its `arguments`. "add" takes any number of them.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> wave = bw.sin(x) + 1
    >>> wave, wave.operation, wave.variables
    (sin(x) + 1, 'add', [x])
    """

    __slots__ = ("arguments", "operation")

    def __init__(self, operation: str, arguments: tuple[Expression, ...]) -> None:
        count_steps()
        self.operation = operation
        self.arguments = arguments

    __add__, __radd__ = _operator("add"), _operator("add", reflected=True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", reflected=True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", reflected=True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", reflected=True)
    __pow__, __rpow__ = _power(), _power(reflected=True)
    __mod__, __rmod__ = _as_in_numpy("remainder"), _as_in_numpy("remainder", reflected=True)
    __floordiv__ = _as_in_numpy("floor_divide")
    __rfloordiv__ = _as_in_numpy("floor_divide", reflected=True)
    __floor__, __ceil__, __trunc__ = map(_as_in_numpy, ("floor", "ceil", "trunc"))
    __lt__, __le__ = _comparison("<"), _comparison("<=")
    __gt__, __ge__ = _comparison(">"), _comparison(">=")
    __eq__, __ne__ = _comparison("=="), _comparison("!=")  # type: ignore[assignment]
    __hash__ = object.__hash__

    def __neg__(self) -> Expression:
        return Expression("negate", (self,))

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return Expression("abs", (self,))

    def __round__(self, digits: int = 0) -> Expression:
        scale = Fraction(10) ** digits
        return UFUNCS["rint"](self * scale) / scale  # type: ignore[no-any-return]

    @property
    def real(self) -> Expression:
        """The expression itself, since it is real."""
        return self

    @property
    def imag(self) -> Expression:
        """Zero, wherever the expression has a value."""
        return 0 * self  # only where it has a value

    def conjugate(self) -> Expression:
        """The expression itself, since it is real."""
        return self

    conj = conjugate

    def __bool__(self) -> bool:
        if DECIDER.get() is not None:
            return bool(self != 0)
        raise refusal("an expression has no truth value: its variables are not known yet")

    def __float__(self) -> float:
        raise refusal(
            "an expression is not a number: use functions such as np.sin or bw.sin in place of "
            "math's and float(), and keep it in a list or a bw.array, not in an array of floats"
        )

    __int__ = __float__

    def __and__(self, other: object) -> Any:
        raise TypeError("& and | bind tighter than comparisons: write (x <= 1) | (x >= 2)")

    __or__ = __rand__ = __ror__ = __and__

    def __xor__(self, other: object) -> Any:
        raise TypeError("in Python a power is written with **, not ^")

    __rxor__ = __xor__

    @property
    def variables(self) -> list[Variable]:
        """Each variable once, in order of first appearance."""
        return variables_of([self])

    def _enclosure_in(self, home: Any) -> Interval:
        """For `home[expression]`."""
        return ENCLOSING[0](self, home)

    def __repr__(self) -> str:
        return text_of(self)

    def __reduce__(self) -> tuple[Any, ...]:
        nodes = bottom_up([self])
        place = {id(node): index for index, node in enumerate(nodes)}
        steps = [
            (node.operation, [place[id(argument)] for argument in node.arguments])
            if node.arguments or type(node) is Expression
            else node
            for node in nodes
        ]
        return _from_steps, (steps,)


def _from_steps(steps: list[Any]) -> Expression:
    nodes: list[Expression] = []
    for step in steps:
        leaf = isinstance(step, Expression)
        nodes.append(step if leaf else Expression(step[0], tuple([nodes[at] for at in step[1]])))
    return nodes[-1]


class Constant(Expression):
    __slots__ = ("scalar",)

    def __init__(self, scalar: Scalar) -> None:
        self.operation, self.arguments, self.scalar = "constant", (), scalar

    def __reduce__(self) -> tuple[Any, ...]:
        return Constant, (self.scalar,)


def _fresh_keys() -> Iterator[int]:
    """Keys survive pickling, so they must differ between processes too."""
    return itertools.count(int.from_bytes(os.urandom(8)) << 32)


_keys = [_fresh_keys()]
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _keys.__setitem__(0, _fresh_keys()))


class Variable(Expression):
    """An unknown. `index` is its place in a space, and `key` tells it from every other variable.

    `bounds` are as they were typed, and `domain` is the interval around them. If they are one
    number, that is the `value`.
    """

    __slots__ = ("auxiliary", "bounds", "domain", "index", "key", "name", "value")

    is_whole = False  # whether its class holds it to whole values

    def __init__(self, name: str, auxiliary: bool = False) -> None:
        self.operation, self.arguments = "variable", ()
        self.name, self.auxiliary = name, auxiliary
        self.index, self.key = -1, next(_keys[0])
        self.bounds: tuple[Any, Any] | None = None
        self.domain = Interval.entire()
        self.value: Scalar | None = None

    @property
    def fixed(self) -> Interval | None:
        """The interval around the value, if the variable was declared with only one."""
        return None if self.value is None else self.domain

    subscriptions = own_subscriptions

    def __reduce__(self) -> tuple[Any, ...]:
        fields = {
            name: getattr(self, name) for name in (*Expression.__slots__, *Variable.__slots__)
        }
        return object.__new__, (type(self),), (getattr(self, "__dict__", None), fields)

    def __setstate__(self, state: tuple[dict[str, Any] | None, dict[str, Any]]) -> None:
        attributes, fields = state
        if "fixed" in fields:  # pickles of format 1 have only this, and no bounds
            fixed = fields.pop("fixed")
            self.bounds, self.domain = None, fixed or Interval.entire()
            self.value = fixed and scalar_of(fixed)
        for name, value in ((attributes or {}) | fields).items():
            setattr(self, name, value)


class Relation(Formula):
    """`left` compared with `right`. `sense` is one of == != < <= > >=.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> relation = x**2 <= 4
    >>> relation.left, relation.sense, ~relation
    (x**2, '<=', x**2 > 4)
    """

    compiled: Any = None  # its tape, once one has been made
    _place: tuple[Any, int] | None = None  # in a `ModelGraph`, once it has been posted
    _is_negation = False  # made by an odd number of `~`, which matters to NumPy: see `masks.py`

    def __init__(self, left: Operand, sense: str, right: Operand) -> None:
        if sense not in OPPOSITE:
            raise ValueError(f"{sense!r} is not one of {' '.join(OPPOSITE)}")
        self.left, self.sense, self.right = as_expression(left), sense, as_expression(right)

    @property
    def difference(self) -> Expression:
        """`left` minus `right`."""
        return Expression("subtract", (self.left, self.right))

    @property
    def whole_number(self) -> Expression | None:
        """What it says to be a whole number, if that is all that it says."""
        left, right = self.left, self.right
        is_floor = self.sense == "==" and left.operation == "floor" and left.arguments[0] is right
        return right if is_floor else None

    def negated(self, negated_arguments: list[Formula]) -> Formula:
        negation = Relation(self.left, OPPOSITE[self.sense], self.right)
        negation._is_negation = not self._is_negation
        return negation

    def expressions(self) -> list[Expression]:
        return [self.left, self.right]

    def __repr__(self) -> str:
        return f"{self.left} {self.sense} {self.right}"

    def __reduce__(self) -> tuple[Any, ...]:
        return Relation, (self.left, self.sense, self.right)


def is_constant(value: object) -> bool:
    return isinstance(value, Interval) or is_number(value)


def as_expression(value: object) -> Expression:
    if isinstance(value, Expression):
        return value
    if not is_constant(value):
        if is_complex(value):
            raise TypeError("expected a real value, not a complex one: take abs, .real or .imag")
        hint = "; bw.array makes an array of it" * isinstance(value, (list, tuple))
        found = value if isinstance(value, NotAConstraint) else type(value).__name__
        raise TypeError(f"expected an expression or a number, not {found}{hint}")
    is_doubtful = isinstance(value, Interval) and value.may_be_undefined and not value.is_empty
    if is_doubtful and (origin := value._origin) is not None:  # type: ignore[attr-defined]
        # As a constant it would count as defined. As an expression, a proof has to show that.
        return Expression(origin[0].replace("integer_", ""), tuple(map(as_expression, origin[1:])))
    try:
        return Constant(scalar_of(value))
    except ValueError:
        if is_infinite(value):
            raise ValueError("infinity can only be a bound, of a variable or of between") from None
        if isinstance(value, Interval) and value.is_empty and value.may_be_undefined:
            raise ValueError("this constant is undefined, as sqrt(-1) or log(0) is") from None
        raise


def substitute(
    expression: Expression, replace: Callable[[Expression], Operand | None]
) -> Expression:
    """A copy in which each node that `replace` has an answer for is that answer."""
    copies: dict[int, Expression] = {}
    for node in bottom_up([expression]):
        replacement = replace(node)
        if replacement is None and node.arguments:
            arguments = tuple([copies[id(argument)] for argument in node.arguments])
            replacement = Expression(node.operation, arguments)
        copies[id(node)] = node if replacement is None else as_expression(replacement)
    return copies[id(expression)]
