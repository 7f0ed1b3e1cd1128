# mypy: disable-error-code="empty-body, has-type, overload-overlap"
"""The elementary functions. Each takes numbers, intervals, expressions or arrays of them."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce, update_wrapper
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeAlias, overload

from boxwood.expressions.dispatch import Symbolic
from boxwood.expressions.expression import (
    Constant,
    Expression,
    Operand,
    as_expression,
    is_constant,
)
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.expressions.scalars import PI
from boxwood.expressions.ufuncs import UFUNCS
from boxwood.intervals.arrays import as_typed, is_array
from boxwood.intervals.interval import OPERATIONS, Interval, enclose
from boxwood.intervals.numbers import Number, if_complex, is_complex
from boxwood.intervals.ufuncs import INTERVAL_RULES

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from boxwood.expressions.array import ExpressionArray
    from boxwood.intervals.enclosures import Enclosures

Known: TypeAlias = "Interval | Number"
Argument: TypeAlias = "Operand | Symbolic | complex | NDArray[Any]"
Value: TypeAlias = "Interval | Symbolic | NDArray[np.object_]"

pi: Interval = PI.interval
"""The number pi, as an interval around it. `math.pi` is only a float near it.

>>> bw.pi, 0 in bw.sin(bw.pi)
(Interval(3.141592653589793, 3.1415926535897936), True)
"""

FUNCTIONS: dict[str, ElementaryFunction] = {}
NUMPY_NAMES = {"abs": "absolute", "min": "minimum", "max": "maximum"} | {
    f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")
}


class ElementaryFunction:
    """An elementary function, with its partial derivatives as expressions.

    Its interval rules are those of the same name in `intervals/functions.hpp`.
    """

    def __init__(self, name: str, *derivatives: Callable[..., Any]) -> None:
        self.name, self.derivatives = name, derivatives
        self.operation = OPERATIONS[name]
        in_numpy = NUMPY_NAMES.get(name, name)
        FUNCTIONS[name] = UFUNCS[in_numpy] = INTERVAL_RULES[in_numpy] = self

    @classmethod
    def with_derivatives(
        cls, *derivatives: Callable[..., Any]
    ) -> Callable[[Callable[..., Any]], Self]:
        """Decorates a `def` with no body, which gives the name, the signature and the text."""

        def declare(declaration: Callable[..., Any]) -> Any:
            function = cls(declaration.__name__, *derivatives)
            update_wrapper(function, declaration)
            return function

        return declare

    def __get__(self, instance: object, kind: type | None = None) -> Self:
        """It binds to nothing, but with this `help` takes it for a function."""
        return self

    def __call__(self, *arguments: Any) -> Any:
        if len(arguments) != self.operation.arity:
            raise TypeError(f"{self.name} takes {self.operation.arity} argument(s)")
        if all(map(is_constant, arguments)):
            return self.operation(*arguments)
        if any(map(is_array, arguments)):
            entry_by_entry = sys.modules["numpy"].frompyfunc(self, len(arguments), 1)
            return entry_by_entry(*as_typed(arguments, enclose))
        if _has_complex(arguments):
            return if_complex(self.name, *arguments)
        return Expression(self.name, tuple(map(as_expression, arguments)))

    def __repr__(self) -> str:
        return f"boxwood.{self.name}"

    def __reduce__(self) -> str:
        return self.name


class UnaryFunction(ElementaryFunction):
    """A number or an interval gives an interval. An expression or an array gives another.

    Expressions come first in the overloads, since mypy takes the first for a lambda's argument.
    """

    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl]
        def __call__(self, x: Expression, /) -> Expression: ...
        @overload
        def __call__(self, x: Known, /) -> Interval: ...
        @overload
        def __call__(self, x: ExpressionArray, /) -> ExpressionArray: ...
        @overload
        def __call__(self, x: Enclosures, /) -> Enclosures: ...
        @overload
        def __call__(self, x: NDArray[Any], /) -> NDArray[np.object_]: ...
        @overload
        def __call__(self, x: Symbolic | complex, /) -> Any: ...  # complexes.py builds on this


class BinaryFunction(ElementaryFunction):
    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl]
        def __call__(self, first: Expression, second: Operand, /) -> Expression: ...
        @overload
        def __call__(self, first: Known, second: Known, /) -> Interval: ...
        @overload
        def __call__(self, first: Operand, second: Operand, /) -> Expression: ...
        @overload
        def __call__(self, first: Argument, second: Argument, /) -> NDArray[np.object_]: ...


@UnaryFunction.with_derivatives(lambda x: 1 / (2 * sqrt(x)))
def sqrt(x: Argument, /) -> Value:
    """The square root, for x >= 0.

    >>> bw.sqrt(bw.Interval(4, 9))
    Interval(2.0, 3.0)
    """


@UnaryFunction.with_derivatives(lambda x: exp(x))
def exp(x: Argument, /) -> Value:
    """e to the power x.

    >>> bw.exp(bw.Interval(float("-inf"), 0))
    Interval(0.0, 1.0)
    """


@UnaryFunction.with_derivatives(lambda x: 1 / x)
def log(x: Argument, /) -> Value:
    """The natural logarithm, for x > 0.

    >>> bw.log(bw.Interval(0, 1))
    Interval(-inf, 0.0)
    """


@UnaryFunction.with_derivatives(lambda x: cos(x))
def sin(x: Argument, /) -> Value:
    """The sine of an angle in radians.

    >>> bw.sin(bw.Interval(0, 3))
    Interval(0.0, 1.0)
    """


@UnaryFunction.with_derivatives(lambda x: -sin(x))
def cos(x: Argument, /) -> Value:
    """The cosine of an angle in radians.

    >>> bw.cos(bw.Interval(0, 4))
    Interval(-1.0, 1.0)
    """


@UnaryFunction.with_derivatives(lambda x: 1 + tan(x) ** 2)
def tan(x: Argument, /) -> Value:
    """The tangent of an angle in radians. It is undefined at its poles.

    >>> 1 in bw.tan(bw.pi / 4)
    True
    """


@UnaryFunction.with_derivatives(lambda x: 1 / sqrt(1 - x**2))
def asin(x: Argument, /) -> Value:
    """The angle from -pi/2 to pi/2 whose sine is x, for x from -1 to 1.

    >>> 1 in bw.asin(0.5) * 6 / bw.pi
    True
    """


@UnaryFunction.with_derivatives(lambda x: -1 / sqrt(1 - x**2))
def acos(x: Argument, /) -> Value:
    """The angle from 0 to pi whose cosine is x, for x from -1 to 1.

    >>> 1 in bw.acos(0.5) * 3 / bw.pi
    True
    """


@UnaryFunction.with_derivatives(lambda x: 1 / (1 + x**2))
def atan(x: Argument, /) -> Value:
    """The angle between -pi/2 and pi/2 whose tangent is x.

    >>> 1 in bw.atan(1) * 4 / bw.pi
    True
    """


@UnaryFunction.with_derivatives(lambda x: cosh(x))
def sinh(x: Argument, /) -> Value:
    """The hyperbolic sine.

    >>> 0.75 in bw.sinh(bw.log(2))
    True
    """


@UnaryFunction.with_derivatives(lambda x: sinh(x))
def cosh(x: Argument, /) -> Value:
    """The hyperbolic cosine.

    >>> 1.25 in bw.cosh(bw.log(2))
    True
    """


@UnaryFunction.with_derivatives(lambda x: 1 / cosh(x) ** 2)
def tanh(x: Argument, /) -> Value:
    """The hyperbolic tangent.

    >>> bw.tanh(bw.Interval.entire())
    Interval(-1.0, 1.0)
    """


@UnaryFunction.with_derivatives(lambda x: 1 / sqrt(1 + x**2))
def asinh(x: Argument, /) -> Value:
    """The inverse of `sinh`.

    >>> 2 in bw.exp(bw.asinh(0.75))
    True
    """


@UnaryFunction.with_derivatives(lambda x: 1 / sqrt(x**2 - 1))
def acosh(x: Argument, /) -> Value:
    """The inverse of `cosh` that is not negative, for x >= 1.

    >>> 2 in bw.exp(bw.acosh(1.25))
    True
    """


@UnaryFunction.with_derivatives(lambda x: 1 / (1 - x**2))
def atanh(x: Argument, /) -> Value:
    """The inverse of `tanh`, for x strictly between -1 and 1.

    >>> 3 in bw.exp(2 * bw.atanh(0.5))
    True
    """


@UnaryFunction.with_derivatives(lambda x: 0)
def sign(x: Argument, /) -> Value:
    """-1, 0 or 1, as x is negative, zero or positive.

    >>> bw.sign(bw.Interval(0, 5))
    Interval(0.0, 1.0)
    """


@UnaryFunction.with_derivatives(lambda x: 0)
def floor(x: Argument, /) -> Value:
    """The greatest whole number that is not above x.

    >>> bw.floor(bw.Interval(-0.5, 2.5))
    Interval(-1.0, 2.0)
    """


@UnaryFunction.with_derivatives(lambda x: 0)
def ceil(x: Argument, /) -> Value:
    """The least whole number that is not below x.

    >>> bw.ceil(bw.Interval(0.5, 2.5))
    Interval(1.0, 3.0)
    """


@UnaryFunction.with_derivatives(lambda x: sign(x))
def abs(x: Argument, /) -> Value:
    """The absolute value, or the modulus of a complex expression.

    >>> bw.abs(bw.Interval(-3, 2))
    Interval(0.0, 3.0)
    """


@BinaryFunction.with_derivatives(lambda y, x: x / (x**2 + y**2), lambda y, x: -y / (x**2 + y**2))
def atan2(y: Argument, x: Argument, /) -> Value:
    """The angle of the point (x, y), above -pi and up to pi. It is undefined at the origin.

    >>> 3 in bw.atan2(1, -1) * 4 / bw.pi
    True
    """


@BinaryFunction.with_derivatives(lambda x, n: 1 / (n * root(x, n) ** (n - 1)), lambda x, n: 0)
def root(x: Argument, n: Argument, /) -> Value:
    """The real root of a constant whole degree n >= 1. If n is even, x cannot be negative.

    >>> bw.root(bw.Interval(-8, 27), 3)
    Interval(-2.0, 3.0)
    """


_smaller = ElementaryFunction(
    "min", lambda x, y: (1 - sign(x - y)) / 2, lambda x, y: (1 + sign(x - y)) / 2
)
_larger = ElementaryFunction(
    "max", lambda x, y: (1 + sign(x - y)) / 2, lambda x, y: (1 - sign(x - y)) / 2
)


class Extreme(Protocol):
    """The type of `min` and `max`."""

    @overload
    def __call__(self, x: Expression, y: Operand, /, *others: Operand) -> Expression: ...
    @overload
    def __call__(self, x: Known, y: Known, /, *others: Known) -> Interval: ...
    @overload
    def __call__(self, x: Operand, y: Operand, /, *others: Operand) -> Expression: ...
    @overload
    def __call__(self, items: Sequence[Known], /) -> Interval: ...
    @overload
    def __call__(
        self, items: Sequence[Operand] | Iterator[Expression] | ExpressionArray, /
    ) -> Expression: ...
    @overload
    def __call__(self, *arguments: Nested[Argument]) -> Any: ...


def _extreme(function: Callable[..., Any]) -> Extreme:
    return function


@_extreme
def min(*arguments: Nested[Argument]) -> Value:
    """The least of several arguments, or of one collection.

    >>> bw.min(bw.Interval(0, 5), 3, 4)
    Interval(0.0, 3.0)
    """
    return reduce(_smaller, _spread(arguments, "min"))  # type: ignore[no-any-return]


@_extreme
def max(*arguments: Nested[Argument]) -> Value:
    """The greatest of several arguments, or of one collection.

    >>> bw.max([bw.Interval(0, 5), 3])
    Interval(3.0, 5.0)
    """
    return reduce(_larger, _spread(arguments, "max"))  # type: ignore[no-any-return]


def sum(terms: Iterable[Nested[Argument]]) -> Expression:
    """One expression for the sum of a collection or an array.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.sum(x**k for k in (2, 3, 4))
    x**2 + x**3 + x**4
    """
    entries = flattened(terms)
    if _has_complex(entries):
        return reduce(operator.add, entries, Constant(0))
    arguments = tuple(map(as_expression, entries))
    return Expression("add", arguments) if arguments else Constant(0)


def prod(factors: Iterable[Nested[Argument]]) -> Expression:
    """An expression for the product of a collection or an array.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.prod(x - k for k in (1, 2))
    (x - 1)*(x - 2)
    """
    entries = flattened(factors)
    if _has_complex(entries):
        return reduce(operator.mul, entries, Constant(1))
    arguments = [as_expression(factor) for factor in entries]
    return reduce(lambda left, right: left * right, arguments) if arguments else Constant(1)


def _has_complex(entries: Iterable[Any]) -> bool:
    return any(is_complex(each) for each in entries if not isinstance(each, Expression))


def _spread(arguments: tuple[Any, ...], name: str) -> list[Any]:
    entries = flattened(arguments[0]) if len(arguments) == 1 else list(arguments)
    if not entries:
        raise ValueError(f"{name} needs at least one argument")
    return entries
