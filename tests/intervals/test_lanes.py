"""Slices side by side keep a planted solution, and give the same box in all registers."""

import importlib
import math
import random
from fractions import Fraction

import pytest

import boxwood as bw
from boxwood.intervals.widest import builds_of
from boxwood.propagators import acid

BUILDS = [name.rpartition(".")[2] for name in builds_of("boxwood.propagators.abreast")]
REACHES = [0, 1e-300, 1e-9, 0.5, 3, 1e3, 1e200, math.inf]


def term(generator, depth):
    """A function that computes on variables and on fractions alike."""
    if depth == 0:
        place = generator.randrange(3)
        return lambda point: point[place]
    a, b = term(generator, depth - 1), term(generator, generator.randrange(depth))
    factor = Fraction(generator.randint(-9, 9), 7)
    return generator.choice(
        [
            lambda point: a(point) + factor * b(point),
            lambda point: a(point) * b(point),
            lambda point: a(point) * b(point) - a(point),
            lambda point: a(point) ** 2,
            lambda point: a(point) ** 3 - b(point),
            lambda point: a(point) / (1 + b(point) ** 2),
            lambda point: abs(a(point)),
        ]
    )


def filtered(seed):
    generator = random.Random(seed)
    point = [Fraction(generator.randint(-8, 8), 4) for _ in range(3)]
    home = bw.Space()
    variables = [
        bw.FloatVar(home, each - generator.choice(REACHES), each + generator.choice(REACHES))
        for each in map(float, point)
    ]
    before = [home[each] for each in variables]
    terms = [term(generator, 3) for _ in range(3)]
    relations = [each(variables) == each(point) for each in terms[:2]]
    relations.append(terms[2](variables) <= terms[2](point))
    bw.post(home, acid.VectorisedACID(variables, map(bw.HC4, relations)))
    assert home.propagate(), seed
    after = [home[each] for each in variables]
    assert all(side.lo <= each <= side.hi for side, each in zip(after, point, strict=True)), seed
    return before, after


def test_planted_solutions_stay_and_the_builds_agree(monkeypatch):
    outcomes = []
    for name in BUILDS:
        build = importlib.import_module(f"boxwood.propagators.{name}")
        monkeypatch.setattr(acid, "Abreast", build.Abreast)
        outcomes.append([filtered(seed) for seed in range(400)])
    assert outcomes[0] == outcomes[-1]
    assert sum(before != after for before, after in outcomes[0]) > 300


@pytest.mark.parametrize("name", BUILDS)
def test_slices_refute_what_hull_consistency_cannot(name, monkeypatch):
    monkeypatch.setattr(
        acid, "Abreast", importlib.import_module(f"boxwood.propagators.{name}").Abreast
    )
    home = bw.Space()
    x, y = bw.FloatVar(home, -2, 2), bw.FloatVar(home, -2, 2)
    filters = bw.post(home, [x * y == 1, x + y == 0])
    assert home.clone().propagate()
    bw.post(home, acid.VectorisedACID([x, y], filters))
    assert not home.propagate()
