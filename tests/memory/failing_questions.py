"""Ask each question again and again, until no allocation in it has yet to fail.

`test_allocations.py` runs this under the library of `failing_new.cpp`. For each question it prints
how many failures were raised as MemoryError. Any other outcome of a failure ends the process.
"""

import ctypes
import json
import pickle
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import boxwood as bw
from boxwood.algebra.budget import WorkBudget
from boxwood.algebra.polynomial_systems import multiplied_out
from boxwood.numerics.complex_system import ComplexSystem
from boxwood.numerics.homotopy import Homotopy
from boxwood.numerics.shooting import Shooting
from boxwood.numerics.tearing import torn

STRATEGIES = ("auto", "hc4", "box", "3b", "cid", "3bcid", "acid", "boxk", "skb", "ibb")
DISJUNCTIVE_SPLITS = ("best-cut", "multisection", "lg", "ag", "aipag", "aiprr")


def space(count: int, reach: float = 3) -> tuple[bw.Space, list[bw.FloatVar]]:
    home = bw.Space()
    return home, [bw.FloatVar(home, -reach, reach, f"x{place}") for place in range(count)]


def roots(strategy: str) -> object:
    home, (x, y, z) = space(3)
    bw.post(home, [x**2 + y**2 == 5, x * y + bw.sin(x) == 2, z**2 == x + y + 1])
    return [each.box for each in bw.solve(home, strategy=strategy).solutions]


def multiple_root() -> object:
    home, (x, y) = space(2)
    bw.post(home, [bw.exp(x) - 1 - y == 0, bw.sin(x) - y == 0])
    return bw.solve(home).hull


def disjunctions(split: str) -> object:
    home, (x, y) = space(2)
    bw.post(home, [bw.any_of(x**2 == 2, x + y == 3, x == -2), bw.one_of(y, [-1, 1, 2])])
    return bw.solve(home, split=split).hull


def curve() -> object:
    home, (x, y) = space(2)
    bw.post(home, [x**2 + y**2 == 2, x >= -1])
    result = bw.solve(home, eps=0.2)
    return result.hull, len(result.components())


def region() -> object:
    home, (x, y) = space(2)
    bw.post(home, bw.any_of(x**2 + y**2 <= 2, x * y >= 4))
    result = bw.solve(home, eps=0.5)
    return result.volume, len(result.components())


def quantifiers() -> object:
    home, (x, s, t) = space(3, reach=1)
    bw.post(home, [bw.forall([t], x + 0.1 * t * t >= -0.5), bw.exists([s], s**3 + s == 3 * x)])
    return bw.solve(home, eps=0.2).volume


def claim() -> object:
    home, (x, y) = space(2)
    return repr(bw.prove(home, x**2 + y**2 + 1 > x * y))


def optimum() -> object:
    home, (x, y, z) = space(3)
    count = bw.IntVar(home, 0, 5)
    bw.post(home, [x * y + count >= 1.5, x**2 + z**2 == 2, bw.any_of(y <= -1, y + z >= 1)])
    return bw.minimize(home, bw.sin(3 * x) + (y - z) ** 2 + x * z + 0.3 * count).optimum


def unconstrained_optimum() -> object:
    home, (x, y) = space(2)
    return bw.minimize(home, x**4 - 2 * x**2 + x * y + y**2, all_minimisers=True).optimum


def sweep() -> object:
    model = bw.Parametric(lambda x, a: x**3 - x - a, (-9, 9))
    return [len(result.solutions) for result in model.sweep([0, 2])]


def homotopy() -> object:
    _, (x, y) = space(2)
    polynomials = multiplied_out([x**2 + y**2 == 5, x * y == 2], [0, 1], WorkBudget())
    paths = Homotopy(ComplexSystem(polynomials))
    for path in range(4):
        paths.follow([path], 0)
    return len(paths.roots)


def shooting() -> object:
    home, x = space(6)
    equations = [x[0] == 0, x[5] == 0]
    equations += [x[k - 1] - 2 * x[k] + x[k + 1] + bw.exp(x[k]) / 25 == 0 for k in range(1, 5)]
    order = torn(equations, list(range(6)), 2, lambda: None)
    assert order is not None
    chain = Shooting(*order, home.box)
    while not chain.is_done:
        chain.advance(10_000)
    return list(chain.found)


def kernel() -> object:
    home, (x, y) = space(2)
    bw.post(home, [bw.Product([x, x], y), bw.Linear([1, 1], [x, y], 2)])
    bw.branch(home, [x, y])
    twin = pickle.loads(pickle.dumps(home))
    return [each.box for engine in (bw.DFS(home), bw.BFS(twin)) for each in engine]


def files() -> object:
    Path("model.bch").write_text("Variables x in [-2, 2]; Constraints x^2 = 2; end")
    result = bw.solve(bw.read("model.bch"))
    bw.save(result, "result.json")
    resumed = bw.solve(bw.read("model.bch"), resume="result.json")
    return bw.load("result.json").to_csv(), pickle.loads(pickle.dumps(resumed)).hull


QUESTIONS: dict[str, Callable[[], object]] = {
    **{name: partial(roots, name) for name in STRATEGIES},
    **{name: partial(disjunctions, name) for name in DISJUNCTIVE_SPLITS},
    **{each.__name__: each for each in (multiple_root, curve, region, quantifiers, claim)},
    **{each.__name__: each for each in (optimum, unconstrained_optimum, sweep)},
    **{each.__name__: each for each in (homotopy, shooting, kernel, files)},
}


def exhaust(question: Callable[[], object], library: ctypes.CDLL) -> int:
    is_armed = ctypes.c_int.in_dll(library, "is_armed")
    failures = ctypes.c_int.in_dll(library, "failures")
    rounding = ctypes.CDLL(None).fegetround
    expected, mode, raised = question(), rounding(), 0
    while True:
        failures.value, is_armed.value = 0, True
        try:
            answer = question()
        except MemoryError:
            raised += 1
            continue
        finally:
            is_armed.value = False
            assert rounding() == mode
        assert failures.value == 0, "a failure was swallowed"
        assert answer == expected
        return raised


if __name__ == "__main__":
    preloaded = ctypes.CDLL(sys.argv[1])
    print(json.dumps({name: exhaust(each, preloaded) for name, each in QUESTIONS.items()}))
