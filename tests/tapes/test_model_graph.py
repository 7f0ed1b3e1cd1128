"""Relations that are posted in one space share a graph, and do not affect each other through it."""

import math
from contextlib import suppress
from random import Random

import pytest
from known_answers import space

import boxwood as bw
from boxwood.tapes import relations
from boxwood.tapes.relations import common_graph, tape_of
from boxwood.tapes.tape import compile_tape


def drawn(random, variables, depth):
    if depth == 0:
        return random.choice(variables)
    a, b = drawn(random, variables, depth - 1), drawn(random, variables, random.randrange(depth))
    return random.choice([a + 3 * b, a - b, a * b, a / b, a**2, bw.log(a), bw.exp(b), 0 * a + b])


@pytest.mark.parametrize("seed", range(20))
def test_a_tape_is_that_of_its_relation_alone(seed):
    random = Random(seed)
    home, *x = space(*[(-3, 3)] * 4)
    posted = [drawn(random, x, 3) <= 1 for _ in range(15)]
    bw.post(home, posted)
    point = bw.Box([(random.uniform(0.5, 2),) for _ in x])
    for relation in posted:
        shared, alone = tape_of(relation), compile_tape(relation.difference, "<=")
        assert shared.size == alone.size
        for name in "variables", "mentioned":
            assert [v.index for v in getattr(shared, name)] == [
                v.index for v in getattr(alone, name)
            ]
        first, second = shared.evaluate(point), alone.evaluate(point)
        assert first.is_empty == second.is_empty == (first & second).is_empty
        assert shared.is_defined(home.box) == alone.is_defined(home.box)


def test_solving_adds_nothing_to_it():
    home, x, y = space((-9, 9), (-9, 9))
    bw.post(home, [x**2 - 2 * x + x * y == 1, x * y + y**2 + y == 3])
    graph, _ = common_graph(home.constraints)
    nodes = graph.nodes.copy()
    first, second = bw.solve(home), bw.solve(home)
    assert common_graph(home.constraints)[0] is graph and graph.nodes == nodes
    assert [each.box for each in first.solutions] == [each.box for each in second.solutions]


@pytest.mark.parametrize("cause", ["size", "error"])
def test_a_model_is_solved_all_the_same_once_it_is_given_up(cause, monkeypatch):
    home, x, y = space((-9, 9), (-9, 9))
    bw.post(home, x**2 == 2)
    kept = common_graph(home.constraints)[0]
    if cause == "size":
        monkeypatch.setattr(relations, "LARGEST_MODEL_GRAPH", 4)
    else:
        with suppress(ValueError):
            bw.post(home, bw.sin(y) + x ** bw.Interval(1.5, 2.5) == 1)
    bw.post(home, y * x == 2)
    assert common_graph(home.constraints[:1])[0] is not kept
    roots = [each.midpoint[1] for each in bw.solve(home).solutions]
    assert roots == pytest.approx([-math.sqrt(2), math.sqrt(2)])
