"""Networks are settled with no search, and sparse matrices stay sparse."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import boxwood as bw
from boxwood.proofs.sizes import is_a_chain
from boxwood.tapes.relations import tape_of
from boxwood.tapes.tape import compile_tape

pytest.importorskip("scipy")

from networks import disguised, laplacian, nodal, pipes
from scipy import sparse


def assert_one_root(result, function):
    [solution] = result.solutions
    assert result.complete and solution.status == "certified"
    assert np.abs(function(np.array(solution.midpoint))).max() < 1e-6


@pytest.mark.parametrize(
    "network",
    [
        lambda: pipes(9),
        lambda: pipes(9, even=True),
        lambda: pipes(9, lambda flow: flow * abs(flow)),
        lambda: disguised(*pipes(9)),
        lambda: (pipes(9)[0], [(-np.inf, np.inf)] * 224),
        lambda: nodal(15, np.sinh),
        lambda: nodal(15, lambda h: h + h**3),
        lambda: nodal(15, np.sinh, by_node=True),
    ],
)
def test_a_network_needs_no_search(network):
    function, bounds = network()
    assert_one_root(bw.roots(function, bounds, node_limit=1), function)


def test_a_root_outside_the_domains_leaves_no_solution():
    function, bounds = pipes(9)
    result = bw.roots(function, [*bounds[:-1], (0, 1)], node_limit=1)
    assert result.complete and not result.solutions


@pytest.mark.parametrize("side", [3, 5])
def test_a_tiny_domain_is_no_harder(side):
    function, bounds = pipes(side)
    wide = bw.roots(function, bounds)
    tiny = bw.roots(function, [(v - 1e-9, v + 1e-9) for v in wide.solutions[0].midpoint])
    assert_one_root(tiny, function)
    assert tiny.statistics.nodes < 200


@pytest.mark.parametrize("size", [2, 20])
def test_an_interval_linear_system_ends(size):
    random = np.random.default_rng(size)
    middle = random.standard_normal((size, size)) + 15 * np.eye(size)
    home = bw.Space()
    x = bw.FloatVar.array(home, size)
    bw.post(home, np.array([[bw.Interval(a - 0.02, a + 0.02) for a in r] for r in middle]) @ x == 1)
    result = bw.solve(home, node_limit=20_000)
    [solution] = result.solutions
    assert result.complete and solution.status == "certified"
    for _ in range(20):
        matrix = middle + random.choice([-0.0199, 0.0199], middle.shape)
        assert bw.Box(map(bw.Interval, np.linalg.solve(matrix, np.ones(size)))) in solution.box


def test_the_first_node_of_a_sensor_network_is_cheap():
    random, home = np.random.default_rng(0), bw.Space()
    places = random.uniform(0, 1, (50, 2))
    points = [*places[:4].tolist(), *bw.FloatVar.array(home, 92, 0, 1).reshape(46, 2)]
    for i in range(4, 50):
        for j in range(i):
            if (length := np.hypot(*(places[i] - places[j]))) < 0.4:
                square = (points[i][0] - points[j][0]) ** 2 + (points[i][1] - points[j][1]) ** 2
                bw.post(home, bw.between(bw.sqrt(square), length - 0.01, length + 0.01))
    works = []
    bw.solve(home, node_limit=1, recorder=lambda space, *_: works.append(space.workspace.work))
    assert works[0] < 3e8


def test_a_run_that_was_stopped_goes_on(tmp_path):
    function, bounds = pipes(9)
    first = bw.roots(function, bounds, strategy="hc4", node_limit=3, output=tmp_path / "run.json")
    assert not first.complete
    assert_one_root(bw.roots(function, bounds, resume=tmp_path / "run.json"), function)


def test_an_early_root_is_kept_once_by_workers_and_by_resuming():
    """This grid has other roots, so its search goes on."""
    matrix = laplacian(15)
    model = lambda u: matrix @ u - np.exp(u) / 256, [(0, 10)] * 225
    first = bw.roots(*model, node_limit=0)
    assert [each.status for each in first.solutions] == ["certified"] and not first.complete
    with ThreadPoolExecutor(2) as executor:
        second = bw.roots(*model, resume=first, node_limit=2, executor=executor, workers=2)
    assert [each.box for each in second.solutions] == [first.solutions[0].box]
    assert second.statistics.nodes > 0 and second.pending


@pytest.mark.parametrize(
    "kind", ["csr_array", "csc_matrix", "coo_array", "dia_matrix", "lil_array"]
)
def test_a_sparse_product_has_a_term_for_each_entry(kind):
    dense = np.array([[2, 0, 0], [0, 0, -0.5]])
    matrix, home = getattr(sparse, kind)(dense), bw.Space()
    x = bw.array([bw.FloatVar(home, value, value) for value in (1, 2, 3)])
    for product, values in ((matrix @ x, [2, -1.5]), (x[:2] @ matrix, [2, 0, -1])):
        assert [compile_tape(each).evaluate(home.box) for each in product] == list(
            map(bw.Interval, values)
        )
        assert all(len(each.variables) <= 1 for each in product)
    assert (matrix @ np.ones(3)).tolist() == [2, -0.5]


def test_a_zero_of_a_dense_matrix_stays_only_where_it_may_hide_a_nan():
    x = bw.FloatVar.array(bw.Space(), 100, -1, 1)
    assert len((np.eye(100) @ x)[5].variables) == 1
    assert len((np.eye(100) @ bw.array([bw.log(x[0]), *x[1:]]))[5].variables) == 2


@pytest.mark.parametrize(("step", "expected"), [(1, True), (2, True), (100, False), (150, False)])
def test_a_ring_is_a_chain_unless_it_has_long_chords(step, expected):
    home = bw.Space()
    x = [bw.FloatVar(home, 0, 1) for _ in range(300)]
    tapes = [tape_of(x[i] ** 2 == x[i - step]) for i in range(300)]
    assert is_a_chain(tapes, list(range(300))) is expected
