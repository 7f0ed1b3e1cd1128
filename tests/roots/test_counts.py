"""A count of complex roots never lets a real one go missing, however near a miss the system is."""

import itertools
import math
from fractions import Fraction
from random import Random
from unittest import mock

import pytest
import sympy
from known_answers import space

import boxwood as bw
from boxwood.algebra import eigenvalues
from boxwood.algebra.bezout import multihomogeneous_bound
from boxwood.algebra.budget import WorkBudget
from boxwood.proofs.certifier import Certifier
from boxwood.roots import tuning
from boxwood.roots.shortcuts import homotopy
from boxwood.roots.shortcuts.groebner import GroebnerShortcut

LINE = (-math.inf, math.inf)
GAPS = [0, 0, 1, Fraction(1, 10**6), Fraction(1, 10**13), Fraction(1, 10**30)]


def holds(box, point):
    return all(side.lo <= each <= side.hi for side, each in zip(box, point, strict=True))


def factored_system(random, groups):
    """Each equation is a product of planes, each in one group of the unknowns. A plane is often a
    hair from an earlier one, or is that one: so roots are close, multiple, far out or on lines."""
    size, equations, drawn = sum(map(len, groups)), [], [[] for _ in groups]
    for _ in range(size):
        equations.append([])
        for group, earlier in zip(groups, drawn, strict=True):
            for _ in range(1 if len(groups) > 1 else random.choice([1, 2, 2])):
                plane = [random.randint(-9, 9) * (place in group) for place in range(size)]
                plane[group[0]] = plane[group[0]] or 1
                plane.append(random.randint(-9, 9))
                if earlier and random.random() < 0.2:
                    plane = random.choice(earlier).copy()
                    plane[random.choice([*group, size])] += random.choice(GAPS)
                earlier.append(plane)
                equations[-1].append(plane)
    return equations


def roots_of(equations):
    """None if there are infinitely many."""
    roots, size = set(), len(equations)
    for planes in itertools.product(*equations):
        reduced, pivots = sympy.Matrix(planes).rref()
        if size in pivots:
            continue
        if len(pivots) < size:
            return None
        roots.add(tuple(Fraction(each.p, each.q) for each in reduced[:, size]))
    return roots


def posted(equations):
    """The sums hide the factors, and change neither the roots nor the degrees in a group."""
    home, *x = space(*[LINE] * len(equations))
    values = [
        math.prod(sum(a * b for a, b in zip(plane, [*x, -1], strict=True) if a) for plane in planes)
        for planes in equations
    ]
    bw.post(home, [values[0] == 0] + [each + 2 * values[0] == 0 for each in values[1:]])
    return home


def by_eigenvalues(home):
    return GroebnerShortcut(Certifier(home)).attempt(1e12, lambda: None)


def by_paths(home):
    certifier = Certifier(home)
    return homotopy.HomotopyShortcut(certifier, GroebnerShortcut(certifier)).attempt(
        1e12, lambda: None
    )


@mock.patch.object(tuning, "PATHS_FIRST", 1e9)  # however quick the eigenvalues would be
def by_a_count_and_paths(home):
    certifier = Certifier(home)
    groebner = GroebnerShortcut(certifier)
    paths = homotopy.HomotopyShortcut(certifier, groebner)
    paths.prepare(lambda: None)
    return (
        paths.with_a_count(lambda: None) if groebner.has_a_new_count(1e12, lambda: None) else None
    )


def hunt(method, groups):
    """The number of systems that the method answers, and the seeds at which it loses a root."""
    answered, faults = 0, []
    for seed in range(40):
        equations = factored_system(Random(seed), groups)
        if (boxes := method(posted(equations))) is not None:
            answered += 1
            roots = roots_of(equations)
            if roots is None or not all(any(holds(box, root) for box in boxes) for root in roots):
                faults.append(seed)
    return answered, faults


@pytest.mark.parametrize("method", [by_eigenvalues, by_paths, by_a_count_and_paths])
@pytest.mark.parametrize("groups", [[[0, 1]], [[0, 1, 2]], [[0], [1]], [[0, 1], [2]]])
def test_no_root_is_lost(method, groups):
    answered, faults = hunt(method, groups)
    assert answered >= 10 and faults == []


def test_a_bound_that_is_too_low_is_caught(monkeypatch):
    def too_low(supports, budget):
        return multihomogeneous_bound(supports, budget) - 1

    monkeypatch.setattr(homotopy, "multihomogeneous_bound", too_low)
    assert hunt(by_paths, [[0, 1], [2]])[1]


def test_a_missing_eigenvalue_is_caught(monkeypatch):
    whole = eigenvalues._real_roots_of
    monkeypatch.setattr(eigenvalues, "_real_roots_of", lambda *given: whole(*given)[1:])
    assert hunt(by_eigenvalues, [[0, 1]])[1]


@pytest.mark.parametrize("size", [2, 3, 6])
def test_the_bound_for_an_eigenvalue_problem_is_its_size(size):
    """A x = t x and one plane, where the product of the degrees is 2 ** size."""
    linear = [(each,) for each in range(size)]
    supports = [[*linear, (row, size)] for row in range(size)] + [[*linear, ()]]
    assert multihomogeneous_bound(supports, WorkBudget()) == size


def test_a_root_with_a_plane_of_eigenvectors():
    home, x, y = space(LINE, LINE)
    bw.post(home, [(x - 1) ** 2 * (x + 3) == 0, (y - 2) ** 2 * (x + y) == 0])
    boxes = by_eigenvalues(home)
    assert len(boxes) == 4
    assert all(any(holds(box, at) for box in boxes) for at in [(1, 2), (1, -1), (-3, 2), (-3, 3)])


def test_eigenvalues_that_crowd_far_from_zero():
    """The polynomial's terms cancel in some 400 bits, so the first balls are of no use."""
    home, x, y = space(LINE, LINE)
    places = [1000 + Fraction(each, 7) for each in range(36)]
    bw.post(home, [bw.prod([x - each for each in places]) == 0, y == x**2])
    boxes = by_eigenvalues(home)
    assert len(boxes) == 36 and all(box[0].width < 1e-11 for box in boxes)
    assert all(any(holds(box, (each, each**2)) for box in boxes) for each in places)


def test_roots_at_infinity_leave_no_spare_box():
    """The economics model in six unknowns, with no bounds. SymPy counts its real roots."""

    def equations(x):
        sums = [x[k] + sum(x[i] * x[i + k + 1] for i in range(4 - k)) for k in range(5)]
        return [each * x[5] - k for k, each in enumerate(sums, 1)] + [sum(x[:5]) + 1]

    symbols = sympy.symbols("x:6")
    basis = sympy.groebner(equations(symbols), *symbols, order="grevlex").fglm("lex")
    home, *x = space(*[LINE] * 6)
    bw.post(home, [each == 0 for each in equations(x)])
    result = bw.solve(home, node_limit=5000)
    count = sympy.Poly(basis.exprs[-1]).count_roots()
    assert result.complete and [each.status for each in result.solutions] == ["certified"] * count


def exact_roots_of(home):
    return GroebnerShortcut(Certifier(home)).exact_roots(1e12, lambda: None)


@pytest.mark.parametrize("groups", [[[0, 1]], [[0, 1, 2]], [[0, 1], [2]]])
def test_each_exact_root_is_one(groups):
    answered = 0
    for seed in range(40):
        equations = factored_system(Random(seed), groups)
        if (boxes := exact_roots_of(posted(equations))) is not None:
            answered, roots = answered + 1, roots_of(equations)
            assert [sum(holds(box, root) for root in roots) for box in boxes] == [1] * len(roots)
    assert answered >= 10


def test_a_basis_that_is_a_hair_off_gives_no_exact_root():
    def system(level):
        home, x, y = space(LINE, LINE)
        bw.post(home, [x**2 + y**2 == level, x * y == 1])
        return home

    shortcut = GroebnerShortcut(Certifier(system(2 - Fraction(1, 10**30))))
    other = GroebnerShortcut(Certifier(system(2)))
    shortcut.bases, shortcut.ranks = other.prepare(lambda: None), other.ranks
    assert shortcut.exact_roots(1e12, lambda: None) is None and len(shortcut.found) == 2
    assert len(exact_roots_of(system(2))) == 2


@pytest.mark.parametrize("seed", range(6))
def test_the_homogenised_basis_gives_the_same_roots(seed, monkeypatch):
    monkeypatch.setattr("boxwood.algebra.counting.SWOLLEN_BITS", 0)
    equations = factored_system(Random(seed), [[0, 1, 2]])
    boxes, roots = by_eigenvalues(posted(equations)), roots_of(equations)
    assert (boxes is None) == (roots is None)
    assert all(any(holds(box, root) for box in boxes) for root in roots or [])
