"""Numbers of every type are enclosed as they were typed."""

import decimal
import math
from decimal import Decimal
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from oracle import LARGEST, around, some_double

from boxwood import Interval, enclose


def test_a_float_is_itself_and_the_decimal_that_prints_it():
    random = Random(1)
    for x in [0.1, -0.0, 1e22, 1e23, *(some_double(random) for _ in range(1000))]:
        assert enclose(x) == around(Fraction(x)) | around(Fraction(repr(x)))
        assert (Interval(x).lo, Interval(x).hi) == (x, x)


def test_exact_numbers_get_the_tightest_interval():
    random = Random(2)
    for _ in range(500):
        whole = random.choice([-1, 1]) * random.getrandbits(random.choice([20, 53, 54, 200, 1100]))
        digits = Decimal(f"{random.randrange(-(10**40), 10**40)}e{random.randrange(-400, 320)}")
        for number in (whole, Fraction(whole, random.getrandbits(1200) + 1), digits):
            assert enclose(number) == Interval(number) == around(Fraction(number))
            assert number in enclose(number)


def test_numbers_beyond_the_doubles():
    assert enclose(10**5000) == enclose(Decimal("1e999999999")) == Interval(LARGEST, math.inf)
    assert enclose(Decimal("-1e-999999999")) == Interval(-5e-324, 0)


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
@pytest.mark.parametrize("text", ["0.1", "-2.5", "0.333333333333333333333", "6e4", "1e-7"])
def test_numpy_floats(kind, text):
    number = kind(text)
    held = Fraction(*number.as_integer_ratio())
    assert enclose(number) == around(held) | around(Fraction(str(number)))
    assert number in around(held)
    assert number not in Interval(math.nextafter(around(held).hi, math.inf), math.inf)


@pytest.mark.parametrize("number", [np.int8(-128), np.int64(2**53 + 1), np.uint64(2**64 - 1)])
def test_numpy_integers(number):
    assert enclose(number) == around(int(number))


def test_membership_is_exact():
    assert np.int64(2**53 + 1) not in Interval(2**53)
    assert np.float32(0.1) not in Interval(0.1)
    assert Fraction(1, 10) not in Interval(0.1)
    assert 10**400 in Interval(0, math.inf)
    for number in (math.inf, math.nan, Decimal("-inf"), np.float32("inf")):
        assert number not in Interval.entire()


def test_a_strict_decimal_context_is_neither_felt_nor_touched():
    with decimal.localcontext(prec=2, Emax=5, Emin=-5) as context:
        context.clear_flags()
        for signal in context.traps:
            context.traps[signal] = True
        for text in ("0.123456789", "-7.25e30", "1e400"):
            assert enclose(Decimal(text)) == around(Fraction(text))
            assert Decimal(text) in Interval(Decimal(text))
        assert Fraction("0.7654321") in enclose(0.7654321)
        assert Fraction("0.7") in enclose(np.float32(0.7))
        assert not any(context.flags.values())


@pytest.mark.parametrize("number", [math.nan, Decimal("nan"), Decimal("snan"), np.float32("nan")])
def test_nan_is_refused(number):
    for make in (enclose, Interval):
        with pytest.raises(ValueError, match="NaN"):
            make(number)


@pytest.mark.parametrize("number", [math.inf, Decimal("-inf"), np.float32("inf")])
def test_infinity_is_no_point(number):
    with pytest.raises(ValueError, match="no real number"):
        enclose(number)


@pytest.mark.parametrize("thing", ["1", None, 1j, [1.0]])
def test_other_things_are_refused(thing):
    with pytest.raises(TypeError, match="expected a real number"):
        enclose(thing)
