"""Intervals, boxes and operations as Python objects."""

import copy
import math
import operator
import pickle
from fractions import Fraction
from random import Random
from unittest.mock import ANY

import pytest
from oracle import around, some_interval, some_point

from boxwood import Box, Interval
from boxwood.intervals.interval import OPERATIONS

EMPTY = Interval.empty()


@pytest.mark.parametrize(
    ("bounds", "cause"),
    [((2, 1), "above"), ((0, math.nan), "NaN"), ((math.inf, math.inf), "no real number")],
)
def test_bad_bounds_are_refused(bounds, cause):
    with pytest.raises(ValueError, match=cause):
        Interval(*bounds)


def test_measures():
    random = Random(1)
    for _ in range(2000):
        x = some_interval(random)
        assert x.midpoint in x
        if math.nextafter(x.lo, math.inf) < x.hi:
            assert x.lo < x.midpoint < x.hi, x
        if x.is_bounded:
            assert x.width == around(Fraction(x.hi) - Fraction(x.lo)).hi
        assert x.magnitude == max(-x.lo, x.hi)


def test_the_empty_interval():
    assert Interval(0, 1) & Interval(2, 3) == EMPTY == -EMPTY == EMPTY + 1
    assert EMPTY | Interval(2, 3) == Interval(2, 3)
    assert EMPTY in Interval(5) and 0 not in EMPTY
    assert EMPTY.width == EMPTY.magnitude == 0
    with pytest.raises(ValueError, match="no midpoint"):
        _ = EMPTY.midpoint


def test_zero_has_no_sign():
    assert len({Interval(-0.0), Interval(0.0), -Interval(0), Interval(1) - 1}) == 1
    assert repr(Interval(-0.0)) == "Interval(0.0, 0.0)"


def test_equality_lets_another_type_answer():
    assert Interval(1) != 1
    assert Interval(1) == ANY


@pytest.mark.parametrize("apply", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_operators_take_numbers_on_either_side(apply):
    tenth = Fraction(1, 10)
    assert apply(3, tenth) in apply(Interval(3), 0.1)
    assert apply(tenth, 3) in apply(0.1, Interval(3))
    with pytest.raises(TypeError):
        apply(Interval(3), "1")


def test_powers():
    assert Interval(-2, 1) ** 3 == Interval(-2, 1) ** 3.0 == Interval(-8, 1)
    assert (Interval(-2, -1) ** 0.5).is_empty
    assert 2 ** Interval(3) == Interval(8)
    assert Interval(1) ** 10**30 == Interval(1)
    for exponent in (2**60, 2**60 + 1, -1e300):
        with pytest.raises(ValueError, match="negative base"):
            Interval(-1) ** exponent


@pytest.mark.parametrize(
    "thing",
    [EMPTY, Interval(5e-324, math.inf), Box([]), Box([(0.1, 0.2)]), Box([EMPTY, (0, 1)])],
    ids=repr,
)
def test_pickles_and_copies(thing):
    for twin in (pickle.loads(pickle.dumps(thing)), copy.deepcopy(thing)):
        assert twin == thing and hash(twin) == hash(thing)


def test_an_operation_pickles():
    assert pickle.loads(pickle.dumps(OPERATIONS["sqrt"]))(4) == Interval(2)


def test_a_box_is_a_sequence():
    box = Box([(0, 1), Interval(2, 5)])
    assert list(box) == [box[0], box[-1]] == [Interval(0, 1), Interval(2, 5)]
    assert (len(box), box.width, box.bounds()) == (2, 3, [(0, 1), (2, 5)])
    assert box.select([1]) == Box([(2, 5)])
    with pytest.raises(IndexError):
        box[2]
    with pytest.raises(ValueError, match="numbers of sides"):
        box & Box([(0, 1)])


def test_boxes_as_sets():
    random = Random(2)
    for _ in range(500):
        first, second = (Box([some_interval(random) for _ in range(2)]) for _ in range(2))
        assert first in first | second and second in first | second
        assert list(first & second) == [a & b for a, b in zip(first, second, strict=True)]
        assert first.is_near(second) != (first & second).is_empty
        point = Box([(x, x) for x in some_point(random, first)])
        assert point in first and not (point.shadow & first.shadow).is_empty
