import json
import math
import sys

import mpmath
import pytest
from known_answers import holds, space

import boxwood as bw
from boxwood.branchers.bisection import SELECTIONS

ROOTS = [(1, 2), (2, 1), (-1, -2), (-2, -1)]


def circle(select="largest", **options):
    home, x, y = space((-10, 10), (-10, 10))
    bw.post(home, [x**2 + y**2 == 5, x * y == 2])
    bw.branch(home, [x, y], select, **options)
    return home


def assert_covered(boxes):
    assert all(any(holds(box, root) for box in boxes) for root in ROOTS)


ENGINES = [
    bw.DFS,
    lambda home, limits=None: bw.DFS(home, limits, copy_distance=3),
    lambda home, limits=None: bw.DFS(home, limits, copy_distance=1000),
    bw.BFS,
    lambda home, limits=None: bw.BestFirst(home, lambda node: node.box[0].lo, limits),
]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("select", [*SELECTIONS, lambda home, variables: variables[-1]])
def test_every_engine_and_selection_finds_every_root(engine, select):
    home = circle(select)
    search = engine(home)
    boxes = [each.box for each in search]
    assert_covered(boxes)
    assert max(box.width for box in boxes) <= 1e-8
    counts = search.statistics
    assert counts.nodes == 2 * counts.choices + 1 == counts.choices + counts.failures + len(boxes)
    assert search.stopped is None and search.pending() == [] and home.box.width == 20


@pytest.mark.parametrize("engine", ENGINES)
def test_stopping_at_any_node_loses_nothing_and_can_go_on(engine):
    search, boxes = engine(circle(), bw.Limits(nodes=0)), []
    while True:
        boxes += [each.box for each in search]
        assert_covered(boxes + search.pending())
        if search.stopped is None:
            break
        assert (search.stopped, search.statistics.nodes) == ("nodes", search.limits.nodes)
        search.limits.nodes += 1
    assert boxes == [each.box for each in engine(circle())]


@pytest.mark.parametrize(("name", "value"), [("failures", 1), ("solutions", 2), ("time", 0)])
def test_limits(name, value):
    home, x = space((-9, 9))
    bw.post(home, x**3 - 7 * x**2 + 14 * x == 8)
    bw.branch(home, [x])
    search = bw.DFS(home, bw.Limits(**{name: value}))
    list(search)
    assert search.stopped == name
    assert name == "time" or getattr(search.statistics, name) == value


def test_order_and_split_point():
    assert next(bw.DFS(circle("first"))).box[0].hi < 0
    assert next(bw.DFS(circle("first", order="upper"))).box[0].lo > 0
    assert next(bw.BestFirst(circle(), lambda node: -node.box[0].hi)).box[0].lo > 1.5
    for point, cut in [
        (0.25, 2),
        (lambda home, x: 7, 7),
        (lambda home, x: math.nan, 4),
        (lambda home, x: 8, 4),
    ]:
        home, x = space((0, 8))
        bw.branch(home, [x], point=point)
        assert [box.bounds() for box in home.choice().alternatives] == [[(0, cut)], [(cut, 8)]]


def test_selections_choose_as_named():
    home, x, y, z = space((0, 2), (0, 3), (0, 1))
    bw.post(home, [x + 100 * z <= 50, x * y <= 5, x**2 + z >= 0.5])
    for select, expected in [("first", x), ("largest", y), ("smallest", z), ("degree", x)]:
        twin = home.clone()
        bw.branch(twin, [x, y, z], select)
        assert twin.choice().variables == (expected.index,)


LARGEST = sys.float_info.max


@pytest.mark.parametrize("point", [0.5, 0.01, 0.99])
@pytest.mark.parametrize(
    "domain",
    [
        (-math.inf, math.inf),
        (0, math.inf),
        (-math.inf, -1e308),
        (-LARGEST, LARGEST),
        (1e308, LARGEST),
        (1e308, math.inf),
        (0, 1e-323),
        (1, 1 + 2**-51),
    ],
)
def test_a_split_shrinks_both_children(domain, point):
    home, x = space((-math.inf, math.inf))
    home.eps = 0
    home.intersect(x, bw.Interval(*domain))
    bw.branch(home, [x], point=point)
    [(lo, cut)], [(same, hi)] = (box.bounds() for box in home.choice().alternatives)
    assert (lo, hi) == domain and lo < cut == same < hi


def test_precision_is_per_variable_and_branchers_chain():
    home = bw.Space()
    x = bw.FloatVar(home, 0, 1, precision=0.25)
    y = bw.FloatVar(home, 100, 200, relative_precision=0.5)
    bw.branch(home, [y])
    bw.branch(home, [x])
    boxes = [each.box.bounds() for each in bw.DFS(home)]
    assert boxes == [
        [(k / 4, (k + 1) / 4), side] for side in [(100, 150), (150, 200)] for k in range(4)
    ]


def test_archived_choices_replay_in_another_clone():
    home = circle("round-robin")
    walker, archive = home.clone(), []
    while walker.status() == bw.SpaceStatus.BRANCH:
        choice = walker.choice()
        archive.append(json.dumps(choice.archive()))
        walker.commit(choice, 1)
    replay = home.clone()
    for text in archive:
        replay.status()
        replay.commit(bw.Choice.from_archive(json.loads(text)), 1)
    replay.status()
    assert archive and replay.box == walker.box


def test_a_brancher_in_plain_python_and_its_exception():
    class Thirds(bw.Brancher):
        calls = 0

        def status(self, home):
            return not home.is_assigned(x)

        def choice(self, home):
            self.calls += 1
            if self.calls == 2:
                raise KeyError("mine")
            domain = home[x]
            return bw.Choice.split(x, domain, [domain.lo + domain.width * k / 3 for k in (1, 2)])

    home = bw.Space()
    x = bw.FloatVar(home, 0, 9, precision=1)
    home.branch(Thirds())
    search = bw.DFS(home)
    with pytest.raises(KeyError):
        next(search)
    assert [each[x].lo for each in search] == list(range(9))
    assert len(bw.solve(home).solutions) == 1  # with no constraint, the whole box is inner


OPTIMA = [
    (lambda x, y: ([], (x - 1) ** 2 + (y + x) ** 2 + 3), 3),
    (lambda x, y: ([x**2 + y**2 == 1], x + y), -mpmath.sqrt(2)),
    (lambda x, y: ([x**2 + y**2 <= 2], x * y), -1),
    (lambda x, y: ([(x >= 2) | (x <= -1), y == x], x**2 + y**2), 2),
    (lambda x, y: ([bw.is_integer(x), y >= x], (x - 1.25) ** 2 + (y - 2) ** 2), 0.0625),
    (lambda x, y: ([], bw.sqrt(x - 1) + y), -3),
]


@pytest.mark.parametrize(("model", "optimum"), OPTIMA)
def test_the_optimum_is_enclosed_tightly_and_at_every_moment(model, optimum):
    home, x, y = space((-3, 4), (-3, 4))
    constraints, objective = model(x, y)
    bw.post(home, constraints)
    least, most = (
        bw.minimize(home, objective, tolerance=1e-3),
        bw.maximize(home, -objective, tolerance=1e-3),
    )
    assert least.complete and least.optimum.lo <= optimum <= least.optimum.hi < optimum + 0.01
    assert most.optimum.lo <= -optimum <= most.optimum.hi
    assert least.solutions[0][objective].hi <= least.optimum.hi
    for nodes in range(6):
        early = bw.minimize(home, objective, node_limit=nodes).optimum
        assert early.lo <= optimum <= early.hi


def test_branch_and_bound_yields_improvements_and_knows_when_there_is_none():
    home, x = space((-5, 5))
    bw.branch(home, [x])
    search = bw.BranchAndBound(home, x**4 - 4 * x**2 + x)
    values = [
        each[x].midpoint ** 4 - 4 * each[x].midpoint ** 2 + each[x].midpoint for each in search
    ]
    assert values == sorted(values, reverse=True) and abs(values[-1] + 5.444192) < 1e-4
    bw.post(home, x**2 == -1)
    assert bw.minimize(home, x).optimum.is_empty
