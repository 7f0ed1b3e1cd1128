# cython: binding=True, embedsignature=False
"""Intervals as Python objects, and the elementary operations on them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.boxwood.intervals.arithmetic import (
    CONTINUOUS,
    DEFINED,
    INF,
    Iv,
    empty,
    entire,
    without_signed_zero,
)
from cython.cimports.boxwood.intervals.table import rules_at, rules_count, value_in_any_mode
from cython.cimports.cpython.long import PyLong_AsLongLongAndOverflow

from boxwood.intervals.arrays import as_typed
from boxwood.intervals.numbers import Number, bounds_around, exact_bounds, if_complex, is_number
from boxwood.intervals.operation_names import OperationTable
from boxwood.intervals.rounding import Nearest, Upward
from boxwood.intervals.signatures import SignatureFromSource
from boxwood.intervals.ufuncs import methods, on_intervals

# Up to here a degree, and the degrees of its derivatives, are exact as doubles.
LARGEST_DEGREE = 2**52
# The special functions whose second argument is a constant whole number: its name, the limits of
# what a user may ask for, and the limits of what derivatives may reach from there.
ORDERS = {
    "besselj": ("order", (-10_000, 10_000), (-20_000, 20_000)),
    "polygamma": ("order", (0, 100), (0, 10_000)),
    "lambertw": ("branch", (-1, 0), (-1, 0)),
}
LARGEST_WHOLE = cython.declare(cython.longlong, LARGEST_DEGREE)
LONGEST_ORIGIN = cython.declare(cython.int, 32)


class Interval:
    """A closed set of reals between two doubles, which may be infinite.

    Floats are taken exactly, and other numbers are rounded outward. `a & b` is the
    intersection and `a | b` the hull. Arithmetic gives an interval that holds every result.
    If some operation on the way may have been outside its domain, `may_be_undefined` is true.

    >>> x = bw.Interval(1, 2)
    >>> x * x - 1, x & bw.Interval(1.5, 9), 1.5 in x
    (Interval(0.0, 3.0), Interval(1.5, 2.0), True)
    """

    __signature__ = SignatureFromSource()

    def __init__(self, lo: Number, hi: Number | None = None) -> None:
        if hi is None:
            hi = lo
        lower: float = lo if isinstance(lo, float) else bounds_around(lo)[0]
        upper: float = hi if isinstance(hi, float) else bounds_around(hi)[1]
        if lower != lower or upper != upper:  # noqa: PLR0124
            raise ValueError("a bound of an interval cannot be NaN")
        with Nearest():
            if lower > upper:
                raise ValueError(f"the lower bound {lo} is above the upper bound {hi}")
        if lower == INF or upper == -INF:
            raise ValueError(f"[{lo}, {hi}] holds no real number")
        self.value = Iv(lower, upper)
        self.may_be_undefined, self.steps = False, 0
        self._origin: Any = None

    @staticmethod
    def empty() -> Interval:
        """The interval that holds no number."""
        return wrap(empty())

    @staticmethod
    def entire() -> Interval:
        """The whole line, from -inf to inf."""
        return wrap(entire())

    @property
    def lo(self) -> float:
        """The lower bound; inf if the interval is empty."""
        return without_signed_zero(self.value.lo())

    @property
    def hi(self) -> float:
        """The upper bound; -inf if the interval is empty."""
        return without_signed_zero(self.value.hi())

    @property
    def is_empty(self) -> bool:
        """Whether it holds no number."""
        return self.value.is_empty()

    @property
    def is_point(self) -> bool:
        """Whether it holds exactly one number."""
        with Upward():
            return self.value.is_point()

    @property
    def is_bounded(self) -> bool:
        """Whether neither side reaches to infinity."""
        return self.value.is_bounded()

    @property
    def width(self) -> float:
        """hi - lo, rounded up; 0 if the interval is empty."""
        with Upward():
            return 0.0 if self.value.is_empty() else self.value.width()

    @property
    def magnitude(self) -> float:
        """The largest absolute value."""
        with Upward():
            return max(0.0, self.value.magnitude())

    @property
    def midpoint(self) -> float:
        """A finite point near the middle, strictly inside whenever some double is."""
        if self.value.is_empty():
            raise ValueError("an empty interval has no midpoint")
        with Upward():
            return self.value.midpoint()

    def __contains__(self, item: Interval | Number) -> bool:
        other: Iv
        if isinstance(item, Interval):
            other = cython.cast(Interval, item).value
        elif type(item) is int and -LARGEST_DEGREE <= item <= LARGEST_DEGREE:
            other = enclose(item).value
        else:
            # Not by comparison, which NumPy would make in the precision of its own type.
            lo, hi = (item, item) if isinstance(item, float) else exact_bounds(item)
            if not (lo < INF and hi > -INF):
                return False
            other = Iv(lo, hi)
        with Upward():
            return other.inside(self.value)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        with Upward():
            return self.value.equals(enclose(other).value)

    def __hash__(self) -> int:
        with Upward():
            return hash((self.value.lo(), self.value.hi()))

    def __repr__(self) -> str:
        with Nearest():
            return "Interval.empty()" if self.is_empty else f"Interval({self.lo!r}, {self.hi!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        made = (_empty_interval, ()) if self.is_empty else (Interval, (self.lo, self.hi))
        has_history = self.may_be_undefined or self._origin is not None
        return (*made, (self.may_be_undefined, self._origin, self.steps)) if has_history else made

    def __setstate__(self, history: tuple[bool, Any, int]) -> None:
        self.may_be_undefined, self._origin, self.steps = history

    def derived_from(self, operation: str | None, x: object, y: object) -> Interval:
        """Note the history of a new interval. Of a long one, only the doubt is kept."""
        self.steps = 1
        for argument in (x, y):
            if isinstance(argument, Interval):
                self.may_be_undefined |= cython.cast(Interval, argument).may_be_undefined
                self.steps += cython.cast(Interval, argument).steps
        if operation is None or self.steps > LONGEST_ORIGIN:
            self.steps = 0
        else:
            self._origin = (operation, x) if y is None else (operation, x, y)
        return self

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        import numpy as np

        typed = as_typed(inputs, enclose)
        plain = [np.array(x, object) if isinstance(x, Interval) else x for x in typed]
        return on_intervals(ufunc, method, plain, options)

    # On a plain array of objects, NumPy calls a method of the ufunc's name.
    sqrt, cbrt, hypot, fabs, rint = methods("sqrt cbrt hypot fabs rint")
    exp, exp2, expm1 = methods("exp exp2 expm1")
    log, log2, log10, log1p = methods("log log2 log10 log1p")
    sin, cos, tan, sinh, cosh, tanh = methods("sin cos tan sinh cosh tanh")
    arcsin, arccos, arctan, arctan2 = methods("arcsin arccos arctan arctan2")
    arcsinh, arccosh, arctanh = methods("arcsinh arccosh arctanh")
    radians, degrees, deg2rad, rad2deg = methods("radians degrees deg2rad rad2deg")

    def __and__(self, other: Interval) -> Interval:
        with Upward():
            return wrap(self.value & enclose(other).value).derived_from(None, self, other)

    def __or__(self, other: Interval) -> Interval:
        with Upward():
            return wrap(self.value | enclose(other).value).derived_from(None, self, other)

    def __neg__(self) -> Interval:
        return wrap(-self.value).derived_from("multiply", self, -1)

    def __pos__(self) -> Interval:
        return self

    def __abs__(self) -> Interval:
        return OPERATIONS["abs"](self)

    def __add__(self, other: Interval | Number) -> Interval:
        return _ADD(self, other) if _is_operand(other) else if_complex("add", self, other)

    def __radd__(self, other: Number) -> Interval:
        return _ADD(other, self) if _is_operand(other) else if_complex("add", other, self)

    def __sub__(self, other: Interval | Number) -> Interval:
        return _SUBTRACT(self, other) if _is_operand(other) else if_complex("subtract", self, other)

    def __rsub__(self, other: Number) -> Interval:
        return _SUBTRACT(other, self) if _is_operand(other) else if_complex("subtract", other, self)

    def __mul__(self, other: Interval | Number) -> Interval:
        return _MULTIPLY(self, other) if _is_operand(other) else if_complex("multiply", self, other)

    def __rmul__(self, other: Number) -> Interval:
        return _MULTIPLY(other, self) if _is_operand(other) else if_complex("multiply", other, self)

    def __truediv__(self, other: Interval | Number) -> Interval:
        return _DIVIDE(self, other) if _is_operand(other) else if_complex("divide", self, other)

    def __rtruediv__(self, other: Number) -> Interval:
        return _DIVIDE(other, self) if _is_operand(other) else if_complex("divide", other, self)

    def __pow__(self, other: Interval | Number) -> Interval:
        """A whole exponent takes any base; any other takes only bases from 0 up."""
        if not _is_operand(other):
            return NotImplemented
        exponent: Interval = enclose(other)
        if is_degree(exponent):
            return OPERATIONS["integer_power"](self, exponent)
        if not self.is_empty and self not in Interval(0, INF) and _is_huge(other, exponent):
            raise ValueError("a negative base takes no whole exponent beyond 2**52")
        return OPERATIONS["power"](self, other)

    def __rpow__(self, other: Number) -> Interval:
        return enclose(other) ** self if _is_operand(other) else NotImplemented


def wrap(value: Iv) -> Interval:
    interval: Interval = Interval.__new__(Interval)
    interval.value = empty() if value.is_empty() else value
    return interval


def named(name: str, lo: float, hi: float) -> Interval:
    """The interval around a constant such as pi."""
    interval = Interval(lo, hi)
    interval._origin = name
    return interval


def _empty_interval() -> Interval:
    """For pickle, which cannot find a compiled static method by its name."""
    return wrap(empty())


def enclose(number: object) -> Interval:
    """The tightest interval around a number as typed: `0.1` is the double and one tenth.

    >>> bw.enclose(0.1), bw.enclose(0.5)
    (Interval(0.09999999999999999, 0.1), Interval(0.5, 0.5))
    """
    if isinstance(number, Interval):
        return number
    if type(number) is int:
        overflow: cython.int = 0
        whole: cython.longlong = PyLong_AsLongLongAndOverflow(number, cython.address(overflow))
        if not overflow and -LARGEST_WHOLE <= whole <= LARGEST_WHOLE:
            return wrap(Iv(cython.cast(cython.double, whole)))
    return Interval(*bounds_around(number))


def is_degree(exponent: Interval) -> bool:
    """Whether this is a single whole number, small enough for an integer power."""
    with Nearest():
        is_whole = exponent.is_point and exponent.lo.is_integer()
    return is_whole and exponent.magnitude <= LARGEST_DEGREE


def checked_order(name: str, order: object, is_typed: bool = False) -> int:
    """The order or branch of a special function as an int, if the function has such a one."""
    word, typed, reached = ORDERS[name]
    least, most = typed if is_typed else reached
    if _is_operand(order):
        around: Interval = enclose(order)
        if is_degree(around) and least <= around.lo <= most:
            return int(around.lo)
    limits = f"from {typed[0]} to {typed[1]}"
    raise ValueError(f"the {word} of {name} is a constant whole number {limits}, not {order}")


def _is_huge(number: object, around: Interval) -> bool:
    """Whether this is a single number, too large to be a degree."""
    is_single = around.is_point or not isinstance(number, Interval)
    return is_single and around.magnitude > LARGEST_DEGREE


def _is_operand(value: object) -> bool:
    return isinstance(value, Interval) or is_number(value)


class Operation:
    """An elementary operation on intervals, with its reverse and its derivatives."""

    def __init__(self, name: str) -> None:
        for index in range(rules_count()):
            self.rules = rules_at(index)
            if self.rules.name.decode() == name:
                self.name, self.arity = name, self.rules.arity
                return
        raise ValueError(f"there is no operation called {name!r}")

    def __call__(self, x: Interval | Number, y: Interval | Number | None = None) -> Interval:
        return self.image(x, y).derived_from(self.name, x, y)

    def image(self, x: Interval | Number, y: Interval | Number | None = None) -> Interval:
        """The same as a call, with no record of the arguments."""
        first: Interval = enclose(x)
        regularity: cython.int = 0
        second: Iv = self.second(first, y).value
        value: Iv = value_in_any_mode(self.rules, first.value, second, cython.address(regularity))
        result = wrap(value)
        result.may_be_undefined = regularity < DEFINED
        return result

    def second(self, x: Interval, y: object) -> Interval:
        """The second argument, checked. The rules of a unary function ignore it."""
        if (y is None) != (self.arity == 1):
            raise TypeError(f"{self.name} takes {self.arity} argument(s)")
        argument: Interval = x if y is None else enclose(y)
        if self.name == "root" and not (is_degree(argument) and argument.lo >= 1):
            raise ValueError(f"the degree of a root is a whole number from 1 up, not {y}")
        if self.name == "integer_power" and not is_degree(argument):
            raise ValueError(f"the exponent of an integer power is a whole number, not {y}")
        if self.name in ORDERS:
            checked_order(self.name, y)
        return argument

    def project(self, value: Interval, x: Interval, y: Interval | None = None) -> list[Interval]:
        """For each argument, the part of it at which the result can lie in `value`."""
        first: Interval = enclose(x)
        second: Interval = self.second(first, y)
        result: Interval = enclose(value)
        if first.is_empty or second.is_empty or result.is_empty:
            return [wrap(empty())] * self.arity
        with Upward():
            return [
                wrap(self.rules.project(first.value, second.value, result.value)),
                wrap(self.rules.project_second(first.value, second.value, result.value)),
            ][: self.arity]

    def slopes(self, x: Interval, y: Interval | None = None) -> list[Interval]:
        """The partial derivatives; the whole line unless the operation is continuous there."""
        first: Interval = enclose(x)
        second: Interval = self.second(first, y)
        if not self.is_continuous(x, y):
            return [wrap(entire())] * self.arity
        result: Interval = self(x, y)
        with Upward():
            return [
                wrap(self.rules.slope(first.value, second.value, result.value)),
                wrap(self.rules.slope_second(first.value, second.value, result.value)),
            ][: self.arity]

    def curvature(self, x: Interval, y: Interval | None = None) -> Interval:
        """The second derivative in the first argument; the whole line where it is not known."""
        first: Interval = enclose(x)
        second: Interval = self.second(first, y)
        if not self.is_continuous(x, y):
            return wrap(entire())
        result: Interval = self(x, y)
        with Upward():
            return wrap(self.rules.curvature(first.value, second.value, result.value))

    def is_defined(self, x: Interval, y: Interval | None = None) -> bool:
        """Whether the operation is defined at every point of its arguments."""
        return self._regularity(enclose(x), y) >= DEFINED

    def is_continuous(self, x: Interval, y: Interval | None = None) -> bool:
        return self._regularity(enclose(x), y) >= CONTINUOUS

    def _regularity(self, x: Interval, y: Interval | None) -> int:
        second: Interval = self.second(x, y)
        if x.is_empty or second.is_empty:
            return 0
        with Upward():
            return self.rules.regularity(x.value, second.value)

    def __repr__(self) -> str:
        return f"Operation({self.name!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Operation, (self.name,)


_NAMES = [rules_at(index).name.decode() for index in range(rules_count())]
OPERATIONS: Mapping[str, Operation] = OperationTable({name: Operation(name) for name in _NAMES})
_ADD, _SUBTRACT = OPERATIONS["add"], OPERATIONS["subtract"]
_MULTIPLY, _DIVIDE = OPERATIONS["multiply"], OPERATIONS["divide"]
