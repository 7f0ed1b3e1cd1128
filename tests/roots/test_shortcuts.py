"""Finding all complex roots, and shooting along a chain, lose no root."""

import itertools
import json
import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import mpmath
import polynomials
import pytest
import sympy
from known_answers import space

import boxwood as bw
from boxwood.algebra.budget import WorkBudget
from boxwood.algebra.polynomial_systems import lowered, multiplied_out
from boxwood.algebra.polynomials import degree_of
from boxwood.algebra.symmetry import symmetry_of
from boxwood.formats.saved.notes import text_of_boxes
from boxwood.numerics.shooting import Shooting
from boxwood.numerics.tearing import torn
from boxwood.proofs.certifier import Certifier
from boxwood.roots import tuning
from boxwood.roots.shortcuts.groebner import GroebnerShortcut
from boxwood.roots.shortcuts.homotopy import HomotopyShortcut
from boxwood.roots.shortcuts.shooting import ShootingShortcut
from boxwood.roots.shortcuts.symmetry import SymmetryShortcut

LINE = (-math.inf, math.inf)


def candidates_of(equations, size):
    home, *variables = space(*[LINE] * size)
    bw.post(home, [each == 0 for each in equations(variables)])
    certifier = Certifier(home)
    count = GroebnerShortcut(certifier)
    count.candidates = lambda work, whole=count.candidates: whole(0)  # it only counts
    count.attempt(1e12, lambda: None)
    return HomotopyShortcut(certifier, count).attempt(1e12, lambda: None)


def holds(box, point):
    return all(side.lo <= each <= side.hi for side, each in zip(box, point, strict=True))


@pytest.mark.parametrize("seed", range(12))
def test_products_of_planes_have_the_roots_of_their_factors(seed):
    random = Random(seed)
    planes = [
        [[random.randint(-99, 99) for _ in range(4)] for _ in range(count)] for count in (2, 3, 2)
    ]

    def equations(x):
        # The last factor has no real root, and the sums hide the factors.
        first, second, third = (
            math.prod(a * x[0] + b * x[1] + c * x[2] - d for a, b, c, d in each) for each in planes
        )
        return [first + third, second * (x[0] ** 2 + seed + 1), first - 2 * third]

    boxes = candidates_of(equations, 3)
    assert len(boxes) == 12
    for rows in map(sympy.Matrix, itertools.product(*planes)):
        root = [Fraction(each.p, each.q) for each in rows[:, :3].solve(rows[:, 3])]
        assert sum(holds(box, root) for box in boxes) == 1


@pytest.mark.parametrize(
    "equations",
    [
        lambda x: [(x[0] - x[1]) * (x[0] - 1), (x[0] - x[1]) * (x[1] - 2)],  # a line
        lambda x: [x[0] ** 2 - x[1], x[1] ** 2],  # a multiple root
        lambda x: [
            x[0] * x[1] - 1,
            x[1] ** 2 - (1 + Fraction(1, 10**40)) * x[1] + Fraction(1, 10**40),
        ],
        lambda x: [bw.sin(x[0]), x[1]],
    ],
)
def test_it_answers_only_with_every_root(equations):
    """The third has a root near 1e40, which no path reaches."""
    assert candidates_of(equations, 2) is None


def test_fewer_roots_than_bezout_allows_are_counted():
    assert len(candidates_of(polynomials.cyclic, 5)) == 10
    assert candidates_of(lambda x: [x[0] * x[1] - 1, x[0] ** 2 * x[1] - x[0] - 1], 2) == []
    [box] = candidates_of(lambda x: [x[0] * x[1] - 0.3, x[0] ** 2 * x[1] - 0.6], 2)
    assert holds(box, (2, Fraction(3, 20)))


@pytest.mark.parametrize(
    ("family", "size", "roots"),
    [
        (polynomials.cyclic, 5, 70),
        (polynomials.noonburg, 4, 73),
        (polynomials.reimer, 4, 36),
        (polynomials.cyclic, 4, None),
    ],
)
def test_the_count_is_the_published_one_and_never_below_it(family, size, roots):
    home, *x = space(*[LINE] * size)
    bw.post(home, [each == 0 for each in family(x)])
    [count] = GroebnerShortcut(Certifier(home)).prepare(lambda: None)
    while not count.is_done:
        count.advance()
        assert count.bound() is None or count.bound() >= roots
    assert count.bound() == roots


def test_lowering_finds_the_plane_in_which_two_spheres_meet():
    _, x, y, z = space(*[LINE] * 3)
    spheres = [x**2 + y**2 + z**2 == 4, (x - 1) ** 2 + y**2 + z**2 == 1, x * y == z]
    system = lowered(multiplied_out(spheres, [0, 1, 2], WorkBudget()), WorkBudget())
    [plane] = [each for each in system if degree_of(each) == 1]
    assert plane.keys() == {(0,), ()} and plane[()] == -2 * plane[0,]


@pytest.mark.parametrize("has_workers", [False, True])
def test_a_dense_system_is_finished_and_keeps_its_inequalities(has_workers):
    home, *x = space(*[(-10, 10)] * 8)
    bw.post(home, [each == 0 for each in polynomials.katsura(x)])
    with ThreadPoolExecutor(2) as pool:
        result = bw.solve(home, node_limit=20_000, executor=pool if has_workers else None)
    assert result.complete and [each.status for each in result.solutions] == ["certified"] * 44
    bw.post(home, x[1] > 0.1)
    assert len(bw.solve(home).solutions) == sum(each[1].lo > 0.1 for each in result.solutions)


@pytest.fixture
def cell_at_once(monkeypatch):
    monkeypatch.setattr("boxwood.run.tuning.SLICE", 1)
    monkeypatch.setattr(tuning, "SYMMETRY_AFTER", 0)
    monkeypatch.setattr(tuning, "SYMMETRY_SHARE", 10_000)


def test_workers_finish_candidates_that_overlap(cell_at_once):
    """Three of the roots are double, and lie on the cell's walls."""
    home, *x = space(*[(-2, 2)] * 3)
    bw.post(home, [each**2 - each + sum(x) == 1 for each in x])
    with ThreadPoolExecutor(2) as pool:
        result = bw.solve(home, executor=pool, node_limit=2000)
    assert result.complete and len(result.solutions) == 4
    for root in itertools.permutations([1, 0, 0]):
        assert sum(holds(each.box, root) for each in result.solutions) == 1


def test_pending_candidates_lie_within_the_domains(cell_at_once):
    home, *x = space((-2, 2), (-2, 2), (0, 2))
    bw.post(home, [each**2 + sum(x) / 8 == 2 for each in x])
    result = bw.solve(home, node_limit=1)
    assert result.pending and all(each.box.width < 1e-6 for each in result.pending)
    assert all(each.box in home.box for each in result.pending)


def chain(size, source, lo, hi):
    home, *x = space(*[(lo, hi)] * size)
    padded = [0, *x, 0]
    bw.post(home, [padded[i] - 2 * x[i] + padded[i + 2] + source(x[i]) == 0 for i in range(size)])
    return home


def shot(start, size, source):
    points = [0, start]
    for _ in range(size):
        points.append(2 * points[-1] - points[-2] - source(points[-1]))
    return points[1:]


@pytest.mark.parametrize("size", [13, 40, 101])
@pytest.mark.parametrize(
    ("name", "strength", "roots"), [("exp", 1, 2), ("exp", 4, 0), ("sin", 50, 5)]
)
def test_shooting_against_mpmath(size, name, strength, roots):
    step = Fraction(strength, (size + 1) ** 2)
    home = chain(size, lambda x: step * getattr(bw, name)(x), -9, 9)
    order = torn(home.constraints, range(size), 2, lambda: None)
    shooting = Shooting(*order, home.box)
    shooting.advance(10**9)
    assert shooting.is_done and len(shooting.found) >= roots
    assert len(bw.solve(home, node_limit=5000).solutions) == roots

    def source(x):
        return getattr(mpmath, name)(x) * step.numerator / step.denominator

    starts = set()
    with mpmath.workdps(50):
        for box in shooting.found:
            guess = (box[0].midpoint, box[0].midpoint + 1e-12)
            start = mpmath.findroot(lambda t: shot(t, size, source)[-1], guess)
            root = [mpmath.chop(each, 1e-40) for each in shot(start, size, source)[:-1]]
            assert any(holds(each, root) for each in shooting.found)
            starts.add(round(float(start), 9))
    assert len(starts) == roots


@pytest.mark.parametrize("seed", range(10))
def test_shooting_keeps_a_planted_root(seed):
    """With two guessed unknowns, kinks and edges."""
    random, size = Random(seed), 14
    home, *x = space(*[(-3, 3)] * size)
    root = [Fraction(random.randint(-20, 20), 8) for _ in x]
    terms = [abs, lambda a: a * a, lambda a: 1 / (a + 4), lambda a: a**3 / 5]
    for i in range(size):
        term, places = (
            random.choice(terms),
            [each for each in range(i - 2, i + 3) if 0 <= each < size],
        )
        weights = {each: random.choice([-2, -1, 1, 2]) for each in places}
        left, right = (
            sum(w * at[k] for k, w in weights.items()) + term(at[i]) / 4 for at in (x, root)
        )
        bw.post(home, left == right)
    shooting = Shooting(*torn(home.constraints, range(size), 2, lambda: None), home.box)
    shooting.advance(10**9)
    assert shooting.is_done and any(holds(box, root) for box in shooting.found)


def test_shooting_along_an_unstable_chain_does_not_undo_the_search():
    """Broyden's tridiagonal system has two roots, which one split separates."""
    home, *inner = space(*[(-100, 100)] * 120)
    x = [0, *inner, 0]
    equations = [(3 - 2 * x[i]) * x[i] - x[i - 1] - 2 * x[i + 1] + 1 == 0 for i in range(1, 121)]
    bw.post(home, equations, consistency="box")
    result = bw.solve(home, node_limit=50)
    assert result.complete and [each.status for each in result.solutions] == ["certified"] * 2


def test_equations_that_share_a_sum_fall_apart():
    """Yamamura's circuit. Its number of roots is published."""
    home, *x = space(*[(-1e8, 1e8)] * 50)
    total = bw.sum(x)
    bw.post(home, [2.5 * a**3 - 10.5 * a**2 + 11.8 * a + total == i for i, a in enumerate(x, 1)])
    result = bw.solve(home, node_limit=500)
    assert result.complete and [each.status for each in result.solutions] == ["certified"] * 11


@pytest.mark.parametrize(
    ("family", "size", "group", "roots"),
    [
        (polynomials.cyclic, 5, 10, 10),
        (polynomials.noonburg, 4, 24, 15),
        (polynomials.reimer, 5, 12, None),
    ],
)
def test_the_images_of_a_cell_hold_every_root(family, size, group, roots):
    home, *x = space((-2, 3), *[(-3, 1)] * (size - 1))
    bw.post(home, [each == 0 for each in family(x)] + [x[0] <= x[1] + 1])
    cell = SymmetryShortcut(Certifier(home))
    boxes = cell.attempt(1e7 if roots is None else 1e10, lambda: None)
    assert cell.symmetry.size == group
    if roots is not None:
        home, *x = space(*[(-3, 3)] * size)
        bw.post(home, [each == 0 for each in family(x)])
        expected = bw.solve(home, strategy="acid").solutions
        assert len(expected) == roots
        assert all(any(box.is_near(each.box) for box in boxes) for each in expected)


def quadrature(nodes, weights):
    return [
        bw.sum(w * x**k for x, w in zip(nodes, weights, strict=True))
        == Fraction(2 - k % 2 * 2, k + 1)
        for k in range(2 * len(nodes))
    ]


@pytest.mark.parametrize("size", [3, 4])
def test_the_nodes_of_a_quadrature_rule_are_swapped_with_their_weights(size):
    """The first domains leave out some of Gauss's rules, and the cell must keep all the others."""
    home, *x = space((-1, 0.1), *[(-1, 1)] * (size - 1), (0, 1), *[(0, 2)] * (size - 1))
    bw.post(home, quadrature(x[:size], x[size:]))
    cell = SymmetryShortcut(Certifier(home))
    boxes = cell.attempt(1e10, lambda: None)
    assert cell.symmetry.size == math.factorial(size)
    for rule in itertools.permutations(
        zip(*mpmath.gauss_quadrature(size, "legendre"), strict=True)
    ):
        point = bw.Box([(float(each),) for part in zip(*rule, strict=True) for each in part])
        assert any(box.is_near(point, 1e-14) for box in boxes)


def test_records_that_only_look_alike_are_not_swapped():
    _, *x = space(*[LINE] * 6)
    equations = quadrature(x[:3], x[3:])
    equations[1] = x[0] * x[4] + x[1] * x[3] + x[2] * x[5] == 0
    assert symmetry_of(multiplied_out(equations, range(6), WorkBudget()), 6).size < 6


def test_a_symmetry_must_be_exact():
    _, *x = space(*[LINE] * 4)
    equations = [each == 0 for each in polynomials.noonburg(x)]
    equations[0] = equations[0].left == 1e-30
    assert symmetry_of(multiplied_out(equations, range(4), WorkBudget()), 4).size == 6


def gauss_rules():
    home, *x = space(*[(-1, 1)] * 4, *[(0, 2)] * 4)
    bw.post(home, quadrature(x[:4], x[4:]))
    return home


def dense_quadratics():
    random = Random(5)
    home, *x = space(*[(-10, 10)] * 7)
    terms = [a * b for a, b in itertools.combinations_with_replacement([1, *x], 2)]
    bw.post(home, [bw.sum(random.randint(-9, 9) * term for term in terms) == 0 for _ in x])
    return home


def long_chain():
    home, *x = space(*[(-100, 100)] * 40)
    padded = [0, *x, 0]
    rows = zip(padded, x, padded[2:], strict=False)
    bw.post(home, [a - 2 * b + c + bw.exp(b) / 41**2 == 0 for a, b, c in rows])
    return home


@pytest.mark.parametrize(
    ("kind", "model"),
    [
        (SymmetryShortcut, gauss_rules),
        (lambda each: HomotopyShortcut(each, GroebnerShortcut(each)), dense_quadratics),
        (ShootingShortcut, long_chain),
    ],
)
def test_a_shortcut_that_is_stopped_and_resumed_finds_every_root(kind, model, monkeypatch):
    monkeypatch.setattr(tuning, "SHOOTING_SLICE", 100)
    home, work, progress, pieces = model(), 100, {}, 0
    while True:
        shortcut = kind(Certifier(home))
        if progress:
            shortcut.resume(json.loads(json.dumps(progress)), lambda: None)
            pieces += 1
        if (boxes := shortcut.advance(work, lambda: None)) is not None:
            break
        work, progress = 2 * work, shortcut.progress()
    roots = bw.solve(home).solutions
    assert pieces > 0 and roots
    assert all(any(box.is_near(each.box) for box in boxes) for each in roots)


def test_progress_in_the_cell_of_another_group_is_not_used():
    home = gauss_rules()
    first, second = SymmetryShortcut(Certifier(home)), SymmetryShortcut(Certifier(home))
    assert first.advance(1e5, lambda: None) is None
    other = first.progress() | {"symmetry": "another", "pending": text_of_boxes([])}
    second.resume(other, lambda: None)
    assert len(second.advance(1e10, lambda: None)) >= 24
