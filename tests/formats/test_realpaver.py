import math

import pytest
from formats.reading import points, propagated, realpaver, roots

import boxwood as bw
from boxwood.formats.reader import parse


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2^-2*8", 2),
        ("|1 - |2 - 7|| * |-2|", 8),
        ("sqr(3) + pow(4, 0.5) + log(1)", 11),
        ("2*PI # twice\n", 2 * math.pi),
    ],
)
def test_constant_expressions(text, value):
    assert points(realpaver(f"x == {text}")) == [value]


def test_sections_come_in_any_order_and_number():
    home = parse(
        """Functions sum(a, b) = a + b, twice(a) = sum(a, a);
        Constants g = 2, h = twice(g)^2;
        Variables x real in [-inf, +inf];
        Aliases shifted = x - h;
        Constraints shifted == 1;
        Variables y in [0, 100];
        Functions scaled(x) = g*x;
        constraints y == scaled(shifted + 2), y + x in [0, 50];"""
    )
    assert points(home) == [17, 6]


@pytest.mark.parametrize(
    ("declaration", "values"),
    [
        ("x binary", [0, 1]),
        ("x integer in [-1.5, 2]", [-1, 0, 1, 2]),
        ("x integer in {8, 1,2,4}", [1, 2, 4, 8]),
        ("x in {0.3, -0.1, 1/8}", [-0.1, 0.125, 0.3]),
        ("x integer in {[0.5, 2], 2.5, [7, 8]}", [1, 2, 7, 8]),
    ],
)
def test_discrete_domains(declaration, values):
    assert roots(parse(f"Variables {declaration};", "realpaver")) == [(x,) for x in values]


@pytest.mark.parametrize(
    ("tolerance", "assigned"),
    [
        ("", False),
        ("tol(0., 1)", True),
        ("tol(0, 0.5)", False),
        ("tol(0.01, 0)", True),
        ("tol(1e-3, 0)", False),
        ("tol 1.0A", True),
        ("tol 1.0e-2A", False),
        ("tol 2.0e-2R", True),
    ],
)
def test_tolerances(tolerance, assigned):
    home = parse(f"Variables x in [200, 201] {tolerance};", "realpaver")
    assert home.is_assigned(home.variables[0]) == assigned


def test_table():
    home = realpaver("table({x, y}, {1,1, 1.5,0.4, 2.1,1.6}), x + y <= 2", "x, y")
    assert roots(home) == [(1, 1), (1.5, 0.4)]


def test_a_long_table():
    rows = ",\n".join(f"{row}, {row * row}" for row in range(3000))
    assert points(realpaver(f"table({{x, y}}, {{{rows}}}), y == 1234^2", "x, y")) == [1234, 1234**2]


def test_conditional():
    home = realpaver(
        "x in [0, 1] -> y == 1, x >= 1 -> y >= 1 -> x == 3", "x integer in [0, 3], y binary"
    )
    assert roots(home) == [(0, 1), (2, 0), (3, 0), (3, 1)]


def test_piecewise():
    pieces = "piecewise(x, {[0, 1]: y == x, [-inf, 0]: y == -2*x, [2, 3]: y == x - 2})"
    assert roots(realpaver(f"{pieces}, y == 0.5", "x, y")) == [(-0.25, 0.5), (0.5, 0.5), (2.5, 0.5)]
    assert propagated(realpaver(pieces, "x in [0.5, 9], y in [-9, 9]"))["x"] == bw.Interval(0.5, 3)


@pytest.mark.parametrize("word", ["MIN", "max"])
def test_objective(word):
    objective = parse(f"Variables x in [0, 1]; Objectives {word} (x - 2)^2;").objective
    assert (repr(objective.expression), objective.maximize) == ("(x - 2)**2", word == "max")
