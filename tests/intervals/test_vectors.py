"""The IEEE 1788 test vectors: always enclosed, tightest for arithmetic, and close otherwise."""

import math
import operator

import pytest
from itl import FOLDER, read_vectors
from oracle import exact, ulps_apart

from boxwood import Interval
from boxwood.intervals.interval import OPERATIONS

if not FOLDER.is_dir():
    pytest.skip("the IEEE 1788 vectors are absent", allow_module_level=True)

ENTIRE = Interval.entire()
VECTORS = list(read_vectors())


def reverse(name, *constants):
    return lambda z, x=ENTIRE: OPERATIONS[name].project(z, x, *map(Interval, constants))[0]


def reverse_product(y, z, x=ENTIRE):
    return OPERATIONS["multiply"].project(z, x, y)[0]


TIGHTEST = {
    **{name: OPERATIONS[name] for name in ["sqrt", "abs", "sign", "floor", "ceil", "min", "max"]},
    **{name: getattr(operator, name) for name in ["pos", "neg", "add", "sub", "mul"]},
    "div": operator.truediv,
    "recip": lambda x: 1 / x,
    "sqr": lambda x: x**2,
    "intersection": operator.and_,
    "convexHull": operator.or_,
    **dict.fromkeys(["absRev", "absRevBin"], reverse("abs")),
    **dict.fromkeys(["sqrRev", "sqrRevBin"], reverse("integer_power", 2)),
    **dict.fromkeys(["mulRev", "mulRevTen", "mulRevToPair"], reverse_product),
}
CLOSE = {
    **{name: OPERATIONS[name] for name in ["exp", "log", "sin", "cos", "tan", "atan2"]},
    **{name: OPERATIONS[name] for name in ["asin", "acos", "atan", "sinh", "cosh", "tanh"]},
    **{name: OPERATIONS[name] for name in ["asinh", "acosh", "atanh"]},
    "pow": OPERATIONS["power"],
    "pown": OPERATIONS["integer_power"],
    **{
        name + suffix: reverse(name)
        for name in ["sin", "cos", "tan", "cosh"]
        for suffix in ["Rev", "RevBin"]
    },
    "pownRev": lambda z, n: reverse("integer_power", n)(z),
    "pownRevBin": lambda z, x, n: reverse("integer_power", n)(z, x),
    "powRev1": lambda y, z, x: OPERATIONS["power"].project(z, x, y)[0],
    "powRev2": lambda x, z, y: OPERATIONS["power"].project(z, x, y)[1],
}


def tight_result(vector):
    """The vector's result, but for two that are wider than the set of solutions."""
    if vector.name == "powRev2" and vector.arguments in [
        [Interval(0.25, top), Interval(2, math.inf), ENTIRE] for top in (0.5, 1)
    ]:
        # For x up to 1, x ** y falls as y grows, and no y >= 0 gives 2. For y < 0 it is largest at
        # the least x. So the last solution is the y that takes that x to 2.
        bases, values, _ = vector.arguments
        last = float(exact.log(values.lo) / exact.log(bases.lo))
        assert exact.power(bases.lo, last) == values.lo and last < vector.results[0].hi
        return Interval(-math.inf, last)
    return vector.results[0] | vector.results[-1]


@pytest.mark.parametrize("name", TIGHTEST | CLOSE)
def test_vectors(name):
    vectors = [vector for vector in VECTORS if vector.name == name]
    assert vectors
    for vector in vectors:
        found, expected = (TIGHTEST | CLOSE)[name](*vector.arguments), tight_result(vector)
        assert expected in found, vector.text
        assert ulps_apart(found, expected) <= (0 if name in TIGHTEST else 6), vector.text


def test_the_two_parts_of_a_reverse_product():
    for vector in VECTORS:
        if vector.name == "mulRevToPair" and not vector.results[1].is_empty:
            left, right = vector.results
            if left.hi < right.lo:
                assert reverse_product(*vector.arguments, Interval(-math.inf, left.hi)) == left
                assert reverse_product(*vector.arguments, Interval(right.lo, math.inf)) == right
