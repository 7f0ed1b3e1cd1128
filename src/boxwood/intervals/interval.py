"""Intervals as Python objects, and the elementary operations on them."""

from __future__ import annotations

from typing import Any

from cython.cimports.boxwood.intervals.arithmetic import (
    CONTINUOUS,
    DEFINED,
    INF,
    Iv,
    empty,
    entire,
)
from cython.cimports.boxwood.intervals.table import rules_at, rules_count, value_in_any_mode

from boxwood.intervals.numbers import Number, bounds_around, exact_bounds, is_number
from boxwood.intervals.rounding import Nearest, Upward

# Up to here a degree, and the degrees of its derivatives, are exact as doubles.
LARGEST_DEGREE = 2**52


class Interval:
    """A closed set of reals between two doubles, which may be infinite.

    Floats are taken exactly, and other numbers are rounded outward. `a & b` is the
    intersection and `a | b` the hull. Arithmetic gives an interval that holds every result.
    """

    def __init__(self, lo: Number, hi: Number | None = None) -> None:
        if hi is None:
            hi = lo
        lower: float = lo if isinstance(lo, float) else bounds_around(lo)[0]
        upper: float = hi if isinstance(hi, float) else bounds_around(hi)[1]
        if lower != lower or upper != upper:  # noqa: PLR0124
            raise ValueError("a bound of an interval cannot be NaN")
        if lower > upper:
            raise ValueError(f"the lower bound {lo} is above the upper bound {hi}")
        if lower == INF or upper == -INF:
            raise ValueError(f"[{lo}, {hi}] holds no real number")
        self.value = Iv(lower, upper)

    @staticmethod
    def empty() -> Interval:
        return wrap(empty())

    @staticmethod
    def entire() -> Interval:
        return wrap(entire())

    @property
    def lo(self) -> float:
        return self.value.lo() or 0.0  # never -0.0

    @property
    def hi(self) -> float:
        return self.value.hi() or 0.0

    @property
    def is_empty(self) -> bool:
        return self.value.is_empty()

    @property
    def is_point(self) -> bool:
        return self.value.is_point()

    @property
    def is_bounded(self) -> bool:
        return self.value.is_bounded()

    @property
    def width(self) -> float:
        """hi - lo, rounded up; 0 if the interval is empty."""
        with Upward():
            return 0.0 if self.value.is_empty() else self.value.width()

    @property
    def magnitude(self) -> float:
        """The largest absolute value."""
        return max(0.0, self.value.magnitude())

    @property
    def midpoint(self) -> float:
        """A finite point near the middle, strictly inside whenever some double is."""
        if self.value.is_empty():
            raise ValueError("an empty interval has no midpoint")
        with Upward():
            return self.value.midpoint()

    def __contains__(self, item: Interval | Number) -> bool:
        if isinstance(item, Interval):
            other: Interval = item
            return other.value.inside(self.value)
        if isinstance(item, float):
            point: float = item
            return self.value.contains(point) and -INF < point < INF
        # Not by comparison, which NumPy would make in the precision of its own type.
        bounds = exact_bounds(item)
        lo: float = bounds[0]
        hi: float = bounds[1]
        return lo < INF and hi > -INF and Iv(lo, hi).inside(self.value)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return self.value.equals(enclose(other).value)

    def __hash__(self) -> int:
        return hash((self.value.lo(), self.value.hi()))

    def __repr__(self) -> str:
        with Nearest():
            return "Interval.empty()" if self.is_empty else f"Interval({self.lo!r}, {self.hi!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return (_empty_interval, ()) if self.is_empty else (Interval, (self.lo, self.hi))

    def __and__(self, other: Interval) -> Interval:
        return wrap(self.value & enclose(other).value)

    def __or__(self, other: Interval) -> Interval:
        return wrap(self.value | enclose(other).value)

    def __neg__(self) -> Interval:
        return wrap(-self.value)

    def __pos__(self) -> Interval:
        return self

    def __abs__(self) -> Interval:
        return OPERATIONS["abs"](self)

    def __add__(self, other: Interval | Number) -> Interval:
        return _ADD(self, other) if _is_operand(other) else NotImplemented

    def __radd__(self, other: Number) -> Interval:
        return _ADD(other, self) if _is_operand(other) else NotImplemented

    def __sub__(self, other: Interval | Number) -> Interval:
        return _SUBTRACT(self, other) if _is_operand(other) else NotImplemented

    def __rsub__(self, other: Number) -> Interval:
        return _SUBTRACT(other, self) if _is_operand(other) else NotImplemented

    def __mul__(self, other: Interval | Number) -> Interval:
        return _MULTIPLY(self, other) if _is_operand(other) else NotImplemented

    def __rmul__(self, other: Number) -> Interval:
        return _MULTIPLY(other, self) if _is_operand(other) else NotImplemented

    def __truediv__(self, other: Interval | Number) -> Interval:
        return _DIVIDE(self, other) if _is_operand(other) else NotImplemented

    def __rtruediv__(self, other: Number) -> Interval:
        return _DIVIDE(other, self) if _is_operand(other) else NotImplemented

    def __pow__(self, other: Interval | Number) -> Interval:
        """A whole exponent takes any base; any other takes only bases from 0 up."""
        if not _is_operand(other):
            return NotImplemented
        exponent: Interval = enclose(other)
        if is_degree(exponent):
            return OPERATIONS["integer_power"](self, exponent)
        if self.value.lo() < 0 and _is_huge(other, exponent):
            raise ValueError("a negative base takes no whole exponent beyond 2**52")
        return OPERATIONS["power"](self, exponent)

    def __rpow__(self, other: Number) -> Interval:
        return enclose(other) ** self if _is_operand(other) else NotImplemented


def wrap(value: Iv) -> Interval:
    interval: Interval = Interval.__new__(Interval)
    interval.value = empty() if value.is_empty() else value
    return interval


def _empty_interval() -> Interval:
    """For pickle, which cannot find a compiled static method by its name."""
    return wrap(empty())


def enclose(number: object) -> Interval:
    """The tightest interval around a number as typed: `0.1` is the double and one tenth."""
    if isinstance(number, Interval):
        return number
    if type(number) is int and -LARGEST_DEGREE <= number <= LARGEST_DEGREE:
        whole: float = number
        return wrap(Iv(whole))
    return Interval(*bounds_around(number))


def is_degree(exponent: Interval) -> bool:
    """Whether this is a single whole number, small enough for an integer power."""
    return exponent.is_point and exponent.lo.is_integer() and exponent.magnitude <= LARGEST_DEGREE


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
        first: Interval = enclose(x)
        return wrap(value_in_any_mode(self.rules, first.value, self.second(first, y).value))

    def second(self, x: Interval, y: object) -> Interval:
        """The second argument, checked. The rules of a unary function ignore it."""
        if (y is None) != (self.arity == 1):
            raise TypeError(f"{self.name} takes {self.arity} argument(s)")
        argument: Interval = x if y is None else enclose(y)
        if self.name == "root" and not (is_degree(argument) and argument.lo >= 1):
            raise ValueError(f"the degree of a root is a whole number from 1 up, not {y}")
        if self.name == "integer_power" and not is_degree(argument):
            raise ValueError(f"the exponent of an integer power is a whole number, not {y}")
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
OPERATIONS: dict[str, Operation] = {name: Operation(name) for name in _NAMES}
_ADD, _SUBTRACT = OPERATIONS["add"], OPERATIONS["subtract"]
_MULTIPLY, _DIVIDE = OPERATIONS["multiply"], OPERATIONS["divide"]
