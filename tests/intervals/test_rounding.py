"""The caller's rounding mode changes no result, and nothing changes the caller's rounding mode."""

import ctypes
import platform
import subprocess
import sys
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest
from oracle import around, some_box, some_interval

from boxwood import Box, Interval, enclose
from boxwood.intervals.interval import OPERATIONS
from boxwood.intervals.numbers import bounds_around

# The values of FE_UPWARD, FE_DOWNWARD and FE_TOWARDZERO, in some order.
SHIFT = {"x86_64": 10, "aarch64": 22, "arm64": 22}.get(platform.machine())
if SHIFT is None:
    pytest.skip("the rounding modes of this machine are not known", allow_module_level=True)
pytestmark = pytest.mark.parametrize("mode", [1 << SHIFT, 2 << SHIFT, 3 << SHIFT])
libc = ctypes.CDLL(None)


def observed_rounding(one=1.0, tiny=1e-30):
    """Told by arithmetic, because fegetround may read only one of two control registers."""
    return one + tiny > one, -one - tiny < -one, one - tiny < one


@contextmanager
def rounding(mode):
    assert libc.fesetround(mode) == 0
    try:
        before = observed_rounding()
        assert any(before)
        yield
        assert (libc.fegetround(), observed_rounding()) == (mode, before)
    finally:
        libc.fesetround(0)


def everything_about(operation, box, target):
    return (
        operation(*box),
        operation.project(target, *box),
        operation.slopes(*box),
        operation.curvature(*box),
        operation.is_continuous(*box),
        (target.width, target.midpoint, repr(target), Box(box).width, Box(box).shadow),
    )


def test_operations(mode):
    random = Random(mode)
    cases = [
        (operation, some_box(random, name, operation.arity), some_interval(random))
        for name, operation in OPERATIONS.items()
        for _ in range(40)
    ]
    expected = [everything_about(*case) for case in cases]
    with rounding(mode):
        found = [everything_about(*case) for case in cases]
    assert found == expected


def test_numbers(mode):
    random = Random(mode)
    texts = [f"{random.randrange(10**9)}e{random.randrange(-30, 30)}" for _ in range(300)]
    numbers = [kind(text) for text in texts for kind in (float, Decimal, Fraction)]
    with rounding(mode):
        found = [(Interval(*bounds_around(number)), enclose(number)) for number in numbers]
    for number, pair in zip(numbers, found, strict=True):
        expected = around(Fraction(number)) | around(Fraction(str(number)))
        assert pair == (expected, expected)


def test_exceptions(mode):
    for call in (
        lambda: enclose("1"),
        lambda: enclose(Decimal("nan")),
        lambda: Interval(Fraction(2), 1),
        lambda: OPERATIONS["root"](2, 0.5),
    ):
        with rounding(mode), pytest.raises((TypeError, ValueError)):
            call()


def test_import(mode):
    script = f"""
import ctypes
libc = ctypes.CDLL(None)
one, tiny = 1.0, 1e-30
libc.fesetround({mode})
before = one + tiny, -one - tiny, one - tiny
import boxwood
assert libc.fegetround() == {mode} and before == (one + tiny, -one - tiny, one - tiny)
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
