import math
from decimal import Decimal
from fractions import Fraction

import pytest

import boxwood as bw


@pytest.mark.parametrize(
    ("arguments", "options", "error", "words"),
    [
        ((math.nan, 1), {}, ValueError, "v: a bound cannot be NaN"),
        ((0, Decimal("NaN")), {}, ValueError, "v: a bound cannot be NaN"),
        ((2, 1), {}, ValueError, "v: the lower bound 2 is above"),
        ((10**30 + 1, 10**30), {}, ValueError, "is above"),
        ((math.inf, math.inf), {}, ValueError, "no real number"),
        (("0", 1), {}, TypeError, "must be a number"),
        ((bw.Interval.empty(), 1), {}, ValueError, "empty interval"),
        ((0, 1), {"precision": -1}, ValueError, "precision"),
        ((0, 1), {"relative_precision": math.nan}, ValueError, "precision"),
    ],
)
def test_a_bad_declaration_leaves_the_space_alone(arguments, options, error, words):
    home = bw.Space()
    with pytest.raises(error, match=words):
        bw.FloatVar(home, *arguments, "v", **options)
    assert home.variable_count == 0


def test_the_space_comes_first():
    with pytest.raises(TypeError, match="first argument is its Space"):
        bw.FloatVar(0, 1)


@pytest.mark.parametrize("bound", [0.1, 0.3, Fraction(1, 3), Decimal("0.7"), 10**30 + 1])
def test_bounds_mean_what_was_typed(bound):
    home = bw.Space()
    domain = home[bw.FloatVar(home, -bound, bound)]
    for meaning in (Fraction(bound), Fraction(str(bound))):
        assert meaning in domain and -meaning in domain
    assert math.nextafter(domain.hi, 0) <= bound


@pytest.mark.parametrize(
    "use",
    [
        lambda home, own, other: home[other],
        lambda home, own, other: home.intersect(other, bw.Interval(0)),
        lambda home, own, other: bw.post(home, [own == 0, own + other == 1]),
        lambda home, own, other: bw.post(home, own + other - other == 1),
        lambda home, own, other: bw.post(home, (own == 0) | (other == 1)),
        lambda home, own, other: bw.post(home, bw.Sum([own, bw.MinusView(other)], 0)),
        lambda home, own, other: bw.post(home, bw.CID([own], using=[bw.HC4(other == 1)])),
        lambda home, own, other: bw.OffsetView(other, 1).domain(home),
    ],
)
@pytest.mark.parametrize("related", [False, True])
def test_a_variable_of_another_model(use, related):
    home = bw.Space()
    own = bw.FloatVar(home, 0, 1)
    other = bw.FloatVar(home.clone() if related else bw.Space(), 0, 1, "stranger")
    bw.FloatVar(home, 0, 1)
    with pytest.raises(ValueError, match="stranger belongs to another model"):
        use(home, own, other)
    assert not home.propagators and not home.constraints


def test_precisions():
    home = bw.Space()
    absolute = bw.FloatVar(home, 0, 1000, precision=0.5)
    relative = bw.FloatVar(home, 0, 1000, relative_precision=0.01)
    plain = bw.FloatVar(home, 0, 1000)
    for width, assigned in [(2, []), (1, [1]), (0.5, [0, 1]), (1e-9, [0, 1, 2])]:
        home.restrict(bw.Box([(128, 128 + width)] * 3))
        states = map(home.is_assigned, (absolute, relative, plain))
        assert [place for place, state in enumerate(states) if state] == assigned
