import ctypes
import ctypes.util
import pickle
import platform
import subprocess
import sys

import pytest
from known_answers import space

import boxwood as bw
from boxwood import Cost, Event, Interval, Status


class Spy(bw.Propagator):
    def __init__(self, variables, log, name="", status=Status.FIXPOINT, **options):
        super().__init__(variables, **options)
        self.log, self.name, self.status = log, name, status

    def propagate(self, home):
        self.log.append(self.name)
        return self.status


def test_cheapest_class_runs_first_and_each_class_in_order():
    home, x = space((0, 1))
    log = []
    for name, cost in [
        ("d", Cost.LAST),
        ("b", Cost.LINEAR),
        ("a", Cost.CONSTANT),
        ("c", Cost.LINEAR),
    ]:
        home.post(Spy([x], log, name, cost=cost))
    home.status()
    assert log == ["a", "b", "c", "d"]


@pytest.mark.parametrize(
    ("to", "woken"),
    [
        ((1, 10), "lower bounds"),
        ((0, 9), "upper bounds"),
        ((1, 9), "lower upper bounds"),
        ((3, 3), "lower upper bounds assigned"),
        ((0, 10), ""),
    ],
)
def test_events_wake_their_subscribers(to, woken):
    home, x = space((0, 10))
    log = []
    for name in ("lower", "upper", "bounds", "assigned"):
        home.post(Spy([x], log, name, on=Event[name.upper()]))
    home.status()
    log.clear()
    home.intersect(x, Interval(*to))
    home.status()
    assert log == woken.split()


@pytest.mark.parametrize(("threshold", "runs"), [(0.1, 1), (0.01, 2)])
def test_a_small_change_is_kept_but_wakes_nobody(threshold, runs):
    home, x = space((0, 100))
    home.threshold, log = threshold, []
    home.post(Spy([x], log, cost=Cost.CONSTANT))
    bw.post(home, x <= 95)
    home.status()
    assert (home[x], len(log)) == (Interval(0, 95), runs)


def test_creeping_bounds_end_on_unbounded_domains():
    home, x, y = space((0, float("inf")), (0, float("inf")))
    bw.post(home, [x >= y + 1, y >= x + 1])
    home.status()
    assert home.workspace.propagations < 1000


def test_a_subsumed_propagator_is_gone_from_that_space_only():
    home, x = space((0, 10))
    [less] = bw.post(home, x**2 <= 200 - 15 * x)
    home.status()
    twin = home.clone()
    twin.intersect(x, Interval(0, 1))
    twin.status()
    assert (twin.propagators, home.propagators) == ([], [less])


def test_relatives_are_independent():
    home, x = space((0, 10))
    home.set_state("owner", 1)
    twin = home.clone()
    y = bw.FloatVar(twin, 0, 3, "y")
    z = bw.FloatVar(home, 5, 6, "z")
    bw.post(twin, x == y)
    twin.set_state("owner", 2)
    assert twin.status() and home.status()
    assert (home[x], twin[x]) == (Interval(0, 10), Interval(0, 3))
    assert (home.state("owner"), twin.state("owner")) == (1, 2)
    assert y.index == z.index
    for relative, stranger in ((home, y), (twin, z)):
        with pytest.raises(ValueError, match="another model"):
            relative[stranger]


def test_a_failed_space_has_empty_domains():
    home, x = space((0, 1))
    bw.post(home, x == 2)
    assert home.status() == bw.SpaceStatus.FAILED
    assert home.failed and home[x].is_empty and home.clone().failed
    assert bw.solve(home).solutions == []


class Flaky(bw.Propagator):
    """x <= 1, after a first call that raises."""

    def __init__(self, x):
        super().__init__([x])
        self.x, self.calls = x, 0

    def propagate(self, home):
        self.calls += 1
        if self.calls == 1:
            raise ZeroDivisionError("mine")
        return Status.SUBSUMED if bw.FloatView(self.x).at_most(home, 1) else Status.FAILED


@pytest.mark.parametrize("wrap", [lambda x, p: p, lambda x, p: bw.CID([x], using=[p])])
def test_an_exception_reaches_the_caller_and_the_space_carries_on(wrap):
    home, x = space((0, 10))
    home.post(wrap(x, Flaky(x)))
    with pytest.raises(ZeroDivisionError, match="mine"):
        home.status()
    assert home[x] == Interval(0, 10)
    assert home.status()
    assert home[x] == Interval(0, 1)


def test_misuse_is_an_error_and_not_a_crash():
    class Forgetful(bw.Propagator):
        def __init__(self):
            pass

    class Careless(bw.Space):
        def __init__(self):
            pass

    class Meddler(bw.Propagator):
        def propagate(self, home):
            bw.FloatVar(home)

    home, x = space((0, 1))
    for misuse in (
        lambda: home.post(Forgetful()),
        Careless().status,
        Careless().clone,
        lambda: Careless()[x],
    ):
        with pytest.raises(TypeError, match="super"):
            misuse()
    for propagator, error in [
        (Spy([x], [], status=None), TypeError),
        (Meddler([x]), RuntimeError),
        (bw.Propagator([x]), NotImplementedError),
    ]:
        twin = home.clone()
        twin.post(propagator)
        with pytest.raises(error):
            twin.status()
    with pytest.raises(ValueError, match="another model"):
        bw.HC4(x == 1).propagate(bw.Space())


class Model(bw.Space):
    def __init__(self):
        super().__init__()
        self.x = bw.FloatVar(self, 0, 4)


def test_a_subclass_keeps_its_attributes_in_copies():
    model = Model()
    bw.post(model, model.x**2 == 4)
    for copy in (model.clone(), pickle.loads(pickle.dumps(model))):
        assert type(copy) is Model and copy.status()
        assert copy[copy.x] == Interval(2)


def test_a_space_pickles_with_every_kind_of_propagator():
    home, x, y, z = space((-3, 3), (-3, 3), (0, 9))
    equations = [x**2 + y**2 == 5, x * y == 2]
    bw.post(home, equations, consistency="bc4")
    bw.post(
        home,
        [
            (x >= 0) | (y >= 0),
            bw.Table([z], [[1], [(2, 3)]]),
            bw.Linear([1, 1], [x, bw.MinusView(y)], z),
        ],
    )
    bw.post(home, [kind([x, y]) for kind in (bw.CID, bw.ThreeB, bw.ThreeBCID, bw.ACID)])
    bw.post(
        home, [bw.Newton(equations), bw.LinearRelaxation(equations), bw.BoxK(equations, [x, y])]
    )
    bw.post(home, Spy([x], [], status=Status.SUBSUMED))
    bw.branch(home, [x, y, z], "round-robin")
    for _ in range(2):
        copy = pickle.loads(pickle.dumps(home))
        assert list(map(type, copy.propagators)) == list(map(type, home.propagators))
        [solution] = pickle.loads(pickle.dumps(bw.solve(copy))).solutions
        assert 2 in solution[x] and 1 in solution[y]
        home.status()


MODES = {"x86_64": (0x400, 0x800, 0xC00), "aarch64": (0x800000, 0x400000, 0xC00000)}.get(
    platform.machine(), ()
)


@pytest.mark.parametrize("mode", MODES)
def test_the_callers_rounding_mode_survives(mode):
    library = ctypes.CDLL(ctypes.util.find_library("m"))
    one, tiny = 1.0, 2.0**-60

    def observed():
        return library.fegetround(), one + tiny, one - tiny, -one - tiny

    class Looks(bw.Propagator):
        def propagate(self, home):
            seen.append(one + tiny == one - tiny)
            return Status.SUBSUMED

    seen = []
    home, x = space((0, 10))
    bw.post(home, [bw.sin(x) == x / 3, x >= 1, Looks([x])])
    failing = home.clone()
    failing.post(Flaky(x))
    expected = bw.solve(home).solutions[0].box
    library.fesetround(mode)
    try:
        before = observed()
        found = bw.solve(home).solutions[0].box
        home.status()
        with pytest.raises(ZeroDivisionError):
            failing.status()
        after = observed()
    finally:
        library.fesetround(0)
    assert after == before and found == expected
    assert seen and all(seen)


def test_importing_leaves_the_rounding_mode_alone():
    script = "import boxwood; a, b = 1.0, 2.0**-60; assert a + b == a - b and 5e-324 * a > 0"
    subprocess.run([sys.executable, "-c", script], check=True)


class Counted(bw.Propagator):
    runs = 0

    def propagate(self, home):
        self.runs += 1
        return bw.Status.FIXPOINT


def test_a_refused_second_initialisation_leaves_a_propagator_as_it_was():
    home = bw.Space()
    x = [bw.FloatVar(home, 0, 1) for _ in range(50)]
    propagator = Counted(x[:1])
    with pytest.raises(TypeError, match="not on 3"):
        propagator.__init__([*x, 3])
    with pytest.raises(ValueError, match="not a cost class"):
        propagator.__init__(x, cost=2**40)
    bw.post(home, propagator)
    assert len(propagator.variables) == len(propagator.conditions) == 1


def test_a_propagator_may_define_its_variables_as_a_property():
    home = bw.Space()
    x = bw.FloatVar(home, 0, 1)

    class Own(Counted):
        variables = property(lambda self: (x,))
        conditions = property(lambda self: (bw.Event.BOUNDS,))

    bw.post(home, propagator := Own([]))
    home.propagate()
    bw.post(home, x <= 0.5)
    home.propagate()
    assert propagator.runs == 2


def test_a_space_that_was_not_initialised_is_refused():
    x = bw.FloatVar(bw.Space(), 0, 1)
    with pytest.raises(TypeError, match="must call super"):
        bw.post(bw.Space.__new__(bw.Space), x <= 1)
