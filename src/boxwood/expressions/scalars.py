"""The constants of a model: exact where they can be, enclosed where they cannot."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from numbers import Rational
from typing import TypeAlias

import cython
from cython.cimports.boxwood.expressions.rationals import fits, short_terms_of

from boxwood.expressions.rationals import Rational as Exact
from boxwood.expressions.rationals import (
    in_lowest_terms,
    rational_product,
    rational_sum,
    reciprocal,
    terms_of,
)
from boxwood.intervals.interval import OPERATIONS, Interval, enclose, named
from boxwood.intervals.rounding import Nearest

# Past this many bits a fraction is enclosed instead, so that no constant takes long to work out.
LARGEST_EXACT_BITS = 4096
LONGEST_RECIPE = 32

# Where an argument is declared `str` itself, Cython refuses a subclass such as `OwnName`.
Name: TypeAlias = str


class Enclosed:
    """A real number known only by an interval around it.

    Two are equal only if they were made by the same recipe. Equal intervals are not enough: they
    may stand for different numbers, whose terms must not cancel.
    """

    __slots__ = ("interval", "recipe", "steps")

    def __init__(self, interval: Interval, recipe: Hashable = None, steps: int = 1) -> None:
        self.interval = interval
        known = recipe is not None and steps <= LONGEST_RECIPE
        self.recipe = recipe if known else object()
        self.steps = steps if known else 1

    def __eq__(self, other: object) -> bool:
        with Nearest():
            return isinstance(other, Enclosed) and self.recipe == other.recipe

    def __hash__(self) -> int:
        return hash(self.interval)

    def __repr__(self) -> str:
        with Nearest():
            return repr(self.recipe if isinstance(self.recipe, float) else self.interval)

    @property
    def is_known(self) -> bool:
        """Whether it stands for one particular number, and not for any within its interval."""
        if isinstance(self.recipe, tuple):
            return False not in [getattr(each, "is_known", True) for each in self.recipe]
        return type(self.recipe) is not object


Scalar: TypeAlias = int | Fraction | Enclosed

PI = Enclosed(named("pi", 3.141592653589793, 3.1415926535897936), "pi")


def scalar_of(number: object) -> Scalar:
    """A number or an interval, meaning what was typed."""
    if type(number) is int:
        return _tidy(number)
    if isinstance(number, Decimal) and number.is_finite() and _has_few_digits(number):
        numerator, denominator = number.as_integer_ratio()
        return _tidy(in_lowest_terms(numerator, denominator))
    interval = enclose(number)
    if interval.is_empty:
        raise ValueError("an empty interval cannot be a constant")
    if interval.may_be_undefined:
        raise ValueError(f"the constant {interval} comes from an operation that may be undefined")
    if interval.is_point:
        return _exact(interval)
    if isinstance(number, Interval):
        return _worked_out(number)
    if isinstance(number, Rational):
        return _tidy(Fraction(int(number.numerator), int(number.denominator)))
    return Enclosed(interval, float(number) if isinstance(number, float) else None)


def _has_few_digits(number: Decimal) -> bool:
    return abs(number.adjusted()) + len(str(number)) < 1000


def _exact(point: Interval) -> Scalar:
    with Nearest():
        return _tidy(Fraction(point.lo))


def _worked_out(interval: Interval) -> Enclosed:
    """Arithmetic on numbers, such as `2 * pi`, still stands for the number that it made."""
    origin = interval._origin
    if origin is None or origin == "pi":
        return Enclosed(interval) if origin is None else PI
    scalar = _by_recipe(interval, origin[0], [scalar_of(each) for each in origin[1:]])
    return scalar if scalar.is_known else Enclosed(interval)


def interval_of(scalar: Scalar) -> Interval:
    if type(scalar) is Fraction:
        return _around_ratio(*terms_of(scalar))
    return scalar.interval if type(scalar) is Enclosed else enclose(scalar)


@lru_cache(maxsize=4096)
def _around_ratio(numerator: int, denominator: int) -> Interval:
    if max(abs(numerator), denominator) <= 2**52:
        return OPERATIONS["divide"].image(numerator, denominator)
    return enclose(Fraction(numerator, denominator))


def plus(a: Scalar, b: Scalar) -> Scalar:
    if equals(a, 0):
        return b
    if equals(b, 0):
        return a
    if type(a) is Enclosed or type(b) is Enclosed:
        return _enclosed("add", a, b)
    return _tidy(rational_sum(a, b))  # type: ignore[arg-type]


def times(a: Scalar, b: Scalar) -> Scalar:
    if equals(a, 1) or equals(b, 0):
        return b
    if equals(b, 1) or equals(a, 0):
        return a
    if type(a) is Enclosed or type(b) is Enclosed:
        return _enclosed("multiply", a, b)
    return _tidy(rational_product(a, b))  # type: ignore[arg-type]


def fold(name: Name, *arguments: Scalar) -> Scalar | None:
    """An operation on constants, or None unless it is certainly defined."""
    exact = [argument for argument in arguments if not isinstance(argument, Enclosed)]
    try:
        result = _exactly(name, *exact) if len(exact) == len(arguments) else None
    except ZeroDivisionError:
        return None
    if result is not None:
        return _tidy(result)
    is_defined = OPERATIONS[name].is_defined(*[interval_of(argument) for argument in arguments])
    return _enclosed(name, *arguments) if is_defined else None


def _exactly(
    name: Name, a: int | Fraction, b: int | Fraction = 0, *others: int | Fraction
) -> int | Fraction | None:
    match name:
        case "divide":
            return rational_product(a, reciprocal(b))
        case "integer_power" if _bits(a) * abs(int(b)) <= LARGEST_EXACT_BITS or a in (0, 1, -1):
            return _power(a, int(b))
        case "power" if a > 0 and b.denominator == 1:
            return _exactly("integer_power", a, b)
        case "abs":
            return -a if a < 0 else a
        case "sign":
            return (a > 0) - (a < 0)
        case "floor" | "ceil":
            return floor(a) if name == "floor" else ceil(a)
        case "min" | "max":
            return min(a, b) if name == "min" else max(a, b)
    return None


def _power(base: Exact, exponent: int) -> Exact:
    numerator, denominator = terms_of(reciprocal(base) if exponent < 0 else base)
    return in_lowest_terms(numerator ** abs(exponent), denominator ** abs(exponent))


def _enclosed(name: Name, *arguments: Scalar) -> Scalar:
    interval = OPERATIONS[name].image(*[interval_of(argument) for argument in arguments])
    return _exact(interval) if interval.is_point else _by_recipe(interval, name, arguments)


def _by_recipe(interval: Interval, name: Name, arguments: Sequence[Scalar]) -> Enclosed:
    steps = 1 + sum([argument.steps for argument in arguments if isinstance(argument, Enclosed)])
    return Enclosed(interval, (name, *arguments), steps)


def _bits(number: Exact) -> int:
    numerator, denominator = terms_of(number)
    return max(numerator.bit_length(), denominator.bit_length())  # type: ignore[no-any-return]


def _tidy(number: Exact) -> Scalar:
    terms = short_terms_of(number)
    if terms.bottom:
        return terms.top if terms.bottom == 1 else number
    if _bits(number) > LARGEST_EXACT_BITS:
        return Enclosed(enclose(number))
    if type(number) is int:
        return number
    numerator, denominator = terms_of(number)
    return numerator if denominator == 1 else number


def key_of(scalar: Scalar) -> Hashable:
    """Equal for equal scalars, and quick to hash and to compare, which a `Fraction` is not."""
    return terms_of(scalar) if type(scalar) is Fraction else scalar


def equals(scalar: Scalar, whole: cython.int) -> bool:
    """For a short whole number. A whole scalar is always an int."""
    value: cython.longlong = 0
    return type(scalar) is int and fits(scalar, cython.address(value)) and value == whole
