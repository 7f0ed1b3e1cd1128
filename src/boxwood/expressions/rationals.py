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
from cython.cimports.boxwood.expressions.records import Short
from cython.cimports.cpython.long import PyLong_AsLongLongAndOverflow

Rational: TypeAlias = int | Fraction

# The sum of two products of numbers below this fits in 63 bits.
SHORT = cython.declare(cython.longlong, 2**31)


def terms_of(number: Any) -> tuple[Any, Any]:
    """The numerator and the denominator."""
    if type(number) is Fraction:
        return number._numerator, number._denominator  # type: ignore[attr-defined]
    return number.numerator, number.denominator


def short_terms_of(number: Any) -> Short:
    """The bottom is 0 unless both are short."""
    terms = Short(0, 1)
    if type(number) is int:
        is_short = fits(number, cython.address(terms.top))
    else:
        is_short = (
            type(number) is Fraction
            and fits(number._numerator, cython.address(terms.top))  # type: ignore[attr-defined]
            and fits(number._denominator, cython.address(terms.bottom))  # type: ignore[attr-defined]
        )
    return terms if is_short else Short(0, 0)


def fits(number: Any, value: cython.pointer[cython.longlong]) -> bool:
    overflow: cython.int = 0
    value[0] = PyLong_AsLongLongAndOverflow(number, cython.address(overflow))
    return not overflow and -SHORT < value[0] < SHORT


def rational_sum(a: Rational, b: Rational) -> Rational:
    if type(a) is int and type(b) is int:
        return a + b
    x, y = short_terms_of(a), short_terms_of(b)
    if x.bottom and y.bottom:
        return reduced(x.top * y.bottom + y.top * x.bottom, x.bottom * y.bottom)
    (top, bottom), (other_top, other_bottom) = terms_of(a), terms_of(b)
    shared = gcd(bottom, other_bottom)
    total = top * (other_bottom // shared) + other_top * (bottom // shared)
    common = gcd(total, shared)
    return in_lowest_terms(total // common, (bottom // shared) * (other_bottom // common))


def rational_product(a: Rational, b: Rational) -> Rational:
    if type(a) is int and type(b) is int:
        return a * b
    x, y = short_terms_of(a), short_terms_of(b)
    if x.bottom and y.bottom:
        return reduced(x.top * y.top, x.bottom * y.bottom)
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
