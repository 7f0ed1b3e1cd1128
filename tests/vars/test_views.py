import pickle
from fractions import Fraction

import pytest

import boxwood as bw
from boxwood import Event, Interval

# Each with what it is on [1, 3], and whether it runs the other way.
VIEWS = {
    "plain": (bw.FloatView, (1, 3), False),
    "minus": (bw.MinusView, (-3, -1), True),
    "offset": (lambda x: bw.OffsetView(x, 0.5), (1.5, 3.5), False),
    "scale": (lambda x: bw.ScaleView(x, 2), (2, 6), False),
    "negative scale": (lambda x: bw.ScaleView(x, -4), (-12, -4), True),
    "nested": (lambda x: bw.MinusView(bw.OffsetView(bw.ScaleView(x, -2), 1)), (1, 5), False),
}
each_view = pytest.mark.parametrize(("make", "image", "mirrored"), VIEWS.values(), ids=VIEWS)


@pytest.fixture
def model():
    home = bw.Space()
    return home, bw.FloatVar(home, 1, 3, "x")


class Listener(bw.Propagator):
    runs = 0

    def propagate(self, home):
        self.runs += 1
        return bw.Status.FIXPOINT


@each_view
def test_reading_and_narrowing(model, make, image, mirrored):
    home, x = model
    view = pickle.loads(pickle.dumps(make(x)))
    assert view.domain(home) == Interval(*image)
    assert view.at_least(home, sum(image) / 2)
    assert home[x] == (Interval(1, 2) if mirrored else Interval(2, 3))
    assert not view.at_most(home, image[0])
    assert home.failed and view.domain(home).is_empty


@each_view
@pytest.mark.parametrize("event", [Event.LOWER, Event.UPPER, Event.BOUNDS, Event.ASSIGNED])
def test_events_are_those_of_the_view(model, make, image, mirrored, event):
    home, x = model
    view, middle = make(x), sum(image) / 2
    listener = Listener([view], on=event)
    home.post(listener)
    home.propagate()
    for to, raised in [
        (Interval(middle, image[1]), Event.LOWER),
        (Interval(image[0], middle), Event.UPPER),
        (Interval(image[0]), Event.UPPER | Event.ASSIGNED),
        (Interval(*image), 0),
    ]:
        twin, listener.runs = home.clone(), 0
        view.intersect(twin, to)
        twin.propagate()
        assert listener.runs == bool(raised & event)


def test_a_factor_of_either_sign_hears_both_bounds(model):
    [(_, events)] = bw.ScaleView(model[1], Interval(-1, 1)).subscriptions(Event.LOWER)
    assert events == Event.BOUNDS


def test_a_factor_of_zero(model):
    home, x = model
    view = bw.ScaleView(x, 0)
    assert view.intersect(home, Interval(0, 1)) and home[x] == Interval(1, 3)
    assert not view.at_least(home, 1)


def test_a_constant(model):
    home, _ = model
    assert bw.ConstantView(0.1).domain(home) == Interval(0.1)
    assert Fraction(1, 3) in bw.ConstantView(Fraction(1, 3)).domain(home)
    assert bw.ConstantView(2).at_most(home, 2)
    assert not bw.ConstantView(2).at_most(home, 1) and home.failed


def test_rounding_is_outward(model):
    home, x = model
    assert bw.OffsetView(bw.ScaleView(x, 3), 0.1).intersect(home, Interval(5))
    assert (5 - Fraction(0.1)) / 3 in home[x] and home[x].width < 1e-15


def test_an_error_in_a_python_view_leaves_the_space_usable(model):
    class Fragile(bw.FloatView):
        broken = True

        def domain(self, home):
            if self.broken:
                raise KeyError("mine")
            return super().domain(home)

    home, x = model
    view = Fragile(x)
    home.post(bw.Compare(view, "<=", 2))
    with pytest.raises(KeyError, match="mine"):
        home.propagate()
    view.broken = False
    assert home.propagate() and home[x] == Interval(1, 2)


@pytest.mark.parametrize(
    ("mistake", "error"),
    [
        (lambda x: bw.FloatView(x + 1), TypeError),
        (lambda x: bw.MinusView("x"), TypeError),
        (lambda x: bw.OffsetView(x, float("nan")), ValueError),
        (lambda x: bw.ScaleView(x, float("inf")), ValueError),
        (lambda x: bw.ConstantView(Interval.empty()), ValueError),
    ],
)
def test_bad_arguments(model, mistake, error):
    with pytest.raises(error):
        mistake(model[1])
