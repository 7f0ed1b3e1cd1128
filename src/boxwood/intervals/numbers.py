"""From a number as it was typed to the doubles around it."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Rational, Real
from typing import TypeAlias

Number: TypeAlias = int | float | Fraction | Decimal


def is_number(value: object) -> bool:
    return isinstance(value, (int, float, Real, Decimal))


def bounds_around(number: object) -> tuple[float, float]:
    """The tightest doubles around a number. A float is both itself and the decimal it prints as."""
    if isinstance(number, (int, Decimal, Fraction)):
        return _around_exact(number)
    if isinstance(number, float):
        return _around_float(float(number))
    if isinstance(number, Integral):
        return _around_exact(int(number))
    if isinstance(number, Rational):
        return _around_exact(Fraction(int(number.numerator), int(number.denominator)))
    if isinstance(number, Real):  # NumPy's other floats, which print their own digits
        lo, hi = _around_exact(Decimal(str(number)))
        nearest = float(number)
        if nearest != number:
            return math.nextafter(nearest, -math.inf), math.nextafter(nearest, math.inf)
        return min(lo, nearest), max(hi, nearest)
    raise TypeError(f"expected a real number, not {type(number).__name__}")


@lru_cache(maxsize=4096)
def _around_float(number: float) -> tuple[float, float]:
    lo, hi = _around_exact(Decimal(repr(number)))
    return min(lo, number), max(hi, number)


def _around_exact(number: int | Decimal | Fraction) -> tuple[float, float]:
    if isinstance(number, Decimal) and number.is_nan():
        raise ValueError("NaN is not a real number")
    try:
        lo = hi = float(number)
    except OverflowError:
        lo = hi = math.inf if number > 0 else -math.inf
    # Python compares numbers of mixed types exactly.
    while lo > number:
        lo = math.nextafter(lo, -math.inf)
    while hi < number:
        hi = math.nextafter(hi, math.inf)
    return lo, hi
