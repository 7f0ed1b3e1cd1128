import math
import sys

import pytest
from known_answers import holds, planted_system, space

import boxwood as bw


def after(home, propagator):
    twin = home.clone()
    twin.threshold = 0
    twin.propagate()
    twin.post(propagator)
    twin.propagate()
    return twin.box


def alone(home, variables, equations, make):
    """One propagator from the hull-consistent box, with nothing else to help it."""
    start = home.clone()
    start.threshold = 1e-6
    start.propagate()
    twin = start.without_propagators()
    twin.post(make(variables, using=[bw.HC4(each) for each in equations], threshold=1e-6))
    twin.propagate()
    return twin.box


@pytest.mark.parametrize("seed", range(40))
def test_cid_and_3bcid_are_at_least_as_strong_as_3b(seed):
    """Proposition 1. It needs the same slices, so each operator treats one variable of one box."""
    home, variables, equations, root = planted_system(seed)
    for variable in variables:
        shaved, cid, hybrid = (
            alone(
                home,
                [variable],
                equations,
                lambda *given, kind=kind, **options: kind(*given, 8, precision=math.inf, **options),
            )
            for kind in (bw.ThreeB, bw.CID, bw.ThreeBCID)
        )
        assert holds(cid, root) and holds(hybrid, root)
        assert cid in shaved and hybrid in shaved


def test_cid_narrows_variables_that_it_does_not_slice_and_3b_does_not():
    home, x, y = space((-1, 1), (-9, 9))
    z = bw.FloatVar(home, -9, 9)
    bw.post(home, [z == x, y == x - z])
    assert after(home, bw.ThreeB([x]))[y.index] == bw.Interval(-2, 2)
    assert after(home, bw.CID([x], 4))[y.index] == bw.Interval(-0.5, 0.5)
    assert after(home, bw.CID([x], 8)).select([x.index]) == bw.Box([(-1, 1)])


class Slices(bw.Propagator):
    """Records the boxes that it is shown."""

    def __init__(self, variables):
        super().__init__(variables)
        self.seen = []

    def propagate(self, home):
        self.seen.append(home.box)
        return bw.Status.FIXPOINT


LARGEST = sys.float_info.max
DOMAINS = [
    (0.1, 0.7),
    (-LARGEST, LARGEST),
    (1, 1 + 2**-51),
    (0, 2e-323),
    (-math.inf, math.inf),
    (3, math.inf),
    (1e308, LARGEST),
]


@pytest.mark.parametrize("domain", DOMAINS)
@pytest.mark.parametrize(
    "make", [lambda v, **o: bw.CID(v, 7, **o), lambda v, **o: bw.ThreeBCID(v, 7, 3, **o)]
)
def test_slices_cover_the_domain(domain, make):
    home, x = space((-math.inf, math.inf))
    home.eps = 0
    home.intersect(x, bw.Interval(*domain))
    spy = Slices([x])
    assert after(home, make([x], using=[spy])) == bw.Box([domain])
    reach = domain[0]
    for lo, hi in sorted(box.bounds()[0] for box in spy.seen):
        assert lo <= reach
        reach = max(reach, hi)
    assert reach == domain[1]


def test_the_cursor_and_the_schedule_are_handed_down_the_tree():
    home, x, y, z = space((0, 1), (0, 1), (0, 1))
    spy = Slices([x, y, z])
    home.post(bw.CID([x, y, z], (2, 4, 6), per_node=2, using=[spy]))

    def sliced(node):
        spy.seen.clear()
        node.schedule_all()
        node.propagate()
        return "".join(
            name
            for box in spy.seen
            for name, side in zip("xyz", box, strict=True)
            if side.width < 1
        )

    assert sliced(home) == "xxyy"
    left, right = home.clone(), home.clone()
    assert sliced(left) == sliced(right) == "zzzzxxxx"
    assert sliced(left) == "yyyyyyzzzzzz"


def test_the_fixpoint_form_and_2_cid_are_stronger():
    stronger = {"fixpoint": 0, "2-CID": 0}
    for seed in range(10):
        home, variables, equations, root = planted_system(seed)
        filters = [bw.HC4(each) for each in equations]
        once = after(home, bw.CID(variables, 2))
        others = {
            "fixpoint": after(home, bw.CID(variables, 2, precision=1e-3)),
            "2-CID": after(
                home, bw.CID(variables, 2, using=[*filters, bw.CID(variables, 2, using=filters)])
            ),
        }
        for name, box in others.items():
            assert holds(box, root)
            stronger[name] += box.width < 0.9 * once.width
    assert min(stronger.values()) >= 3


def test_the_cid_split_takes_the_variable_whose_slices_lose_most_to_the_hull():
    home, x, y, z, u = space((0, 5), (0, 1), (0, 9), (0, 9))
    bw.post(home, [z == 9 * y, u == z])
    cid = bw.CID([x, y])
    home.post(cid)
    home.branch(bw.CIDSplit(cid))
    home.status()
    assert home.choice().variables == (y.index,)


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (bw.CID, {"slices": 1}),
        (bw.CID, {"slices": 2.5}),
        (bw.CID, {"slices": ()}),
        (bw.CID, {"threshold": 1}),
        (bw.CID, {"per_node": -1}),
        (bw.ThreeB, {"precision": 0}),
        (bw.ThreeBCID, {"middle_slices": 0}),
        (bw.ACID, {"gain": math.nan}),
    ],
)
def test_senseless_parameters_are_named(kind, options):
    _, x = space((0, 1))
    with pytest.raises(ValueError, match=next(iter(options))):
        kind([x], **options)
