"""Sums and products of integers and `Fraction`s.

`Fraction`'s own operators are interpreted, and took an eighth of the time of a small model. These
work on its two slots directly. A whole result is an int. Short numbers are worked on in machine
integers. In long ones the common factors are taken out early, as in Knuth's method.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd
from typing import Any, TypeAlias

import cython
from cython.cimports.boxwood.expressions.instances import blank_instance
from cython.cimports.cpython.long import PyLong_AsLongLongAndOverflow

Rational: TypeAlias = int | Fraction

# The sum of two products of numbers below this fits in 63 bits.
SHORT = cython.declare(cython.longlong, 2**31)


def terms_of(number: Any) -> tuple[Any, Any]:
    """The numerator and the denominator."""
    if type(number) is Fraction:
        return number._numerator, number._denominator  # type: ignore[attr-defined]
    return number.numerator, number.denominator


def is_short(number: Any, top: cython.p_longlong, bottom: cython.p_longlong) -> bool:
    """If it is, `top` and `bottom` get its terms."""
    if type(number) is int:
        bottom[0] = 1
        return fits(number, top)
    if type(number) is not Fraction:
        return False
    return fits(number._numerator, top) and fits(number._denominator, bottom)  # type: ignore[attr-defined]


def fits(number: Any, value: cython.p_longlong) -> bool:
    overflow: cython.int = 0
    value[0] = PyLong_AsLongLongAndOverflow(number, cython.address(overflow))
    return not overflow and -SHORT < value[0] < SHORT


def rational_sum(a: Rational, b: Rational) -> Rational:
    if type(a) is int and type(b) is int:
        return a + b
    tops = cython.declare(cython.longlong[2])
    bottoms = cython.declare(cython.longlong[2])
    if is_short(a, tops, bottoms) and is_short(b, tops + 1, bottoms + 1):
        return reduced(tops[0] * bottoms[1] + tops[1] * bottoms[0], bottoms[0] * bottoms[1])
    (top, bottom), (other_top, other_bottom) = terms_of(a), terms_of(b)
    shared = gcd(bottom, other_bottom)
    total = top * (other_bottom // shared) + other_top * (bottom // shared)
    common = gcd(total, shared)
    return in_lowest_terms(total // common, (bottom // shared) * (other_bottom // common))


def rational_product(a: Rational, b: Rational) -> Rational:
    if type(a) is int and type(b) is int:
        return a * b
    tops = cython.declare(cython.longlong[2])
    bottoms = cython.declare(cython.longlong[2])
    if is_short(a, tops, bottoms) and is_short(b, tops + 1, bottoms + 1):
        return reduced(tops[0] * tops[1], bottoms[0] * bottoms[1])
    (top, bottom), (other_top, other_bottom) = terms_of(a), terms_of(b)
    first, second = gcd(top, other_bottom), gcd(other_top, bottom)
    return in_lowest_terms(
        (top // first) * (other_top // second), (bottom // second) * (other_bottom // first)
    )


def reduced(top: cython.longlong, bottom: cython.longlong) -> Rational:
    """By Euclid's algorithm. The denominator is positive."""
    common, rest = bottom, (top if top > 0 else -top) % bottom
    while rest:
        common, rest = rest, common % rest
    return top // common if common == bottom else in_lowest_terms(top // common, bottom // common)


def reciprocal(number: Rational) -> Rational:
    top, bottom = terms_of(number)
    if top == 0:
        raise ZeroDivisionError("zero has no reciprocal")
    return in_lowest_terms(bottom, top) if top > 0 else in_lowest_terms(-bottom, -top)


def in_lowest_terms(numerator: Rational, denominator: Rational) -> Rational:
    """The caller has made sure that they are, and that the denominator is positive."""
    if denominator == 1:
        return numerator
    fraction = blank_instance(Fraction)
    fraction._numerator, fraction._denominator = numerator, denominator
    return fraction  # type: ignore[no-any-return]
