"""Each build of the path tracker reaches the known roots, and all reach the same points.

It needs no pytest, so that `tools/emulate.py` can run it on an emulated processor.
"""

import cmath
import itertools
from importlib import import_module
from random import Random

from boxwood.algebra.budget import WorkBudget
from boxwood.algebra.polynomials import RationalRing
from boxwood.intervals.widest import builds_of
from boxwood.numerics.complex_system import ComplexSystem
from boxwood.numerics.homotopy import Homotopy

TRACKERS = [import_module(name).PathTracker for name in builds_of("boxwood.numerics.paths")]
RING = RationalRing(WorkBudget())


def mixed_powers(seed):
    """Sums of the equations x**2 == a, y**3 == b and z**3 == c, and their 18 roots."""
    random = Random(seed)
    values = [random.choice([-1, 1]) * random.randint(2, 30) for _ in range(3)]
    degrees = [2, 3, 3]
    rows = [{(place,) * degrees[place]: 1, (): -values[place]} for place in range(3)]
    rows[1] = RING.combination([(1, rows[1]), (random.randint(-9, 9), rows[0])])
    rows[2] = RING.combination([(1, rows[2]), (7, RING.product(rows[0], {(1,): 1})), (3, rows[1])])
    roots = [
        [
            complex(value) ** (1 / degree) * cmath.rect(1, cmath.tau * k / degree)
            for k in range(degree)
        ]
        for value, degree in zip(values, degrees, strict=True)
    ]
    return ComplexSystem(rows), list(itertools.product(*roots))


def distance(first, second):
    return max(abs(a - b) for a, b in zip(first, second, strict=True))


def test_every_root_is_at_the_end_of_a_path():
    for tracker, seed in itertools.product(TRACKERS, range(6)):
        system, roots = mixed_powers(seed)
        ends = tracker(system).ends_of(list(range(18)), 0)
        assert all(min(distance(root, end) for end in ends) < 1e-2 for root in roots)


def test_a_path_does_not_depend_on_its_neighbours_or_on_the_registers():
    # Two of its four paths go to infinity.
    diverging = ComplexSystem([{(0, 1): 1, (): -2}, {(0, 1): 1, (0,): 1, (1,): 1, (): -5}])
    for system, count, arriving in (mixed_powers(0)[0], 18, 18), (diverging, 4, 2):
        alone = TRACKERS[0](system)
        expected = [end for path in range(count) for end in alone.ends_of([path], 0)]
        assert len(expected) == arriving
        for tracker in TRACKERS:
            together = tracker(system)
            assert together.ends_of(list(range(count)), 0) == expected
            assert together.work == alone.work


def test_each_root_is_certified_once():
    for seed in range(6):
        system, roots = mixed_powers(seed)
        homotopy = Homotopy(system)
        assert homotopy.follow(list(range(18)), 0) == homotopy.follow(list(range(18)), 1) == 18
        centres = [
            [complex(box[k].midpoint, box[k + 1].midpoint) for k in (0, 2, 4)]
            for box in homotopy.roots
        ]
        assert len(centres) == 18
        assert all(min(distance(root, each) for each in centres) < 1e-12 for root in roots)
