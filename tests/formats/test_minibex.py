import math
import pickle
import random
import re
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from formats.reading import encloses, minibex, points, propagated, realpaver, roots, summary

import boxwood as bw
from boxwood.formats.reader import parse
from boxwood.tapes.relations import tape_of

# Some of these tests are about the very terms that Ibex reads differently.
pytestmark = pytest.mark.filterwarnings("ignore::boxwood.formats.errors.ModelWarning")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2", 64),
        ("-2^2", -4),
        ("2^-2*(2^2)", 1),
        ("2^-1^2", Fraction(1, 2)),
        ("1 - 2 - 3", -4),
        ("8/4/2", 1),
        ("2*-3 + +4 - -1", -1),
        ("0.1 + .2 + 3. + 1.e-1 + 1E+1", Fraction(134, 10)),
        ("0.7 - 0.6353 - 0.0647", 0),
        ("123456789012345678901234567890 - 123456789012345678901234567889", 1),
        ("min(3, 1, 2) + max(1, 5)", 6),
        ("sqr(3) + pow(2, 3) + root(27, 3)", 20),
        ("floor(2.5) + ceil(2.5) + sign(-3) + abs(-4)", 8),
        ("sum(i=1:4, i^2)", 30),
        ("sum(i=1:3, sum(j=i:3, i*j))", 25),
        ("sum(i=2:1, i)", 0),
        ("sum(i=1:2, sum(i=i:3, i) + i)", 14),
        ("1 /* 2 */ + // 3\n 4", 5),
    ],
)
def test_constant_expressions(text, value):
    home = minibex(f"x = {text};")
    assert [value] == points(home)
    assert encloses(propagated(home)["x"], value)


@pytest.mark.parametrize(
    "name",
    [
        "sqrt",
        "exp",
        "ln",
        "log",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "asinh",
        "acosh",
        "atanh",
    ],
)
def test_functions(name):
    argument = "1.3" if name == "acosh" else "0.3"
    domain = propagated(minibex(f"x = {name.upper()}({argument});"))["x"]
    with mpmath.workdps(50):
        assert domain.lo <= getattr(mpmath, name)(mpmath.mpf(argument)) <= domain.hi
    assert domain.width < 1e-14


def random_expression(rng, depth):
    """With few brackets, so that precedence decides. It has no a^b^c, so Python agrees."""
    if depth == 0:
        return rng.choice(["x", "y", "2", "7", "0.1", "1.5e-1"])
    a, b = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    return rng.choice(
        [f"{a} + {b}", f"{a} - {b}", f"{a}*{b}", f"{a}/{b}", f"-{a}", f"({a})", f"({a})^-2*{b}"]
    )


@pytest.mark.parametrize("seed", range(4))
def test_random_expressions_agree_with_exact_arithmetic(seed):
    rng = random.Random(seed)
    exact = {"x": Fraction(3, 4), "y": Fraction(-5, 8), "F": Fraction}
    box = bw.Box([bw.Interval(0.75), bw.Interval(-0.625)])
    for _ in range(60):
        text = random_expression(rng, 6)
        python = re.sub(r"[\d.]+(e-1)?", r"F('\g<0>')", text).replace("^", "**")
        try:
            value = eval(python, exact)
        except ZeroDivisionError:
            continue
        for home in minibex(f"{text} = 0;", "x; y;"), realpaver(f"{text} == 0", "x, y"):
            enclosure = tape_of(home.constraints[0]).evaluate(box)
            assert encloses(enclosure, value), text
            assert enclosure.width <= 1e-6 * max(1, abs(value)), text


def test_domains_mean_what_was_typed():
    home = minibex("", "a in [0.1, 0.1], b in [-oo, 2*pi]; c; d in 3; e in 1 - 2*[1, oo];")
    a, b, c, d, e = home.variables
    assert a.fixed and home[a] == bw.Interval(math.nextafter(0.1, 0), 0.1)
    assert home[b] == bw.Interval(-math.inf, math.nextafter(2 * math.pi, 7))
    assert home[c] == bw.Interval.entire()
    assert home[d] == bw.Interval(3)
    assert home[e] == bw.Interval(-math.inf, -1)


def test_numbers_beyond_doubles_are_enclosed():
    domains = propagated(minibex("x = 1e999999999; y = 1e-999999999; y > 0;", "x; y;"))
    assert domains["x"].hi == math.inf and domains["x"].lo > 1e308
    assert domains["y"] == bw.Interval(0, 5e-324)


def test_entries_are_named_as_written_and_take_their_own_domains():
    home = minibex("", "v[2] in ([0,1]; [2,3]); m[2][2] in [4,5]; t[1][1][2]; s[1];")
    names = ["v(1)", "v(2)", "m(1,1)", "m(1,2)", "m(2,1)", "m(2,2)", "t(1,1,1)", "t(1,1,2)", "s(1)"]
    assert [variable.name for variable in home.variables] == names
    assert list(home.box)[:3] == [bw.Interval(0, 1), bw.Interval(2, 3), bw.Interval(4, 5)]


ARRAYS = """Constants
  u[3] = (1; 2; 3);  r[1][3] = (4, 5, 6);  m[2][3] = ((1, 2, 3); (4, 5, 7));
  t[2][2][3] = (((0, 1, 2); (3, 4, 5)); ((6, 7, 8); (9, 10, 11)));  ones[2][2] = 1;
"""
U, R, M = np.array([[1], [2], [3]]), np.array([[4, 5, 6]]), np.array([[1, 2, 3], [4, 5, 7]])
T = np.arange(12).reshape(2, 2, 3)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("m*u", M @ U),
        ("r*u", R @ U),
        ("u*r", U @ R),
        ("m*m' - ones", M @ M.T - 1),
        ("-2*u + r'/4", -2 * U + R.T / 4),
        ("(u, r')", np.hstack([U, R.T])),
        ("(m; r)", np.vstack([M, R])),
        ("(u; 9)", np.vstack([U, [9]])),
        ("(u(3), u[0], r(2), r[2], m(2,3), m[1][0], m(1)(2))", [[3, 1, 5, 6, 7, 4, 2]]),
        ("m(2)", M[1:]),
        ("m(:, 2:3)", M[:, 1:]),
        ("u(1:2) + u[1:2]", U[:2] + U[1:]),
        ("t(2)", T[1]),
        ("(t(2,1,3), t[0][1][1])", [[8, 4]]),
        ("(m*u)(2)", [[35]]),
        ("sum(i=1:3, i*m(:, i))", M @ U),
    ],
)
def test_array_expressions(text, expected):
    rows, columns = np.shape(expected)
    home = minibex(f"x = {text};", f"x[{rows}][{columns}];", ARRAYS)
    assert list(np.ravel(expected)) == points(home)


def test_loops_and_temporaries():
    home = minibex(
        """half = 1/2;
        for i=1:n; for j=1:i; both = i + j; x(i, j) = half*both; end
                   for j=i+1:n; x(i, j) = 0; end; end""",
        "x[n][n];",
        "Constants n = 2;",
    )
    assert points(home) == [1, 0, 1.5, 2]


def test_functions_take_arrays_and_keep_their_names_to_themselves():
    home = parse(
        """Variables x; y[2];
        function norm2(x[2]) return x'*x; end
        function turn(a, x) c = cos(a); c = (c, -sin(a)); return (c; (sin(a), c(1)))*x; end
        Constraints
          x = norm2((norm2((1; 1)); norm2((1; 2))));
          y = turn(pi/2, (1; 2));
        end"""
    )
    assert points(home) == [29, -2, 1]


def test_a_range_is_a_set_after_in_and_an_unknown_elsewhere():
    constants = "Constants c in [1, 2]; d = c + 1; e[2] in [0, 1];"
    rules = "x in d; y = c*3; z = abs(e(1)*x) - abs(e(2)*x); w = abs(e(1)*x) - abs(e(1)*x);"
    home = minibex(rules, "x; y; z; w;", constants)
    assert list(propagated(home).values()) == [
        bw.Interval(2, 3),
        bw.Interval(3, 6),
        bw.Interval(-3, 3),
        bw.Interval(0),
    ]
    assert [s.status for s in bw.solve(minibex("2*x in c;", before=constants)).solutions] == [
        "inner"
    ]


def test_membership_of_vectors():
    domains = propagated(minibex("x in ([1,2]; [-oo,3]); 2*x in [3,oo];", "x[2];"))
    assert list(domains.values()) == [bw.Interval(1.5, 2), bw.Interval(1.5, 3)]


@pytest.mark.parametrize(
    ("formula", "holds"),
    [
        ("x < 2 or x > 3 and x != 5", lambda x: x < 2 or (x > 3 and x != 5)),
        ("(x < 2 OR x > 3) AND x != 1", lambda x: (x < 2 or x > 3) and x != 1),
        ("not x in [2, 4] and x > 0", lambda x: not 2 <= x <= 4 and x > 0),
        ("not (x = 1 or not (x - 1)*2 <= 4)", lambda x: x != 1 and x <= 3),
        ("not sqrt(x - 3) >= 1.5", lambda x: 3 <= x <= 5),
        ("(x; 1) != (2; 1)", lambda x: x != 2),
    ],
)
def test_logic(formula, holds):
    home = minibex(f"integer(x); {formula};", "x in [0, 6];")
    assert roots(home) == [(x,) for x in range(7) if holds(x)]


@pytest.mark.parametrize("word", ["Minimize", "MAXIMIZE"])
@pytest.mark.parametrize("rest", ["", "end", "Constraints x >= 0; end"])
def test_objective(word, rest):
    objective = parse(f"Variables x in [0, 1]; {word} x^2 + 1; {rest}").objective
    assert (repr(objective.expression), objective.maximize) == ("x**2 + 1", word == "MAXIMIZE")


def test_keywords_take_any_case_and_declared_names_keep_theirs():
    home = parse(
        "CONSTANTS pi = 3; vAriables OR; or; Sin; CONSTRAINTS OR = pi; or = PI; Sin = sin(0) End"
    )
    assert points(home) == [3, math.pi, 0]


def test_depth_and_length_need_no_recursion():
    deep = "(1 + " * 5000 + "x" + ")" * 5000
    long = " + ".join(["y"] * 20_000)
    calls = "".join(f"function f{i + 1}(a) return f{i}(a) + 1; end " for i in range(2000))
    loops = "for i=1:1; " * 2000 + "z = f2000(i);" + " end" * 2000
    before = "function f0(a) return a; end " + calls
    assert points(minibex(f"{deep} = 0; {long} = 1e4; {loops}", "x; y; z;", before)) == [
        -5000,
        0.5,
        2001,
    ]


def test_a_model_pickles():
    home = minibex("x(1) = c*x(2) or x in [0, 1];", "x[2];", "Constants c in [1, 2];")
    assert summary(pickle.loads(pickle.dumps(home))) == summary(home)


def test_a_repeated_domain_follows_a_name_that_is_declared_in_between():
    home = bw.parse(
        "variables x in [0, pi]; constants pi = 100; variables y in [0, pi]; constraints x = 1; end"
    )
    assert home.box[0].hi < 4 and home.box[1].hi == 100


def test_a_repeated_domain_repeats_its_warning():
    with pytest.warns(bw.ModelWarning) as warnings:
        bw.parse("variables x in [0, 2^-1*3]; y in [0, 2^-1*3]; constraints x = y; end")
    assert len(warnings) == 2
